/* The SK5279 family's model against its datasheets, driven pin by pin in simulated time. */
#include "bare-model.h"
#include "families/sk5279/model/model.h"
#include "tests/suite.h"

#include <stdlib.h>
#include <string.h>

#define US 1000ULL
#define MS 1000000ULL

#define SEND(...) send_bytes((const uint8_t[]){ __VA_ARGS__ }, sizeof((uint8_t[]){ __VA_ARGS__ }))
#define START(...) start((struct model_options){ .chip = __VA_ARGS__ })

enum {
	T1,
	T2,
	T3,
	T4,
	T5,
	T6,
	T7,
	T8,
	TIMES
};
enum {
	BLINK = 8,
	SHOWN,
	TEST
};

/* T6 is the chip's typical time and T8 its maximum, and so the least that a host must wait. */
static const struct sheet {
	const char *chip;
	uint8_t test, hex, blink, read;
	unsigned min_us[TIMES], max_us[TIMES];
} sheets[] = {
	{ "sk5279", 0xA7, 0x88, 0x98, 0, { 15, 8, 8, 15 }, { 100, 100, 100, 100 } },
	{ "sk5279a",
	  0xA7,
	  0x88,
	  0x98,
	  0x9F,
	  { 20, 10, 10, 15, 15, 10, 10, 10 },
	  { 100, 100, 100, 100, 100, 0, 500 } },
	{ "hd7279a",
	  0xBF,
	  0xC8,
	  0x88,
	  0x15,
	  { 25, 5, 5, 15, 15, 8, 5, 5 },
	  { 250, 250, 250, 250, 250, 0, 250 } },
	{ "zlg7289",
	  0xBF,
	  0xC8,
	  0x88,
	  0x15,
	  { 75, 15, 15, 45, 45, 24, 15, 15 },
	  { 1000, 1000, 1000, 1000, 1000, 0, 1000 } },
};

static const struct sheet *sheet;
static uint64_t host_ns[TIMES];
static enum model_drive dio_one;

static void set(unsigned pin, bool high)
{
	model_drive(model, pin, high ? MODEL_HIGH : MODEL_LOW);
}

static uint64_t scaled(uint64_t ns)
{
	return model->options.oscillator_percent ? ns * model->options.oscillator_percent / 100
						 : ns;
}

static bool level(unsigned pin)
{
	return model_resolve(model->host[pin], sk5279_model.output(model, pin), false);
}

/* A chip that has just become ready, and a host that keeps exactly to the minima. */
static void start(struct model_options options)
{
	ck_assert_ptr_eq(model_family_find(options.chip), &sk5279_model);
	make_model(&sk5279_model, &options, 0);
	for (sheet = sheets; strcmp(sheet->chip, options.chip) != 0;)
		sheet++;
	for (int t = 0; t < TIMES; t++)
		host_ns[t] = scaled(sheet->min_us[t] * US) /
			     (options.readings & SK_FAST_CRYSTAL ? 4 : 1);
	dio_one = MODEL_HIGH;
	pass(scaled(25 * MS));
	set(SK_MODEL_CLK, false);
	set(SK_MODEL_CS, true);
}

static void clock_out(uint64_t lead_ns, uint8_t byte, int bits)
{
	for (int i = 0; i < bits; i++) {
		pass(i ? host_ns[T3] : lead_ns);
		model_drive(model, SK_MODEL_DIO, byte << i & 0x80 ? dio_one : MODEL_LOW);
		set(SK_MODEL_CLK, true);
		pass(host_ns[T2]);
		set(SK_MODEL_CLK, false);
	}
}

static void send_bytes(const uint8_t *bytes, size_t size)
{
	set(SK_MODEL_CS, false);
	for (size_t i = 0; i < size; i++)
		clock_out(host_ns[i ? T4 : T1], bytes[i], 8);
	set(SK_MODEL_CS, true);
}

static void begin_read(void)
{
	set(SK_MODEL_CS, false);
	clock_out(host_ns[T1], sheet->read, 8);
	model_drive(model, SK_MODEL_DIO, dio_one == MODEL_HIGH ? MODEL_FLOAT : dio_one);
}

static unsigned finish_read(int bits)
{
	unsigned code = 0;

	for (int i = 0; i < bits; i++) {
		uint64_t fall_ns;

		pass(host_ns[i ? T3 : T5]);
		set(SK_MODEL_CLK, true);
		fall_ns = model->now_ns + host_ns[T7];
		pass(host_ns[T6]);
		sk5279_model.sampled(model, SK_MODEL_DIO);
		code = code << 1 | level(SK_MODEL_DIO);
		model_advance(model, fall_ns);
		set(SK_MODEL_CLK, false);
	}
	set(SK_MODEL_CS, true);
	pass(host_ns[T8]);
	set(SK_MODEL_DIO, false);
	return code;
}

static unsigned read_key(void)
{
	begin_read();
	return finish_read(8);
}

static void contact(unsigned key, bool closed)
{
	sk5279_model.set_contact(model, key, closed);
	pass(18 * MS);
}

static enum model_drive key_pin(void)
{
	return sk5279_model.output(model, SK_MODEL_KEY);
}

static struct model_view view(void)
{
	struct model_view out;

	sk5279_model.view(model, &out);
	return out;
}

static uint8_t reg(unsigned index)
{
	uint8_t out[MODEL_MAX_REGISTERS];

	ck_assert_uint_eq(sk5279_model.registers(model, out), 11);
	return out[index];
}

/* As it is read, with address 0 at the right. */
static uint64_t lit(void)
{
	struct model_view now = view();
	uint64_t all = 0;

	for (unsigned i = 0; i < now.size; i++)
		all |= (uint64_t)now.lit[i] << 8 * i;
	return all;
}

static bool is_idle(void)
{
	return sk5279_model.next_event(model) == MODEL_NEVER;
}

START_TEST(decodes_and_converts_segments)
{
	static const char bcd[] = "\x3F\x06\x5B\x4F\x66\x6D\x7D\x07\x7F\x6F\x40\x79\x76\x38\x73";
	static const char hex[] =
		"\x3F\x06\x5B\x4F\x66\x6D\x7D\x07\x7F\x6F\x77\x7C\x39\x5E\x79\x71";

	START(sheets[_i].chip);
	for (int value = 0; value < 16; value++) {
		SEND(0x80, 0x70 | value, sheet->hex + 1, 0x80 | value);
		ck_assert_uint_eq(lit(), (0x80 | hex[value]) << 8 | bcd[value]);
	}
	SEND(0xA4, 0x97, 0xC2); /* C2 is DP, A and F */
	ck_assert_uint_eq(lit(), 0xA1ULL << 56);
	ck_assert_uint_eq(reg(7), 0xC2);
	ck_assert(is_idle());
	ck_assert_uint_eq(model->violation_count + model->overruns, 0);
}
END_TEST

START_TEST(shifts_leave_the_blinking_in_place)
{
	static const uint64_t results[] = { 0x00065B4F666D7D07, 0x5B4F666D7D077F00,
					    0x7F065B4F666D7D07, 0x5B4F666D7D077F06 };
	uint32_t changes;

	for (int i = 0; i < 4; i++) {
		START(sheets[_i].chip);
		for (int address = 0; address < 8; address++)
			SEND(0x80 + address, 8 - address);
		SEND(sheet->blink, 0xFD, 0xA0 + i);
		ck_assert_uint_eq(lit(), results[i]);
		changes = model->changes;
		pass(250 * MS);
		ck_assert_uint_ne(model->changes, changes);
		ck_assert_uint_eq(lit(), results[i] & ~0xFF00ULL);
		ck_assert_uint_eq(view().steady[1], results[i] >> 8 & 0xFF);
		pass(250 * MS);
		ck_assert_uint_eq(lit(), results[i]);
	}
	SEND(0x91, 0x00);
	ck_assert(is_idle());
	ck_assert_uint_eq(view().blinking[1], 0xFF);
}
END_TEST

START_TEST(hides_digits_and_sets_segments)
{
	START("sk5279");
	SEND(0x92, 0x80, 0xB2, 0xB0);
	SEND(0xB9);
	SEND(0x9F);
	SEND(0x90, 0x40);
	ck_assert_uint_eq(reg(SHOWN), 0x03);
	ck_assert_uint_eq(lit(), 0x01);
	SEND(0xA0);
	ck_assert_uint_eq(lit(), 0x8000);

	START("hd7279a");
	SEND(0xE0, 0x00, 0xE0, 0x06, 0xE0, 0x0F, 0xE0, 0x3F, 0xC0, 0x06, 0xB1, 0xA7);
	ck_assert_uint_eq(lit(), 0x8000000000008040);
	SEND(0x98, 0x02, 0x98, 0x00);
	ck_assert_uint_eq(lit(), 0x8000);
}
END_TEST

START_TEST(test_mode_has_two_readings)
{
	bool latches = _i & 1;

	START(sheets[_i / 2].chip, .readings = latches ? SK_TEST_LATCHES : 0);
	SEND(sheet->test);
	ck_assert_uint_eq(lit(), UINT64_MAX);
	ck_assert_uint_eq(reg(TEST), 1);
	ck_assert_uint_eq(reg(BLINK), latches ? 0xFF : 0x00);
	pass(250 * MS);
	ck_assert_uint_eq(lit(), 0);
	SEND(0x90, 0x00, sheet->blink, 0xFF);
	ck_assert_uint_eq(lit(), latches ? 0 : ~0xFFULL);
	ck_assert_uint_eq(reg(TEST), latches);
	SEND(0xA4);
	ck_assert(!reg(TEST) && !lit() && is_idle());
}
END_TEST

static void write_and_read(void)
{
	SEND(0x90, 0x40);
	if (sheet->read)
		read_key();
}

/* Each chip at three oscillators, and then the ZLG7289 at 16 MHz. */
#define CORNERS 13

static void start_corner(int corner)
{
	static const uint32_t percents[] = { 0, 10, 1000 };

	if (corner == CORNERS - 1)
		START("zlg7289", .readings = SK_FAST_CRYSTAL);
	else
		START(sheets[corner / 3].chip, .oscillator_percent = percents[corner % 3]);
}

START_TEST(each_minimum_holds_to_the_nanosecond)
{
	for (int t = 0; t < TIMES; t++) {
		start_corner(_i);
		if (!sheet->min_us[t])
			continue;
		write_and_read();
		ck_assert_uint_eq(model->violation_count, 0);
		host_ns[t]--;
		/* This host reads before the fall, so a short T7 brings an early sample first. */
		if (t == T7)
			host_ns[T6] = host_ns[T7];
		write_and_read();
		ck_assert_uint_gt(model->violation_count, 0);
		ck_assert_int_eq(model->violations[t == T7].rule[1], '1' + t);
	}
}
END_TEST

START_TEST(each_maximum_is_an_overrun)
{
	for (int t = 0; t < TIMES; t++) {
		start_corner(_i);
		if (!sheet->max_us[t])
			continue;
		host_ns[t] = scaled(sheet->max_us[t] * US);
		write_and_read();
		ck_assert_uint_eq(model->overruns, 0);
		host_ns[t]++;
		write_and_read();
		ck_assert_uint_gt(model->overruns, 0);
		ck_assert_uint_eq(model->violation_count, 0);
	}
}
END_TEST

START_TEST(dio_must_be_released_for_the_answer)
{
	START("sk5279a");
	set(SK_MODEL_CS, false);
	clock_out(host_ns[T1], 0x9F, 8);
	pass(15 * US - 1);
	ck_assert_uint_eq(model->violation_count, 0);
	pass(1);
	ck_assert_uint_eq(model->violation_count, 1);
	model_drive(model, SK_MODEL_DIO, MODEL_PULL_UP);
	set(SK_MODEL_DIO, false);
	ck_assert_uint_eq(model->violation_count, 2);
	ck_assert_str_eq(model->violations[1].rule, "DIO driven by both sides");
}
END_TEST

START_TEST(only_the_inside_of_a_command_is_timed)
{
	START("sk5279a");
	set(SK_MODEL_CS, false);
	clock_out(host_ns[T1], 0xA7, 5);
	model_drive(model, SK_MODEL_CS, MODEL_FLOAT);
	SEND(0x90, 0x40);
	set(SK_MODEL_CS, false);
	clock_out(host_ns[T1], 0xA1, 8);
	clock_out(0, 0xA1, 8);
	clock_out(MS, 0xA1, 8);
	pass(MS);
	set(SK_MODEL_CS, true);
	ck_assert_uint_eq(lit(), 0x01000000);
	ck_assert_uint_eq(model->violation_count + model->overruns, 0);
}
END_TEST

START_TEST(an_overrun_loses_or_garbles_even_if_aborted)
{
	unsigned lost = 0, garbled = 0;

	for (uint32_t seed = 0; seed < 64; seed++) {
		START("sk5279a", .seed = seed);
		SEND(0x93, 0x40);
		set(SK_MODEL_CS, false);
		clock_out(host_ns[T1], 0x90, 8);
		pass(MS);
		clock_out(0, 0x40, _i ? 8 : 0);
		set(SK_MODEL_CS, true);
		ck_assert_uint_eq(model->overruns, 1);
		ck_assert_uint_eq(model->violation_count, 0);
		lost += lit() == 0x01000000;
		garbled += lit() != 0x01000000 && lit() != 0x01000001;
	}
	ck_assert(lost > 8 && garbled > 8);
}
END_TEST

START_TEST(keys_have_four_readings)
{
	bool clears = _i & 1, once = _i & 2;

	START("sk5279a",
	      .readings = (clears ? SK_KEY_CLEARS_ON_READ : 0) | (once ? SK_CODE_READS_ONCE : 0));
	sk5279_model.set_contact(model, 37, true);
	pass(18 * MS - 1);
	ck_assert_int_eq(key_pin(), MODEL_LOW);
	pass(1);
	ck_assert_int_eq(key_pin(), MODEL_HIGH);

	/* Neither an aborted read nor one that overran uses the code up. */
	begin_read();
	finish_read(7);
	begin_read();
	pass(MS);
	ck_assert_uint_ne(finish_read(8), 37);
	ck_assert_uint_eq(read_key(), 37);
	ck_assert_int_eq(key_pin(), clears ? MODEL_LOW : MODEL_HIGH);

	contact(5, true);
	ck_assert_uint_eq(read_key(), once ? 0xFF : 37);
	contact(37, false);
	ck_assert_int_eq(key_pin(), MODEL_HIGH);
	ck_assert_uint_eq(read_key(), 5);
	contact(5, false);
	ck_assert_uint_eq(read_key(), 0xFF);

	/* A press that is reported during a read belongs to the next read. */
	sk5279_model.set_contact(model, 63, true);
	pass(18 * MS - 250 * US);
	ck_assert_uint_eq(read_key(), 0xFF);
	contact(63, false);
	ck_assert_int_eq(key_pin(), clears ? MODEL_HIGH : MODEL_LOW);
	ck_assert_uint_eq(read_key(), clears ? 63 : 0xFF);
	ck_assert(key_pin() == MODEL_LOW && is_idle());
	ck_assert_uint_eq(model->violation_count, 0);
}
END_TEST

START_TEST(key_pin_differs_between_variants)
{
	START("hd7279a", .closed = 1ULL << 40,
	      .readings = SK_KEY_CLEARS_ON_READ | SK_CODE_READS_ONCE);
	ck_assert_int_eq(key_pin(), MODEL_HIGH);
	pass(18 * MS);
	ck_assert_uint_eq(read_key(), 40);
	ck_assert_uint_eq(read_key(), 40);
	sk5279_model.set_contact(model, 40, false);
	pass(17 * MS);
	sk5279_model.set_contact(model, 40, true);
	ck_assert(key_pin() == MODEL_LOW && is_idle());
	contact(40, false);
	ck_assert_int_eq(key_pin(), MODEL_HIGH);

	START("sk5279", .closed = 1);
	ck_assert(key_pin() == MODEL_FLOAT && is_idle());
}
END_TEST

START_TEST(clock_faults_do_not_blame_the_host)
{
	enum model_fault fault = _i ? MODEL_EXTRA_CLOCK : MODEL_LOSE_CLOCK;

	START("sk5279a");
	sk5279_model.fault(model, fault, 9);
	SEND(0x90, 0x40, 0x00);
	ck_assert_uint_eq(reg(0), _i ? 0x60 : 0x00);

	/* Some of these data bytes turn into a key read when they slip by a bit. */
	for (unsigned n = 0; n < 48 * 256; n++) {
		sk5279_model.fault(model, fault, n / 256);
		SEND(0x90, n % 256, 0x91, n % 256);
		model_drive(model, SK_MODEL_DIO, MODEL_FLOAT);
		set(SK_MODEL_DIO, false);
		read_key();
	}
	SEND(0xA4, 0x90, 0x40);
	ck_assert_uint_eq(lit(), 0x01);
	ck_assert_uint_eq(model->violation_count, 0);
	host_ns[T4]--;
	SEND(0x90, 0x40);
	ck_assert_uint_eq(model->violation_count, 1);
}
END_TEST

START_TEST(scramble_reaches_every_register)
{
	unsigned changed = 0;

	START(sheets[_i].chip);
	for (int round = 0; round < 32; round++) {
		sk5279_model.fault(model, MODEL_SCRAMBLE, 0);
		for (unsigned i = 0; i <= TEST; i++)
			changed |= (reg(i) != (i == BLINK || i == SHOWN ? 0xFF : 0)) << i;
	}
	ck_assert_uint_eq(changed, 0x7FF);
}
END_TEST

START_TEST(power_cycle_clears_and_deafens)
{
	START("sk5279a", .closed = 1 << 9);
	SEND(0xA7);
	begin_read();
	pass(20 * US);
	sk5279_model.fault(model, MODEL_POWER_OFF, 0);
	ck_assert_int_eq(sk5279_model.output(model, SK_MODEL_DIO), MODEL_FLOAT);
	finish_read(8);
	SEND(0xA7);
	ck_assert(key_pin() == MODEL_FLOAT && !lit() && is_idle());

	sk5279_model.fault(model, MODEL_POWER_ON, 0);
	pass(25 * MS - 1);
	SEND(0xA7);
	SEND(0x90, 0x40);
	ck_assert_uint_eq(lit(), 0x01);
	pass(18 * MS);
	ck_assert_uint_eq(read_key(), 9);
	ck_assert_uint_eq(model->violation_count, 0);
}
END_TEST

START_TEST(the_oscillator_scales_the_long_times)
{
	START("sk5279a", .oscillator_percent = _i ? 1000 : 10, .closed = 1);
	pass(scaled(18 * MS) - 1);
	ck_assert_int_eq(key_pin(), MODEL_LOW);
	pass(1);
	ck_assert_int_eq(key_pin(), MODEL_HIGH);
	SEND(0xA7);
	for (int phase = 0; phase < 2; phase++) {
		ck_assert_uint_eq(model_next_event(model), model->now_ns + scaled(250 * MS));
		pass(scaled(250 * MS));
	}
}
END_TEST

START_TEST(an_early_sample_gives_the_previous_bit)
{
	START(sheets[_i].chip, .closed = 1ULL << 0x2A);
	pass(18 * MS);
	host_ns[T7] = host_ns[T6]--;
	ck_assert_uint_eq(read_key(), 0x80 | 0x2A >> 1);
	ck_assert_uint_eq(model->violation_count, 8);
}
END_TEST

START_TEST(a_sample_after_the_fall_can_be_early)
{
	START("hd7279a");
	begin_read();
	pass(15 * US);
	set(SK_MODEL_CLK, true);
	pass(5 * US);
	set(SK_MODEL_CLK, false);
	sk5279_model.sampled(model, SK_MODEL_DIO);
	ck_assert(!level(SK_MODEL_DIO));
	pass(3 * US);
	sk5279_model.sampled(model, SK_MODEL_DIO);
	ck_assert(level(SK_MODEL_DIO));
	ck_assert_uint_eq(model->violation_count, 1);
}
END_TEST

START_TEST(the_makers_driver_suits_the_zlg7289)
{
	START("zlg7289", .closed = 1 << 21, .readings = _i ? SK_FAST_CRYSTAL : 0);
	pass(18 * MS);
	host_ns[T1] = 190 * US;
	host_ns[T2] = host_ns[T3] = host_ns[T6] = host_ns[T7] = 33 * US;
	host_ns[T4] = host_ns[T5] = 222 * US;
	SEND(0x90, 0x40);
	ck_assert_uint_eq(read_key(), 21);
	ck_assert_uint_eq(lit(), 0x01);
	ck_assert_uint_eq(model->violation_count + model->overruns, 0);
}
END_TEST

START_TEST(reset_pin_holds_the_chip)
{
	START("sk5279a", .closed = 1 << 9, .pulled_down = 1 << SK_MODEL_RESET);
	pass(18 * MS);
	SEND(0x90, 0x40);
	ck_assert(lit() && key_pin() == MODEL_HIGH);

	set(SK_MODEL_RESET, false);
	sk5279_model.fault(model, MODEL_POWER_OFF, 0);
	sk5279_model.fault(model, MODEL_POWER_ON, 0);
	pass(100 * MS);
	SEND(0xA7);
	ck_assert(!lit() && key_pin() == MODEL_LOW && is_idle());

	model_drive(model, SK_MODEL_RESET, MODEL_FLOAT);
	pass(25 * MS - 1 + _i);
	SEND(0x90, 0x40);
	set(SK_MODEL_RESET, true);
	ck_assert_uint_eq(lit(), _i);
	pass(18 * MS);
	ck_assert_uint_eq(read_key(), 9);
	set(SK_MODEL_RESET, false);
	ck_assert(!lit() && key_pin() == MODEL_LOW);
	ck_assert_uint_eq(model->violation_count, 0);
}
END_TEST

START_TEST(the_reset_command_may_rescan)
{
	START("sk5279a", .readings = _i ? SK_RESET_RESCANS : 0);
	contact(9, true);
	SEND(0xA4);
	pass(17 * MS);
	SEND(0x90, 0x40);
	ck_assert_uint_eq(lit(), 0x01);
	ck_assert_uint_eq(read_key(), _i ? 0xFF : 9);
	pass(MS);
	ck_assert_uint_eq(read_key(), 9);
}
END_TEST

START_TEST(an_unpowered_chip_may_leak)
{
	START("hd7279a", .readings = _i ? SK_LEAKS_UNPOWERED : 0);
	sk5279_model.fault(model, MODEL_POWER_OFF, 0);
	model_drive(model, SK_MODEL_KEY, MODEL_PULL_UP);
	model_drive(model, SK_MODEL_DIO, MODEL_PULL_UP);
	ck_assert(level(SK_MODEL_KEY) == !_i && level(SK_MODEL_DIO) == !_i);
	set(SK_MODEL_DIO, true);
	ck_assert(level(SK_MODEL_DIO));
	ck_assert_uint_eq(model->violation_count, 0);
}
END_TEST

START_TEST(an_unknown_command_and_its_data_change_nothing)
{
	START(sheets[_i].chip);
	SEND(0x90, 0x40);
	for (unsigned data = 0; data < 256; data++) {
		SEND(0x99, data);
		ck_assert_uint_eq(lit(), 0x01);
	}
	SEND(0xA1);
	ck_assert_uint_eq(lit(), 0x0100);
	ck_assert_uint_eq(model->violation_count + model->overruns, 0);
}
END_TEST

START_TEST(open_drain_dio_needs_its_rise_time)
{
	START("sk5279a", .closed = 1 << 21, .rise_ns = _i * US);
	pass(18 * MS);
	SEND(0x90, 0x7F);
	dio_one = MODEL_PULL_UP;
	if (!_i)
		ck_assert_uint_eq(read_key(), 21);
	/* This host moves DIO and CLK together, so on a slow line each first 1 arrives as 0. */
	set(SK_MODEL_DIO, false);
	sk5279_model.sampled(model, SK_MODEL_DIO);
	model_drive(model, SK_MODEL_DIO, MODEL_PULL_UP);
	pass(US);
	SEND(0x80, 0x03);
	ck_assert_uint_eq(lit(), _i ? 0x06 : 0x4F);
	ck_assert_uint_eq(model->violation_count, 0);
}
END_TEST

START_TEST(pulls_before_the_claim_are_harmless)
{
	uint32_t down =
		(_i & 1) << SK_MODEL_CS | (_i >> 1 & 1) << SK_MODEL_CLK | (_i >> 2) << SK_MODEL_DIO;

	START("sk5279a", .pulled_down = down, .pulled_up = ~down);
	SEND(0x90, 0x40);
	ck_assert_uint_eq(lit(), 0x01);
	ck_assert_uint_eq(model->violation_count + model->overruns, 0);
}
END_TEST

Suite *test_suite(void)
{
	const int chips = sizeof(sheets) / sizeof(sheets[0]);
	TCase *tcase;
	Suite *suite = suite_with_case("sk5279 model", &tcase);

	tcase_add_checked_fixture(tcase, NULL, power_down);
	tcase_add_loop_test(tcase, decodes_and_converts_segments, 0, chips);
	tcase_add_loop_test(tcase, shifts_leave_the_blinking_in_place, 0, chips);
	tcase_add_test(tcase, hides_digits_and_sets_segments);
	tcase_add_loop_test(tcase, test_mode_has_two_readings, 0, 2 * chips);
	tcase_add_loop_test(tcase, each_minimum_holds_to_the_nanosecond, 0, CORNERS);
	tcase_add_loop_test(tcase, each_maximum_is_an_overrun, 0, CORNERS);
	tcase_add_test(tcase, dio_must_be_released_for_the_answer);
	tcase_add_test(tcase, only_the_inside_of_a_command_is_timed);
	tcase_add_loop_test(tcase, an_overrun_loses_or_garbles_even_if_aborted, 0, 2);
	tcase_add_loop_test(tcase, keys_have_four_readings, 0, 4);
	tcase_add_test(tcase, key_pin_differs_between_variants);
	tcase_add_loop_test(tcase, clock_faults_do_not_blame_the_host, 0, 2);
	tcase_add_loop_test(tcase, scramble_reaches_every_register, 0, chips);
	tcase_add_test(tcase, power_cycle_clears_and_deafens);
	tcase_add_loop_test(tcase, the_oscillator_scales_the_long_times, 0, 2);
	tcase_add_loop_test(tcase, an_early_sample_gives_the_previous_bit, 1, chips);
	tcase_add_test(tcase, a_sample_after_the_fall_can_be_early);
	tcase_add_loop_test(tcase, the_makers_driver_suits_the_zlg7289, 0, 2);
	tcase_add_loop_test(tcase, reset_pin_holds_the_chip, 0, 2);
	tcase_add_loop_test(tcase, the_reset_command_may_rescan, 0, 2);
	tcase_add_loop_test(tcase, an_unpowered_chip_may_leak, 0, 2);
	tcase_add_loop_test(tcase, an_unknown_command_and_its_data_change_nothing, 0, chips);
	tcase_add_loop_test(tcase, open_drain_dio_needs_its_rise_time, 0, 2);
	tcase_add_loop_test(tcase, pulls_before_the_claim_are_harmless, 0, 8);
	return suite;
}
