#include "common/segments.h"

#include <stddef.h>

/* Segments a to f form the digit's rim. */
#define RIM_SEGMENTS 6

const char *const segment_names[SEGMENT_COUNT + 1] = {
	"a", "b", "c", "d", "e", "f", "g", "dp", NULL,
};

unsigned segment_upside_down(unsigned segment)
{
	return segment < RIM_SEGMENTS ? (segment + RIM_SEGMENTS / 2) % RIM_SEGMENTS : segment;
}

const char *const segment14_names[SEGMENT14_COUNT + 1] = {
	"a", "b", "c", "d", "e", "f", "g1", "g2", "h", "i", "j", "k", "l", "m", "dp",
};

unsigned segment14_upside_down(unsigned segment)
{
	if (segment < SEGMENT14_G1)
		return segment_upside_down(segment);
	if (segment <= SEGMENT14_G2)
		return SEGMENT14_G1 + SEGMENT14_G2 - segment;
	/* h changes places with m, i with l, and j with k. */
	return segment < SEGMENT14_DP ? SEGMENT14_G2 + SEGMENT14_DP - segment : segment;
}

uint16_t segments_widen(uint8_t segments)
{
	return (uint16_t)((segments & 0x7F) | (segments & 0x40) << 1 | (segments & 0x80) << 7);
}

uint8_t segments_narrow(uint16_t segments)
{
	return (uint8_t)((segments & 0x7F) | (segments >> 1 & 0x40) | (segments >> 7 & 0x80));
}
