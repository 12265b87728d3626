/* The HT16K33 model against its datasheet, and with it the I2C side that models share. */
#include "families/ht16k33/model/model.h"
#include "i2c-host.h"

#define INT HT_MODEL_INT
#define WRITE 0xE0
#define READ 0xE1
#define FRAME (9504 * USEC)

#define START(...) power_up((struct model_options){ .chip = "ht16k33", __VA_ARGS__ }, MSEC)
#define DARK "00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00"
#define FILLED "01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F FF"
#define NO_KEYS "00 00 00 00 00 00"

static void fill(void)
{
	SEND(WRITE, 0x21);
	SEND(WRITE, 0x00, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 0xFF);
	SEND(WRITE, 0xA0);
	SEND(WRITE, 0xEF);
	SEND(WRITE, 0x81);
}

static const char *settings(void)
{
	return registers() + strlen(FILLED " ");
}

static const char *read_on(unsigned size)
{
	uint8_t bytes[32];

	ck_assert(put_byte(READ));
	for (unsigned i = 0; i < size; i++)
		bytes[i] = get_byte(i == size - 1);
	stop();
	return hex(bytes, size);
}

static const char *read_at(uint8_t address, unsigned size)
{
	start();
	ck_assert(put_byte(WRITE) && put_byte(address));
	restart();
	return read_on(size);
}

static void expect_read(uint8_t address, const char *expected)
{
	const char *seen = read_at(address, (strlen(expected) + 1) / 3);

	ck_assert_str_eq(seen, expected);
}

START_TEST(powers_up_in_standby_with_random_ram)
{
	char first[64];

	START(.seed = 1);
	ck_assert_str_eq(settings(), "20 80 A0 EF");
	ck_assert_str_eq(lit(), DARK);
	ck_assert_uint_eq(view().duty_permille, 0);
	snprintf(first, sizeof(first), "%.63s", registers());
	START(.seed = 2, .pulled_down = _i);
	ck_assert_str_ne(registers(), first);
	fill();
	ck_assert_str_eq(registers(), FILLED " 21 81 A0 EF");
	ck_assert_str_eq(lit(), FILLED);
	ck_assert_uint_eq(model_next_event(model), MODEL_NEVER);
	expect_violations(NULL);
}
END_TEST

START_TEST(needs_a_millisecond_after_power_on)
{
	power_up((struct model_options){ .chip = "ht16k33" }, MSEC - 1);
	ck_assert(!TRY(WRITE, 0x21));
	expect_violations("addressed within 1 ms of power-on");
}
END_TEST

START_TEST(standby_is_strict_or_lax)
{
	START(.readings = _i ? HT_LAX_STANDBY : 0);
	fill();
	SEND(WRITE, 0x2E);
	ck_assert_str_eq(lit(), DARK);
	SEND(WRITE, 0x00, 0x77);
	SEND(WRITE, 0xE3);
	SEND(WRITE, 0x2F);
	ck_assert_uint_eq(view().lit[0], _i ? 0x77 : 0x01);
	ck_assert_str_eq(settings(), _i ? "21 81 A0 E3" : "21 81 A0 EF");
}
END_TEST

START_TEST(ram_wraps_and_reads_back)
{
	START();
	fill();
	SEND(WRITE, 0x0F, 0xA5, 0x5A);
	expect_read(0x0E, "0F A5 5A 02");
	start();
	ck_assert_str_eq(read_on(2), "02 03");
	SEND(WRITE, 0x04);
	start();
	ck_assert_str_eq(read_on(2), "05 06");
	expect_violations(NULL);
}
END_TEST

START_TEST(has_sixteen_duties)
{
	static const unsigned permille[] = { 63,  125, 188, 250, 313, 375, 438, 500,
					     563, 625, 688, 750, 813, 875, 938, 1000 };

	START();
	fill();
	for (unsigned i = 0; i < 16; i++) {
		SEND(WRITE, 0xE0 + i);
		ck_assert_uint_eq(view().duty_permille, permille[i]);
	}
	SEND(WRITE, 0x80);
	ck_assert_uint_eq(view().duty_permille, 0);
}
END_TEST

START_TEST(other_commands_do_nothing)
{
	START();
	fill();
	for (unsigned kind = 0; kind < 8; kind++)
		SEND(WRITE, kind << 5 | 0x10, 0x80);
	SEND(WRITE, 0x40, 0xFF);
	SEND(WRITE, 0x21, 0x80);
	ck_assert_str_eq(registers(), FILLED " 21 81 A0 EF");
	expect_read(0x40, NO_KEYS);
	expect_violations(NULL);
	SEND(WRITE, _i ? 0xD9 : 0x42);
	expect_violations(_i ? "test mode is for the maker only"
			     : "the keys are to be read from address 40");
}
END_TEST

START_TEST(blinks_by_its_oscillator)
{
	/* Half a cycle of 2, 1 and 0.5 Hz, on a chip that is a fifth slow. */
	static const uint64_t phases[] = { 0, 300 * MSEC, 600 * MSEC, 1200 * MSEC };
	struct model_view seen;

	START(.oscillator_percent = 120);
	fill();
	SEND(WRITE, 0x81 + 2 * _i);
	pass(phases[_i] - MSEC);
	ck_assert_str_eq(lit(), FILLED);
	pass(MSEC);
	ck_assert_str_eq(lit(), DARK);
	seen = view();
	ck_assert_str_eq(hex(seen.steady, 16), FILLED);
	ck_assert_uint_eq(seen.blinking[0] & seen.blinking[15], 0xFF);
	pass(phases[_i]);
	ck_assert_str_eq(lit(), FILLED);
	SEND(WRITE, 0x81);
	ck_assert_uint_eq(view().blinking[0], 0);
	ck_assert_uint_eq(model_next_event(model), MODEL_NEVER);
}
END_TEST

START_TEST(a_repeated_command_may_restart_the_blinking)
{
	START(.readings = _i ? HT_COMMAND_RESTARTS_BLINK : 0);
	fill();
	SEND(WRITE, 0x83);
	pass(300 * MSEC);
	SEND(WRITE, 0x21);
	SEND(WRITE, 0x83);
	ck_assert_str_eq(lit(), _i ? FILLED : DARK);
}
END_TEST

START_TEST(each_key_has_its_bit)
{
	START(.readings = _i);
	SEND(WRITE, 0x21);
	for (unsigned key = 0; key < 39; key++) {
		uint8_t bytes[6] = { 0 };
		char expected[32];

		bytes[key / 13 * 2 + key % 13 / 8] = 1 << key % 13 % 8;
		snprintf(expected, sizeof(expected), "%.31s", hex(bytes, 6));
		contact(key, true, 2 * FRAME);
		contact(key, false, FRAME);
		expect_read(0x60, "FF");
		expect_read(0x40, expected);
		expect_read(0x60, "00");
	}
	ck_assert_uint_eq(model_next_event(model), MODEL_NEVER);
	expect_violations(NULL);
}
END_TEST

START_TEST(a_press_needs_two_scans)
{
	uint64_t frame = FRAME * 12 / 10;

	START(.oscillator_percent = 120);
	SEND(WRITE, 0x21);
	pass(1000000 * frame + frame / 2);
	contact(0, true, frame);
	contact(0, false, 2 * frame);
	expect_read(0x40, NO_KEYS);
	contact(0, true, frame * 5 / 4);
	expect_read(0x60, "00");
	pass(frame / 4);
	expect_read(0x60, "FF");
}
END_TEST

START_TEST(a_held_key_comes_back_as_the_reading_says)
{
	static const uint32_t readings[] = { 0, HT_READ_RESTARTS_DEBOUNCE, HT_KEY_REPORTED_ONCE };

	START(.readings = readings[_i], .bounce_ns = 5 * MSEC);
	SEND(WRITE, 0x21);
	contact(1, true, 5 * FRAME);
	ck_assert_uint_eq(model_next_event(model), MODEL_NEVER);
	expect_read(0x40, "02 00 00 00 00 00");
	expect_read(0x40, NO_KEYS);
	pass(FRAME);
	expect_read(0x60, _i == 0 ? "FF" : "00");
	pass(FRAME);
	expect_read(0x60, _i < 2 ? "FF" : "00");
	contact(1, false, 2 * FRAME);
	contact(1, true, 3 * FRAME);
	expect_read(0x60, "FF");
}
END_TEST

START_TEST(a_part_of_the_keys_may_not_clear)
{
	START(.readings = _i ? HT_CLEARS_EACH_KEY_BYTE : 0, .closed = 1 | BIT(38));
	SEND(WRITE, 0x21);
	pass(2 * FRAME);
	expect_read(0x40, "01 00");
	expect_read(0x40, _i ? "00 00 00 00 00 10 00" : "01 00 00 00 00 10 00");
}
END_TEST

START_TEST(three_keys_make_a_ghost_without_diodes)
{
	START(.diodes = _i, .closed = BIT(0) | BIT(1) | BIT(27));
	SEND(WRITE, 0x21);
	pass(2 * FRAME);
	expect_read(0x40, _i ? "03 00 00 00 02 00" : "03 00 00 00 03 00");
}
END_TEST

START_TEST(int_takes_row15_and_k13)
{
	enum model_drive active = _i ? MODEL_HIGH : MODEL_LOW, idle = _i ? MODEL_LOW : MODEL_HIGH;

	START();
	fill();
	ck_assert_int_eq(ht16k33_model.output(model, INT), MODEL_FLOAT);
	SEND(WRITE, _i ? 0xA3 : 0xA1);
	ck_assert_uint_eq(view().lit[15], 0x7F);
	contact(12, true, 3 * FRAME);
	ck_assert_int_eq(ht16k33_model.output(model, INT), idle);
	contact(11, true, 2 * FRAME);
	contact(11, false, 2 * FRAME);
	ck_assert_int_eq(ht16k33_model.output(model, INT), active);
	expect_read(0x40, "00 08 00 00 00 00");
	ck_assert_int_eq(ht16k33_model.output(model, INT), idle);
	drive(INT, MODEL_LOW);
	expect_violations("the host drives INT, which is an output");
}
END_TEST

START_TEST(standby_clears_the_keys_and_a_press_ends_it)
{
	START();
	fill();
	contact(26, true, 2 * FRAME);
	SEND(WRITE, 0x20);
	contact(0, true, 3 * FRAME);
	ck_assert_str_eq(lit(), DARK);
	contact(0, false, 0);
	contact(26, false, 0);
	contact(1, true, 2 * FRAME);
	ck_assert_str_eq(lit(), FILLED);
	expect_read(0x40, "02 00 00 00 00 00");
}
END_TEST

START_TEST(each_minimum_holds)
{
	const struct model_i2c_times minima = { 2500, 1300, 600, 100, 600, 600, 600, 1300, 0, 0 };
	const char *rule;

	START();
	rule = shorten(minima, _i);
	fill();
	expect_read(0x00, FILLED);
	expect_violations(rule);
}
END_TEST

START_TEST(answers_900_ns_after_the_fall)
{
	START();
	start();
	clock_bits(WRITE, 8);
	set(SCL, false, 0);
	set(SDA, true, 899);
	ck_assert(level(SDA));
	pass(1);
	ck_assert(!level(SDA));
	drive(SDA, MODEL_HIGH);
	expect_violations("SDA driven high while the chip pulls it low");
}
END_TEST

START_TEST(slow_lines_need_a_slow_host)
{
	START(.rise_ns = 3000);
	fill();
	expect_read(0x00, FILLED);
	expect_violations(NULL);
	ck_assert_uint_gt(model->overruns, 0);
	start();
	set(SCL, false, 5000);
	set(SDA, true, 2999);
	drive(SCL, MODEL_HIGH);
	expect_violations("SDA still rising when SCL rose");
}
END_TEST

START_TEST(a_clock_fault_shifts_the_bits)
{
	START();
	fill();
	fault(_i ? MODEL_EXTRA_CLOCK : MODEL_LOSE_CLOCK, 18);
	/* An early chip has let go by the ninth pulse, and a late one has yet to pull. */
	ck_assert(!TRY(WRITE, 0x00, 0x24));
	ck_assert_uint_eq(view().lit[0], _i ? 0x12 : 0x49);
}
END_TEST

START_TEST(no_fault_blames_the_host_or_upsets_a_neighbour)
{
	for (unsigned after = 0; after < 110; after++) {
		struct model *other;

		START(.seed = after, .rise_ns = after % 2 * 1000);
		other = add_chip((struct model_options){ "ht16k33", .address = 0x71 })->model;
		pass(MSEC);
		fill();
		fault(_i, after);
		fault(MODEL_POWER_ON, 0);
		for (unsigned i = 0; i < 4; i++) {
			TRY(WRITE, 0x00, 0xB2, 0x6C);
			recover();
			start();
			put_byte(READ);
			get_byte(true);
			stop();
			recover();
		}
		fill();
		SEND(0xE2, 0x21);
		ck_assert_str_eq(registers(), FILLED " 21 81 A0 EF");
		ck_assert_uint_eq(other->violation_count, 0);
		expect_violations(NULL);
	}
}
END_TEST

START_TEST(a_short_does_not_blame_the_host)
{
	START();
	fill();
	start();
	ck_assert(put_byte(WRITE));
	clock_bits(0x6, 3);
	low_phase(true, 0);
	net_short(chip->pins[SDA].net, MODEL_LOW);
	clock_bits(0xFF, 5);
	low_phase(true, 0);
	net_short(chip->pins[SDA].net, MODEL_FLOAT);
	fill();
	expect_violations(NULL);
}
END_TEST

START_TEST(scramble_reaches_every_register)
{
	uint8_t ones[20] = { 0 }, zeros[20] = { 0 }, bytes[MODEL_MAX_REGISTERS];

	START();
	for (unsigned round = 0; round < 64; round++) {
		fault(MODEL_SCRAMBLE, 0);
		ht16k33_model.registers(model, bytes);
		for (unsigned i = 0; i < 20; i++) {
			ones[i] |= bytes[i];
			zeros[i] |= ~bytes[i];
		}
	}
	for (unsigned i = 0; i < 20; i++)
		ones[i] &= zeros[i];
	ck_assert_str_eq(hex(ones, 20),
			 "FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF 01 07 03 0F");
}
END_TEST

START_TEST(chips_share_a_bus_unless_one_clamps_it)
{
	struct model *other;
	uint8_t bytes[MODEL_MAX_REGISTERS];

	START(.readings = _i ? HT_CLAMPS_UNPOWERED : 0);
	other = add_chip((struct model_options){ "ht16k33", .address = 0x77 })->model;
	pass(MSEC);
	fill();
	ck_assert(!TRY(0xE2));
	SEND(0xEE, 0x21);
	SEND(0xEE, 0xE4);
	ck_assert_str_eq(settings(), "21 81 A0 EF");

	fault(MODEL_POWER_OFF, 0);
	ck_assert_str_eq(lit(), DARK);
	ck_assert_int_eq(level(SDA), !_i);
	ck_assert_int_eq(TRY(WRITE), _i);
	SEND(0xEE, 0xE5);
	fault(MODEL_POWER_ON, 0);
	ck_assert(!TRY(WRITE));
	ck_assert_str_eq(settings(), "20 80 A0 EF");
	ht16k33_model.registers(other, bytes);
	ck_assert_str_eq(hex(bytes + 16, 4), _i ? "21 80 A0 E4" : "21 80 A0 E5");
	ck_assert_uint_eq(other->violation_count, 0);
	expect_violations(NULL);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tcase;
	Suite *suite = suite_with_case("ht16k33 model", &tcase);

	tcase_add_checked_fixture(tcase, NULL, power_down);
	tcase_add_loop_test(tcase, powers_up_in_standby_with_random_ram, 0, 4);
	tcase_add_test(tcase, needs_a_millisecond_after_power_on);
	tcase_add_loop_test(tcase, standby_is_strict_or_lax, 0, 2);
	tcase_add_test(tcase, ram_wraps_and_reads_back);
	tcase_add_test(tcase, has_sixteen_duties);
	tcase_add_loop_test(tcase, other_commands_do_nothing, 0, 2);
	tcase_add_loop_test(tcase, blinks_by_its_oscillator, 1, 4);
	tcase_add_loop_test(tcase, a_repeated_command_may_restart_the_blinking, 0, 2);
	tcase_add_loop_test(tcase, each_key_has_its_bit, 0, 2);
	tcase_add_test(tcase, a_press_needs_two_scans);
	tcase_add_loop_test(tcase, a_held_key_comes_back_as_the_reading_says, 0, 3);
	tcase_add_loop_test(tcase, a_part_of_the_keys_may_not_clear, 0, 2);
	tcase_add_loop_test(tcase, three_keys_make_a_ghost_without_diodes, 0, 2);
	tcase_add_loop_test(tcase, int_takes_row15_and_k13, 0, 2);
	tcase_add_test(tcase, standby_clears_the_keys_and_a_press_ends_it);
	tcase_add_loop_test(tcase, each_minimum_holds, 0, SHORTEN_CASES);
	tcase_add_test(tcase, answers_900_ns_after_the_fall);
	tcase_add_test(tcase, slow_lines_need_a_slow_host);
	tcase_add_loop_test(tcase, a_clock_fault_shifts_the_bits, 0, 2);
	tcase_add_loop_test(tcase, no_fault_blames_the_host_or_upsets_a_neighbour, MODEL_LOSE_CLOCK,
			    MODEL_POWER_ON);
	tcase_add_test(tcase, a_short_does_not_blame_the_host);
	tcase_add_test(tcase, scramble_reaches_every_register);
	tcase_add_loop_test(tcase, chips_share_a_bus_unless_one_clamps_it, 0, 2);
	return suite;
}
