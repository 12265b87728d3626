/* Between positions as a person reads them and the chip's LEDs, for a board as it is wired. */
#pragma once

#include "chip/frame.h"
#include "panel/settings.h"

/* Masks have a bit per LED code, like the arrays of a frame. */
struct layout {
	unsigned digits;
	int16_t led[LEDKEY_MAX_DIGITS][8];   /* by position and segment; -1 where there is none */
	uint8_t all[FRAME_ADDRESSES];	     /* every LED */
	uint8_t indicators[FRAME_ADDRESSES]; /* those that stand for themselves */
	uint8_t digit_leds[FRAME_ADDRESSES]; /* those that text may touch */
	int colon;			     /* the LED named so, or -1 */
};

void layout_init(struct layout *layout, const struct settings *settings);

/* A position's segment byte. */
uint8_t layout_read(const struct layout *layout, const uint8_t *leds, unsigned position);
/* A segment byte for each position. */
void layout_read_all(const struct layout *layout, const uint8_t *leds, uint8_t *segments);
/* Sets a position's segments, except those that are indicators. */
void layout_write(const struct layout *layout, uint8_t *leds, unsigned position, uint8_t segments);
