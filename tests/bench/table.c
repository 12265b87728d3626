/* The output: the machine, then a Markdown table that also lines up in a terminal. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "bench.h"

#define CELL_SIZE 96
#define LINE_FORMAT "| %-54s | %11s | %-44s | %7s | %-18s | %-7s | %-7s |\n"

static bool only_summary;

/* x86 kernels name the processor, and a Raspberry Pi's names the board. */
static void print_processor(void)
{
	FILE *file = fopen("/proc/cpuinfo", "re");
	char line[256], name[128] = "unnamed processor";

	while (file && fgets(line, sizeof(line), file))
		if (sscanf(line, "model name : %127[^\n]", name) != 1)
			sscanf(line, "Model : %127[^\n]", name);
	if (file)
		fclose(file);
	fputs(name, stdout);
}

void table_begin(bool summary_only)
{
	struct utsname system;
	double load = 0;

	only_summary = summary_only;
	uname(&system);
	getloadavg(&load, 1);
	print_processor();
	printf(", %ld cores, %s, Linux %s, compiler %s; load average %.1f at the start.\n\n",
	       sysconf(_SC_NPROCESSORS_ONLN), system.machine, system.release, __VERSION__, load);
	printf(LINE_FORMAT, "what", "figure", "baseline", "ratio", "spread", "target", "result");
	printf(LINE_FORMAT, "---", "---:", "---", "---:", "---", "---", "---");
	fflush(stdout);
}

/* For three significant digits, without an exponent. */
static int decimals(double value)
{
	return value >= 100 ? 0 : value >= 10 ? 1 : value >= 1 ? 2 : 3;
}

static void format_amount(char *cell, double value, enum unit unit)
{
	static const struct scale {
		double divisor;
		const char *name;
	} milliseconds = { MSEC, "ms" }, scales[] = {
		[UNIT_NS] = { USEC, "us" },    [UNIT_BITS] = { 1, "bits" },
		[UNIT_CALLS] = { 1, "calls" }, [UNIT_PER_SECOND] = { 1, "/s" },
		[UNIT_KIB] = { 1, "KiB" },     [UNIT_SHARE] = { 0.01, "%" },
		[UNIT_COUNT] = { 1, "" },
	};
	const struct scale *scale =
		unit == UNIT_NS && value >= MSEC ? &milliseconds : &scales[unit];

	value /= scale->divisor;
	snprintf(cell, CELL_SIZE, "%.*f%s%s",
		 unit == UNIT_BITS || unit == UNIT_COUNT ? 0 : decimals(value), value,
		 *scale->name ? " " : "", scale->name);
}

static void format_ratio(char *cell, const struct row *row, double ratio)
{
	if (row->goal == GOAL_TIMES_LESS && ratio > 0)
		snprintf(cell, CELL_SIZE, "1/%.1f", 1 / ratio);
	else
		snprintf(cell, CELL_SIZE, "%.*f", decimals(ratio), ratio);
}

static void format_target(char *cell, const struct row *row)
{
	static const char *const signs[] = {
		[GOAL_RATIO_AT_MOST] = "<= ",
		[GOAL_RATIO_AT_LEAST] = ">= ",
		[GOAL_TIMES_LESS] = "<= 1/",
	};

	snprintf(cell, CELL_SIZE, "%s%g", signs[row->goal], row->target);
}

static bool meets_target(const struct row *row, double ratio)
{
	if (row->goal == GOAL_RATIO_AT_LEAST)
		return ratio >= row->target;
	return ratio <= (row->goal == GOAL_TIMES_LESS ? 1 / row->target : row->target);
}

static const char *verdict(const struct row *row)
{
	double ratio = row->figure / row->baseline;

	if (row->high > 0 && meets_target(row, row->low) != meets_target(row, row->high))
		return "unclear";
	return meets_target(row, ratio) ? "met" : "missed";
}

void table_add(struct row row, const char *what, ...)
{
	char name[CELL_SIZE], figure[CELL_SIZE], amount[CELL_SIZE], low[CELL_SIZE], high[CELL_SIZE];
	char baseline[2 * CELL_SIZE] = "", ratio[CELL_SIZE] = "", spread[3 * CELL_SIZE] = "";
	char target[CELL_SIZE] = "";
	va_list arguments;

	if (only_summary && !row.in_summary)
		return;
	va_start(arguments, what);
	vsnprintf(name, sizeof(name), what, arguments);
	va_end(arguments);
	format_amount(figure, row.figure, row.unit);

	if (row.baseline > 0) {
		format_amount(amount, row.baseline, row.unit);
		snprintf(baseline, sizeof(baseline), "%s, %s", amount, row.against);
		format_ratio(ratio, &row, row.figure / row.baseline);
		format_ratio(low, &row, row.low);
		format_ratio(high, &row, row.high);
		snprintf(spread, sizeof(spread), "%s to %s", low, high);
	}
	if (row.target > 0)
		format_target(target, &row);
	printf(LINE_FORMAT, name, figure, baseline, ratio, row.high > 0 ? spread : "", target,
	       *target ? verdict(&row) : "");
	fflush(stdout);
}
