/*
 * An open-drain line that is let go rises through a resistor, in 1 us on one module and in 150 us
 * on the next. So the rise is measured, and every wait for one is several times as long.
 */
#pragma once

#include "wire/port.h"

/* A chip's threshold, 0.7 of its supply, can take 2.4 times as long to reach as the host's. */
#define RISE_MARGIN 3
#define RISE_SLOWEST_NS (2 * MSEC)

/* Lets the line go, and returns at most how long it took to read high; or NEVER. */
uint64_t rise_time(struct port *port, unsigned role);
/* Fails the port, for a line that does not rise. */
void rise_fail(struct port *port, unsigned role);
/*
 * Pulses the line a few times, each level for more than phase_ns, and leaves it high. *rise_ns is
 * how long to wait for a rise, with the margin. A line that stays low fails the port.
 */
void rise_measure(struct port *port, unsigned role, uint64_t phase_ns, uint64_t *rise_ns);

/* The capacitor that slows a rise also slows the fall a little. */
static inline uint64_t rise_to_fall(uint64_t rise_ns)
{
	return rise_ns / 32;
}
