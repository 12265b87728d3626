#include "wire/twowire.h"

#include "wire/rise.h"

/* A chip can have an acknowledgement, a byte of zeros and another acknowledgement left to send. */
#define CLEARING_CLOCKS 10

static void pull_low(struct twowire *bus, unsigned role)
{
	port_set(bus->port, role, false);
	port_pause(bus->port, bus->phase_ns / 2 + rise_to_fall(bus->rise_ns[role]));
}

static void let_rise(struct twowire *bus, unsigned role, uint64_t then_ns)
{
	port_set(bus->port, role, true);
	port_pause(bus->port, bus->rise_ns[role] + then_ns);
}

/* Only while CLK is low. */
static void put_data(struct twowire *bus, bool level)
{
	if (!level) {
		pull_low(bus, TWOWIRE_DATA);
	} else if (bus->data_was_low) {
		let_rise(bus, TWOWIRE_DATA, bus->phase_ns / 2);
	} else {
		port_pause(bus->port, bus->phase_ns / 2);
	}
	bus->data_was_low = !level;
}

void twowire_write_bit(struct twowire *bus, bool bit)
{
	put_data(bus, bit);
	let_rise(bus, TWOWIRE_CLK, bus->phase_ns);
	pull_low(bus, TWOWIRE_CLK);
}

bool twowire_read_bit(struct twowire *bus)
{
	bool bit;

	put_data(bus, true);
	let_rise(bus, TWOWIRE_CLK, bus->phase_ns);
	bit = port_get(bus->port, TWOWIRE_DATA);
	/* Some chips let go of the line only as CLK rises, so a 0 may be a 1 on its way. */
	if (!bit) {
		port_pause(bus->port, bus->rise_ns[TWOWIRE_DATA]);
		bit = port_get(bus->port, TWOWIRE_DATA);
	}
	pull_low(bus, TWOWIRE_CLK);
	bus->data_was_low = !bit;
	return bit;
}

void twowire_write_byte(struct twowire *bus, uint8_t byte)
{
	for (unsigned i = 0; i < 8; i++)
		twowire_write_bit(bus, byte >> (bus->lsb_first ? i : 7 - i) & 1);
}

uint8_t twowire_read_byte(struct twowire *bus)
{
	uint8_t byte = 0;

	for (unsigned i = 0; i < 8; i++)
		byte |= twowire_read_bit(bus) << (bus->lsb_first ? i : 7 - i);
	return byte;
}

bool twowire_write_acknowledged(struct twowire *bus, const uint8_t *bytes, size_t size)
{
	for (size_t i = 0; i < size; i++) {
		twowire_write_byte(bus, bytes[i]);
		if (twowire_read_bit(bus))
			return false;
	}
	return true;
}

bool twowire_start(struct twowire *bus)
{
	bool is_free;

	if (bus->in_frame) {
		put_data(bus, true);
		let_rise(bus, TWOWIRE_CLK, bus->phase_ns);
	}
	is_free = port_get(bus->port, TWOWIRE_DATA);
	pull_low(bus, TWOWIRE_DATA);
	port_pause(bus->port, bus->phase_ns / 2);
	pull_low(bus, TWOWIRE_CLK);
	bus->data_was_low = bus->in_frame = true;
	return is_free;
}

void twowire_stop(struct twowire *bus)
{
	put_data(bus, false);
	let_rise(bus, TWOWIRE_CLK, bus->phase_ns);
	let_rise(bus, TWOWIRE_DATA, bus->phase_ns);
	bus->data_was_low = bus->in_frame = false;
}

static void measure(struct twowire *bus, unsigned role)
{
	rise_measure(bus->port, role, bus->phase_ns, &bus->rise_ns[role]);
}

/* With CLK low, the data line can move without making a start or a stop. */
static void clear_data_line(struct twowire *bus)
{
	for (unsigned i = 0; i < CLEARING_CLOCKS; i++) {
		pull_low(bus, TWOWIRE_CLK);
		if (rise_time(bus->port, TWOWIRE_DATA) != NEVER)
			return;
		if (rise_time(bus->port, TWOWIRE_CLK) == NEVER)
			break;
		port_pause(bus->port, RISE_SLOWEST_NS / 2);
	}
	rise_fail(bus->port, TWOWIRE_DATA);
}

void twowire_prepare(struct twowire *bus)
{
	uint64_t clock_ns;

	if (rise_time(bus->port, TWOWIRE_CLK) == NEVER)
		rise_fail(bus->port, TWOWIRE_CLK);
	port_pause(bus->port, bus->rise_ns[TWOWIRE_CLK] + bus->phase_ns);
	clear_data_line(bus);
	measure(bus, TWOWIRE_DATA);

	/* A stop comes first, so that no chip takes the clocks of the measurement for bits. */
	put_data(bus, false);
	clock_ns = rise_time(bus->port, TWOWIRE_CLK);
	port_pause(bus->port, RISE_MARGIN * MIN(clock_ns, RISE_SLOWEST_NS) + bus->phase_ns);
	let_rise(bus, TWOWIRE_DATA, bus->phase_ns);
	bus->data_was_low = false;
	measure(bus, TWOWIRE_CLK);
}

void twowire_open(struct twowire *bus)
{
	/* With the host's pull-up, a chip that is missing reads as no acknowledgement. */
	const struct line_mode released = { LINE_OPEN_DRAIN, LINE_PULL_UP, .value = true };

	port_claim(bus->port, TWOWIRE_CLK, released);
	port_claim(bus->port, TWOWIRE_DATA, released);
	twowire_prepare(bus);
}
