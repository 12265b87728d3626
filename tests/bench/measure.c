/* Time, samples and failure, for all rows. */
#include <stdarg.h>
#include <stdio.h>

#include "bench.h"
#include "wire/clock.h"

void fail(const char *problem, ...)
{
	va_list arguments;

	fputs("bench: ", stderr);
	va_start(arguments, problem);
	vfprintf(stderr, problem, arguments);
	va_end(arguments);
	fputc('\n', stderr);
	exit(EXIT_FAILURE);
}

void time_sleep(uint64_t ns)
{
	struct timespec duration = timespec_from_ns(ns);

	nanosleep(&duration, NULL);
}

void samples_add(struct samples *samples, double value)
{
	require(samples->count < MAX_SAMPLES, "more than %d samples", MAX_SAMPLES);
	samples->values[samples->count++] = value;
}

static int compare(const void *left, const void *right)
{
	double a = *(const double *)left, b = *(const double *)right;

	return (a > b) - (a < b);
}

double samples_percentile(struct samples *samples, unsigned percent)
{
	require(samples->count > 0, "no samples");
	qsort(samples->values, samples->count, sizeof(samples->values[0]), compare);
	return samples->values[(samples->count * percent + 99) / 100 - 1];
}
