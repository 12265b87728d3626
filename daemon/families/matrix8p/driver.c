/*
 * The scan of the MatrixKbLED_8p module, which has no controller. One round:
 *
 *   bar        EN low; the bar lights
 *   release    the lines float, for the side keys to pull on
 *   side keys  read them; EN high, key row 0
 *   key rows   read one, select the next; after the last, LED row 0 lights
 *   LED rows   1 to 3
 *
 * The six-step scan does the side keys and all key rows in one step. Lines change one at a time,
 * so the columns are always released before the row address moves.
 *
 * A click of the encoder can be over within a round, so its contacts are also read between steps.
 */
#include "families/matrix8p/matrix8p.h"

#include <errno.h>

#include "families/matrix8p/contacts.h"
#include "families/matrix8p/dimmer.h"

#define ADDRESS_BITS 3
#define FIRST_LED_ROW 4
#define IDLE_ADDRESS 7 /* an LED row when EN is high, and a dark bar when it is low */
#define DOWN_CODE 23
#define SETTLE_NS (10 * USEC)
#define PULL_TEST_NS MSEC

#define ENCODER_LINES 2 /* RA0 and RA1 */
/* The knob counts as moving for this long after a change, to cover a pause between two clicks. */
#define MOVING_NS (2 * SEC)
#define RESTING_SAMPLE_NS (3500 * USEC)
/* A reading is cheap if it takes less than this part of a step, which no LED visibly misses. */
#define CHEAP_DIVISOR 10

#define MAX_BUSY_PERCENT 75
/* After a fault the scan must do better than that, or a host near the limit would flap. */
#define RECOVERED_BUSY_PERCENT 55
#define MAX_OVERLOADED_ROUNDS 50

enum stage {
	STAGE_BAR,
	STAGE_RELEASE,
	STAGE_SIDE_KEYS,
	STAGE_KEY_ROW,
	STAGE_LED_ROW,
};

struct matrix8p {
	struct driver driver;
	uint64_t step_ns;
	uint64_t deadline_ns;
	uint64_t reading_ns; /* how long the last reads before LED row 0 took */
	uint64_t side_ns; /* how long the side keys took, which is about what the encoder takes */
	uint64_t busy_ns; /* inside the steps of this round */
	unsigned overloaded_rounds; /* in a row */
	bool keeps_up;		    /* some round was not overloaded */
	enum stage stage;
	unsigned row;

	uint32_t leds; /* for this round */
	uint32_t sample, reported;
	bool known; /* something has been reported */
	struct dimmer dimmer;
	struct debouncer debouncer;
	struct encoder encoder;
};

static const struct line_mode driven_high = { .drive = LINE_PUSH_PULL, .value = true };
static const struct line_mode floating = { .bias = LINE_BIAS_NONE };
static const struct line_mode pulled_up = { LINE_OPEN_DRAIN, LINE_PULL_UP, .value = true };
static const struct line_mode unpulled = { LINE_OPEN_DRAIN, LINE_BIAS_NONE, .value = true };

static void set_lines(struct port *port, unsigned first, unsigned count, uint32_t levels)
{
	for (unsigned i = 0; i < count; i++)
		port_set(port, first + i, levels >> i & 1);
}

static uint32_t get_lines(struct port *port, unsigned first, unsigned count)
{
	uint32_t levels = 0;

	for (unsigned i = 0; i < count; i++)
		levels |= (uint32_t)port_get(port, first + i) << i;
	return levels;
}

static void configure_lines(struct port *port, unsigned first, unsigned count,
			    struct line_mode mode)
{
	for (unsigned i = 0; i < count; i++)
		port_configure(port, first + i, mode);
}

static void select_row(struct port *port, unsigned address)
{
	set_lines(port, MATRIX_COL0, MATRIX_SIZE, ~0U);
	set_lines(port, MATRIX_RA0, ADDRESS_BITS, address);
}

static void go_dark(struct port *port)
{
	set_lines(port, MATRIX_COL0, MATRIX_SIZE, ~0U);
	configure_lines(port, MATRIX_RA0, ADDRESS_BITS, driven_high);
	port_configure(port, MATRIX_EN, (struct line_mode){ .drive = LINE_PUSH_PULL });
}

static void feed_encoder(struct matrix8p *matrix, bool a, bool b)
{
	struct driver *driver = &matrix->driver;
	uint64_t now_ns = port_now(driver->port);
	int steps = driver->config->options[MATRIX_DATASHEET_ENCODER]
			    ? encoder_feed_datasheet(&matrix->encoder, a, b, now_ns)
			    : encoder_feed(&matrix->encoder, a, b, now_ns);

	driver->statistics[STAT_MISSED_TURNS] += matrix->encoder.missed;
	matrix->encoder.missed = 0;
	if (steps && matrix->known)
		driver_report(driver, matrix->reported, steps, now_ns);
}

/*
 * Reads the encoder if that is due, and then leaves every LED dark and EN as it was. A quick host
 * does so every few milliseconds. A slow one can afford it only while the knob moves.
 */
static void sample_encoder(struct matrix8p *matrix, bool enabled)
{
	struct port *port = matrix->driver.port;
	const struct encoder *encoder = &matrix->encoder;
	uint64_t start_ns = port_now(port), waited_ns = start_ns - encoder->sampled_ns, took_ns;
	bool moving = encoder->moved_ns && start_ns - encoder->moved_ns < MOVING_NS;
	bool cheap = matrix->side_ns < matrix->step_ns / CHEAP_DIVISOR;
	uint32_t closed;

	if (!matrix->known || !matrix->driver.config->encoder ||
	    !(moving ? waited_ns >= 3 * matrix->side_ns : cheap && waited_ns >= RESTING_SAMPLE_NS))
		return;
	go_dark(port);
	configure_lines(port, MATRIX_RA0, ENCODER_LINES, floating);
	port_pause(port, SETTLE_NS);
	closed = ~get_lines(port, MATRIX_RA0, ENCODER_LINES);
	feed_encoder(matrix, closed & 1, closed & 2);
	configure_lines(port, MATRIX_RA0, ENCODER_LINES, driven_high);
	port_set(port, MATRIX_EN, enabled);

	/* On a slow host the round grows longer, so that no row loses any of its time. */
	took_ns = port_now(port) - start_ns;
	matrix->busy_ns -= took_ns;
	matrix->deadline_ns += cheap ? 0 : took_ns;
}

/* A scan that leaves no time between its steps flickers, misses keys and takes the whole core. */
static void check_load(struct matrix8p *matrix)
{
	const struct chip_config *config = matrix->driver.config;
	uint64_t busy_ns = matrix->busy_ns;
	bool recovering = matrix->driver.statistics[STAT_FAULTS] && !matrix->keeps_up;
	unsigned percent = recovering ? RECOVERED_BUSY_PERCENT : MAX_BUSY_PERCENT;
	bool overloaded = busy_ns * config->options[MATRIX_SCAN_RATE] > SEC * percent / 100;
	struct error error;

	matrix->busy_ns = 0;
	matrix->keeps_up |= !overloaded;
	matrix->overloaded_rounds = overloaded ? matrix->overloaded_rounds + 1 : 0;
	if (matrix->overloaded_rounds < MAX_OVERLOADED_ROUNDS)
		return;
	error_set(&error, -ETIMEDOUT,
		  "the GPIO calls of one round take %.1f ms, too long for %u rounds a second: "
		  "lower scan-rate, or use the board's own GPIO lines",
		  (double)busy_ns / MSEC, config->options[MATRIX_SCAN_RATE]);
	port_fail(matrix->driver.port, -ETIMEDOUT, &error);
}

static void light_bar(struct matrix8p *matrix)
{
	struct driver *driver = &matrix->driver;
	const uint8_t *lit = driver->wanted.lit;
	uint32_t leds = lit[0] | (uint32_t)lit[1] << 8 | (uint32_t)lit[2] << 16;

	go_dark(driver->port);
	sample_encoder(matrix, false);
	if (matrix->keeps_up && leds == matrix->leds &&
	    driver->wanted.dimming == matrix->dimmer.dimming) {
		driver->shadow = driver->wanted;
		driver->busy = false;
	}
	matrix->leds = leds;
	matrix->dimmer.dimming = driver->wanted.dimming;
	driver->statistics[STAT_ROUNDS]++;

	if (leds >> MATRIX_SIDE_COLUMN_CODE)
		dimmer_start(&matrix->dimmer, driver->port, matrix->step_ns, true);
	set_lines(driver->port, MATRIX_RA0, ADDRESS_BITS, ~leds >> MATRIX_SIDE_ADDRESS_CODE);
	set_lines(driver->port, MATRIX_COL0, MATRIX_SIZE, ~leds >> MATRIX_SIDE_COLUMN_CODE);
}

static void release_lines(struct matrix8p *matrix)
{
	struct port *port = matrix->driver.port;

	configure_lines(port, MATRIX_RA0, ADDRESS_BITS, floating);
	configure_lines(port, MATRIX_COL0, matrix->driver.config->options[MATRIX_KEY_COLUMNS],
			unpulled);
	set_lines(port, MATRIX_COL0, MATRIX_SIZE, ~0U);
}

static void read_side_keys(struct matrix8p *matrix)
{
	struct port *port = matrix->driver.port;
	uint64_t start_ns = port_now(port);

	matrix->sample = (~get_lines(port, MATRIX_RA0, ADDRESS_BITS) & IDLE_ADDRESS)
			 << MATRIX_SIDE_ADDRESS_CODE;
	feed_encoder(matrix, matrix->sample & BIT(MATRIX_CHA), matrix->sample & BIT(MATRIX_CHB));
	configure_lines(port, MATRIX_RA0, ADDRESS_BITS, driven_high);
	matrix->sample |=
		get_lines(port, MATRIX_COL0, matrix->driver.config->options[MATRIX_KEY_COLUMNS])
		<< MATRIX_SIDE_COLUMN_CODE;

	port_configure(port, MATRIX_EN, (struct line_mode){ .bias = LINE_PULL_DOWN });
	port_pause(port, SETTLE_NS);
	matrix->sample |= (uint32_t)port_get(port, MATRIX_EN) << DOWN_CODE;
	port_configure(port, MATRIX_EN, driven_high);
	matrix->side_ns = port_now(port) - start_ns;
}

/* Returns the columns that read low. */
static uint32_t read_key_row(struct matrix8p *matrix, unsigned row)
{
	unsigned columns = matrix->driver.config->options[MATRIX_KEY_COLUMNS];
	uint32_t low =
		~get_lines(matrix->driver.port, MATRIX_COL0, columns) & ((1U << columns) - 1);

	matrix->sample |= low << MATRIX_SIZE * row;
	return low;
}

/* With no step to recover in, a column that was low is driven high for a moment. */
static void read_key_rows_at_once(struct matrix8p *matrix)
{
	const struct chip_config *config = matrix->driver.config;
	struct port *port = matrix->driver.port;
	uint32_t low = ~matrix->sample >> MATRIX_SIDE_COLUMN_CODE;

	for (unsigned row = 0; row < config->options[MATRIX_KEY_ROWS]; row++) {
		select_row(port, row);
		for (unsigned column = 0; column < config->options[MATRIX_KEY_COLUMNS]; column++) {
			if (low & BIT(column))
				port_configure(port, MATRIX_COL0 + column, driven_high);
			port_configure(port, MATRIX_COL0 + column, pulled_up);
		}
		port_pause(port, SETTLE_NS);
		low = read_key_row(matrix, row);
	}
}

static void report_keys(struct matrix8p *matrix, uint64_t now_ns)
{
	uint32_t closed = debouncer_feed(&matrix->debouncer, matrix->sample, now_ns);

	/* The first report waits for a steady state, in which normally closed keys are closed. */
	if (!matrix->known && matrix->debouncer.changing & ~matrix->driver.config->encoder)
		return;
	if (closed != matrix->reported || !matrix->known)
		driver_report(&matrix->driver, closed, 0, now_ns);
	matrix->reported = closed;
	matrix->known = true;
}

static enum stage light_led_row(struct matrix8p *matrix, unsigned row)
{
	struct port *port = matrix->driver.port;
	unsigned rows = matrix->driver.config->options[MATRIX_LED_ROWS];

	if (row < rows) {
		select_row(port, FIRST_LED_ROW + row);
		if (matrix->leds >> MATRIX_SIZE * row & (BIT(MATRIX_SIZE) - 1))
			dimmer_start(&matrix->dimmer, port, matrix->step_ns, false);
		set_lines(port, MATRIX_COL0, MATRIX_SIZE, ~matrix->leds >> MATRIX_SIZE * row);
	}
	matrix->row = row + 1;
	return matrix->row < rows ? STAGE_LED_ROW : STAGE_BAR;
}

/* Selects a key row for the next step to read, or moves on to the LEDs after the last. */
static enum stage go_to_key_row(struct matrix8p *matrix, unsigned row, uint64_t start_ns)
{
	const struct chip_config *config = matrix->driver.config;
	struct port *port = matrix->driver.port;
	enum stage next;

	configure_lines(port, MATRIX_COL0, config->options[MATRIX_KEY_COLUMNS], pulled_up);
	if (row < config->options[MATRIX_KEY_ROWS]) {
		select_row(port, row);
		matrix->row = row;
		return STAGE_KEY_ROW;
	}
	matrix->reading_ns = port_now(port) - start_ns;
	next = light_led_row(matrix, 0);
	report_keys(matrix, start_ns);
	return next;
}

static enum stage run_stage(struct matrix8p *matrix, uint64_t now_ns)
{
	const struct chip_config *config = matrix->driver.config;

	switch (matrix->stage) {
	case STAGE_BAR:
		light_bar(matrix);
		return STAGE_RELEASE;
	case STAGE_RELEASE:
		sample_encoder(matrix, false);
		release_lines(matrix);
		return STAGE_SIDE_KEYS;
	case STAGE_SIDE_KEYS:
		read_side_keys(matrix);
		if (config->options[MATRIX_SCAN_STEPS] == MATRIX_LONG_SCAN)
			return go_to_key_row(matrix, 0, now_ns);
		read_key_rows_at_once(matrix);
		return go_to_key_row(matrix, config->options[MATRIX_KEY_ROWS], now_ns);
	case STAGE_KEY_ROW:
		read_key_row(matrix, matrix->row);
		sample_encoder(matrix, true);
		return go_to_key_row(matrix, matrix->row + 1, now_ns);
	default:
		sample_encoder(matrix, true);
		return light_led_row(matrix, matrix->row);
	}
}

/* The six-step scan's long step starts early, in the dark, so that LED row 0 gets its full time. */
static uint64_t start_of_stage(const struct matrix8p *matrix)
{
	bool early = matrix->stage == STAGE_SIDE_KEYS &&
		     matrix->driver.config->options[MATRIX_SCAN_STEPS] != MATRIX_LONG_SCAN;

	return matrix->deadline_ns - (early ? MIN(matrix->reading_ns, matrix->step_ns / 2) : 0);
}

static uint64_t next_call(const struct matrix8p *matrix)
{
	return MIN(start_of_stage(matrix), dimmer_deadline(&matrix->dimmer));
}

static uint64_t step(struct driver *driver)
{
	struct matrix8p *matrix = CONTAINER_OF(driver, struct matrix8p, driver);
	uint64_t now_ns = port_now(driver->port), end_ns;

	driver->reset = false;
	if (now_ns < start_of_stage(matrix)) {
		dimmer_run(&matrix->dimmer, driver->port, now_ns);
		matrix->busy_ns += port_now(driver->port) - now_ns;
		return next_call(matrix);
	}
	/* Each stage puts out what the last one left lit. */
	matrix->dimmer.waiting = false;

	/* Catching up after a stall would flash through the rows: start afresh from here. */
	if (now_ns > matrix->deadline_ns + matrix->step_ns / 2) {
		driver->statistics[STAT_LATE_STEPS]++;
		matrix->deadline_ns = now_ns;
	}
	matrix->stage = run_stage(matrix, now_ns);
	matrix->deadline_ns += matrix->step_ns;

	/* Even after a stall inside the step, the lines must settle and the row must be seen. */
	end_ns = port_now(driver->port);
	if (start_of_stage(matrix) < end_ns + matrix->step_ns / 4)
		matrix->deadline_ns += end_ns + matrix->step_ns / 4 - start_of_stage(matrix);

	matrix->busy_ns += end_ns - now_ns;
	if (matrix->stage == STAGE_BAR)
		check_load(matrix);
	return next_call(matrix);
}

/* Some GPIO drivers accept a bias and do nothing, so it is tested: the module pulls the columns
 * low while EN is, and then leaves them alone. */
static void test_pull_ups(struct driver *driver)
{
	struct port *port = driver->port;

	port_pause(port, PULL_TEST_NS);
	port_set(port, MATRIX_EN, true);
	configure_lines(port, MATRIX_COL0, MATRIX_SIZE, pulled_up);
	port_pause(port, PULL_TEST_NS);

	for (unsigned role = MATRIX_COL0;
	     role < MATRIX_COL0 + driver->config->options[MATRIX_KEY_COLUMNS]; role++)
		if (!port_get(port, role))
			port_fail_on_pin(port, role, -EIO,
					 "the pull-up is missing, so the line stays low: choose a "
					 "pin whose bias can be switched, and check for a short");
}

/* A column that a key of one row has pulled low must be high again when the next row is read. */
static void test_rise(struct matrix8p *matrix)
{
	const unsigned *option = matrix->driver.config->options;
	struct port *port = matrix->driver.port;
	bool is_long = option[MATRIX_SCAN_STEPS] == MATRIX_LONG_SCAN;

	for (unsigned role = MATRIX_COL0; role < MATRIX_COL0 + option[MATRIX_KEY_COLUMNS]; role++) {
		port_set(port, role, false);
		port_set(port, role, true);
		port_pause(port, is_long ? matrix->step_ns / 4 : SETTLE_NS);
		if (!port_get(port, role))
			port_fail_on_pin(port, role, -EIO,
					 is_long ? "the line rises too slowly: shorten its wire, "
						   "or lower scan-rate"
						 : "the line rises too slowly: shorten its wire, "
						   "or set scan-steps = 10");
	}
}

static void open_module(struct driver *driver)
{
	struct matrix8p *matrix = CONTAINER_OF(driver, struct matrix8p, driver);
	struct port *port = driver->port;

	/* In this order each claim darkens what a crashed daemon may have left lit. */
	for (unsigned role = MATRIX_COL0; role <= MATRIX_COL3; role++)
		port_claim(port, role, unpulled);
	for (unsigned role = MATRIX_RA0; role <= MATRIX_RA2; role++)
		port_claim(port, role, driven_high);
	port_claim(port, MATRIX_EN, (struct line_mode){ .drive = LINE_PUSH_PULL });
	test_pull_ups(driver);

	matrix->step_ns = SEC / driver->config->options[MATRIX_SCAN_RATE] /
			  driver->config->options[MATRIX_SCAN_STEPS];
	test_rise(matrix);
	matrix->deadline_ns = port_now(port);
}

static void close_module(struct driver *driver)
{
	struct port *port = driver->port;

	/* One line may have failed while the others, on another device, still light a row. */
	for (unsigned role = MATRIX_PIN_COUNT; role-- > 0;) {
		port->status = 0;
		if (!port->lines[role])
			continue;
		if (role >= MATRIX_COL0)
			port_set(port, role, true);
		else
			port_configure(port, role,
				       (struct line_mode){ .drive = LINE_PUSH_PULL,
							   .value = role != MATRIX_EN });
	}
}

const struct driver_ops matrix8p_driver = {
	.size = sizeof(struct matrix8p),
	.paces_itself = true,
	.needs_parking = true,
	.open = open_module,
	.step = step,
	.close = close_module,
};
