/* Cuts a stream into lines, in fixed memory and without ever waiting for the rest of one. */
#pragma once

#include <stdbool.h>

#include "common/error.h"
#include "proto/ledkey.h"

/* Starts zeroed. */
struct lines {
	char input[4096];
	size_t taken, filled;
	bool ended;
	bool after_return; /* the last line ended in a CR, and nothing else has come since */

	char line[LEDKEY_MAX_TEXT_BYTES + 1];
	size_t length;	      /* so far; it stops when the buffer is full */
	unsigned long number; /* of the last line taken, from 1 */
};

/* Reads once from a descriptor that is ready. Call it only after lines_take() has returned 0. */
int lines_fill(struct lines *lines, int fd, struct error *error);

/*
 * Returns 1 with a line in `line`, without its LF, CR or CRLF, or 0 if no whole one is left. Fails
 * for a line that is too long or is not UTF-8 text; the next one can then be taken.
 */
int lines_take(struct lines *lines, struct error *error);
