/* Time as the wire sees it. Tests put a virtual clock here, so that nothing really sleeps. */
#pragma once

#include <stdint.h>
#include <time.h>

struct clock {
	uint64_t (*now)(struct clock *clock);
	/* Returns at once if the deadline has passed. */
	void (*wait_until)(struct clock *clock, uint64_t deadline_ns);
};

/* CLOCK_MONOTONIC. It has no state, so threads may share it. */
void clock_init_monotonic(struct clock *clock);

uint64_t clock_read(clockid_t id);
struct timespec timespec_from_ns(uint64_t ns);
