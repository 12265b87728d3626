/* The BC727x model against the datasheets, worked by a small host of its own. */
#include "families/bc727x/model/model.h"
#include "tests/suite.h"

#include <stdlib.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))
#define MS 1000000ULL
#define HALF_NS 7813
#define DUMMY 0xFFFF

/* In ns. The gaps run from a rise to the next fall. */
struct timing {
	unsigned low, high, byte_gap, command_gap, cs_setup, cs_hold, cs_high;
};

struct bench {
	struct model *model;
	struct timing timing;
	bool uses_cs;
};

static const struct part {
	const char *chip;
	bool cs_grounded;
	unsigned digits, scan_ms, silence_ms;
} parts[] = {
	{ "bc7278", false, 4, 28, 28 }, { "bc7277", true, 9, 15, 30 },
	{ "bc7277", false, 9, 15, 0 },	{ "bc7276", false, 16, 15, 0 },
	{ "bc7275", false, 5, 0, 0 },
};
enum {
	BC7278,
	GROUNDED,
	BC7277,
	BC7276,
	BC7275
};

static void bench_finish(struct bench *b)
{
	free(b->model);
}

#define BENCH __attribute__((cleanup(bench_finish))) struct bench

/* The host runs at the limits of the sheets. */
static struct bench bench_with(int part, struct model_options options)
{
	struct bench b = {
		.model = calloc(1, bc727x_model.size),
		.timing = { 7812, HALF_NS, part == BC7278 ? HALF_NS : 2 * HALF_NS, HALF_NS, HALF_NS,
			    HALF_NS, HALF_NS },
		.uses_cs = !parts[part].silence_ms,
	};

	options.chip = parts[part].chip;
	options.unwired = parts[part].cs_grounded ? 1U << BC_MODEL_CS : 0;
	ck_assert(bc727x_model.knows(options.chip));
	model_init(b.model, &bc727x_model, &options, 0);
	return b;
}

static struct bench bench_for(int part)
{
	return bench_with(part, (struct model_options){ 0 });
}

static void pass(struct bench *b, uint64_t ns)
{
	model_advance(b->model, b->model->now_ns + ns);
}

static void set(struct bench *b, unsigned pin, bool level, uint64_t hold_ns)
{
	model_drive(b->model, pin, level ? MODEL_HIGH : MODEL_LOW);
	pass(b, hold_ns);
}

static enum model_drive output(struct bench *b, unsigned pin)
{
	return bc727x_model.output(b->model, pin);
}

/* Clocks the bits from `first` up to `end` of a command, and ends on the last rise. */
static unsigned pulses(struct bench *b, unsigned command, unsigned first, unsigned end)
{
	unsigned map = 0;

	for (unsigned i = first; i < end; i++) {
		if (i)
			pass(b, i == 8 ? b->timing.byte_gap : b->timing.high);
		set(b, BC_MODEL_MOSI, command >> (15 - i) & 1, 0);
		set(b, BC_MODEL_CLK, false, b->timing.low);
		set(b, BC_MODEL_CLK, true, 0);
		bc727x_model.sampled(b->model, BC_MODEL_MISO);
		map = map << 1 | (output(b, BC_MODEL_MISO) != MODEL_LOW);
	}
	return map;
}

static unsigned send(struct bench *b, unsigned command)
{
	unsigned map;

	if (b->uses_cs)
		set(b, BC_MODEL_CS, false, b->timing.cs_setup);
	map = pulses(b, command, 0, 16);
	pass(b, b->uses_cs ? b->timing.cs_hold : b->timing.command_gap);
	if (b->uses_cs)
		set(b, BC_MODEL_CS, true, b->timing.cs_high);
	return map;
}

static unsigned fresh_map(struct bench *b)
{
	pass(b, 60 * MS);
	send(b, DUMMY);
	return send(b, DUMMY);
}

static unsigned reg(struct bench *b, unsigned address)
{
	uint8_t regs[MODEL_MAX_REGISTERS];

	ck_assert_uint_eq(bc727x_model.registers(b->model, regs), 27);
	return regs[address];
}

static struct model_view view(struct bench *b)
{
	struct model_view seen;

	bc727x_model.view(b->model, &seen);
	return seen;
}

static void contact(struct bench *b, unsigned key, bool closed)
{
	bc727x_model.set_contact(b->model, key, closed);
}

static void fault(struct bench *b, enum model_fault kind, unsigned after)
{
	ck_assert(bc727x_model.fault(b->model, kind, after));
}

static bool idle(struct bench *b)
{
	return bc727x_model.next_event(b->model) == MODEL_NEVER;
}

static unsigned reset_value(unsigned address)
{
	return address < 0x10 ? 0xFF : address == 0x1A ? 0x10 : 0;
}

static void assert_only_violation(struct bench *b, const char *rule)
{
	ck_assert_uint_gt(b->model->violation_count, 0);
	for (unsigned i = 0; i < b->model->violation_count && i < MODEL_KEPT_VIOLATIONS; i++)
		ck_assert_str_eq(b->model->violations[i].rule, rule);
}

START_TEST(stores_only_the_registers_it_has)
{
	static const uint32_t present[] = { 0x50F000F, 0x7FF01FF, 0x7FF01FF, 0x7FFFFFF, 0x51F001F };
	BENCH b = bench_for(_i);

	for (unsigned address = 0x1E; address <= 0xFF; address++)
		send(&b, address << 8 | 0x5A);
	for (unsigned address = 0; address < 27; address++) {
		ck_assert_uint_eq(reg(&b, address), reset_value(address));
		send(&b, address << 8 | 0x5A);
		ck_assert_uint_eq(reg(&b, address),
				  present[_i] >> address & 1 ? 0x5A : reset_value(address));
	}
	send(&b, 0x1D0F);
	ck_assert_uint_eq(view(&b).size, parts[_i].digits);
	for (unsigned digit = 0; digit < 16; digit++)
		ck_assert_uint_eq(reg(&b, digit), digit < parts[_i].digits ? 0x0F : 0xFF);
	ck_assert_uint_eq(reg(&b, 0x10), 0x5A);
	ck_assert_uint_eq(b.model->violation_count, 0);
}
END_TEST

START_TEST(decodes_and_addresses_segments)
{
	static const char *const shapes[] = { "ABCDEF",	 "BC",	   "ABDEG",  "ABCDG",
					      "BCFG",	 "ACDFG",  "ACDEFG", "ABC",
					      "ABCDEFG", "ABCDFG", "ABCEFG", "CDEFG",
					      "ADEF",	 "BCDEG",  "ADEFG",  "AEFG" };
	BENCH b = bench_for(BC7277);

	send(&b, 0x1C47);
	for (unsigned value = 0; value < 16; value++) {
		unsigned lit = 0x80;

		for (const char *segment = shapes[value]; *segment; segment++)
			lit |= 1U << (*segment - 'A');
		send(&b, 0x1B80 | value);
		ck_assert_uint_eq(view(&b).lit[8], lit);
	}
	send(&b, 0x1CC7);
	ck_assert_uint_eq(view(&b).lit[8], 0x71);
	send(&b, 0x1C48);
	send(&b, 0x1B98);
	ck_assert_uint_eq(reg(&b, 9), 0xFF);
}
END_TEST

START_TEST(blinks_while_something_is_lit)
{
	BENCH b = bench_for(BC7277);
	uint32_t changes;

	send(&b, 0x1003);
	send(&b, 0x1901);
	ck_assert(idle(&b));
	ck_assert_uint_eq(view(&b).blinking[8], 0xFF);
	send(&b, 0x1DF0);
	pass(&b, 249 * MS);
	send(&b, 0x1A10); /* a refresh leaves the phase alone */
	ck_assert_uint_eq(view(&b).lit[0], 0x0F);
	changes = b.model->changes;
	pass(&b, MS);
	ck_assert_uint_gt(b.model->changes, changes);
	ck_assert_mem_eq(view(&b).lit, "\x0C\x0F\x0F\x0F\x0F\x0F\x0F\x0F\x00", 9);
	ck_assert_uint_eq(view(&b).steady[8], 0x0F);
	send(&b, 0x1A08);
	pass(&b, 124 * MS);
	ck_assert_uint_eq(view(&b).lit[8], 0x0F);
	pass(&b, MS);
	ck_assert_uint_eq(view(&b).lit[8], 0);
	send(&b, 0x1A00);
	pass(&b, 10000 * MS);
	send(&b, 0x1DFF);
	ck_assert(idle(&b));
}
END_TEST

static const struct {
	const char *rule;
	int part;
	struct timing timing;
} breaches[] = {
	{ "CLK low phase", BC7277, { 7811, 9000, 20000, 0, 9000, 9000, 9000 } },
	{ "CLK high phase", BC7277, { 9000, 7811, 20000, 0, 9000, 9000, 9000 } },
	{ "CLK period", BC7277, { 7812, 7812, 20000, 0, 9000, 9000, 9000 } },
	{ "T1: CS fall to CLK fall", BC7277, { 9000, 9000, 20000, 0, 7812, 9000, 9000 } },
	{ "T2: pause between bytes", BC7277, { 9000, 9000, 15625, 0, 9000, 9000, 9000 } },
	{ "T3: CLK rise to CS rise", BC7277, { 9000, 9000, 20000, 0, 9000, 7812, 9000 } },
	{ "T4: CS high", BC7277, { 9000, 9000, 20000, 0, 9000, 9000, 7812 } },
	{ "T2: pause between bytes", GROUNDED, { 9000, 9000, 15625, 9000, 0, 0, 0 } },
	{ "T1: pause between bytes", BC7278, { 9000, 9000, 7812, 9000, 0, 0, 0 } },
	{ "T2: pause between commands", BC7278, { 9000, 9000, 9000, 7812, 0, 0, 0 } },
};

START_TEST(records_each_minimum_time)
{
	BENCH b = bench_for(breaches[_i].part);

	b.timing = breaches[_i].timing;
	send(&b, DUMMY);
	send(&b, DUMMY);
	assert_only_violation(&b, breaches[_i].rule);
}
END_TEST

START_TEST(records_misuse_of_pins)
{
	static const char *const rules[] = { "CS fell while CLK was low", "host drives MISO or KEY",
					     "CLK fall to MISO read" };
	BENCH b = bench_for(_i ? BC7278 : BC7277);

	set(&b, BC_MODEL_CLK, false, 7811);
	if (_i < 2)
		set(&b, _i ? BC_MODEL_KEY : BC_MODEL_CS, false, 0);
	else
		bc727x_model.sampled(b.model, BC_MODEL_MISO);
	assert_only_violation(&b, rules[_i]);
}
END_TEST

START_TEST(averages_mosi_over_the_low_phase)
{
	BENCH b = bench_for(BC7278);

	pulses(&b, 0x0000, 0, 15);
	pass(&b, HALF_NS);
	set(&b, BC_MODEL_CLK, false, 0);
	set(&b, BC_MODEL_MOSI, true, _i ? 6000 : 3000);
	ck_assert_uint_eq(b.model->violation_count, 0);
	set(&b, BC_MODEL_MOSI, false, 5000);
	set(&b, BC_MODEL_CLK, true, 0);
	ck_assert_uint_eq(reg(&b, 0), _i);
	assert_only_violation(&b, "MOSI changed while CLK was low");
}
END_TEST

START_TEST(cs_selects_and_resets)
{
	BENCH b = bench_for(BC7277);

	set(&b, BC_MODEL_CLK, true, 0);
	set(&b, BC_MODEL_CS, true, 0);
	set(&b, BC_MODEL_CS, false, HALF_NS);
	pulses(&b, 0x0000, 0, 5);
	pass(&b, HALF_NS);
	model_drive(b.model, BC_MODEL_CS, MODEL_FLOAT);
	ck_assert_int_eq(output(&b, BC_MODEL_MISO), MODEL_FLOAT);
	b.timing.low = 100; /* for a faster chip on the same bus */
	pulses(&b, 0x0000, 0, 16);
	b.timing.low = HALF_NS;

	set(&b, BC_MODEL_CS, false, HALF_NS);
	b.uses_cs = false;
	send(&b, 0x0112);
	pulses(&b, 0x0234, 0, 5);
	pass(&b, 100 * MS);
	pulses(&b, 0x0234, 5, 16);
	ck_assert_mem_eq(view(&b).lit, "\x00\xED\xCB", 3);
	ck_assert_uint_eq(b.model->violation_count + b.model->overruns, 0);
}
END_TEST

START_TEST(silence_resets_the_port)
{
	uint64_t silence_ns = parts[_i].silence_ms * MS;
	BENCH b = bench_for(_i);

	pulses(&b, 0x0012, 0, 5);
	pass(&b, silence_ns - HALF_NS);
	pulses(&b, 0x0012, 5, 16);
	ck_assert_uint_eq(reg(&b, 0), 0x12);

	/* After a stall the host may start again or carry on, and neither is a violation. */
	for (unsigned at = 1; at < 16; at++) {
		for (unsigned resume = 0; resume < 2; resume++) {
			pass(&b, silence_ns + 1);
			pulses(&b, 0x0100, 0, at);
			pass(&b, silence_ns + 1);
			if (resume)
				pulses(&b, 0x0100, at, 16);
			pass(&b, HALF_NS);
			send(&b, 0x0200 | at);
			ck_assert(resume || reg(&b, 2) == at);
			send(&b, DUMMY);
		}
	}
	ck_assert_uint_eq(b.model->overruns, 30);
	pass(&b, silence_ns + 1);
	set(&b, BC_MODEL_CLK, false, silence_ns + 1);
	set(&b, BC_MODEL_CLK, true, HALF_NS);
	send(&b, 0x0356);
	ck_assert_uint_eq(reg(&b, 3), 0x56);
	ck_assert_uint_eq(b.model->overruns, 31);
	ck_assert_uint_eq(b.model->violation_count, 0);
}
END_TEST

START_TEST(scans_debounces_and_latches)
{
	uint64_t scan_ns = parts[_i].scan_ms * MS;
	BENCH b = bench_for(_i);
	enum model_drive key = output(&b, BC_MODEL_KEY);

	pass(&b, 1000 * scan_ns + MS);
	contact(&b, 3, true);
	pass(&b, scan_ns);
	contact(&b, 3, false);
	pass(&b, scan_ns);
	ck_assert(idle(&b));
	contact(&b, 0, true);
	contact(&b, 14, true);
	pass(&b, 2 * scan_ns - MS - 1);
	ck_assert_int_eq(output(&b, BC_MODEL_KEY), key);
	ck_assert_uint_eq(send(&b, DUMMY), 0xFFFF);
	ck_assert_int_ne(output(&b, BC_MODEL_KEY), key);
	ck_assert_uint_eq(send(&b, DUMMY), 0xBFFE);

	contact(&b, 0, false);
	pass(&b, 2 * scan_ns);
	ck_assert_int_eq(output(&b, BC_MODEL_KEY), key);
	ck_assert_uint_eq(send(&b, DUMMY), _i == GROUNDED ? 0xBFFE : 0xBFFF);
	ck_assert_uint_eq(send(&b, DUMMY), 0xBFFF);
	ck_assert(idle(&b));
}
END_TEST

START_TEST(ghosts_need_keys_without_diodes)
{
	/* S0, S1 and S5 make S4 a ghost. S6 and S14 then join a third row and column. */
	BENCH b = bench_with(BC7277, (struct model_options){ .closed = 0x0023, .diodes = _i });

	ck_assert_int_eq(output(&b, BC_MODEL_KEY), MODEL_HIGH);
	ck_assert_uint_eq(fresh_map(&b), _i ? 0xFFDC : 0xFFCC);
	ck_assert_int_eq(output(&b, BC_MODEL_KEY), MODEL_LOW);
	contact(&b, 6, true);
	contact(&b, 14, true);
	ck_assert_uint_eq(fresh_map(&b), _i ? 0xBF9C : 0x8F88);
}
END_TEST

START_TEST(key_pin_differs_by_variant)
{
	BENCH keyless = bench_for(BC7275);
	unsigned high = 0;

	contact(&keyless, 0, true);
	set(&keyless, BC_MODEL_CS, false, 0);
	ck_assert(idle(&keyless));
	ck_assert_int_eq(output(&keyless, BC_MODEL_KEY), MODEL_FLOAT);
	ck_assert_int_eq(output(&keyless, BC_MODEL_MISO), MODEL_FLOAT);
	for (uint32_t seed = 0; seed < 16; seed++) {
		BENCH b = bench_with(BC7278, (struct model_options){ .seed = seed });

		high += output(&b, BC_MODEL_KEY) == MODEL_HIGH;
	}
	ck_assert(high > 0 && high < 16);
}
END_TEST

START_TEST(clock_faults_shift_commands_without_blame)
{
	BENCH b = bench_for(_i / 2);
	bool extra = _i % 2;

	fault(&b, extra ? MODEL_EXTRA_CLOCK : MODEL_LOSE_CLOCK, 8);
	send(&b, 0x0096);
	send(&b, 0x0100);
	send(&b, DUMMY);
	ck_assert_uint_eq(reg(&b, 0), extra ? (b.uses_cs ? 0xCB : 0x80) : b.uses_cs ? 0xFF : 0x2C);
	ck_assert_uint_eq(reg(&b, 1), b.uses_cs ? 0x00 : 0xFF);
	pass(&b, 31 * MS);
	send(&b, 0x0355);
	ck_assert_uint_eq(reg(&b, 3), 0x55);
	ck_assert_uint_eq(b.model->violation_count + b.model->overruns, 0);
}
END_TEST

START_TEST(scramble_and_power)
{
	BENCH b = bench_for(GROUNDED);

	fault(&b, MODEL_SCRAMBLE, 0);
	for (unsigned address = 0; address < 27; address++)
		ck_assert_int_eq(reg(&b, address) == reset_value(address),
				 address > 8 && address < 0x10);
	fault(&b, MODEL_POWER_OFF, 0);
	contact(&b, 1, true);
	send(&b, 0x1D00);
	ck_assert_mem_eq(view(&b).lit, (uint8_t[9]){ 0 }, 9);
	ck_assert_int_eq(output(&b, BC_MODEL_KEY), MODEL_FLOAT);
	ck_assert_int_eq(output(&b, BC_MODEL_MISO), MODEL_FLOAT);
	ck_assert(idle(&b));

	pulses(&b, DUMMY, 0, 3);
	fault(&b, MODEL_POWER_ON, 0);
	pulses(&b, DUMMY, 3, 16);
	ck_assert_uint_eq(fresh_map(&b), 0xFFFD);
	for (unsigned address = 0; address < 27; address++)
		ck_assert_uint_eq(reg(&b, address), reset_value(address));
	ck_assert_uint_eq(b.model->violation_count, 0);
}
END_TEST

static struct timing scaled(struct timing t, unsigned factor)
{
	return (struct timing){ t.low * factor,		t.high * factor,     t.byte_gap * factor,
				t.command_gap * factor, t.cs_setup * factor, t.cs_hold * factor,
				t.cs_high * factor };
}

START_TEST(a_slow_oscillator_raises_each_minimum)
{
	BENCH b =
		bench_with(breaches[_i].part, (struct model_options){ .oscillator_percent = 1000 });

	b.timing = (struct timing){ 78125, 78125, 156251, 78126, 78126, 78126, 78126 };
	send(&b, DUMMY);
	send(&b, DUMMY);
	ck_assert_uint_eq(b.model->violation_count, 0);
	b.timing = scaled(breaches[_i].timing, 10);
	send(&b, DUMMY);
	send(&b, DUMMY);
	ck_assert_uint_gt(b.model->violation_count, 0);
	for (unsigned i = 0; i < b.model->violation_count && i < MODEL_KEPT_VIOLATIONS; i++)
		if (model_name_is(b.model->violations[i].rule, breaches[_i].rule))
			return;
	ck_abort_msg("no breach of %s", breaches[_i].rule);
}
END_TEST

START_TEST(the_oscillator_scales_scan_silence_and_blink)
{
	uint64_t percent = _i ? 1000 : 10, ms = MS * percent / 100;
	BENCH b = bench_with(BC7278,
			     (struct model_options){ .oscillator_percent = percent, .closed = 1 });
	enum model_drive key = output(&b, BC_MODEL_KEY);

	b.timing = _i ? scaled(b.timing, 11) : (struct timing){ 782, 782, 782, 782, 0, 0, 0 };
	pass(&b, 56 * ms - 1);
	ck_assert_int_eq(output(&b, BC_MODEL_KEY), key);
	pass(&b, 1);
	ck_assert_int_ne(output(&b, BC_MODEL_KEY), key);

	pulses(&b, 0x0012, 0, 5);
	pass(&b, 28 * ms - b.timing.high);
	pulses(&b, 0x0012, 5, 16);
	ck_assert_uint_eq(reg(&b, 0), 0x12);
	pass(&b, b.timing.command_gap);
	pulses(&b, DUMMY, 0, 5);
	pass(&b, 28 * ms + 1);
	pulses(&b, 0x1801, 0, 16);
	ck_assert_uint_eq(model_next_event(b.model), b.model->now_ns + 250 * ms);
	ck_assert_uint_eq(b.model->violation_count, 0);
}
END_TEST

/* Whether a command under CS gets through a stall of 31 ms. */
static bool survives_stall(struct bench *b)
{
	send(b, 0x00FF);
	set(b, BC_MODEL_CS, false, HALF_NS);
	pulses(b, 0x0012, 0, 5);
	pass(b, 31 * MS);
	pulses(b, 0x0012, 5, 16);
	pass(b, HALF_NS);
	set(b, BC_MODEL_CS, true, HALF_NS);
	return reg(b, 0) == 0x12;
}

START_TEST(cs_at_power_up_decides_on_the_silence_reset)
{
	BENCH b = bench_with(BC7277, (struct model_options){ .pulled_down = _i << BC_MODEL_CS });

	set(&b, BC_MODEL_CS, true, HALF_NS);
	ck_assert_int_eq(survives_stall(&b), !_i);
	ck_assert_uint_eq(b.model->overruns, _i);
	send(&b, 0x0134);
	pulses(&b, 0x0100, 0, 16); /* with CS high */
	ck_assert_uint_eq(reg(&b, 1), 0x34);

	fault(&b, MODEL_POWER_OFF, 0);
	set(&b, BC_MODEL_CS, _i, HALF_NS);
	fault(&b, MODEL_POWER_ON, 0);
	set(&b, BC_MODEL_CS, true, HALF_NS);
	ck_assert_int_eq(survives_stall(&b), _i);
	ck_assert_uint_eq(b.model->violation_count, 0);
}
END_TEST

START_TEST(pulls_before_the_claim_are_not_blamed)
{
	static const unsigned pins[] = { BC_MODEL_CLK, BC_MODEL_MOSI, BC_MODEL_CS };

	for (unsigned levels = 0; levels < 8; levels++) {
		for (unsigned order = 0; order < 6; order++) {
			uint32_t down = (levels & 1) << pins[0] | (levels >> 1 & 1) << pins[1] |
					(levels >> 2) << pins[2];
			BENCH b = bench_with(_i, (struct model_options){ .pulled_down = down,
									 .pulled_up = ~down });

			for (unsigned i = 0; i < 3; i++)
				set(&b, pins[(order + i * (1 + order / 3)) % 3], true, 1);
			pass(&b, HALF_NS);
			send(&b, 0x0012);
			ck_assert_uint_eq(reg(&b, 0), 0x12);
			ck_assert_uint_eq(b.model->violation_count + b.model->overruns, 0);
			b.timing.low = 1;
			send(&b, DUMMY);
			ck_assert_uint_gt(b.model->violation_count, 0);
		}
	}
}
END_TEST

Suite *test_suite(void)
{
	TCase *tcase;
	Suite *suite = suite_with_case("bc727x-model", &tcase);

	tcase_add_loop_test(tcase, stores_only_the_registers_it_has, 0, COUNT(parts));
	tcase_add_test(tcase, decodes_and_addresses_segments);
	tcase_add_test(tcase, blinks_while_something_is_lit);
	tcase_add_loop_test(tcase, records_each_minimum_time, 0, COUNT(breaches));
	tcase_add_loop_test(tcase, records_misuse_of_pins, 0, 3);
	tcase_add_loop_test(tcase, averages_mosi_over_the_low_phase, 0, 2);
	tcase_add_test(tcase, cs_selects_and_resets);
	tcase_add_loop_test(tcase, silence_resets_the_port, BC7278, GROUNDED + 1);
	tcase_add_loop_test(tcase, scans_debounces_and_latches, BC7278, BC7276 + 1);
	tcase_add_loop_test(tcase, ghosts_need_keys_without_diodes, 0, 2);
	tcase_add_test(tcase, key_pin_differs_by_variant);
	tcase_add_loop_test(tcase, clock_faults_shift_commands_without_blame, 0, 2 * (BC7277 + 1));
	tcase_add_test(tcase, scramble_and_power);
	tcase_add_loop_test(tcase, a_slow_oscillator_raises_each_minimum, 0, COUNT(breaches));
	tcase_add_loop_test(tcase, the_oscillator_scales_scan_silence_and_blink, 0, 2);
	tcase_add_loop_test(tcase, cs_at_power_up_decides_on_the_silence_reset, 0, 2);
	tcase_add_loop_test(tcase, pulls_before_the_claim_are_not_blamed, BC7278, BC7277 + 1);
	return suite;
}
