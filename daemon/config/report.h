/* Gathers the errors of one file, which the passes find out of order, and tells them by line. */
#pragma once

#include "config/config.h"

#define REPORT_MAX_ERRORS 100

struct report {
	const char *file;
	bool of_board; /* the file describes a board, so advice names [board] and not [panel] */
	config_reporter *reporter; /* NULL: the errors are only counted */
	void *context;

	unsigned count;
	unsigned kept;
	struct complaint *complaints; /* the earliest in the file; allocated at the first */
};

/* Line 0 stands for the file as a whole. */
PRINTF(3) void report_error(struct report *report, unsigned line, const char *format, ...);

/* Hands the errors to the reporter. Returns -EINVAL if there were any. */
int report_finish(struct report *report);
