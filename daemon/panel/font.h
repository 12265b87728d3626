/* The built-in fonts, for seven segments and for fourteen. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "common/segments.h"

/* The segments of a folded character, in the order of the fourteen; those of '_' if it has none. */
uint16_t font_glyph(uint32_t character, bool fourteen);
