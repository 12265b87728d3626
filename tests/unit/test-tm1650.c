/* The TM1650: its bytes, its brightness codes, and keys that need the display on. */
#include "families/tm1650/model/model.h"
#include "wirings.h"

#define CONTROL_BYTE 4
#define ENOUGH_MS 250

static struct rig_panel *open_part(void)
{
	return wiring_open(&(struct wiring){ "tm1650", .lines = "" }, "");
}

static const uint8_t *registers_of(struct rig_panel *panel)
{
	static uint8_t registers[MODEL_MAX_REGISTERS];

	ck_assert(rig_sync(panel));
	rig_view(panel);
	ck_assert_uint_eq(panel->model->family->registers(panel->model, registers), 5);
	return registers;
}

START_TEST(brightness_rises_to_the_code_0)
{
	struct rig_panel *panel = open_part();
	char codes[101] = "";
	size_t count = 0;

	show(panel, "12.34");
	ck_assert_mem_eq(registers_of(panel), "\x06\xDB\x4F\x66\x01", 5);
	for (unsigned percent = 1; percent <= 100; percent++) {
		char code;

		display_set_brightness(&panel->display, percent);
		code = (char)registers_of(panel)[CONTROL_BYTE];
		if (count == 0 || code != codes[count - 1])
			codes[count++] = code;
	}
	ck_assert_str_eq(codes, "\x11\x21\x31\x41\x51\x61\x71\x01");
	wiring_close(panel);
}
END_TEST

START_TEST(dark_is_zeros_and_keeps_the_keys)
{
	struct rig_panel *panel = open_part();

	show(panel, "12.34");
	display_set_brightness(&panel->display, 0);
	ck_assert_mem_eq(registers_of(panel), "\0\0\0\0", 4);
	ck_assert_uint_eq(registers_of(panel)[CONTROL_BYTE] & 0x0F, 0x01);
	contact(panel, 27, true, ENOUGH_MS);
	contact(panel, 27, false, ENOUGH_MS);
	expect_keys(panel, "+27 -27");
	wiring_close(panel);
}
END_TEST

START_TEST(the_slowest_scan_loses_no_press_of_200_ms)
{
	struct rig_panel *panel = wiring_open(
		&(struct wiring){ "tm1650", "",
				  .model = { .readings = TM1650_SLOWEST, .bounce_ns = 10 * MSEC } },
		"");

	for (unsigned n = 0; n < 10 * 28; n++) {
		set_key(panel, n, true);
		flood(panel, 200 * MSEC);
		set_key(panel, n, false);
		flood(panel, (200 + n % 7) * MSEC);
	}
	rig_run(panel->rig, SEC);
	ck_assert_uint_eq(panel->event_count, 2 * 10 * 28);
	wiring_close(panel);
}
END_TEST

START_TEST(the_one_chord_is_both_of_its_keys)
{
	struct rig_panel *panel = open_part();

	contact(panel, _i, true, ENOUGH_MS);
	contact(panel, 4 + _i, true, ENOUGH_MS);
	ck_assert_uint_eq(panel->keypad.map, 0x11 << _i);
	contact(panel, _i, false, ENOUGH_MS);
	ck_assert_uint_eq(panel->keypad.map, 0x10 << _i);
	wiring_close(panel);
}
END_TEST

static const struct {
	const char *bytes, *message;
} refused[] = {
	{ "\x48\x10", "would stop the keys" }, { "\x48\x15", "would stop the keys" },
	{ "\x48\x19", "would stop the keys" }, { "\x69\x01", "no command 69" },
	{ "\x70\x01", "no command 70" },       { "\x66\x01", "no command 66" },
};

START_TEST(raw_commands_do_what_the_datasheet_says)
{
	struct rig_panel *panel = open_part();
	struct error error;

	ck_assert_int_eq(rig_send(panel, (const uint8_t *)"\x6A\x5B\x48\x31", 4, &error), 0);
	rig_run(panel->rig, 3 * SEC);
	ck_assert_mem_eq(registers_of(panel), "\x00\x5B\x00\x00\x31", 5);
	for (size_t i = 0; i < ARRAY_SIZE(refused); i++) {
		ck_assert_int_lt(rig_send(panel, (const uint8_t *)refused[i].bytes, 2, &error), 0);
		ck_assert_msg(strstr(error.text, refused[i].message), "%s", error.text);
	}
	wiring_close(panel);
}
END_TEST

/* A0, for one, would be a write to an EEPROM at 0x50. */
START_TEST(an_unchecked_command_reaches_no_other_chip)
{
	struct rig_panel *panel = open_part();
	const struct chip_config *chip = &panel->settings->chip;
	const struct register_ops *registers = chip->type->family->registers;
	struct error error;

	for (unsigned op = 0; op < 256; op++) {
		bool own = (op & 0xF9) == 0x48 || (op & 0xF9) == 0x68;

		ck_assert_int_eq(
			registers->vet(chip, (uint8_t[]){ 0x68, 0xA0, op, 0 }, 4, &error) == 0,
			own);
	}
	ck_assert_ptr_nonnull(strstr(error.text, "byte 3: FF is no write to the tm1650"));
	wiring_close(panel);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tcase;
	Suite *suite = suite_with_case("tm1650", &tcase);

	tcase_add_test(tcase, brightness_rises_to_the_code_0);
	tcase_add_test(tcase, dark_is_zeros_and_keeps_the_keys);
	tcase_add_test(tcase, the_slowest_scan_loses_no_press_of_200_ms);
	tcase_add_loop_test(tcase, the_one_chord_is_both_of_its_keys, 0, 4);
	tcase_add_test(tcase, raw_commands_do_what_the_datasheet_says);
	tcase_add_test(tcase, an_unchecked_command_reaches_no_other_chip);
	return suite;
}
