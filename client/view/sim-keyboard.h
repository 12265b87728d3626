/* Turns what is typed in `watch` into presses and turns on a simulated panel. It starts zeroed. */
#pragma once

#include "client/view/panel-view.h"

#define SIM_KEYBOARD_MAX_TAPS 64

struct sim_keyboard {
	enum {
		INPUT_PLAIN,
		INPUT_ESCAPE,
		INPUT_SEQUENCE
	} input;
	bool holding[LEDKEY_MAX_LEDS]; /* by index into the view's keys */

	/* Taps wait their turn, since typing is faster than a chip's scan. */
	unsigned taps[SIM_KEYBOARD_MAX_TAPS], tap_count;
	enum {
		TAP_IDLE,
		TAP_DOWN,
		TAP_UP
	} phase;
	uint64_t phase_start;
};

/* Acts on one byte from the keyboard. */
int sim_keyboard_type(struct ledctl *ctl, struct sim_keyboard *keyboard, struct panel_view *view,
		      char byte);

/* Presses or releases the key of the oldest tap, and lowers *deadline to when more is due. */
int sim_keyboard_advance(struct ledctl *ctl, struct sim_keyboard *keyboard,
			 const struct panel_view *view, uint64_t *deadline);

/* Releases every simulated key that is still down. */
void sim_keyboard_release_all(struct ledctl *ctl, const struct sim_keyboard *keyboard,
			      const struct panel_view *view);
