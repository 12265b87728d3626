#include "families/sk5279/threewire.h"

/* The quickest of fewer calls than this may itself have been preempted. */
#define CALLS_TO_TIME 16

static bool is_late(struct threewire *bus, uint64_t now_ns, uint64_t max_ns)
{
	/*
	 * The span from the start of one call to the end of the next holds the two edges, and about
	 * one whole call besides. On a slow host that is much of the limit, so most of it is taken
	 * off.
	 */
	uint64_t outside_ns = bus->calls >= CALLS_TO_TIME ? bus->quickest_ns * 3 / 4 : 0;

	bus->overran |= now_ns - bus->earliest_ns > max_ns + outside_ns;
	return bus->overran;
}

/*
 * An edge happens somewhere inside the call that makes it. The minimum is counted from the end of
 * the last call, and the maximum from its start.
 */
static void clock_edge(struct threewire *bus, bool level, uint64_t after_ns, uint64_t max_ns)
{
	uint64_t start_ns;

	if (bus->overran)
		return;
	port_wait_until(bus->port, bus->latest_ns + after_ns);
	start_ns = port_now(bus->port);
	if (is_late(bus, start_ns, max_ns))
		return;
	port_set(bus->port, THREEWIRE_CLK, level);
	bus->latest_ns = port_now(bus->port);
	is_late(bus, bus->latest_ns, max_ns);
	bus->quickest_ns = MIN(bus->quickest_ns, bus->latest_ns - start_ns);
	bus->calls += bus->calls < CALLS_TO_TIME;
	bus->earliest_ns = start_ns;
}

static void put_dio(struct threewire *bus, enum line_drive drive, bool level)
{
	port_configure(bus->port, THREEWIRE_DIO,
		       (struct line_mode){ drive, LINE_PULL_UP, .value = level });
}

static void select_chip(struct threewire *bus, enum line_drive drive, uint8_t first_byte)
{
	port_wait_until(bus->port, bus->latest_ns + bus->timing.rest_ns);
	put_dio(bus, drive, first_byte >> 7);
	bus->overran = false;
	bus->earliest_ns = port_now(bus->port);
	port_set(bus->port, THREEWIRE_CS, false);
	bus->latest_ns = port_now(bus->port);
}

static void deselect_chip(struct threewire *bus)
{
	/* After an overrun CLK may be high. CS goes first, so that its fall completes nothing. */
	if (!bus->overran)
		port_wait_until(bus->port, bus->latest_ns + bus->timing.phase_ns);
	port_set(bus->port, THREEWIRE_CS, true);
	port_set(bus->port, THREEWIRE_CLK, false);
	bus->latest_ns = port_now(bus->port);
}

static void write_bytes(struct threewire *bus, const uint8_t *bytes, size_t size,
			enum line_drive drive)
{
	const struct threewire_timing *timing = &bus->timing;
	bool level = bytes[0] >> 7;

	for (size_t i = 0; i < 8 * size && !bus->overran; i++) {
		uint64_t low_ns = i % 8 ? timing->phase_ns : i ? timing->gap_ns : timing->setup_ns;

		if (level != (bytes[i / 8] >> (7 - i % 8) & 1)) {
			level = !level;
			put_dio(bus, drive, level);
			port_pause(bus->port, level && drive == LINE_OPEN_DRAIN
						      ? timing->rise_ns
						      : timing->phase_ns / 4);
		}
		clock_edge(bus, true, low_ns, timing->max_ns);
		clock_edge(bus, false, timing->phase_ns, timing->max_ns);
	}
}

void threewire_write(struct threewire *bus, const uint8_t *bytes, size_t size,
		     enum line_drive drive)
{
	select_chip(bus, drive, bytes[0]);
	write_bytes(bus, bytes, size, drive);
	deselect_chip(bus);
}

int threewire_read(struct threewire *bus, uint8_t opcode)
{
	const struct threewire_timing *timing = &bus->timing;
	unsigned answer = 0, bits = 0;

	select_chip(bus, LINE_OPEN_DRAIN, opcode);
	write_bytes(bus, &opcode, 1, LINE_OPEN_DRAIN);
	while (bits < 8 && !bus->overran) {
		clock_edge(bus, true, bits ? timing->phase_ns : timing->gap_ns, timing->max_ns);
		if (bus->overran)
			break;
		port_wait_until(bus->port, bus->latest_ns + timing->valid_ns);
		answer = answer << 1 | port_get(bus->port, THREEWIRE_DIO);
		if (!is_late(bus, port_now(bus->port), timing->read_max_ns))
			bits++;
		clock_edge(bus, false, timing->phase_ns, timing->read_max_ns);
	}
	deselect_chip(bus);
	/* If only the last fall was late the answer is good, and a chip may not give it twice. */
	return bits == 8 ? (int)answer : -1;
}

/* The line gets less time here than in a command, so that one which passes has a margin. */
static bool dio_follows(struct threewire *bus, bool level)
{
	put_dio(bus, LINE_OPEN_DRAIN, level);
	port_pause(bus->port, bus->timing.rise_ns * 2 / 3);
	return port_get(bus->port, THREEWIRE_DIO) == level;
}

enum threewire_dio threewire_test_dio(struct threewire *bus)
{
	bool falls;

	port_wait_until(bus->port, bus->latest_ns + bus->timing.rest_ns);
	bus->port->measured.tested |= BIT(THREEWIRE_DIO);
	falls = dio_follows(bus, false);
	if (!dio_follows(bus, true))
		return DIO_STAYS_LOW;
	return falls ? DIO_FREE : DIO_STAYS_HIGH;
}

/*
 * is_late() counts a call and a quarter beside a wait, and one call more where DIO is set or read
 * between two edges.
 */
static uint64_t slowest_call_ns(const struct threewire_timing *timing)
{
	uint64_t wait_ns = MAX(MAX(timing->setup_ns, timing->gap_ns), timing->phase_ns);
	uint64_t plain_ns = (timing->max_ns - wait_ns) * 4 / 5;
	uint64_t set_ns = (timing->max_ns - timing->rise_ns) * 4 / 9;
	uint64_t read_ns = (timing->read_max_ns - timing->valid_ns) * 4 / 9;

	return MIN(plain_ns, MIN(set_ns, read_ns));
}

void threewire_open(struct threewire *bus, struct port *port, struct threewire_timing timing)
{
	*bus = (struct threewire){ .port = port, .timing = timing, .quickest_ns = NEVER };
	port->measured.call_limit_ns = slowest_call_ns(&timing);
	port_claim(port, THREEWIRE_CS,
		   (struct line_mode){ .drive = LINE_PUSH_PULL, .value = true });
	port_claim(port, THREEWIRE_CLK, (struct line_mode){ .drive = LINE_PUSH_PULL });
	/* Released until the first command: a daemon that died may have left the chip answering. */
	port_claim(port, THREEWIRE_DIO,
		   (struct line_mode){ LINE_OPEN_DRAIN, LINE_PULL_UP, .value = true });
	bus->latest_ns = port_now(port);
}
