#include "wire/threewire.h"

static bool is_late(struct threewire *bus, uint64_t now_ns)
{
	bus->overran |= now_ns - bus->earliest_ns > bus->timing.max_ns;
	return bus->overran;
}

/*
 * An edge happens somewhere inside the call that makes it. The minimum is counted from the end of
 * the last call, and the maximum from its start.
 */
static void clock_edge(struct threewire *bus, bool level, uint64_t after_ns)
{
	uint64_t start_ns;

	if (bus->overran)
		return;
	port_wait_until(bus->port, bus->latest_ns + after_ns);
	start_ns = port_now(bus->port);
	if (is_late(bus, start_ns))
		return;
	port_set(bus->port, PIN_CLK, level);
	bus->latest_ns = port_now(bus->port);
	is_late(bus, bus->latest_ns);
	bus->earliest_ns = start_ns;
}

static void drive_dio(struct threewire *bus, bool level)
{
	port_configure(bus->port, PIN_DIO,
		       (struct line_mode){ .drive = LINE_PUSH_PULL, .value = level });
}

static void select_chip(struct threewire *bus, uint8_t first_byte)
{
	port_wait_until(bus->port, bus->latest_ns + bus->timing.phase_ns / 2);
	drive_dio(bus, first_byte >> 7);
	bus->overran = false;
	bus->earliest_ns = port_now(bus->port);
	port_set(bus->port, PIN_CS, false);
	bus->latest_ns = port_now(bus->port);
}

static void deselect_chip(struct threewire *bus)
{
	uint64_t hold_ns = MAX(bus->timing.phase_ns, bus->timing.release_ns);

	/* After an overrun CLK may be high. CS goes first, so that its fall completes nothing. */
	if (!bus->overran)
		port_wait_until(bus->port, bus->latest_ns + hold_ns);
	port_set(bus->port, PIN_CS, true);
	port_set(bus->port, PIN_CLK, false);
	bus->latest_ns = port_now(bus->port) + (bus->overran ? hold_ns : 0);
}

static void write_byte(struct threewire *bus, uint8_t byte, uint64_t lead_ns, bool then_release)
{
	for (int bit = 7; bit >= 0 && !bus->overran; bit--) {
		drive_dio(bus, byte >> bit & 1);
		clock_edge(bus, true, bit == 7 ? lead_ns : bus->timing.phase_ns);
		/*
		 * The chip may take DIO at the eighth fall, and the host can stall right after it.
		 * So the host lets go before that fall, and the pull-up holds the last bit, a 1.
		 */
		if (bit == 0 && then_release)
			port_configure(bus->port, PIN_DIO,
				       (struct line_mode){ .bias = LINE_PULL_UP });
		clock_edge(bus, false, bus->timing.phase_ns);
	}
}

void threewire_write(struct threewire *bus, const uint8_t *bytes, size_t size)
{
	select_chip(bus, bytes[0]);
	for (size_t i = 0; i < size; i++)
		write_byte(bus, bytes[i], i ? bus->timing.gap_ns : bus->timing.setup_ns, false);
	deselect_chip(bus);
}

int threewire_read(struct threewire *bus, uint8_t opcode)
{
	unsigned answer = 0, bits = 0;

	select_chip(bus, opcode);
	write_byte(bus, opcode, bus->timing.setup_ns, true);
	while (bits < 8 && !bus->overran) {
		clock_edge(bus, true, bits ? bus->timing.phase_ns : bus->timing.gap_ns);
		if (bus->overran)
			break;
		port_wait_until(bus->port, bus->latest_ns + bus->timing.phase_ns);
		answer = answer << 1 | port_get(bus->port, PIN_DIO);
		if (!is_late(bus, port_now(bus->port)))
			bits++;
		clock_edge(bus, false, 0);
	}
	deselect_chip(bus);
	/* If only the last fall was late the answer is good, and a chip may not give it twice. */
	return bits == 8 ? (int)answer : -1;
}

bool threewire_is_stuck_low(struct threewire *bus)
{
	port_wait_until(bus->port, bus->latest_ns);
	drive_dio(bus, true);
	port_wait_until(bus->port, port_now(bus->port) + bus->timing.phase_ns);
	return !port_get(bus->port, PIN_DIO);
}

void threewire_open(struct threewire *bus, struct port *port, struct threewire_timing timing)
{
	*bus = (struct threewire){ .port = port, .timing = timing };
	port_claim(port, PIN_CS, (struct line_mode){ .drive = LINE_PUSH_PULL, .value = true });
	port_claim(port, PIN_CLK, (struct line_mode){ .drive = LINE_PUSH_PULL });
	/* An input until the first command: a daemon that died may have left the chip answering. */
	port_claim(port, PIN_DIO, (struct line_mode){ .bias = LINE_PULL_UP });
	bus->latest_ns = port_now(port);
}
