/* Runs the groups of rows that the arguments name, or all of them. */
#include <stdio.h>
#include <string.h>

#include "bench.h"

static const struct group {
	const char *name;
	void (*run)(void);
	const char *help;
} groups[] = {
	{ "latency", bench_latency, "ShowText until Sync returns, against LCDd" },
	{ "wire", bench_wire, "wire time of a whole frame, against the intended times" },
	{ "bits", bench_bits, "bits sent, against the fewest possible" },
	{ "keys", bench_keys, "KEY edge to KeyChanged on a quiet bus" },
	{ "flood", bench_flood, "the same during a flood of updates" },
	{ "calls", bench_calls, "ShowText calls a second, against an empty method" },
	{ "ledctl", bench_ledctl, "a whole ledctl process, against busctl" },
	{ "idle", bench_idle, "idle wake-ups, against LCDd" },
	{ "memory", bench_memory, "resident memory, against a bare service" },
	{ "matrix", bench_matrix, "CPU time of the matrix8p scan, against a bare timer loop" },
	{ "jitter", bench_jitter, "lateness of the scan's steps, idle and loaded" },
	{ "panels", bench_panels, "memory and idle CPU time of 1, 4 and 40 panels" },
	{ "pi-zero", bench_pi_zero, "frames and the scan with a Pi Zero's GPIO costs, modelled" },
};

static const struct group *group_find(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(groups); i++)
		if (strcmp(groups[i].name, name) == 0)
			return &groups[i];
	return NULL;
}

static void print_usage(FILE *out)
{
	fputs("Usage: tools/bench [ROWS]...\n"
	      "Measure ledkey beside its baselines. All rows together take about two minutes.\n\n",
	      out);
	for (size_t i = 0; i < ARRAY_SIZE(groups); i++)
		fprintf(out, "  %-9s%s\n", groups[i].name, groups[i].help);
}

int main(int argc, char **argv)
{
	for (int i = 1; i < argc; i++) {
		if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0) {
			print_usage(stdout);
			return 0;
		}
		if (!group_find(argv[i])) {
			fprintf(stderr, "bench: there are no rows named '%s'\n", argv[i]);
			print_usage(stderr);
			return 2;
		}
	}

	table_begin();
	for (int i = 1; i < argc; i++)
		group_find(argv[i])->run();
	for (size_t i = 0; argc == 1 && i < ARRAY_SIZE(groups); i++)
		groups[i].run();
	return 0;
}
