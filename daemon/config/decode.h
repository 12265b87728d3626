/* From the bytes that an editor saved to one string of UTF-8 lines. */
#pragma once

#include "config/report.h"

/*
 * Converts UTF-16 and UTF-32, and ends every line with \n. Anything else passes byte for byte, as
 * a comment may be in any code page. Returns text to be freed, or NULL with the cause reported.
 */
char *decode(const uint8_t *bytes, size_t size, struct report *report);

/*
 * The same for a file, which may be a pipe. Returns a negative errno, and reports nothing, if it
 * cannot be read or is too big; otherwise 0, with *text as decode() gives it.
 */
int decode_file(const char *path, char **text, struct report *report);
