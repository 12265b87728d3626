/*
 * The wire of the chips with a strobe: frames, bits, the key reply, the datasheets' times, and
 * clock faults. While STB is high a chip only follows the levels, so others may use CLK and DIO.
 */
#include "pins.h"

#define CLK_TO_STB_NS 1000
#define LONG_READ_WAIT_NS 2000

/* Called as either side starts to drive, so that one overlap is one violation. */
static void check_contention(struct tm_chip *chip)
{
	if (chip->wire.pulls && chip->model.host[TM_MODEL_DIO] == MODEL_HIGH)
		tm_blame(chip, "DIO driven high while the chip pulls it low");
}

/* No host pulls DIO down, so this is a short or another chip. */
static bool dio_is_held(const struct tm_chip *chip)
{
	return chip->model.asked[TM_MODEL_DIO] == MODEL_PULL_DOWN;
}

static void sense_dio(struct tm_chip *chip)
{
	struct tm_wire *wire = &chip->wire;

	if (tm_level(chip, TM_MODEL_DIO, wire->dio) == wire->dio)
		return;
	wire->dio = !wire->dio;
	wire->dio_ns = chip->model.now_ns;
	if (wire->in_frame && !wire->answering && !chip->excused && !dio_is_held(chip))
		tm_require(chip, "DIO hold after CLK rises", wire->rise_ns, TM_HOLD_NS);
}

void tm_threewire_update_dio(struct tm_chip *chip)
{
	struct tm_wire *wire = &chip->wire;

	wire->pull_ns = MODEL_NEVER;
	if (wire->pulls == wire->will_pull)
		return;
	wire->pulls = wire->will_pull;
	check_contention(chip);
	/* A slow rise has to begin before the chip looks at the line. */
	model_settle(&chip->model);
	sense_dio(chip);
}

static unsigned reply_bits(const struct tm_chip *chip)
{
	return chip->variant->matrix->reply_bytes * TM_BYTE_CLOCKS;
}

static void count_rise(struct tm_chip *chip)
{
	struct tm_wire *wire = &chip->wire;

	if (wire->answering) {
		if (wire->clocks++ == reply_bits(chip))
			tm_blame(chip, "more key bytes read than the chip has");
		return;
	}
	wire->byte = wire->byte >> 1 | wire->dio << 7;
	if (++wire->clocks < TM_BYTE_CLOCKS)
		return;
	wire->clocks = 0;
	/* A short to the supply reaches the chip as a pull-up, and turns every command into FF. */
	if (chip->expecting == TM_COMMAND && wire->byte == 0xFF &&
	    chip->model.asked[TM_MODEL_DIO] == MODEL_PULL_UP)
		chip->excused = true;
	tm_commands_take(chip, wire->byte);
}

static uint32_t read_wait_ns(const struct tm_chip *chip)
{
	if (tm_has(chip, TM_OPEN_READ_WAIT) && tm_reads_as(chip, TM_LONG_READ_WAIT))
		return LONG_READ_WAIT_NS;
	return chip->variant->read_wait_ns;
}

/* Inferred: the whole reply comes from one scan, and DIO is let go after it. */
static void count_fall(struct tm_chip *chip)
{
	struct tm_wire *wire = &chip->wire;
	unsigned bit = wire->clocks;

	if (chip->expecting != TM_ANSWER)
		return;
	if (!wire->answering) {
		if (!chip->excused)
			tm_require(chip, "wait before reading keys", wire->rise_ns,
				   read_wait_ns(chip));
		tm_matrix_read(chip, wire->reply);
		wire->answering = true;
	}
	tm_put_dio(chip, bit >= reply_bits(chip) || wire->reply[bit / 8] >> bit % 8 & 1);
}

/* A chip that is out of step cannot tell whose bit this is, so it judges only the clock. */
static void time_rise(struct tm_chip *chip)
{
	const struct tm_wire *wire = &chip->wire;

	tm_require(chip, "CLK low", wire->fall_ns, chip->variant->pulse_ns);
	tm_require(chip, "CLK period", wire->rise_ns, TM_PERIOD_NS);
	if (wire->answering || chip->excused)
		return;
	if (chip->model.rising >> TM_MODEL_DIO & 1)
		tm_blame(chip, "DIO still rising when CLK rose");
	else
		tm_require(chip, "DIO set-up before CLK rises", wire->dio_ns, TM_SETUP_NS);
}

static void clock_rose(struct tm_chip *chip)
{
	struct tm_wire *wire = &chip->wire;

	if (dio_is_held(chip))
		chip->excused = true;
	time_rise(chip);
	wire->rise_ns = chip->model.now_ns;
	if (tm_fault_strikes(chip, &wire->extra_in)) {
		count_rise(chip);
		count_fall(chip);
	}
	if (!tm_fault_strikes(chip, &wire->lose_in))
		count_rise(chip);
}

static void clock_fell(struct tm_chip *chip)
{
	tm_require(chip, "CLK high", chip->wire.rise_ns, chip->variant->pulse_ns);
	chip->wire.fall_ns = chip->model.now_ns;
	count_fall(chip);
}

static void sense_clk(struct tm_chip *chip)
{
	struct tm_wire *wire = &chip->wire;

	if (tm_level(chip, TM_MODEL_CLK, wire->clk) == wire->clk)
		return;
	wire->clk = !wire->clk;
	if (wire->in_frame && wire->clk)
		clock_rose(chip);
	else if (wire->in_frame)
		clock_fell(chip);
}

static void begin_frame(struct tm_chip *chip)
{
	struct tm_wire *wire = &chip->wire;

	tm_require(chip, "STB high", wire->idle_ns, TM_STROBE_NS);
	wire->in_frame = true;
	wire->rise_ns = wire->fall_ns = MODEL_NEVER;
	wire->clocks = 0;
	chip->expecting = TM_COMMAND;
	chip->excused = false;
}

/* Inferred: the chip takes as long to let go of DIO as it does after an edge of CLK. */
static void end_frame(struct tm_chip *chip)
{
	struct tm_wire *wire = &chip->wire;

	if (wire->in_frame)
		tm_require(chip, "last rise of CLK to STB", wire->rise_ns, CLK_TO_STB_NS);
	wire->in_frame = wire->answering = false;
	wire->idle_ns = chip->model.now_ns;
	tm_put_dio(chip, true);
}

static void sense_stb(struct tm_chip *chip)
{
	struct tm_wire *wire = &chip->wire;

	if (tm_level(chip, TM_MODEL_STB, wire->stb) == wire->stb)
		return;
	wire->stb = !wire->stb;
	if (chip->powered && wire->stb)
		end_frame(chip);
	else if (chip->powered)
		begin_frame(chip);
}

void tm_threewire_host_changed(struct tm_chip *chip, unsigned pin)
{
	if (pin == TM_MODEL_CLK) {
		sense_clk(chip);
	} else if (pin == TM_MODEL_STB) {
		sense_stb(chip);
	} else {
		check_contention(chip);
		sense_dio(chip);
	}
}

void tm_threewire_sampled(struct tm_chip *chip, unsigned pin)
{
	if (pin == TM_MODEL_DIO && chip->wire.answering && !chip->wire.clk &&
	    tm_reads_as(chip, TM_UNSTABLE_UNTIL_RISE))
		tm_blame(chip, "key bit read before CLK rises");
}

/* A frame begins with a fall of STB, so a chip that wakes in the middle of one ignores it. */
void tm_threewire_reset(struct tm_chip *chip)
{
	struct tm_wire *wire = &chip->wire;

	wire->in_frame = wire->answering = wire->pulls = wire->will_pull = wire->stb = false;
	model_settle(&chip->model);
	wire->idle_ns = wire->dio_ns = wire->pull_ns = MODEL_NEVER;
	wire->clk = tm_level(chip, TM_MODEL_CLK, true);
	wire->dio = tm_level(chip, TM_MODEL_DIO, true);
	wire->stb = tm_level(chip, TM_MODEL_STB, true);
}
