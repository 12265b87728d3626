/* The [digits] section: any output for any segment, for wiring that the two orders cannot say. */
#pragma once

#include "config/syntax.h"

void digit_map_read(const struct section *section, struct settings *settings,
		    struct report *report);
void digit_map_print(const struct settings *settings, FILE *out);
