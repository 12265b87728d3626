/* The segments of a digit, by bit: a (the top) clockwise to f, g (the middle), and the dot. */
#pragma once

#include <stdint.h>

#define SEGMENT_DP 7
#define SEGMENT_COUNT 8

/* "a" to "g" and "dp", and then NULL. */
extern const char *const segment_names[SEGMENT_COUNT + 1];

/* Returns the segment that takes this one's place when the digit is turned upside down. */
unsigned segment_upside_down(unsigned segment);

/*
 * Fourteen segments, in the bit order of linux/map_to_14segment.h: a to f, the two halves of g, the
 * upper diagonal, vertical and diagonal (h, i, j), the lower ones (k, l, m), and then the dot.
 */
#define SEGMENT14_G1 6
#define SEGMENT14_G2 7
#define SEGMENT14_DP 14
#define SEGMENT14_COUNT 15

extern const char *const segment14_names[SEGMENT14_COUNT + 1];

unsigned segment14_upside_down(unsigned segment);

/* Between a segment byte and the fourteen. The byte's g is both middle bars, or either of them. */
uint16_t segments_widen(uint8_t segments);
uint8_t segments_narrow(uint16_t segments);
