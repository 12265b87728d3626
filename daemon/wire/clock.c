#include "wire/clock.h"

#include "common/macros.h"

/* A sleep ends 50 to 100 us late, which is several clock periods: shorter waits must spin. */
#define MIN_SLEEP_NS (150 * USEC)

uint64_t clock_read(clockid_t id)
{
	struct timespec now;

	clock_gettime(id, &now);
	return (uint64_t)now.tv_sec * SEC + (uint64_t)now.tv_nsec;
}

struct timespec timespec_from_ns(uint64_t ns)
{
	return (struct timespec){ .tv_sec = (time_t)(ns / SEC), .tv_nsec = (long)(ns % SEC) };
}

static uint64_t monotonic_now(struct clock *clock)
{
	return clock_read(CLOCK_MONOTONIC);
}

static void monotonic_wait_until(struct clock *clock, uint64_t deadline_ns)
{
	uint64_t now_ns;

	while ((now_ns = monotonic_now(clock)) < deadline_ns) {
		if (deadline_ns - now_ns >= MIN_SLEEP_NS) {
			struct timespec deadline = timespec_from_ns(deadline_ns);

			clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &deadline, NULL);
		}
	}
}

void clock_init_monotonic(struct clock *clock)
{
	*clock = (struct clock){ monotonic_now, monotonic_wait_until };
}
