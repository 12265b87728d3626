#include "wire/trace.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>

/* sigrok turns each tick into a sample, so a finer one makes long traces slow to open. */
#define TICK_NS 100
/* Decoders need to see the last edge followed by something. */
#define TAIL_TICKS 1000

struct trace {
	FILE *file;
	unsigned pins, known, levels; /* a bit per role */
	uint64_t start_ns;
	uint64_t tick; /* the last one written */
};

static char identifier(unsigned role)
{
	return (char)('a' + role);
}

int trace_open(struct trace **result, const char *path, const struct pin *pins, uint64_t start_ns)
{
	struct trace *trace = calloc(1, sizeof(*trace));

	if (!trace)
		return -ENOMEM;
	trace->file = fopen(path, "we");
	if (!trace->file) {
		int r = -errno;

		free(trace);
		return r;
	}
	trace->start_ns = start_ns;

	fprintf(trace->file, "$timescale %d ns $end\n$scope module ledkey $end\n", TICK_NS);
	for (unsigned role = 0; role < PIN_MAX_COUNT; role++) {
		if (!pins[role].wired)
			continue;
		trace->pins |= 1U << role;
		fprintf(trace->file, "$var wire 1 %c %s $end\n", identifier(role), pins[role].role);
	}
	fputs("$upscope $end\n$enddefinitions $end\n#0\n", trace->file);
	*result = trace;
	return 0;
}

void trace_record(struct trace *trace, unsigned role, bool level, uint64_t time_ns)
{
	unsigned bit = 1U << role;
	uint64_t tick = time_ns > trace->start_ns ? (time_ns - trace->start_ns) / TICK_NS : 0;

	if (!(trace->pins & bit) || ((trace->known & bit) && !!(trace->levels & bit) == level))
		return;

	/* A wire's first level is no edge, so it does not move the time on: it joins #0. */
	if ((trace->known & bit) && tick > trace->tick) {
		trace->tick = tick;
		fprintf(trace->file, "#%" PRIu64 "\n", tick);
	}
	trace->known |= bit;
	trace->levels = level ? trace->levels | bit : trace->levels & ~bit;
	fprintf(trace->file, "%d%c\n", level, identifier(role));
}

int trace_close(struct trace *trace)
{
	int r;

	fprintf(trace->file, "#%" PRIu64 "\n", trace->tick + TAIL_TICKS);
	r = ferror(trace->file) ? -EIO : 0;
	if (fclose(trace->file) != 0)
		r = -errno;
	free(trace);
	return r;
}
