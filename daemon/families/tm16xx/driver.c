/* The TM16xx driver: when to write and when to read the keys, and what to do if the chip is silent.
 */
#include <errno.h>

#include "families/tm16xx/tm16xx.h"

/* One lost answer is noise. This many in a row are a chip that is not there. */
#define MAX_FAILURES 4

static struct tm16xx *tm16xx_of(struct driver *driver)
{
	return CONTAINER_OF(driver, struct tm16xx, driver);
}

static void start_repair(struct tm16xx *chip)
{
	chip->driver.unknown = tm16xx_all_registers(chip->driver.config);
	chip->repairing = true;
}

/* The keys are next read when a chip at half its speed has scanned them again. */
static void end_repair(struct tm16xx *chip, uint64_t now_ns)
{
	uint64_t scan_ns = driver_stretch(&chip->driver, 2 * chip->variant->reply.scan_ns);

	chip->poller.due_ns = MAX(chip->poller.due_ns, now_ns + scan_ns);
	chip->repairing = false;
}

/* The chip may have taken the frame for any other, or have been without power. */
static void recover(struct tm16xx *chip, enum tm16xx_answer answer, unsigned *failures)
{
	struct driver *driver = &chip->driver;
	struct error error;

	driver->statistics[STAT_LOST_ACKS] += answer == TM16XX_NONE;
	start_repair(chip);
	chip->variant->wire->prepare(chip);
	if (++*failures < MAX_FAILURES)
		return;
	if (answer == TM16XX_NONE)
		error_set(&error, -ENXIO,
			  "the %s does not answer: check its power and its wires, and whether %s "
			  "are swapped",
			  driver->config->type->name,
			  chip_is_wired(driver->config, TM16XX_STB) ? "stb, clk and dio"
								    : "clk and dio");
	else
		error_set(&error, -EIO,
			  "the %s gives replies that no key can: check its wires, raise stretch, "
			  "or set keys = no",
			  driver->config->type->name);
	port_fail(driver->port, -EIO, &error);
}

/* No sheet says that data needs none after a key read, and noise can change the mode. */
static bool select_write_mode(struct tm16xx *chip)
{
	return chip->variant->wire->write(chip, &(uint8_t){ TM16XX_WRITE_MODE }, 1);
}

/*
 * Without acknowledgements, a spoilt write can switch the display off unnoticed. Some chips then
 * stop their scan, which reads as if every key were let go.
 */
static bool scan_may_have_stopped(const struct tm16xx *chip, uint64_t closed)
{
	return !chip->variant->wire->acknowledges && !closed && chip->poller.candidate;
}

static void read_keys(struct tm16xx *chip, uint64_t now_ns)
{
	uint64_t closed = 0;
	enum tm16xx_answer answer = chip->variant->wire->read_keys(chip, &closed);

	if (answer != TM16XX_GOOD) {
		poller_miss(&chip->poller, &chip->driver, now_ns);
		recover(chip, answer, &chip->failed_reads);
		return;
	}
	chip->failed_reads = 0;
	if (scan_may_have_stopped(chip, closed))
		start_repair(chip);
	poller_feed(&chip->poller, &chip->driver, closed, now_ns);
}

/* Reads the keys only to see the chip. Inputs without keys may float, so then any reply will do. */
static void probe(struct tm16xx *chip)
{
	uint64_t ignored;
	enum tm16xx_answer answer = chip->variant->wire->read_keys(chip, &ignored);

	if (answer == TM16XX_NONE ||
	    (answer == TM16XX_IMPOSSIBLE && chip->driver.config->contacts)) {
		recover(chip, answer, &chip->failed_reads);
		return;
	}
	chip->failed_reads = 0;
	chip->must_probe = false;
}

static bool needs_probes(const struct tm16xx *chip)
{
	return chip->driver.config->answers && !chip->variant->wire->acknowledges;
}

static bool send_frame(struct tm16xx *chip, const uint8_t *frame, size_t size)
{
	bool has_data = frame[0] >= TM16XX_ADDRESS;

	if ((has_data && !select_write_mode(chip)) ||
	    !chip->variant->wire->write(chip, frame, size)) {
		recover(chip, TM16XX_NONE, &chip->failed_writes);
		return false;
	}
	chip->failed_writes = 0;
	return true;
}

static void write_next(struct tm16xx *chip, uint64_t now_ns)
{
	struct driver *driver = &chip->driver;
	struct command command = tm16xx_plan(driver);
	unsigned address;
	bool clean;

	if (command.size == 0 && driver->unchecked) {
		driver_sent_unchecked(driver, driver->raw_size,
				      send_frame(chip, driver->raw, driver->raw_size));
		return;
	}
	if (command.size == 0)
		command = driver_take_raw(driver);
	if (command.bytes[0] == TM16XX_READ_KEYS) {
		chip->poller.due_ns = now_ns;
		return;
	}

	/* Of a raw command's data, only the bits that have an output are sent. */
	address = command.bytes[0] - TM16XX_ADDRESS;
	if (command.size == 2)
		command.bytes[1] = tm16xx_load(driver->config, &driver->wanted, address);
	clean = send_frame(chip, command.bytes, command.size);
	driver_sent(driver, &command, clean);
	/* That has entered only the first byte of data. */
	for (unsigned i = 2; clean && i < command.size; i++)
		tm16xx_store(driver->config, &driver->shadow, address + i - 1, command.bytes[i]);
}

static bool has_writes(const struct driver *driver)
{
	return driver->raw_size > 0 || tm16xx_plan(driver).size > 0;
}

static uint64_t step(struct driver *driver)
{
	struct tm16xx *chip = tm16xx_of(driver);
	uint64_t now_ns = port_now(driver->port), next_ns = now_ns;
	uint64_t keys_due_ns = driver->config->contacts ? chip->poller.due_ns : NEVER;

	if (driver->reset || driver->rewrite)
		driver->unknown = tm16xx_all_registers(driver->config);
	driver->reset = driver->rewrite = false;

	/* A spoilt frame can switch the display off, and the chip may then scan no keys. */
	if (chip->repairing && !driver->unknown) {
		end_repair(chip, now_ns);
	} else if (now_ns >= keys_due_ns && !chip->repairing) {
		read_keys(chip, now_ns);
	} else if (chip->must_probe) {
		probe(chip);
	} else if (driver_refresh_is_due(driver, now_ns)) {
		driver_start_refresh(driver, tm16xx_all_registers(driver->config), now_ns);
		chip->variant->wire->prepare(chip);
		chip->must_probe = needs_probes(chip) && !driver->config->contacts;
	} else if (has_writes(driver)) {
		write_next(chip, now_ns);
	} else {
		next_ns = MIN(driver->refresh_ns, keys_due_ns);
	}
	/* While the keys cannot be read, the panel may be about to go offline. */
	driver->busy = driver->busy && (has_writes(driver) || chip->failed_reads > 0);
	driver->unanswered = driver->unanswered && (chip->must_probe || driver->unknown);
	return next_ns;
}

static void open_chip(struct driver *driver)
{
	struct tm16xx *chip = tm16xx_of(driver);

	chip->variant = driver->config->type->variant;
	chip->variant->wire->open(chip);
	/* The keys wait for the first rewrite, since a chip starts with its display off. */
	start_repair(chip);
	driver->unanswered = driver->config->answers;
	chip->must_probe = needs_probes(chip) || driver->config->contacts;
	driver->refresh_ns = port_now(driver->port) + driver->config->refresh_ns;
}

const struct driver_ops tm16xx_driver = {
	.size = sizeof(struct tm16xx),
	.open = open_chip,
	.step = step,
};
