/* The TM16xx driver: when to write and when to read the keys, and what to do if the chip is silent.
 */
#include <errno.h>

#include "families/tm16xx/tm16xx.h"

/* One lost acknowledgement is noise. This many in a row are a chip that is not there. */
#define MAX_FAILURES 4

static struct tm16xx *tm16xx_of(struct driver *driver)
{
	return CONTAINER_OF(driver, struct tm16xx, driver);
}

/* The chip may have taken the frame for any other, or have been without power. */
static void recover(struct tm16xx *chip, enum tm16xx_answer answer, unsigned *failures)
{
	struct driver *driver = &chip->driver;
	struct error error;

	driver->statistics[STAT_LOST_ACKS] += answer == TM16XX_NONE;
	driver->unknown = tm16xx_all_registers(driver->config);
	chip->repairing = true;
	chip->variant->wire->prepare(chip);
	if (++*failures < MAX_FAILURES)
		return;
	if (answer == TM16XX_NONE)
		error_set(&error, -ENXIO,
			  "the %s does not answer: check its power and its wires, and whether clk "
			  "and dio are swapped",
			  driver->config->type->name);
	else
		error_set(&error, -EIO,
			  "the %s gives replies that no key can: check its wires, raise stretch, "
			  "or set keys = no",
			  driver->config->type->name);
	port_fail(driver->port, -EIO, &error);
}

/*
 * This goes before each write and each key read. No sheet says that a write needs none after a
 * read, some chips are said to repeat a held key only after another command, and noise can change
 * the mode.
 */
static bool select_write_mode(struct tm16xx *chip)
{
	return chip->variant->wire->write(chip, &(uint8_t){ TM16XX_WRITE_MODE }, 1);
}

static void read_keys(struct tm16xx *chip, uint64_t now_ns)
{
	enum tm16xx_answer answer = TM16XX_NONE;
	uint64_t closed = 0;

	if (select_write_mode(chip))
		answer = chip->variant->wire->read_keys(chip, &closed);
	if (answer == TM16XX_GOOD) {
		chip->failed_reads = 0;
		poller_feed(&chip->poller, &chip->driver, closed, now_ns);
	} else {
		poller_miss(&chip->poller, &chip->driver, now_ns);
		recover(chip, answer, &chip->failed_reads);
	}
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

	clean = send_frame(chip, command.bytes, command.size);
	driver_sent(driver, &command, clean);
	/* That has entered only the first byte of data. */
	if (clean && command.size > 2)
		memcpy(driver->shadow.lit + (command.bytes[0] - TM16XX_ADDRESS), command.bytes + 1,
		       command.size - 1);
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
	chip->repairing = chip->repairing && driver->unknown;
	if (now_ns >= keys_due_ns && !chip->repairing) {
		read_keys(chip, now_ns);
	} else if (driver_refresh_is_due(driver, now_ns)) {
		driver_start_refresh(driver, tm16xx_all_registers(driver->config), now_ns);
		chip->variant->wire->prepare(chip);
	} else if (has_writes(driver)) {
		write_next(chip, now_ns);
	} else {
		next_ns = MIN(driver->refresh_ns, keys_due_ns);
	}
	/* While the keys cannot be read, the panel may be about to go offline. */
	driver->busy = driver->busy && (has_writes(driver) || chip->failed_reads > 0);
	return next_ns;
}

static void open_chip(struct driver *driver)
{
	struct tm16xx *chip = tm16xx_of(driver);

	chip->variant = driver->config->type->variant;
	chip->variant->wire->open(chip);
	/* A chip that is missing is found before the panel is ever called online. */
	while (driver->port->status >= 0 && !send_frame(chip, &(uint8_t){ TM16XX_WRITE_MODE }, 1))
		;
	driver->refresh_ns = port_now(driver->port) + driver->config->refresh_ns;
}

const struct driver_ops tm16xx_driver = {
	.size = sizeof(struct tm16xx),
	.open = open_chip,
	.step = step,
};
