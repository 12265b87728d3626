/*
 * The wire of the TM1637 model: start and stop, bits, the acknowledgement, the datasheet's times,
 * and clock faults. The chip has no pull-ups, so a line that floats keeps its level. Between frames
 * it ignores CLK, and nothing is timed.
 */
#include "private.h"

#define BYTE_CLOCKS 8
#define ACK_CLOCK 9

#define PULSE_NS 400
/* The sheet does not say which high phase this is for. Inferred: each, as at 500 kHz and 50 %. */
#define WAIT_NS 1000
#define PERIOD_NS 2000	    /* 500 kHz at most */
#define READ_PERIOD_NS 4001 /* less than 250 kHz */
#define SETUP_NS 100
#define HOLD_NS 100
/* The chip's own delays after an edge of CLK, at their longest. */
#define PULL_DELAY_NS 100
#define RELEASE_DELAY_NS 300

enum model_drive tm_twowire_output(const struct model *model, unsigned pin)
{
	const struct tm_chip *chip = tm_const_chip_of(model);

	if (!chip->powered)
		return tm_reads_as(chip, TM_CLAMPS_UNPOWERED) ? MODEL_LEAK : MODEL_FLOAT;
	return pin == TM_MODEL_DIO && chip->wire.pulls ? MODEL_LOW : MODEL_FLOAT;
}

static bool level_of(const struct tm_chip *chip, unsigned pin, bool last)
{
	return model_resolve(chip->model.host[pin], tm_twowire_output(&chip->model, pin), last);
}

static void require(struct tm_chip *chip, const char *rule, uint64_t since_ns, uint32_t limit_ns)
{
	model_require(&chip->model, rule, since_ns, model_scale(&chip->model, limit_ns));
}

/* Called as either side starts to drive, so that one overlap is one violation. */
static void check_contention(struct tm_chip *chip)
{
	if (chip->wire.pulls && chip->model.host[TM_MODEL_DIO] == MODEL_HIGH)
		model_violate(&chip->model, "DIO driven high while the chip pulls it low");
}

/* A start or a stop. The bits of a byte that was not complete are lost. */
static void set_frame(struct tm_chip *chip, bool in_frame)
{
	struct tm_twowire *wire = &chip->wire;

	wire->in_frame = in_frame;
	wire->rise_ns = wire->fall_ns = wire->dio_ns = wire->pull_ns = MODEL_NEVER;
	wire->clocks = 0;
	wire->answering = wire->pulls = wire->will_pull = wire->own_rise = wire->pulse_lost = false;
	chip->expecting = TM_COMMAND;
	chip->excused = false;
}

static void sense_dio(struct tm_chip *chip)
{
	struct tm_twowire *wire = &chip->wire;
	bool level = level_of(chip, TM_MODEL_DIO, wire->dio);
	bool own = level ? wire->own_rise : wire->pulls;

	if (level == wire->dio)
		return;
	wire->dio = level;
	wire->dio_ns = chip->model.now_ns;
	wire->own_rise = false;
	if (!wire->clk || own || !chip->powered)
		return;
	if (wire->in_frame && !chip->excused)
		require(chip, "DIO hold after CLK rises", wire->rise_ns, HOLD_NS);
	set_frame(chip, !level);
}

void tm_twowire_update_dio(struct tm_chip *chip)
{
	struct tm_twowire *wire = &chip->wire;

	wire->pull_ns = MODEL_NEVER;
	if (wire->pulls == wire->will_pull)
		return;
	wire->pulls = wire->will_pull;
	wire->own_rise =
		!wire->pulls && wire->clk && chip->model.asked[TM_MODEL_DIO] == MODEL_PULL_UP;
	check_contention(chip);
	/* A slow rise has to begin before the chip looks at the line. */
	model_settle(&chip->model);
	sense_dio(chip);
}

static void put_dio(struct tm_chip *chip, bool level)
{
	struct tm_twowire *wire = &chip->wire;

	if (wire->will_pull == !level)
		return;
	wire->will_pull = !level;
	wire->pull_ns = chip->model.now_ns +
			model_scale(&chip->model, level ? RELEASE_DELAY_NS : PULL_DELAY_NS);
}

static void count_rise(struct tm_chip *chip)
{
	struct tm_twowire *wire = &chip->wire;
	unsigned bit = wire->clocks++;

	if (bit >= BYTE_CLOCKS)
		return;
	if (!wire->answering)
		wire->byte = wire->byte >> 1 | wire->dio << 7;
	else if (tm_reads_as(chip, TM_KEY_BITS_AT_RISE))
		put_dio(chip, wire->byte >> bit & 1);
}

static void count_fall(struct tm_chip *chip)
{
	struct tm_twowire *wire = &chip->wire;

	/* The chip acknowledges the key byte too. Inferred: so it does a byte that it cannot use.
	 */
	if (wire->clocks == BYTE_CLOCKS) {
		if (!wire->answering)
			tm_commands_take(chip, wire->byte);
		put_dio(chip, false);
		return;
	}
	if (wire->clocks == ACK_CLOCK) {
		wire->clocks = 0;
		wire->answering = chip->expecting == TM_ANSWER;
		if (wire->answering) {
			wire->byte = tm_keys_read(chip);
			chip->expecting = TM_NOTHING;
		}
	}
	if (wire->answering && !tm_reads_as(chip, TM_KEY_BITS_AT_RISE))
		put_dio(chip, wire->byte >> wire->clocks & 1);
	else if (wire->clocks == 0)
		put_dio(chip, true);
}

/* A chip that is out of step cannot tell whose bit this is, so it judges only the clock. */
static void time_rise(struct tm_chip *chip)
{
	const struct tm_twowire *wire = &chip->wire;

	require(chip, "CLK low", wire->fall_ns, PULSE_NS);
	if (wire->answering && !chip->excused)
		require(chip, "CLK period while reading keys", wire->rise_ns, READ_PERIOD_NS);
	else
		require(chip, "CLK period", wire->rise_ns, PERIOD_NS);

	if (chip->model.rising >> TM_MODEL_DIO & 1 && !wire->own_rise)
		tm_blame(chip, "DIO still rising when CLK rose");
	else if (!wire->answering && wire->clocks < BYTE_CLOCKS && !chip->excused)
		require(chip, "DIO set-up before CLK rises", wire->dio_ns, SETUP_NS);
}

static bool fault_strikes(struct tm_chip *chip, unsigned *countdown)
{
	if (!*countdown || --*countdown > 0)
		return false;
	chip->excused = true;
	return true;
}

static void clock_rose(struct tm_chip *chip)
{
	struct tm_twowire *wire = &chip->wire;

	time_rise(chip);
	wire->rise_ns = chip->model.now_ns;
	if (fault_strikes(chip, &wire->extra_in)) {
		count_rise(chip);
		count_fall(chip);
	}
	wire->pulse_lost = fault_strikes(chip, &wire->lose_in);
	if (!wire->pulse_lost)
		count_rise(chip);
}

static void clock_fell(struct tm_chip *chip)
{
	struct tm_twowire *wire = &chip->wire;

	require(chip, "CLK high", wire->rise_ns, WAIT_NS);
	wire->fall_ns = chip->model.now_ns;
	if (!wire->pulse_lost)
		count_fall(chip);
}

static void sense_clk(struct tm_chip *chip)
{
	struct tm_twowire *wire = &chip->wire;

	if (level_of(chip, TM_MODEL_CLK, wire->clk) == wire->clk)
		return;
	wire->clk = !wire->clk;
	if (wire->in_frame && wire->clk)
		clock_rose(chip);
	else if (wire->in_frame)
		clock_fell(chip);
}

void tm_twowire_host_changed(struct model *model, unsigned pin, enum model_drive before)
{
	struct tm_chip *chip = tm_chip_of(model);
	enum model_drive asked = model->asked[pin];

	if (pin == TM_MODEL_CLK) {
		sense_clk(chip);
		return;
	}
	if (asked == MODEL_LOW)
		chip->wire.own_rise = false;
	check_contention(chip);
	sense_dio(chip);
	/* No host pulls DIO down, so this is a short or another chip. */
	if (asked == MODEL_PULL_DOWN)
		chip->excused = true;
}

void tm_twowire_reset(struct tm_chip *chip)
{
	set_frame(chip, false);
	model_settle(&chip->model);
	chip->wire.clk = level_of(chip, TM_MODEL_CLK, true);
	chip->wire.dio = level_of(chip, TM_MODEL_DIO, true);
}
