#include "panel/text.h"

#include <string.h>

#include "common/macros.h"
#include "panel/font.h"

#define PAUSE_STEPS 3 /* extra, at the start, so that the first word can be read */
#define GAP_CELLS 3

void text_set(struct text *text, const struct settings *settings, const char *string,
	      bool has_colon_led)
{
	struct glyph glyphs[LEDKEY_MAX_TEXT_BYTES];
	unsigned count = glyphs_from_string(settings, string, glyphs);
	struct cell *last = NULL;

	strcpy(text->string, string);
	text->count = 0;
	for (unsigned i = 0; i < count; i++) {
		bool colon = glyphs[i].kind == GLYPH_COLON;
		bool dot = glyphs[i].kind == GLYPH_POINT || (colon && !has_colon_led);

		if (!last || !(dot || colon) || (dot && last->segments & SEGMENT_DOT)) {
			last = &text->cells[text->count++];
			*last = (struct cell){ glyphs[i].segments, false };
		}
		last->segments |= dot ? SEGMENT_DOT : 0;
		last->colon |= colon;
	}
}

uint64_t text_window(const struct text *text, unsigned width, uint64_t interval_ns, uint64_t now_ns,
		     struct cell *window)
{
	unsigned lap = text->count + GAP_CELLS, offset = 0;
	uint64_t next_ns = NEVER;

	if (text->count > width) {
		uint64_t steps = (now_ns - text->start_ns) / interval_ns;
		unsigned step = (unsigned)(steps % (lap + PAUSE_STEPS));
		unsigned pause_left = step < PAUSE_STEPS ? PAUSE_STEPS - step : 0;

		offset = step + pause_left - PAUSE_STEPS;
		next_ns = text->start_ns + (steps + pause_left + 1) * interval_ns;
	} else {
		lap = width;
	}

	for (unsigned i = 0; i < width; i++) {
		unsigned index = (offset + i) % lap;

		window[i] = index < text->count ? text->cells[index] : (struct cell){ 0 };
	}
	return next_ns;
}
