/* The segments of a digit, by bit: a (the top) clockwise to f, g (the middle), and the dot. */
#pragma once

#define SEGMENT_DP 7
#define SEGMENT_COUNT 8

/* "a" to "g" and "dp", and then NULL. */
extern const char *const segment_names[SEGMENT_COUNT + 1];

/* Returns the segment that takes this one's place when the digit is turned upside down. */
unsigned segment_upside_down(unsigned segment);
