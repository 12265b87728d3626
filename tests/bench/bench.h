/* The benchmark's groups of rows, and the table that they print. docs/performance.md has the
 * method. */
#pragma once

#include <stdbool.h>

#include "common/macros.h"

#define MAX_SAMPLES 8192

struct samples {
	size_t count;
	double values[MAX_SAMPLES];
};

enum unit {
	UNIT_NS,
	UNIT_BITS,
	UNIT_CALLS,
	UNIT_PER_SECOND,
	UNIT_KIB,
	UNIT_SHARE, /* of one core */
};

enum goal {
	GOAL_NONE,
	GOAL_RATIO_AT_MOST,
	GOAL_RATIO_AT_LEAST,
	GOAL_TIMES_LESS,
	GOAL_AT_MOST, /* the figure itself, in its unit */
};

struct row {
	enum unit unit;
	double figure;
	double baseline;     /* 0 if there is none */
	const char *against; /* what the baseline is */
	enum goal goal;
	double target;
};

void table_begin(void);
PRINTF(2) void table_add(struct row row, const char *what, ...);

void samples_add(struct samples *samples, double value);
/* By nearest rank. It sorts the samples. */
double samples_percentile(struct samples *samples, unsigned percent);

/* A figure from a run that went wrong is worth nothing, so this ends the benchmark. */
PRINTF(1) _Noreturn void fail(const char *problem, ...);
#define require(condition, ...) ((condition) ? (void)0 : fail(__VA_ARGS__))

void time_sleep(uint64_t ns);

void bench_latency(void);
void bench_wire(void);
void bench_bits(void);
void bench_keys(void);
void bench_flood(void);
void bench_calls(void);
void bench_ledctl(void);
void bench_idle(void);
void bench_memory(void);
void bench_matrix(void);
void bench_jitter(void);
void bench_panels(void);
void bench_pi_zero(void);
