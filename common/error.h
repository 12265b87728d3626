/* A message for people that travels beside a negative errno. */
#pragma once

#include "common/macros.h"

struct error {
	char text[400];
};

/*
 * Formats the message and returns `code`. The result is valid UTF-8 without control characters
 * whatever went in, so it is safe for a terminal, the journal and D-Bus.
 */
PRINTF(3) int error_set(struct error *error, int code, const char *format, ...);
