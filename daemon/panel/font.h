/* Characters on seven segments. */
#pragma once

#include <stdint.h>

#include "common/segments.h"

#define SEGMENT_DOT (1U << SEGMENT14_DP)

/* The ASCII character that stands in for another, or the character itself. 0: it takes no room. */
uint32_t font_fold(uint32_t character);
/* The segments for a folded character; those of '_' if it has none. */
uint8_t font_glyph(uint32_t character);
