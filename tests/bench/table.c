/* The output: the machine, then a Markdown table that also lines up in a terminal. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "bench.h"

#define CELL_SIZE 96
#define LINE_FORMAT "| %-54s | %11s | %-43s | %6s | %-10s | %-6s |\n"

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

void table_begin(void)
{
	struct utsname system;
	double load = 0;

	uname(&system);
	getloadavg(&load, 1);
	print_processor();
	printf(", %ld cores, %s, Linux %s, compiler %s; load average %.1f at the start.\n\n",
	       sysconf(_SC_NPROCESSORS_ONLN), system.machine, system.release, __VERSION__, load);
	printf(LINE_FORMAT, "what", "figure", "baseline", "ratio", "target", "result");
	printf(LINE_FORMAT, "---", "---:", "---", "---:", "---", "---");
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
	};
	const struct scale *scale =
		unit == UNIT_NS && value >= MSEC ? &milliseconds : &scales[unit];

	value /= scale->divisor;
	snprintf(cell, CELL_SIZE, "%.*f %s", unit == UNIT_BITS ? 0 : decimals(value), value,
		 scale->name);
}

/* Words the target, and returns whether it is met. */
static bool judge(const struct row *row, char *cell)
{
	char amount[CELL_SIZE];

	switch (row->goal) {
	case GOAL_RATIO_AT_MOST:
		snprintf(cell, CELL_SIZE, "<= %g", row->target);
		return row->figure <= row->baseline * row->target;
	case GOAL_RATIO_AT_LEAST:
		snprintf(cell, CELL_SIZE, ">= %g", row->target);
		return row->figure >= row->baseline * row->target;
	case GOAL_TIMES_LESS:
		snprintf(cell, CELL_SIZE, "<= 1/%g", row->target);
		return row->figure * row->target <= row->baseline;
	case GOAL_AT_MOST:
		format_amount(amount, row->target, row->unit);
		snprintf(cell, CELL_SIZE, "<= %.32s", amount);
		return row->figure <= row->target;
	default:
		return false;
	}
}

void table_add(struct row row, const char *what, ...)
{
	char name[CELL_SIZE], figure[CELL_SIZE], amount[CELL_SIZE];
	char baseline[2 * CELL_SIZE] = "", ratio[CELL_SIZE] = "", target[CELL_SIZE] = "";
	const char *result = judge(&row, target) ? "met" : "missed";
	va_list arguments;

	va_start(arguments, what);
	vsnprintf(name, sizeof(name), what, arguments);
	va_end(arguments);
	format_amount(figure, row.figure, row.unit);

	if (row.baseline > 0) {
		format_amount(amount, row.baseline, row.unit);
		snprintf(baseline, sizeof(baseline), "%s, %s", amount, row.against);
		if (row.goal == GOAL_TIMES_LESS && row.figure > 0)
			snprintf(ratio, sizeof(ratio), "1/%.1f", row.baseline / row.figure);
		else
			snprintf(ratio, sizeof(ratio), "%.*f", decimals(row.figure / row.baseline),
				 row.figure / row.baseline);
	}
	printf(LINE_FORMAT, name, figure, baseline, ratio, target, *target ? result : "");
	fflush(stdout);
}
