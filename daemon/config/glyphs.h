/* [glyphs]: characters of the user's own design. */
#pragma once

#include <stdio.h>

#include "config/draft.h"

/* Adds the layer's glyphs, if it has any, to those of the layer below. */
void glyphs_read(const struct layer *layer, struct settings *settings);
void glyphs_print(const struct settings *settings, FILE *out);
