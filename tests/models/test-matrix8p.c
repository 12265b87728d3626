/* The MatrixKbLED_8p model, scanned as the datasheet's table says. */
#include "bare-model.h"
#include "families/matrix8p/model/model.h"
#include "tests/suite.h"

#include <limits.h>
#include <stdlib.h>

#define US UINT64_C(1000)
#define MS (1000 * US)
#define ALL_LEDS 0x7fffffU
#define CHA 20
#define CHB 21
#define DOWN 23

static bool levels[MATRIX_MODEL_PIN_COUNT];

static bool level(unsigned pin)
{
	levels[pin] =
		model_resolve(model->host[pin], matrix8p_model.output(model, pin), levels[pin]);
	return levels[pin];
}

static unsigned read_pins(unsigned first, unsigned count)
{
	unsigned bits = 0;

	for (unsigned i = 0; i < count; i++) {
		bits |= (unsigned)level(first + i) << i;
		matrix8p_model.sampled(model, first + i);
	}
	return bits;
}

/* Zero bits are driven low, and the others get `one`. */
static void write_pins(unsigned first, unsigned count, unsigned bits, enum model_drive one)
{
	for (unsigned i = 0; i < count; i++) {
		model_drive(model, first + i, bits >> i & 1 ? one : MODEL_LOW);
		level(first + i);
	}
}

static void set_en(enum model_drive drive)
{
	write_pins(MATRIX_MODEL_EN, 1, 1, drive);
}

static void set_ra(unsigned bits)
{
	write_pins(MATRIX_MODEL_RA0, 3, bits, MODEL_HIGH);
}

static void release_ra(void)
{
	write_pins(MATRIX_MODEL_RA0, 3, 7, MODEL_FLOAT);
}

static void sink_columns(unsigned bits)
{
	write_pins(MATRIX_MODEL_COL0, 4, ~bits, MODEL_PULL_UP);
}

static void set_columns(enum model_drive drive)
{
	write_pins(MATRIX_MODEL_COL0, 4, 0xf, drive);
}

/* Ends in the table's initialisation row. */
static void power_up(struct model_options options)
{
	options.chip = "matrix8p";
	ck_assert_ptr_eq(model_family_find(options.chip), &matrix8p_model);
	make_model(&matrix8p_model, &options, 1000 * MS);
	set_ra(7);
	sink_columns(0);
	set_en(MODEL_LOW);
}

static void end_round(void)
{
	sink_columns(0);
	set_en(MODEL_LOW);
}

static uint64_t step_ns(bool six_steps)
{
	return six_steps ? 3300 * US : 2 * MS;
}

/* One round. Returns the keys as the component's GetKey lays them out. */
static uint32_t scan(uint32_t leds, bool six_steps)
{
	uint32_t keys;

	set_ra(~leds >> 20);
	sink_columns(leds >> 16);
	pass(step_ns(six_steps));

	release_ra();
	set_columns(MODEL_FLOAT);
	pass(step_ns(six_steps));

	keys = (read_pins(MATRIX_MODEL_RA0, 3) ^ 7) << 20;
	set_ra(7);
	keys |= read_pins(MATRIX_MODEL_COL0, 4) << 16;
	set_en(MODEL_PULL_DOWN);
	pass(5 * US);
	keys |= read_pins(MATRIX_MODEL_EN, 1) << 23;
	set_ra(0);
	sink_columns(0);
	set_en(MODEL_HIGH);

	for (unsigned row = 0; row < 4; row++) {
		if (six_steps) {
			set_columns(MODEL_HIGH);
			set_columns(MODEL_PULL_UP);
		} else {
			pass(step_ns(six_steps));
		}
		keys |= (read_pins(MATRIX_MODEL_COL0, 4) ^ 0xf) << 4 * row;
		set_ra(row + 1);
	}
	for (unsigned row = 0; row < 4; row++) {
		sink_columns(0);
		set_ra(4 + row);
		sink_columns(leds >> 4 * row);
		pass(step_ns(six_steps));
	}
	end_round();
	return keys;
}

static uint32_t seen(void)
{
	struct model_view view;

	matrix8p_model.view(model, &view);
	ck_assert_uint_eq(view.size, 3);
	ck_assert_mem_eq(view.lit, view.steady, 3);
	ck_assert(!(view.blinking[0] | view.blinking[1] | view.blinking[2]));
	return view.lit[0] | view.lit[1] << 8 | view.lit[2] << 16;
}

static void expect_violation(const char *rule)
{
	ck_assert_uint_eq(model->violation_count, 1);
	ck_assert_str_eq(model->violations[0].rule, rule);
	model->violation_count = 0;
}

/* CHA in bit 0 and CHB in bit 1, 1 = closed. It only looks, so the model cannot catch up. */
static unsigned encoder(void)
{
	return (level(MATRIX_MODEL_RA0) | level(MATRIX_MODEL_RA1) << 1) ^ 3;
}

START_TEST(scans_read_any_chord_and_show_any_picture)
{
	uint64_t random = 1;

	for (unsigned i = 0; i < 300; i++) {
		uint32_t keys = i < 24 ? 1U << i : random_below(&random, 1U << 24);
		uint32_t leds = i < 23 ? 1U << i : random_below(&random, 1U << 23);

		power_up((struct model_options){ .closed = keys });
		ck_assert_uint_eq(scan(leds, _i), keys);
		ck_assert_uint_eq(seen(), leds);
		for (unsigned led = 0; led < 23; led++)
			ck_assert_uint_eq(matrix8p_model.on_time_ns(model, led),
					  (leds >> led & 1) * step_ns(_i));
		ck_assert_uint_eq(model->violation_count, 0);
	}
}
END_TEST

START_TEST(moving_contacts_cause_no_violation_and_no_change)
{
	uint64_t random = 2;
	uint32_t changes;

	power_up((struct model_options){ .bounce_ns = 30 * MS, .detent_ns = 7 * MS });
	scan(ALL_LEDS, _i);
	changes = model->changes;
	ck_assert(matrix8p_model.turn(model, 256));
	for (unsigned i = 0; i < 2000; i++) {
		matrix8p_model.set_contact(model, random_below(&random, 24), i & 1);
		scan(ALL_LEDS, _i);
	}
	ck_assert_uint_eq(model->changes, changes);
}
END_TEST

START_TEST(wrong_bias_reads_wrong)
{
	power_up((struct model_options){ .closed = 1 });
	pass(MS);
	ck_assert_uint_eq(read_pins(MATRIX_MODEL_COL0, 4), 0xf);
	set_columns(MODEL_FLOAT);
	ck_assert_uint_eq(read_pins(MATRIX_MODEL_COL0, 4), 0);

	set_ra(0);
	set_en(MODEL_HIGH);
	set_columns(MODEL_HIGH);
	set_columns(MODEL_FLOAT);
	set_ra(1);
	pass(MS);
	ck_assert_uint_eq(read_pins(MATRIX_MODEL_COL0, 4), 0xe);

	set_ra(4);
	set_columns(MODEL_PULL_DOWN);
	pass(MS);
	ck_assert_uint_eq(matrix8p_model.on_time_ns(model, 0), 0);
}
END_TEST

START_TEST(pulled_lines_must_settle)
{
	power_up((struct model_options){ .closed = 1 });
	set_ra(6);
	release_ra();
	pass(5 * US - 1);
	read_pins(MATRIX_MODEL_RA0, 3);
	expect_violation("pull-up settling");
	pass(1);
	read_pins(MATRIX_MODEL_RA0, 3);

	set_ra(0);
	set_en(MODEL_HIGH);
	pass(MS);
	set_ra(1);
	read_pins(MATRIX_MODEL_COL0, 4);
	expect_violation("pull-up settling");

	set_en(MODEL_PULL_DOWN);
	pass(5 * US - 1);
	read_pins(MATRIX_MODEL_EN, 1);
	expect_violation("EN settling");
}
END_TEST

START_TEST(electrical_rules_fire)
{
	power_up((struct model_options){ 0 });
	set_en(MODEL_FLOAT);
	pass(MS);
	read_pins(MATRIX_MODEL_EN, 1);
	expect_violation("EN read without a pull-down");

	set_en(MODEL_HIGH);
	release_ra();
	read_pins(MATRIX_MODEL_COL0, 1);
	expect_violation("key row read while RA is an input");

	pass(MS);
	read_pins(MATRIX_MODEL_RA0, 1);
	expect_violation("encoder or Center read while EN is high");

	set_ra(7);
	sink_columns(1);
	set_ra(6);
	expect_violation("row changed while a column is low");
	set_en(MODEL_LOW);
	expect_violation("row changed while a column is low");

	set_en(MODEL_PULL_DOWN);
	matrix8p_model.set_contact(model, DOWN, true);
	expect_violation("LED row lit while EN is an input");
}
END_TEST

START_TEST(chattering_down_switches_between_bar_and_row)
{
	uint64_t row_ns = 0;

	power_up((struct model_options){ .bounce_ns = 16 * US - 1 });
	sink_columns(1);
	set_en(MODEL_PULL_DOWN);
	matrix8p_model.set_contact(model, DOWN, true);
	for (unsigned us = 0; us < 15; us++) {
		row_ns += level(MATRIX_MODEL_EN) * US;
		pass(US);
	}
	ck_assert_uint_eq(matrix8p_model.on_time_ns(model, 12), row_ns);
	ck_assert_uint_eq(matrix8p_model.on_time_ns(model, 16), 15 * US - row_ns);
}
END_TEST

START_TEST(view_hides_flashes_and_follows_a_stalled_scan)
{
	power_up((struct model_options){ 0 });
	set_en(MODEL_HIGH);
	sink_columns(3);
	pass(50 * US - 1);
	sink_columns(1);
	pass(1);
	end_round();
	ck_assert_uint_eq(seen(), 1U << 12);

	sink_columns(2);
	pass(150 * MS - 1);
	ck_assert_uint_eq(seen() & 0xffff, 1U << 12);
	pass(1);
	ck_assert_uint_eq(seen(), 1U << 17);
	ck_assert_uint_eq(matrix8p_model.on_time_ns(model, 17), 150 * MS);
	ck_assert_uint_eq(matrix8p_model.next_event(model), MODEL_NEVER);
	sink_columns(0);
	ck_assert_uint_eq(seen(), 0);
	set_en(MODEL_HIGH);
	ck_assert_uint_eq(seen(), 0);
}
END_TEST

static uint64_t chatter(uint32_t seed)
{
	uint64_t trace = 0;

	power_up((struct model_options){ .seed = seed, .bounce_ns = 5 * MS });
	release_ra();
	matrix8p_model.set_contact(model, CHB, true);
	ck_assert_uint_eq(matrix8p_model.next_event(model), MODEL_NEVER);
	for (unsigned i = 0; i < 50; i++) {
		trace = trace << 1 | encoder() >> 1;
		pass(100 * US);
	}
	ck_assert_uint_eq(encoder(), 2);
	return trace;
}

START_TEST(chatter_follows_the_seed)
{
	uint64_t trace = chatter(1);

	ck_assert_uint_eq(chatter(1), trace);
	ck_assert_uint_ne(chatter(2), trace);
}
END_TEST

START_TEST(encoder_turns_in_quadrature)
{
	static const unsigned states[] = { 1, 3, 2, 0, 2, 3, 2, 0, 0 };
	unsigned before = 0;

	power_up((struct model_options){ 0 });
	release_ra();
	ck_assert(matrix8p_model.turn(model, 2));
	ck_assert(matrix8p_model.turn(model, -1));
	ck_assert(matrix8p_model.turn(model, 1));
	ck_assert_uint_eq(matrix8p_model.next_event(model), MODEL_NEVER);
	for (unsigned i = 0; i < sizeof(states) / sizeof(*states); i++) {
		pass(50 * MS - 1);
		ck_assert_uint_eq(encoder(), before);
		pass(1);
		ck_assert_uint_eq(encoder(), states[i]);
		before = states[i];
	}

	matrix8p_model.set_contact(model, CHA, true);
	ck_assert(matrix8p_model.turn(model, 1));
	pass(50 * MS);
	ck_assert_uint_eq(encoder(), 3);
}
END_TEST

START_TEST(encoder_queue_is_bounded)
{
	power_up((struct model_options){ .detent_ns = MS });
	ck_assert(!matrix8p_model.turn(model, INT_MIN));
	for (unsigned run = 0; run < 64; run++)
		ck_assert(matrix8p_model.turn(model, run & 1 ? -256 : 256));
	ck_assert(!matrix8p_model.turn(model, 1));
	pass(256 * MS);
	ck_assert(matrix8p_model.turn(model, 1));
	pass(64 * 256 * MS);
	release_ra();
	ck_assert_uint_eq(encoder(), 3);
}
END_TEST

START_TEST(power_off_disconnects_everything)
{
	power_up((struct model_options){ .closed = 0xffffff });
	scan(ALL_LEDS, false);
	ck_assert(!matrix8p_model.fault(model, MODEL_SCRAMBLE, 0));
	ck_assert(matrix8p_model.fault(model, MODEL_POWER_OFF, 0));
	ck_assert_uint_eq(seen(), 0);
	for (unsigned pin = 0; pin < MATRIX_MODEL_PIN_COUNT; pin++)
		ck_assert_int_eq(matrix8p_model.output(model, pin), MODEL_FLOAT);
	scan(ALL_LEDS, false);
	ck_assert_uint_eq(seen(), 0);

	ck_assert(matrix8p_model.fault(model, MODEL_POWER_ON, 0));
	ck_assert_uint_eq(scan(ALL_LEDS, false), 0xffffff);
	ck_assert_uint_eq(seen(), ALL_LEDS);
}
END_TEST

/* A slow host, which passes through other rows and through the bar on its way. */
static void sample_encoder_and_select(unsigned ra, enum model_drive en)
{
	sink_columns(0);
	set_ra(7);
	pass(20 * US);
	set_en(MODEL_LOW);
	pass(70 * US);
	release_ra();
	pass(70 * US);
	read_pins(MATRIX_MODEL_RA0, 2);
	set_ra(7);
	pass(70 * US);
	set_en(en);
	pass(70 * US);
	set_ra(ra);
}

static void scan_with_samples(uint32_t leds, uint64_t slot_ns)
{
	sample_encoder_and_select(~leds >> 20, MODEL_LOW);
	sink_columns(leds >> 16);
	pass(slot_ns);
	for (unsigned row = 0; row < 8; row++) {
		sample_encoder_and_select(row, MODEL_HIGH);
		sink_columns(row < 4 ? 0 : leds >> 4 * (row - 4));
		pass(slot_ns);
	}
	end_round();
}

START_TEST(view_is_steady_and_prompt_while_the_encoder_is_sampled)
{
	static const uint64_t slots_ns[] = { 400 * US, 2 * MS, 11 * MS };
	uint64_t random = 3;

	power_up((struct model_options){ 0 });
	for (unsigned i = 0; i < 50; i++) {
		uint32_t leds = i < 2 ? ALL_LEDS * !i : random_below(&random, 1U << 23), changes;

		scan_with_samples(leds, slots_ns[_i]);
		ck_assert_uint_eq(seen(), leds);
		changes = model->changes;
		for (unsigned round = 0; round < 3; round++)
			scan_with_samples(leds, slots_ns[_i]);
		ck_assert_uint_eq(model->changes, changes);
	}
	ck_assert_uint_eq(model->violation_count, 0);
}
END_TEST

START_TEST(one_odd_round_does_not_upset_the_view)
{
	power_up((struct model_options){ 0 });
	scan_with_samples(ALL_LEDS, 2 * MS);
	scan_with_samples(ALL_LEDS, _i ? 10 * MS : 60 * US);
	ck_assert_uint_eq(seen(), ALL_LEDS);
	sample_encoder_and_select(0, MODEL_HIGH);
	ck_assert_uint_eq(seen(), ALL_LEDS);
	scan_with_samples(0, 2 * MS);
	ck_assert_uint_eq(seen(), 0);
}
END_TEST

START_TEST(encoder_rests_between_detents)
{
	static const unsigned states[] = { 0, 1, 3, 2, 0 };

	power_up((struct model_options){ .detent_ns = 40 * MS, .encoder_gap_ns = 5 * MS });
	release_ra();
	ck_assert(matrix8p_model.turn(model, 2));
	for (unsigned i = 0; i < 4; i++) {
		pass((i & 1 ? 5 : 35) * MS - 1);
		ck_assert_uint_eq(encoder(), states[i]);
		pass(1);
		ck_assert_uint_eq(encoder(), states[i + 1]);
	}
}
END_TEST

START_TEST(a_line_rises_slowly_whoever_lets_it_go)
{
	power_up((struct model_options){ .closed = 1 | 1 << CHA | 1 << CHB, .rise_ns = 20 * US });
	release_ra();
	ck_assert(matrix8p_model.turn(model, 1));
	pass(50 * MS + 20 * US - 1);
	ck_assert_uint_eq(encoder(), 3);
	pass(1);
	ck_assert_uint_eq(encoder(), 2);

	set_ra(0);
	set_en(MODEL_HIGH);
	set_ra(1);
	pass(20 * US - 1);
	ck_assert_uint_eq(read_pins(MATRIX_MODEL_COL0, 4), 0xe);
	pass(1);
	ck_assert_uint_eq(read_pins(MATRIX_MODEL_COL0, 4), 0xf);
	ck_assert_uint_eq(model->violation_count, 0);
}
END_TEST

START_TEST(pulls_before_the_claim_are_harmless)
{
	for (uint32_t lines = 0; lines < 256; lines++) {
		power_up((struct model_options){ .closed = 0x810042,
						 .pulled_down = lines << MATRIX_MODEL_EN,
						 .pulled_up = ~lines << MATRIX_MODEL_EN });
		ck_assert_uint_eq(scan(ALL_LEDS, false), 0x810042);
		ck_assert_uint_eq(model->violation_count, 0);
	}
}
END_TEST

Suite *test_suite(void)
{
	TCase *tcase;
	Suite *suite = suite_with_case("matrix8p model", &tcase);

	tcase_add_checked_fixture(tcase, NULL, power_down);
	tcase_add_loop_test(tcase, scans_read_any_chord_and_show_any_picture, 0, 2);
	tcase_add_loop_test(tcase, moving_contacts_cause_no_violation_and_no_change, 0, 2);
	tcase_add_test(tcase, wrong_bias_reads_wrong);
	tcase_add_test(tcase, pulled_lines_must_settle);
	tcase_add_test(tcase, electrical_rules_fire);
	tcase_add_test(tcase, chattering_down_switches_between_bar_and_row);
	tcase_add_test(tcase, view_hides_flashes_and_follows_a_stalled_scan);
	tcase_add_test(tcase, chatter_follows_the_seed);
	tcase_add_test(tcase, encoder_turns_in_quadrature);
	tcase_add_test(tcase, encoder_queue_is_bounded);
	tcase_add_test(tcase, power_off_disconnects_everything);
	tcase_add_loop_test(tcase, view_is_steady_and_prompt_while_the_encoder_is_sampled, 0, 3);
	tcase_add_loop_test(tcase, one_odd_round_does_not_upset_the_view, 0, 2);
	tcase_add_test(tcase, encoder_rests_between_detents);
	tcase_add_test(tcase, a_line_rises_slowly_whoever_lets_it_go);
	tcase_add_test(tcase, pulls_before_the_claim_are_harmless);
	return suite;
}
