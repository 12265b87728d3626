/* Time as the wire sees it. Tests put a virtual clock here, so that nothing really sleeps. */
#pragma once

#include <stdint.h>
#include <time.h>

#include "common/macros.h"

/* A sleep ends 50 to 100 us late, which is several clock periods: shorter waits must spin. */
#define CLOCK_MIN_SLEEP_NS (150 * USEC)

struct clock {
	uint64_t (*now)(struct clock *clock);
	/* Returns at once if the deadline has passed. */
	void (*wait_until)(struct clock *clock, uint64_t deadline_ns);
	/* How long the calling thread has been running, as opposed to sleeping. */
	uint64_t (*cpu_time)(struct clock *clock);
};

/* CLOCK_MONOTONIC. It has no state, so threads may share it. */
void clock_init_monotonic(struct clock *clock);

uint64_t clock_read(clockid_t id);
struct timespec timespec_from_ns(uint64_t ns);
