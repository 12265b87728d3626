/* Numbers and times as strings for a display of some width. */
#pragma once

#include <time.h>

#include "panel/text.h"

#define NUMBER_SIZE 40

/* The result takes at most `width` cells, and is all dashes if the value cannot. */
void format_number(char out[NUMBER_SIZE], double value, int decimals, unsigned width);
void format_hex(char out[NUMBER_SIZE], uint64_t value, unsigned width);

/* The local time. False, with an empty result, if that would be too long. */
bool format_time(char out[TEXT_SIZE], const char *format, time_t when);
/* The next time at which format_time() gives something else, or a day later at most. */
time_t format_next_change(const char *format, time_t when);
