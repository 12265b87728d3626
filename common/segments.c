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
