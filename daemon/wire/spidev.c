/*
 * SPI mode 3 through the kernel's spidev.
 *
 * Most controllers ignore word_delay_usecs, so each byte is a transfer of its own with a delay
 * after it. Each command is a message of its own: cs_change would deselect for a fixed 10 us,
 * too short below 50 kHz. SPI_NO_CS is never asked for, since most controllers refuse it and a
 * chip select that goes nowhere does no harm.
 */
#include <errno.h>
#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "wire/node.h"
#include "wire/spi.h"

/*
 * The speed is measured on this many dummy commands in one message, so that the system call does
 * not hide it. On arm64 each byte takes 128 of spidev's 4096 bytes: 16 commands are the limit.
 */
#define PROBE_COMMANDS 8
/* The measurement ends early only if the controller is fit, and this many rounds agree on that. */
#define PROBE_AGREEING_ROUNDS 4
/* Otherwise it outlasts a burst of load. A slow wire has few rounds in that time. */
#define PROBE_FULL_NS (250 * MSEC)
#define PROBE_REFUSAL_ROUNDS 32

/* Allwinner's controllers power down after 2 s, and wake up with the clock low. */
#define MAX_IDLE_NS (1500 * MSEC)

#define USE_GPIO "wire the chip to GPIO lines (clk, mosi, miso, cs) instead"

static uint16_t delay_us(const struct spi *spi, unsigned halves)
{
	return (uint16_t)(spi_half_period_ns(spi) * halves / USEC + 1);
}

/*
 * Sends a command `count` times under one CS, or for NULL only its pauses, with no clock. Returns
 * how long that took.
 */
static uint64_t send_message(struct spi *spi, const uint16_t *command, unsigned count,
			     uint16_t *reply)
{
	struct spi_ioc_transfer transfers[1 + 2 * PROBE_COMMANDS] = { 0 }, *next = transfers;
	const uint8_t out[2] = { command ? *command >> 8 : 0, command ? *command & 0xFF : 0 };
	uint8_t in[2] = { 0xFF, 0xFF };
	uint64_t start_ns;
	struct error error;

	if (spi->port->status < 0)
		return 0;
	if (spi->has_cs)
		*next++ = (struct spi_ioc_transfer){ .delay_usecs = delay_us(spi, 1) };
	for (unsigned i = 0; i < 2 * count; i++) {
		bool before_cs_rise = spi->has_cs && i == 2 * count - 1;

		*next++ = (struct spi_ioc_transfer){
			.tx_buf = command ? (uintptr_t)&out[i % 2] : 0,
			/* With nowhere to receive, the Pi 5's controller has cut off final bits. */
			.rx_buf = command ? (uintptr_t)&in[i % 2] : 0,
			.len = command ? 1 : 0,
			.delay_usecs = delay_us(spi, before_cs_rise ? 1 : spi->byte_gap_halves),
		};
	}

	port_wait_until(spi->port, spi->last_edge_ns + spi_half_period_ns(spi));
	start_ns = port_now(spi->port);
	/* SPI_IOC_MESSAGE() takes a constant count only. */
	if (ioctl(spi->fd,
		  _IOC(_IOC_WRITE, SPI_IOC_MAGIC, 0, (size_t)(next - transfers) * sizeof(*next)),
		  transfers) < 0) {
		int r = -errno;

		if (r == -EINVAL)
			error_set(&error, r, "%s: the controller cannot run at %u Hz: " USE_GPIO,
				  spi->path, spi->speed_hz);
		else
			error_set(&error, r, "%s: %s", spi->path,
				  r == -ESHUTDOWN ? "the device has gone" : strerror(-r));
		port_fail(spi->port, r, &error);
	}
	spi->last_edge_ns = port_now(spi->port);
	if (reply)
		*reply = (uint16_t)(in[0] << 8 | in[1]);
	return spi->last_edge_ns - start_ns;
}

/* What a command's bits take at the chip's limit. A pause can hold each byte's last high phase. */
static uint64_t shortest_bits_ns(const struct spi *spi)
{
	return 15 * SEC / spi->max_hz;
}

/* Load only adds to this. A 32nd is taken off, since the kernel's delays can end a little early. */
static uint64_t shortest_command_ns(const struct spi *spi)
{
	uint64_t gap_us = delay_us(spi, spi->byte_gap_halves);
	uint64_t pauses_us = gap_us + (spi->has_cs ? 2 * (uint64_t)delay_us(spi, 1) : gap_us);

	return (shortest_bits_ns(spi) + pauses_us * USEC) * 31 / 32;
}

static int refuse_speed(const struct spi *spi, struct error *error)
{
	return error_set(error, -ERANGE,
			 "%s: asked for %u Hz, the controller runs too fast for the chip's %u Hz: "
			 "lower the speed, or " USE_GPIO,
			 spi->path, spi->speed_hz, spi->max_hz);
}

static bool transfer(struct spi *spi, uint16_t command, uint16_t *reply)
{
	uint64_t took_ns = send_message(spi, &command, 1, reply);
	struct error error;

	/* A busy host can make the measurement at the start look slow, but not every command. */
	if (took_ns < shortest_command_ns(spi))
		port_fail(spi->port, refuse_speed(spi, &error), &error);
	spi->command_ns = MIN(spi->command_ns, took_ns);
	return took_ns - spi->command_ns <= spi->max_stall_ns;
}

static void spidev_close(struct spi *spi)
{
	close(spi->fd);
}

static int open_device(struct spi *spi, struct error *error)
{
	uint8_t mode = SPI_MODE_3, bits = 8;

	spi->fd = open(spi->path, O_RDWR | O_CLOEXEC);
	if (spi->fd < 0 && errno == ENOENT)
		return error_set(error, -ENOENT,
				 "%s does not exist: enable SPI in the device tree and load spidev",
				 spi->path);
	if (spi->fd < 0 && node_is_refused(-errno))
		return node_explain_refusal(spi->path, -errno, error);
	if (spi->fd < 0)
		return error_set(error, -errno, "%s: %s", spi->path, strerror(errno));
	spi->close = spidev_close;

	if (ioctl(spi->fd, SPI_IOC_WR_MODE, &mode) < 0)
		return error_set(error, -errno,
				 errno == ENOTTY
					 ? "%s is not a spidev node"
					 : "%s: the controller refuses SPI mode 3: " USE_GPIO,
				 spi->path);
	if (ioctl(spi->fd, SPI_IOC_WR_BITS_PER_WORD, &bits) < 0 ||
	    ioctl(spi->fd, SPI_IOC_WR_MAX_SPEED_HZ, &spi->speed_hz) < 0)
		return error_set(error, -errno,
				 "%s: the controller refuses 8-bit words at %u Hz: " USE_GPIO,
				 spi->path, spi->speed_hz);
	return 0;
}

static uint64_t time_command(struct spi *spi, const uint16_t *command)
{
	return send_message(spi, command, PROBE_COMMANDS, NULL) / PROBE_COMMANDS;
}

/*
 * No controller reports its real speed, and some ignore the one asked for. The pauses are timed by
 * themselves, since on a slow board their late wake-ups outlast the bits. They go first, so that
 * the stray edge of a controller's first mode 3 message is far from any other; the dummies then
 * absorb it.
 *
 * Load only adds time, and seldom the same twice, so the least times count. The two kinds of
 * message take turns, so that a burst of load cannot fall on one kind alone.
 */
static int measure_speed(struct spi *spi, struct error *error)
{
	const uint16_t dummy = SPI_DUMMY;
	const uint64_t noise_ns = shortest_bits_ns(spi) / 8;
	uint64_t end_ns = port_now(spi->port) + PROBE_FULL_NS, least_pauses_ns = NEVER;
	unsigned agreeing = 0;

	spi->command_ns = NEVER;
	for (unsigned round = 1; spi->port->status >= 0; round++) {
		uint64_t pauses_ns = time_command(spi, NULL), took_ns = time_command(spi, &dummy);
		bool fit, full = port_now(spi->port) >= end_ns;

		if (took_ns + noise_ns < spi->command_ns)
			agreeing = 0;
		least_pauses_ns = MIN(least_pauses_ns, pauses_ns);
		spi->command_ns = MIN(spi->command_ns, took_ns);
		agreeing += took_ns <= spi->command_ns + noise_ns;

		fit = spi->command_ns + noise_ns >= least_pauses_ns + shortest_bits_ns(spi);
		if (fit && (full ? round : agreeing) >= PROBE_AGREEING_ROUNDS)
			break;
		if (full && round >= PROBE_REFUSAL_ROUNDS)
			return refuse_speed(spi, error);
	}
	return 0;
}

void spi_open_spidev(struct spi *spi, const char *path)
{
	struct error error;
	int r;

	spi->transfer = transfer;
	spi->max_idle_ns = MAX_IDLE_NS;
	spi->path = path;
	r = open_device(spi, &error);
	if (r >= 0)
		r = measure_speed(spi, &error);
	if (r < 0)
		port_fail(spi->port, r, &error);
}
