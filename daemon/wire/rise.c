#include "wire/rise.h"

#include <errno.h>

#define FINEST_POLL_NS 250
#define MEASUREMENTS 3

uint64_t rise_time(struct port *port, unsigned role)
{
	uint64_t start_ns = port_now(port);

	port_set(port, role, true);
	for (;;) {
		uint64_t waited_ns = port_now(port) - start_ns;

		if (port_get(port, role))
			return waited_ns;
		if (waited_ns > RISE_SLOWEST_NS || port->status < 0)
			return NEVER;
		port_pause(port, MAX(waited_ns / 16, FINEST_POLL_NS));
	}
}

void rise_fail(struct port *port, unsigned role)
{
	port_fail_on_pin(port, role, -EIO,
			 "the line stays low: check the chip's power, look for a short, and fit a "
			 "pull-up if the module has none");
}

/* The least of a few, since the host may be preempted in any one. */
void rise_measure(struct port *port, unsigned role, uint64_t phase_ns, uint64_t *rise_ns)
{
	uint64_t least_ns = NEVER;

	for (unsigned i = 0; i < MEASUREMENTS; i++) {
		uint64_t took_ns;

		port_set(port, role, false);
		port_pause(port, phase_ns * 3 / 2 + rise_to_fall(*rise_ns));
		took_ns = rise_time(port, role);
		if (took_ns == NEVER) {
			rise_fail(port, role);
			return;
		}
		least_ns = MIN(least_ns, took_ns);
		*rise_ns = RISE_MARGIN * least_ns;
		port_pause(port, *rise_ns + phase_ns);
	}
	port->measured.rise_ns[role] = MAX(least_ns, 1);
	port->measured.rise_limit_ns = RISE_SLOWEST_NS;
	port->measured.tested |= BIT(role);
}
