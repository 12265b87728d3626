/*
 * The SK5279 driver: writes, key reads, and recovery from overruns.
 *
 * The datasheet leaves open whether KEY falls when the code is read or when the key is released,
 * and whether a held key's code can be read twice. So a key counts as released only when KEY is
 * idle and the chip answers "none", and a new code is believed if the next read repeats it or
 * answers "none".
 */
#include "chip/sk5279.h"

#include <errno.h>

#include "wire/threewire.h"

#define POWER_UP_NS (25 * MSEC)
#define POLL_NS (10 * MSEC) /* the chip's shortest response time */
#define MARGIN_PERCENT 105  /* on the minimum times */
#define NO_KEY 0xFF
#define NO_CANDIDATE (-1)

/* Whatever caused an overrun is given this long to pass. */
#define OVERRUN_PAUSE_NS (500 * USEC)
/* On a host this busy a full rewrite may never get through: leave it to an early refresh. */
#define MAX_FULL_REPAIRS 200
#define EARLY_REFRESH_NS (100 * MSEC)
#define MAX_OVERRUNS_IN_A_ROW 500

struct sk5279 {
	struct driver driver;
	const struct sk5279_variant *variant;
	struct threewire bus;

	uint64_t ready_ns;
	unsigned repairs, overruns_in_a_row;

	uint64_t keys_due_ns;
	uint64_t edge_ns; /* of a KEY edge not yet answered; 0 if none */
	int held;	  /* a key code or NO_KEY */
	int candidate;	  /* an answer that waits for the next read */
	bool sure;	  /* the last read settled what is held */
};

static struct sk5279 *sk5279_of(struct driver *driver)
{
	return CONTAINER_OF(driver, struct sk5279, driver);
}

/* No source says what the chip makes of a late command, so it may have been any other. */
static void note_timing(struct sk5279 *chip, uint32_t addressed)
{
	struct driver *driver = &chip->driver;
	struct error error;

	if (!chip->bus.overran) {
		chip->overruns_in_a_row = 0;
		return;
	}
	driver->statistics[STAT_OVERRUNS]++;
	chip->ready_ns = port_now(driver->port) + OVERRUN_PAUSE_NS;
	if (chip->repairs++ < MAX_FULL_REPAIRS) {
		driver->unknown |= SK5279_REGISTERS;
	} else {
		driver->unknown |= addressed;
		driver->refresh_ns = MIN(driver->refresh_ns, chip->ready_ns + EARLY_REFRESH_NS);
	}

	if (++chip->overruns_in_a_row == MAX_OVERRUNS_IN_A_ROW)
		port_fail(driver->port,
			  error_set(&error, -ETIMEDOUT,
				    "every command passes the chip's %u us limit between edges: "
				    "use the board's own GPIO lines, set realtime, or slow the "
				    "chip's oscillator and set stretch",
				    (unsigned)(chip->bus.timing.max_ns / USEC)),
			  &error);
}

static bool key_pin_is_active(struct sk5279 *chip)
{
	return chip_is_wired(chip->driver.config, PIN_KEY) &&
	       port_get(chip->driver.port, PIN_KEY) == chip->variant->key_active_high;
}

/* A key code, NO_KEY, or -1 for an answer that is not to be believed. */
static int ask_for_key(struct sk5279 *chip)
{
	struct driver *driver = &chip->driver;
	int answer = threewire_read(&chip->bus, chip->variant->opcodes->read_key);

	driver->statistics[STAT_KEY_READS]++;
	note_timing(chip, 0);
	if (answer == 0 && threewire_is_stuck_low(&chip->bus)) {
		driver->statistics[STAT_BAD_READS]++;
		return NO_KEY;
	}
	if (answer == NO_KEY || (answer >= 0 && answer < (int)driver->config->type->keys))
		return answer;
	driver->statistics[STAT_BAD_READS]++;
	return -1;
}

static bool confirms_candidate(const struct sk5279 *chip, int answer, bool key_active)
{
	if (chip->candidate == NO_CANDIDATE)
		return false;
	/* With a key held and KEY idle, a code and then "none" is a glitch and a release. */
	return answer == chip->candidate ||
	       (answer == NO_KEY && (chip->held == NO_KEY || key_active));
}

static void read_keys(struct sk5279 *chip, uint64_t now_ns)
{
	bool active = key_pin_is_active(chip);
	int answer = ask_for_key(chip);

	chip->keys_due_ns = now_ns + (chip->bus.overran ? POLL_NS / 4 : POLL_NS);
	chip->sure = false;
	if (answer < 0)
		return;

	if (confirms_candidate(chip, answer, active)) {
		chip->held = chip->candidate;
		driver_report(&chip->driver, chip->held == NO_KEY ? 0 : BIT(chip->held), 0,
			      chip->edge_ns ? chip->edge_ns : now_ns);
	} else if (answer != chip->held && !(answer == NO_KEY && active)) {
		if (chip->candidate == NO_CANDIDATE)
			chip->keys_due_ns = now_ns;
		chip->candidate = answer;
		return;
	}
	chip->candidate = NO_CANDIDATE;
	chip->edge_ns = 0;
	chip->sure = true;
}

/* With KEY wired and idle and nothing held, the datasheet advises against reading. */
static bool keys_are_at_rest(struct sk5279 *chip)
{
	return chip_is_wired(chip->driver.config, PIN_KEY) && chip->sure && chip->held == NO_KEY &&
	       !key_pin_is_active(chip);
}

static void write_next(struct sk5279 *chip, uint64_t now_ns)
{
	struct driver *driver = &chip->driver;
	struct command command = sk5279_plan(driver);

	if (command.size == 0)
		command = driver_take_raw(driver);
	if (command.bytes[0] == chip->variant->opcodes->read_key) {
		read_keys(chip, now_ns);
		return;
	}
	threewire_write(&chip->bus, command.bytes, command.size);
	driver_sent(driver, &command, !chip->bus.overran);
	note_timing(chip, command.settles ? command.settles : SK5279_REGISTERS);
}

static bool has_writes(const struct driver *driver)
{
	return driver->raw_size > 0 || driver->unknown || sk5279_plan(driver).size > 0;
}

static uint64_t work(struct sk5279 *chip, uint64_t now_ns)
{
	struct driver *driver = &chip->driver;
	const struct chip_config *config = driver->config;

	if (port_take_key_edges(driver->port, &chip->edge_ns))
		chip->keys_due_ns = now_ns;
	if (now_ns < chip->ready_ns)
		return chip->ready_ns;

	if (driver_refresh_is_due(driver, now_ns)) {
		driver_start_refresh(driver,
				     SK5279_REGISTERS | (config->refresh_reset ? SK5279_MODE : 0),
				     now_ns);
		/* In case a KEY edge was lost. */
		if (config->type->keys > 0)
			chip->keys_due_ns = now_ns;
	}

	if (now_ns >= chip->keys_due_ns && keys_are_at_rest(chip)) {
		chip->keys_due_ns = NEVER;
		chip->edge_ns = 0;
	}
	if (now_ns >= chip->keys_due_ns) {
		read_keys(chip, now_ns);
	} else if (has_writes(driver)) {
		write_next(chip, now_ns);
	} else {
		return MIN(driver->refresh_ns, chip->keys_due_ns);
	}
	return now_ns;
}

static uint64_t step(struct driver *driver)
{
	struct sk5279 *chip = sk5279_of(driver);
	uint64_t next_ns;

	if (driver->reset)
		driver->unknown = SK5279_REGISTERS | SK5279_MODE;
	driver->reset = false;

	next_ns = work(chip, port_now(driver->port));
	if (!driver->unknown)
		chip->repairs = 0;
	driver->busy = driver->busy && has_writes(driver);
	return next_ns;
}

static void open_chip(struct driver *driver)
{
	struct sk5279 *chip = sk5279_of(driver);
	const struct chip_config *config = driver->config;
	const struct sk5279_variant *variant = config->type->variant;
	uint64_t us = USEC * config->stretch_percent / 100, safe_us = us * MARGIN_PERCENT / 100;

	chip->variant = variant;
	threewire_open(&chip->bus, driver->port,
		       (struct threewire_timing){
			       .setup_ns = variant->setup_us * safe_us,
			       .phase_ns = variant->phase_us * safe_us,
			       .gap_ns = variant->gap_us * safe_us,
			       .release_ns = variant->release_us * safe_us,
			       .max_ns = variant->max_us * us,
		       });
	if (chip_is_wired(config, PIN_KEY))
		port_claim(driver->port, PIN_KEY,
			   (struct line_mode){
				   .bias = variant->key_active_high ? LINE_PULL_DOWN : LINE_PULL_UP,
				   .edges = true,
			   });

	chip->ready_ns = port_now(driver->port) + POWER_UP_NS * config->stretch_percent / 100;
	driver->refresh_ns = chip->ready_ns + config->refresh_ns;
	chip->keys_due_ns = config->type->keys > 0 ? chip->ready_ns : NEVER;
	chip->held = NO_KEY;
	chip->candidate = NO_CANDIDATE;
}

const struct chip_family sk5279_family = {
	.size = sizeof(struct sk5279),
	.open = open_chip,
	.step = step,
	.can_blink = sk5279_can_blink,
	.interpret = sk5279_interpret,
	.registers = sk5279_registers,
};
