/*
 * SPI mode 3 on GPIO lines. Each wait is counted from the return of the call that made the edge,
 * so a slow or preempted call can lengthen a phase but never shorten it.
 */
#include "wire/spi.h"

/* Makes an edge no sooner than after_ns after the last. Returns the earliest that it can have been.
 */
static uint64_t edge(struct spi *spi, unsigned role, bool level, uint64_t after_ns)
{
	uint64_t earliest_ns;

	port_wait_until(spi->port, spi->last_edge_ns + after_ns);
	earliest_ns = port_now(spi->port);
	port_set(spi->port, role, level);
	spi->last_edge_ns = port_now(spi->port);
	return earliest_ns;
}

static bool transfer(struct spi *spi, uint16_t command, uint16_t *reply)
{
	struct port *port = spi->port;
	uint64_t half_ns = spi_half_period_ns(spi), gap_ns = half_ns * spi->byte_gap_halves;
	uint64_t rise_ns = NEVER;
	uint16_t received = 0;
	bool on_time = true;

	port_set(port, SPI_MOSI, command >> 15);
	if (spi->has_cs)
		edge(spi, SPI_CS, false, half_ns);

	for (int bit = 15; bit >= 0 && on_time; bit--) {
		bool after_byte = bit == 7 || (bit == 15 && !spi->has_cs);
		uint64_t fall_ns = edge(spi, SPI_CLK, false, after_byte ? gap_ns : half_ns);
		uint64_t since_ns = MIN(rise_ns, fall_ns);

		rise_ns = edge(spi, SPI_CLK, true, half_ns);
		on_time = spi->last_edge_ns - since_ns <= spi->max_stall_ns;

		/* Data moves in the middle of the high phase, well clear of both edges. */
		port_wait_until(port, spi->last_edge_ns + half_ns / 2);
		if (reply)
			received = (uint16_t)(received << 1 | port_get(port, SPI_MISO));
		if (bit > 0)
			port_set(port, SPI_MOSI, command >> (bit - 1) & 1);
	}

	if (spi->has_cs)
		edge(spi, SPI_CS, true, half_ns);
	if (reply)
		*reply = received;
	return on_time;
}

void spi_open_bitbang(struct spi *spi)
{
	const struct line_mode idle = { .drive = LINE_PUSH_PULL, .value = true };

	spi->transfer = transfer;
	spi->max_idle_ns = NEVER;
	if (spi->has_cs)
		port_claim(spi->port, SPI_CS, idle);
	port_claim(spi->port, SPI_CLK, idle);
	port_claim(spi->port, SPI_MOSI, idle);
	/* With the pull-up, a chip that is missing reads as no key. */
	if (spi->has_miso)
		port_claim(spi->port, SPI_MISO, (struct line_mode){ .bias = LINE_PULL_UP });
	spi->last_edge_ns = port_now(spi->port);
}
