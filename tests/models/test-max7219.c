/* The MAX7219 model against its datasheet, worked by a small host of its own. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bare-model.h"
#include "common/macros.h"
#include "families/max7219/model/model.h"
#include "tests/suite.h"

#define CLK MAX_MODEL_CLK
#define DIN MAX_MODEL_MOSI
#define LOAD MAX_MODEL_CS

#define START(name, ...) power_up((struct model_options){ .chip = (name), __VA_ARGS__ })
#define DARK "00 00 00 00 00 00 00 00"
#define ALL "FF FF FF FF FF FF FF FF"
/* What fill() leaves. On the wire, 01 is segment G and 40 is segment A. */
#define FILLED "01 02 04 08 10 20 40 80 00 07 07 01 00"
#define FILLED_LIT "40 20 10 08 04 02 01 80"

static const char *const chips[] = { "max7219", "max7221" };

static void set(unsigned pin, bool high, uint64_t then_ns)
{
	model_drive(model, pin, high ? MODEL_HIGH : MODEL_LOW);
	model_advance(model, model->now_ns + then_ns);
}

static void power_up(struct model_options options)
{
	ck_assert_ptr_eq(model_family_find(options.chip), &max7219_model);
	make_model(&max7219_model, &options, 0);
	set(LOAD, true, 0);
	set(DIN, false, 0);
	set(CLK, false, USEC);
}

static void shift(unsigned bits, unsigned count)
{
	while (count--) {
		set(DIN, bits >> count & 1, 50);
		set(CLK, true, 50);
		set(CLK, false, 0);
	}
}

/* Sends the same word to every chip. */
static void send(uint16_t word)
{
	set(LOAD, false, 0);
	for (unsigned i = 0; i < MAX(model->options.chain, 1U); i++)
		shift(word, 16);
	set(LOAD, true, 50);
}

static void fill(void)
{
	send(0x0F00);
	send(0x0900);
	send(0x0B07);
	send(0x0A07);
	for (unsigned digit = 0; digit < 8; digit++)
		send((digit + 1) << 8 | 1 << digit);
	send(0x0C01);
}

static struct model_view view(void)
{
	struct model_view seen;

	max7219_model.view(model, &seen);
	ck_assert_mem_eq(seen.lit, seen.steady, sizeof(seen.lit));
	return seen;
}

static const char *lit(void)
{
	struct model_view seen = view();

	return hex(seen.lit, seen.size);
}

static void fault(enum model_fault kind, unsigned after)
{
	ck_assert(max7219_model.fault(model, kind, after));
}

/* There is just one violation, of that rule, or none if it is NULL. */
static void expect_violation(const char *rule)
{
	ck_assert_pstr_eq(model->violations[0].rule, rule);
	ck_assert_uint_eq(model->violation_count, rule != NULL);
}

START_TEST(powers_up_shut_down_with_random_digits)
{
	char first[3 * MODEL_MAX_REGISTERS];

	START(chips[_i], .seed = 1);
	ck_assert_str_eq(lit(), DARK);
	ck_assert_uint_eq(view().duty_permille, 0);
	ck_assert_str_eq(registers() + 24, "00 00 00 00 00");
	snprintf(first, sizeof(first), "%s", registers());
	START(chips[_i], .seed = 2);
	ck_assert_str_ne(registers(), first);
	fill();
	ck_assert_str_eq(registers(), FILLED);
	ck_assert_str_eq(lit(), FILLED_LIT);
	ck_assert_uint_eq(model_next_event(model), MODEL_NEVER);
	expect_violation(NULL);
}
END_TEST

START_TEST(decodes_code_b_digit_by_digit)
{
	static const char *const font[] = { "abcdef", "bc",  "abdeg",	"abcdg",  "bcfg", "acdfg",
					    "acdefg", "abc", "abcdefg", "abcdfg", "g",	  "adefg",
					    "bcefg",  "def", "abefg",	"" };

	START("max7219");
	fill();
	send(0x0904);
	for (unsigned data = 0; data < 256; data++) {
		unsigned expected = data & 0x80;

		for (const char *segment = font[data % 16]; *segment; segment++)
			expected |= 1U << (*segment - 'a');
		send(0xF300 | data);
		ck_assert_uint_eq(view().lit[2], expected);
		ck_assert_uint_eq(view().lit[1], 0x20);
	}
}
END_TEST

START_TEST(has_sixteen_duties)
{
	static const unsigned permille[2][16] = {
		{ 31, 94, 156, 219, 281, 344, 406, 469, 531, 594, 656, 719, 781, 844, 906, 969 },
		{ 63, 125, 188, 250, 313, 375, 438, 500, 563, 625, 688, 750, 813, 875, 938, 938 },
	};

	START(chips[_i], .chain = 3);
	fill();
	for (unsigned level = 16; level--;) {
		send(0x0AF0 | level);
		ck_assert_uint_eq(view().duty_permille, permille[_i][level]);
	}
	send(0x0F01);
	ck_assert_uint_eq(view().duty_permille, permille[_i][15]);
}
END_TEST

START_TEST(test_overrides_shutdown_and_the_scan_limit)
{
	START("max7219");
	fill();
	send(0x0B03);
	ck_assert_str_eq(lit(), "40 20 10 08 00 00 00 00");
	send(0x0CFE);
	ck_assert_str_eq(lit(), DARK);
	send(0x0FFF);
	ck_assert_str_eq(lit(), ALL);
	send(0x0F00);
	send(0x0C01);
	send(0x00FF);
	ck_assert_str_eq(lit(), "40 20 10 08 00 00 00 00");
	expect_violation(NULL);
	send(0x0D00 + 0x100 * _i);
	expect_violation("there is no register D or E");
}
END_TEST

START_TEST(the_first_word_ends_in_the_farthest_chip)
{
	START(chips[_i], .chain = 8);
	fill();
	set(LOAD, false, 0);
	shift(0x15, 5);
	shift(0x0840, 16);
	for (unsigned i = 0; i < 6; i++)
		shift(0, 16);
	shift(0x0103, 16);
	ck_assert_uint_eq(view().lit[0], 0x40);
	set(LOAD, true, 50);
	ck_assert_uint_eq(view().size, 64);
	ck_assert_uint_eq(view().lit[0], 0x60);
	ck_assert_uint_eq(view().lit[63], 0x01);
	ck_assert_str_eq(registers() + (size_t)7 * 39, "01 02 04 08 10 20 40 40 00 07 07 01 00");
	expect_violation(NULL);
}
END_TEST

START_TEST(only_the_7219_shifts_while_load_is_high)
{
	START(chips[_i]);
	fill();
	shift(0x0F01, 16);
	set(LOAD, false, 50);
	set(LOAD, true, 50);
	ck_assert_str_eq(lit(), _i ? FILLED_LIT : ALL);
	expect_violation(_i ? "LOAD rose before each chip had a new word" : NULL);
}
END_TEST

START_TEST(a_short_frame_latches_and_is_a_violation)
{
	START("max7219", .chain = 2);
	fill();
	send(0x0200);
	set(LOAD, false, 0);
	shift(0x01FF0000, 31);
	set(LOAD, true, 50);
	ck_assert_uint_eq(view().lit[8], 0xFF);
	expect_violation("LOAD rose before each chip had a new word");
}
END_TEST

START_TEST(a_pull_on_load_latches_noise_without_blame)
{
	unsigned changed = 0;

	for (unsigned seed = 0; seed < 64; seed++) {
		START("max7219", .seed = seed, .pulled_down = BIT(LOAD), .pulled_up = BIT(CLK));
		changed += strcmp(registers() + 24, "00 00 00 00 00") != 0;
		fill();
		expect_violation(NULL);
	}
	ck_assert_uint_gt(changed, 0);
}
END_TEST

START_TEST(scanning_fewer_than_four_digits_is_a_violation)
{
	START("max7219");
	fill();
	send(0x0B02);
	send(0x0177);
	expect_violation("scan limit lowered below 4 digits");

	START("max7219");
	send(0x0100);
	send(0x02FF);
	send(0x0C01);
	expect_violation(NULL);
	send(0x0101);
	send(0x0102);
	expect_violation("digits lit while fewer than 4 are scanned");
}
END_TEST

START_TEST(each_minimum_holds)
{
	static const struct {
		const char *rule;
		unsigned chip;
		uint64_t load_high, load_low, setup, high, low;
	} cases[] = {
		{ NULL, 0, 50, 0, 25, 50, 50 },
		{ NULL, 1, 50, 25, 25, 50, 50 },
		{ "LOAD high", 0, 49, 25, 25, 50, 50 },
		{ "CS fall to CLK rise", 1, 50, 24, 25, 50, 50 },
		{ "DIN set-up before CLK rises", 0, 50, 25, 24, 50, 50 },
		{ "CLK high", 0, 50, 25, 25, 49, 51 },
		{ "CLK low", 0, 50, 25, 25, 51, 49 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		START(chips[cases[i].chip]);
		set(LOAD, false, 0);
		shift(0, 16);
		set(LOAD, true, cases[i].load_high);
		set(LOAD, false, cases[i].load_low);
		set(CLK, true, cases[i].high);
		set(CLK, false, cases[i].low - cases[i].setup);
		set(DIN, true, cases[i].setup);
		set(CLK, true, 0);
		expect_violation(cases[i].rule);
	}

	START("max7219");
	set(LOAD, false, 0);
	shift(0, 16);
	set(CLK, false, 50);
	set(LOAD, true, 49);
	set(CLK, true, 50);
	expect_violation("LOAD rise to CLK rise");
	set(CLK, false, 49);
	set(CLK, true, 0);
	ck_assert_str_eq(model->violations[1].rule, "CLK period");
}
END_TEST

START_TEST(a_released_din_needs_time_to_rise)
{
	START("max7219", .rise_ns = 1000);
	fill();
	set(LOAD, false, 0);
	shift(0x0100 >> 1, 15);
	model_drive(model, DIN, MODEL_PULL_UP);
	set(CLK, false, _i ? 1025 : 999);
	set(CLK, true, 0);
	set(LOAD, true, 0);
	ck_assert_uint_eq(view().lit[0], _i ? 0x40 : 0);
	expect_violation(_i ? NULL : "DIN still rising when CLK rose");
}
END_TEST

START_TEST(a_clock_fault_shifts_the_word)
{
	START("max7219");
	fill();
	fault(_i ? MODEL_EXTRA_CLOCK : MODEL_LOSE_CLOCK, 15);
	send(0x0207);
	/* These are the words 040F and 8103. */
	ck_assert_str_eq(registers(), _i ? "01 02 04 0F 10 20 40 80 00 07 07 01 00"
					 : "03 02 04 08 10 20 40 80 00 07 07 01 00");
}
END_TEST

START_TEST(no_fault_blames_the_host)
{
	for (unsigned after = 0; after < 13 * 32; after++) {
		START(chips[after % 2], .chain = 2, .seed = after, .readings = after / 2 % 2);
		fill();
		fault(_i, after);
		fault(MODEL_POWER_ON, 0);
		send(0x01FF);
		send(0x0C01);
		fill();
		fill();
		ck_assert_str_eq(registers(), FILLED " " FILLED);
		expect_violation(NULL);
	}
}
END_TEST

START_TEST(scramble_and_a_counterfeit_reach_every_register)
{
	uint8_t ones[13] = { 0 }, zeros[13] = { 0 }, bytes[MODEL_MAX_REGISTERS];

	for (unsigned seed = 0; seed < 64; seed++) {
		START("max7219", .seed = seed, .readings = _i ? MAX_RANDOM_AT_POWER_UP : 0);
		if (!_i)
			fault(MODEL_SCRAMBLE, 0);
		max7219_model.registers(model, bytes);
		for (unsigned i = 0; i < 13; i++) {
			ones[i] |= bytes[i];
			zeros[i] |= ~bytes[i];
		}
	}
	ck_assert_str_eq(hex(ones, 13), ALL " FF 0F 07 01 01");
	ck_assert_str_eq(hex(zeros, 13), ALL " FF FF FF FF FF");
}
END_TEST

START_TEST(one_chip_strays_into_test_shutdown_or_another_brightness)
{
	static const struct {
		uint16_t word;
		const char *lit;
		unsigned duty;
	} strays[] = {
		{ 0x0F01, FILLED_LIT " " ALL, 719 },
		{ 0x0C00, FILLED_LIT " " DARK, 234 },
		{ 0x0A00, FILLED_LIT " " FILLED_LIT, 250 },
	};
	uint32_t changes;

	START("max7219", .chain = 2);
	fill();
	changes = model->changes;
	max7219_model_stray_word(model, 1, strays[_i].word);
	ck_assert_uint_ne(model->changes, changes);
	ck_assert_str_eq(lit(), strays[_i].lit);
	ck_assert_uint_eq(view().duty_permille, strays[_i].duty);
}
END_TEST

START_TEST(without_power_it_is_dark_and_deaf)
{
	START("max7219");
	fill();
	fault(MODEL_POWER_OFF, 0);
	send(0x0F01);
	ck_assert_str_eq(lit(), DARK);
	set(LOAD, false, 0);
	shift(0, 8);
	fault(MODEL_POWER_ON, 0);
	ck_assert_str_eq(registers() + 24, "00 00 00 00 00");
	shift(0, 8);
	set(LOAD, true, 50);
	expect_violation(NULL);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tcase;
	Suite *suite = suite_with_case("max7219 model", &tcase);

	tcase_add_checked_fixture(tcase, NULL, power_down);
	tcase_add_loop_test(tcase, powers_up_shut_down_with_random_digits, 0, 2);
	tcase_add_test(tcase, decodes_code_b_digit_by_digit);
	tcase_add_loop_test(tcase, has_sixteen_duties, 0, 2);
	tcase_add_loop_test(tcase, test_overrides_shutdown_and_the_scan_limit, 0, 2);
	tcase_add_loop_test(tcase, the_first_word_ends_in_the_farthest_chip, 0, 2);
	tcase_add_loop_test(tcase, only_the_7219_shifts_while_load_is_high, 0, 2);
	tcase_add_test(tcase, a_short_frame_latches_and_is_a_violation);
	tcase_add_test(tcase, a_pull_on_load_latches_noise_without_blame);
	tcase_add_test(tcase, scanning_fewer_than_four_digits_is_a_violation);
	tcase_add_test(tcase, each_minimum_holds);
	tcase_add_loop_test(tcase, a_released_din_needs_time_to_rise, 0, 2);
	tcase_add_loop_test(tcase, a_clock_fault_shifts_the_word, 0, 2);
	tcase_add_loop_test(tcase, no_fault_blames_the_host, MODEL_LOSE_CLOCK, MODEL_POWER_ON);
	tcase_add_loop_test(tcase, scramble_and_a_counterfeit_reach_every_register, 0, 2);
	tcase_add_loop_test(tcase, one_chip_strays_into_test_shutdown_or_another_brightness, 0, 3);
	tcase_add_test(tcase, without_power_it_is_dark_and_deaf);
	return suite;
}
