/*
 * The baseline for the matrix scan: `bare-timer PERIOD_NS STEPS` sleeps to absolute deadlines and
 * does nothing. At the end it writes how late each step was, as uint64_t nanoseconds.
 */
#include <stdio.h>
#include <sys/prctl.h>
#include <time.h>

#include "common/macros.h"

static uint64_t now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return (uint64_t)time.tv_sec * SEC + (uint64_t)time.tv_nsec;
}

int main(int argc, char **argv)
{
	uint64_t period_ns = argc == 3 ? strtoull(argv[1], NULL, 10) : 0, due_ns = now();
	size_t steps = argc == 3 ? strtoul(argv[2], NULL, 10) : 0;
	CLEANUP(freep) uint64_t *late_ns = steps ? calloc(steps, sizeof(*late_ns)) : NULL;

	if (!late_ns)
		return 2;
	prctl(PR_SET_TIMERSLACK, 1UL);
	for (size_t i = 0; i < steps; i++) {
		due_ns += period_ns;
		clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME,
				&(struct timespec){ (time_t)(due_ns / SEC), (long)(due_ns % SEC) },
				NULL);
		late_ns[i] = now() - due_ns;
		/* Like the scan, it starts afresh after a stall, which thus counts once. */
		if (late_ns[i] > period_ns / 2)
			due_ns += late_ns[i];
	}
	return fwrite(late_ns, sizeof(*late_ns), steps, stdout) != steps;
}
