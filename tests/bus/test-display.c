/* Display and Registers: the same calls light the same segments on every chip with digits. */
#include <math.h>
#include <time.h>

#include "tests/bus/chips.h"

START_TEST(text)
{
	static const char *const examples[][2] = {
		{ "12", "06 5b 00 00" },    { "1.2.3.4.", "86 db cf e6" },
		{ "0...9", "bf 80 80 6f" }, { "21°C", "5b 06 63 39" },
		{ "12:34", "06 db 4f 66" }, { "１–2☃", "06 40 5b 08" },
		{ "", "00 00 00 00" },
	};
	const struct chip *chip = &chips[_i];

	start_chip(chip, "scroll-interval = 20ms\n");
	for (size_t i = 0; i < ARRAY_SIZE(examples); i++) {
		call("Display.ShowText", "s", examples[i][0]);
		expect_shown(chip, examples[i][1]);
		expect("Display.Text", examples[i][0]);
	}
	call("Display.ShowText", "s", "1111222222222222");
	await_lit(chip, "5b 5b 5b 5b");
	call("Display.Clear", "");
	expect_shown(chip, "00 00 00 00");
}
END_TEST

START_TEST(numbers)
{
	static const struct {
		double value;
		int decimals;
		const char *segments, *text;
	} examples[] = {
		{ 100.0, 1, "06 3f bf 3f", "100.0" },	{ 99.9, 1, "00 6f ef 6f", "99.9" },
		{ 37.1, 2, "4f 87 06 3f", "37.10" },	{ -0.009, 2, "40 bf 3f 06", "-0.01" },
		{ -0.04, 1, "00 00 bf 3f", "0.0" },	{ 3.14159, -1, "cf 06 66 5b", "3.142" },
		{ 10000, 0, "40 40 40 40", "----" },	{ NAN, 0, "40 40 40 40", "----" },
		{ 1e-308, 15, "bf 3f 3f 3f", "0.000" }, { -INFINITY, -1, "40 40 40 40", "----" },
		{ 1e308, 15, "40 40 40 40", "----" },
	};
	const struct chip *chip = &chips[_i];

	start_chip(chip, "");
	for (size_t i = 0; i < ARRAY_SIZE(examples); i++) {
		call("Display.ShowNumber", "di", examples[i].value, examples[i].decimals);
		expect_shown(chip, examples[i].segments);
		expect("Display.Text", examples[i].text);
	}
	call("Display.ShowHex", "t", UINT64_C(0xbcd));
	expect_shown(chip, "00 7c 39 5e");
	call("Display.ShowHex", "t", UINT64_MAX);
	expect_shown(chip, "40 40 40 40");
}
END_TEST

START_TEST(single_digits_and_segments)
{
	const struct chip *chip = &chips[_i];

	start_chip(chip, "");
	call("Display.ShowText", "s", "8888");
	call_bytes("Display.ShowSegments", "01 82 04");
	expect_shown(chip, "01 82 04 00");
	expect("Display.Text", "");
	call("Display.SetDigit", "uy", 1, 0xa);
	expect_shown(chip, "01 f7 04 00");
	call("Display.SetSegment", "usb", 3, "dp", true);
	call("Display.SetSegment", "usb", 0, "a", false);
	call("Display.SetSegment", "usb", 2, "g", true);
	expect_shown(chip, "00 f7 44 80");
}
END_TEST

START_TEST(shifts_move_hidden_digits_too)
{
	const struct chip *chip = &chips[_i];

	start_chip(chip, "");
	call("Display.ShowText", "s", "1234");
	call("Display.Shift", "sb", "left", true);
	expect_shown(chip, "5b 4f 66 06");
	call("Display.Shift", "sb", "right", false);
	expect_shown(chip, "00 5b 4f 66");
	call("Display.SetDigitLimit", "u", 2);
	expect_shown(chip, "00 5b 00 00");
	expect("Display.DigitLimit", "2");
	call("Display.Shift", "sb", "right", true);
	expect_shown(chip, "66 00 00 00");
	call("Display.Shift", "sb", "left", false);
	call("Display.SetDigitLimit", "u", 4);
	expect_shown(chip, "00 5b 4f 00");
}
END_TEST

START_TEST(blinking_belongs_to_the_position)
{
	const struct chip *chip = &chips[_i];

	start_chip(chip, "");
	expect("Display.BlinkRate", "2");
	call("Display.SetBlinkRate", "d", 16.0);
	expect("Display.BlinkRate", "16");
	call("Display.BlinkDigit", "ub", 0, true);
	call("Display.BlinkSegment", "usb", 2, "g", true);
	call("Display.ShowText", "s", "1234");
	expect("Display.Blinking", "ff 00 40 00");
	await_lit(chip, "00 5b 0f 66");
	expect("Display.Segments", "06 5b 4f 66");
	await_lit(chip, "06 5b 4f 66");

	call("Display.BlinkDigit", "ub", 0, false);
	await_lit(chip, "06 5b 0f 66");
	call("Display.BlinkSegment", "usb", 2, "g", false);
	expect("Display.Blinking", "00 00 00 00");
	expect_shown(chip, "06 5b 4f 66");
}
END_TEST

START_TEST(lamp_test_notice_and_reset)
{
	const struct chip *chip = &chips[_i];

	start_chip(chip, "");
	call("Panel.SetLampTest", "b", true);
	call("Display.ShowText", "s", "12");
	expect("Panel.LampTest", "true");
	await("Simulator.Segments", "ff ff ff ff");
	call("Panel.SetLampTest", "b", false);
	expect_shown(chip, "06 5b 00 00");
	call("Display.Notify", "sui", "7", 0, 0);
	expect_shown(chip, "07 00 00 00");

	call("Display.BlinkDigit", "ub", 1, true);
	call("Display.SetBlinkRate", "d", 4.0);
	call("Display.SetDigitLimit", "u", 1);
	call("Panel.SetLampTest", "b", true);
	call("Panel.Reset", "");
	expect_shown(chip, "00 00 00 00");
	expect("Display.Blinking", "00 00 00 00");
	expect("Display.BlinkRate", "2");
	expect("Display.DigitLimit", "4");
	expect("Panel.LampTest", "false");
}
END_TEST

/* A raw write of a 7, a decoded 3, and on the BC727x one segment or elsewhere a shift. */
START_TEST(raw_commands_become_the_content)
{
	static const struct {
		const char *commands, *shadow;
	} families[] = {
		[BC727X] = { "00 f8 1b 13 1c 17", "f8 b0 7f ff ff ff ff ff ff ff ff ff ff ff ff ff "
						  "00 00 00 00 00 00 00 00 00 00 10" },
		[SK5279] = { "92 70 81 03 90 80 a1", "00 80 79 70 00 00 00 00 ff ff 00" },
		[MAX7219] = { "04 70 03 79 00 00 02 80",
			      "00 80 79 70 00 00 00 00 00 0[ef] 07 01 00*" },
		[TM1650] = { "68 07 6a 4f 6c 80", "07 4f 80 00 01" },
		[HT16K33] = { "00 07 02 4f 04 80", "07 00 4f 00 80 00 * 21 81 a1 ef" },
		[TM16XX] = { "44 c0 07 c1 4f c2 80", "07 4f 80 00 00 00 *8f" },
	}, wide = { "44 c0 07 c2 4f c4 80", "07 00 4f 00 80 00 00 00 00 00 00 00 00 00 *8f*" };
	const struct chip *chip = &chips[_i];
	bool is_wide = chip->family == TM16XX && chip->wide_grids;

	start_chip(chip, "");
	call_bytes("Registers.SendCommands",
		   is_wide ? wide.commands : families[chip->family].commands);
	expect_shown(chip, "07 4f 80 00");
	await("Registers.Shadow", is_wide ? wide.shadow : families[chip->family].shadow);
	call("Display.SetDigit", "uy", 3, 1);
	expect_shown(chip, "07 4f 80 06");
}
END_TEST

/* With CS no stall can spoil a command, so the very next look at the model must find it. */
START_TEST(sync_waits_for_the_wire)
{
	start_config(SIMULATED("front", "bc7277") "speed = 4kHz\n");
	call("Display.ShowText", "s", "123456789");
	call("Panel.Sync", "");
	expect("Simulator.Lit", "06 5b 4f 66 6d 7d 07 7f 6f");
}
END_TEST

START_TEST(the_wiring_maps_apply)
{
	start_config(SIMULATED("front", "bc7277") "digit-order = 2 1 0 5 4 3\n"
						  "segment-order = b a c d e f g dp\n");
	call("Display.ShowText", "s", "123.456");
	call("Panel.Sync", "");
	expect("Simulator.Lit", "cf 5b 05 7e 6e 65 00 00 00");
	expect("Simulator.Segments", "06 5b cf 66 6d 7d");
}
END_TEST

static bool shows_time(const char *pattern, time_t offset)
{
	time_t now = time(NULL) + offset;
	char expected[16];
	struct tm parts;

	gmtime_r(&now, &parts);
	snprintf(expected, sizeof(expected), "%02d:%02d:%02d", parts.tm_hour, parts.tm_min,
		 parts.tm_sec);
	expected[strlen(pattern)] = '\0';
	return strcmp(get("Display.Text"), expected) == 0;
}

START_TEST(the_clock_runs_in_the_local_zone)
{
	const time_t offset = 5 * 3600 + 45 * 60;
	const char *first;

	launch.environment = STRINGS("TZ=NPT-5:45");
	start("--simulate", "bc7277");
	call("Display.ShowClock", "s", "");
	AWAIT(shows_time("HH:MM", offset));
	call("Display.ShowClock", "s", "%H:%M:%S");
	first = get("Display.Text");
	AWAIT(strcmp(get("Display.Text"), first) != 0);
	AWAIT(shows_time("HH:MM:SS", offset));

	call("Display.SetBlinkRate", "d", 16.0);
	call("Display.ShowClock", "s", "1:2");
	await("Simulator.Lit", "06 5b 00 *");
	await("Simulator.Lit", "86 5b 00 *");
	call("Display.ShowText", "s", "%n%s%H");
	expect("Display.Text", "%n%s%H");
}
END_TEST

START_TEST(panels_on_one_bus_keep_apart)
{
	static const char wires[] = "clk = CLK\nmosi = MOSI\nmiso = MISO\n";

	start_config(format("%s%scs = CS0\n%s%scs = CS1\n%s", SIMULATED("a", "bc7277"), wires,
			    SIMULATED("b", "bc7277"), wires, SIMULATED("c", "sk5279a")));
	listen_to_signals();
	for (const char *name = "abc"; *name; name++) {
		use(format("%c", *name));
		call("Display.ShowNumber", "di", (double)(*name - 'a'), 0);
	}
	await("Simulator.Lit", "5b 00 00 00 00 00 00 00");
	use("b");
	await("Simulator.Lit", "00 00 00 00 00 00 00 00 06");
	call("Simulator.PressKey", "s", "S9");
	await_signal("b KeyChanged S9 true *");
	expect("Simulator.Violations", "");
	use("a");
	await("Simulator.Lit", "00 00 00 00 00 00 00 00 3f");
	expect("Simulator.Violations", "");
	ck_assert_uint_eq(count_signals("* KeyChanged *"), 1);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tcase;
	Suite *suite = bus_suite("display", &tcase);

	add_chip_test(tcase, text, WITH_DIGITS);
	add_chip_test(tcase, numbers, WITH_DIGITS);
	add_chip_test(tcase, single_digits_and_segments, WITH_DIGITS);
	add_chip_test(tcase, shifts_move_hidden_digits_too, WITH_DIGITS);
	add_chip_test(tcase, blinking_belongs_to_the_position, WITH_DIGITS);
	add_chip_test(tcase, lamp_test_notice_and_reset, WITH_DIGITS);
	add_chip_test(tcase, raw_commands_become_the_content, WITH_DIGITS);
	tcase_add_test(tcase, sync_waits_for_the_wire);
	tcase_add_test(tcase, the_wiring_maps_apply);
	tcase_add_test(tcase, the_clock_runs_in_the_local_zone);
	tcase_add_test(tcase, panels_on_one_bus_keep_apart);
	return suite;
}
