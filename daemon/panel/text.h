/* Text as a row of cells, and the part of it that shows at a given time. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "panel/glyphs.h"

#define TEXT_SIZE (LEDKEY_MAX_TEXT_BYTES + 1)

struct cell {
	uint16_t segments; /* in the order of the fourteen */
	bool colon; /* a ':' follows; it is in `segments` as a dot unless there is a colon LED */
};

struct text {
	char string[TEXT_SIZE];
	unsigned count;
	struct cell cells[LEDKEY_MAX_TEXT_BYTES];
	uint64_t start_ns; /* of the scroll */
};

/* The string must fit. It leaves start_ns alone. */
void text_set(struct text *text, const struct settings *settings, const char *string,
	      bool has_colon_led);

/* Fills `window` with `width` cells. Returns when they next change, or NEVER. */
uint64_t text_window(const struct text *text, unsigned width, uint64_t interval_ns, uint64_t now_ns,
		     struct cell *window);
