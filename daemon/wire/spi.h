/* 16-bit commands in SPI mode 3, through spidev or on GPIO lines. Failures stick in the port. */
#pragma once

#include "wire/port.h"

/* A family that uses this bus starts its table of pins with these. */
enum {
	SPI_CLK,
	SPI_MOSI,
	SPI_MISO,
	SPI_CS,
	SPI_PIN_COUNT,
};

struct spi {
	/* Set by the driver before it opens one of the transports. */
	struct port *port;
	uint32_t speed_hz;
	uint32_t max_hz; /* the chip's limit: a controller may exceed speed_hz, but not this */
	bool has_cs, has_miso;
	unsigned byte_gap_halves; /* half periods from a byte's last rise to the next one's fall */
	uint64_t max_stall_ns;	  /* the longest pause that the chip bears inside a command */

	/*
	 * Sends one command, under its own CS if there is one. `reply` may be NULL. Returns false
	 * if the host may have stalled for too long, so that the chip took something else.
	 */
	bool (*transfer)(struct spi *spi, uint16_t command, uint16_t *reply);
	void (*close)(struct spi *spi); /* NULL if there is nothing to close */
	uint64_t last_edge_ns;
	uint64_t max_idle_ns; /* after longer, the next transfer may begin with a stray edge */

	int fd;		     /* spidev */
	const char *path;    /* spidev */
	uint64_t command_ns; /* spidev: the least that a command has been seen to take */
};

/* The datasheets ask for more than half a period, not for half a period. */
static inline uint64_t spi_half_period_ns(const struct spi *spi)
{
	return SEC / 2 / spi->speed_hz + 100;
}

/* A command that the chips ignore. */
#define SPI_DUMMY 0xFFFF

void spi_open_bitbang(struct spi *spi);
void spi_open_spidev(struct spi *spi, const char *path);
