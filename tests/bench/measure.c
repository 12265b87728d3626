/* Time, samples and failure, for all rows. */
#include <spawn.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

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

/* Not by fork(), which would add a cost of this process's to both sides. */
double time_process(const char *const *argv)
{
	uint64_t start_ns = clock_read(CLOCK_MONOTONIC);
	int status = -1;
	pid_t pid;

	require(posix_spawnp(&pid, argv[0], NULL, NULL, (char *const *)argv, environ) == 0,
		"cannot run %s", argv[0]);
	waitpid(pid, &status, 0);
	require(status == 0, "%s failed", argv[0]);
	return (double)(clock_read(CLOCK_MONOTONIC) - start_ns);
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

static double percentile(const double *values, size_t count, unsigned percent)
{
	static double sorted[MAX_SAMPLES];

	require(count > 0, "too few samples");
	memcpy(sorted, values, count * sizeof(*values));
	qsort(sorted, count, sizeof(*sorted), compare);
	return sorted[(count * percent + 99) / 100 - 1];
}

double samples_percentile(const struct samples *samples, unsigned percent)
{
	return percentile(samples->values, samples->count, percent);
}

static double round_percentile(const struct samples *samples, unsigned round, unsigned percent)
{
	size_t first = samples->count * round / ROUNDS, end = samples->count * (round + 1) / ROUNDS;

	return percentile(samples->values + first, end - first, percent);
}

struct row samples_compare(struct row row, const struct samples *figures,
			   const struct samples *baselines, unsigned percent)
{
	row.figure = samples_percentile(figures, percent);
	row.baseline = samples_percentile(baselines, percent);
	row.low = row.high = row.figure / row.baseline;
	for (unsigned round = 0; round < ROUNDS; round++) {
		double ratio = round_percentile(figures, round, percent) /
			       round_percentile(baselines, round, percent);

		row.low = MIN(row.low, ratio);
		row.high = MAX(row.high, ratio);
	}
	return row;
}
