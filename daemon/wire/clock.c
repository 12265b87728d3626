#include "wire/clock.h"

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
		if (deadline_ns - now_ns >= CLOCK_MIN_SLEEP_NS) {
			struct timespec deadline = timespec_from_ns(deadline_ns);

			clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &deadline, NULL);
		}
	}
}

static uint64_t thread_cpu_time(struct clock *clock)
{
	return clock_read(CLOCK_THREAD_CPUTIME_ID);
}

void clock_init_monotonic(struct clock *clock)
{
	*clock = (struct clock){ monotonic_now, monotonic_wait_until, thread_cpu_time };
}
