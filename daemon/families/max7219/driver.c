/*
 * The MAX7219 driver. As LOAD rises, each chip acts on the last 16 bits that reached it, and a
 * MAX7219 takes in bits even while LOAD is high. So every command has a word for every chip, which
 * pushes out whatever noise or another chip's traffic has left there.
 */
#include "families/max7219/max7219.h"

#define MAX_COMMAND_BYTES (MAX7219_WORD_BYTES * MAX7219_LONGEST_CHAIN)

struct max7219 {
	struct driver driver;
	struct spi spi;
};

static struct spi *spi_of(struct driver *driver)
{
	return &CONTAINER_OF(driver, struct max7219, driver)->spi;
}

static void send_words(struct spi *spi, const struct command *command)
{
	uint8_t out[MAX_COMMAND_BYTES], in[MAX_COMMAND_BYTES];

	/* The first word ends up in the farthest chip. */
	for (size_t offset = 0; offset < command->size; offset += MAX7219_WORD_BYTES) {
		const uint8_t *word = command->bytes + command->size - MAX7219_WORD_BYTES - offset;

		out[offset] = word[0] & MAX7219_REGISTER_MASK;
		out[offset + 1] = word[1];
	}
	if (spi->path) {
		const struct spi_ioc_transfer transfers[] = {
			spidev_transfer(spi, NULL, NULL, 0, 1),
			spidev_transfer(spi, out, in, command->size, 1),
		};

		spidev_send(spi, transfers, ARRAY_SIZE(transfers));
	} else {
		spi_bitbang(spi, out, NULL, command->size);
	}
}

static void write_command(struct driver *driver, const struct command *command)
{
	struct error error;

	send_words(spi_of(driver), command);
	driver_sent(driver, command, true);
	/* That has entered only the first word. */
	if (driver->port->status >= 0 && driver->config->chain > 1)
		chip_interpret_all(driver->config, &driver->shadow, command->bytes, command->size,
				   &error);
}

static void write_raw(struct driver *driver)
{
	struct command command = max7219_spread(driver->config, driver->raw);

	if (driver->unchecked) {
		send_words(spi_of(driver), &command);
		driver_sent_unchecked(driver, MAX7219_WORD_BYTES, true);
		driver->statistics[STAT_BITS] += 8 * (command.size - MAX7219_WORD_BYTES);
	} else {
		driver_take_raw(driver);
		write_command(driver, &command);
	}
}

static uint64_t step(struct driver *driver)
{
	uint64_t now_ns = port_now(driver->port);
	struct command command;

	if (driver->reset || driver->rewrite)
		driver->unknown = MAX7219_ALL_REGISTERS;
	driver->reset = driver->rewrite = false;
	if (driver_refresh_is_due(driver, now_ns))
		driver_start_refresh(driver, MAX7219_ALL_REGISTERS, now_ns);

	command = max7219_plan(driver);
	if (command.size > 0)
		write_command(driver, &command);
	else if (driver->raw_size > 0)
		write_raw(driver);

	if (driver->raw_size > 0 || max7219_plan(driver).size > 0)
		return now_ns;
	driver->busy = false;
	return driver->refresh_ns;
}

static void open_chip(struct driver *driver)
{
	const struct chip_config *config = driver->config;
	const struct command no_ops = max7219_spread(config, (uint8_t[MAX7219_WORD_BYTES]){ 0 });
	struct spi *spi = spi_of(driver);

	*spi = (struct spi){
		.port = driver->port,
		.mode = SPI_MODE_0,
		.speed_hz = config->options[MAX7219_SPEED] * 100 / config->stretch_percent,
		.has_cs = true,
		.byte_gap_halves = 1,
		.max_stall_ns = NEVER,
	};
	/* LOAD may rest low. To claim it high would then make the chips act on unknown bits. */
	if (*config->device && !config->simulate)
		spidev_open(spi, config->device);
	else
		spi_claim_lines(spi, true);
	send_words(spi, &no_ops);
	driver->refresh_ns = port_now(driver->port) + config->refresh_ns;
}

static void close_chip(struct driver *driver)
{
	spidev_close(spi_of(driver));
}

const struct driver_ops max7219_driver = {
	.size = sizeof(struct max7219),
	.open = open_chip,
	.step = step,
	.close = close_chip,
};
