/* The hand that works a simulated panel in `watch`, as the keyboard directs. It starts zeroed. */
#pragma once

#include "client/scene.h"

#define HAND_MAX_TAPS 64

struct hand {
	enum {
		INPUT_PLAIN,
		INPUT_ESCAPE,
		INPUT_SEQUENCE
	} input;
	bool holding[LEDKEY_MAX_LEDS]; /* by index into the scene's keys */

	/* Taps wait their turn, since typing is faster than a chip's scan. */
	unsigned taps[HAND_MAX_TAPS], tap_count;
	enum {
		TAP_IDLE,
		TAP_DOWN,
		TAP_UP
	} phase;
	uint64_t phase_start;
};

/* Acts on one byte from the keyboard. */
int hand_type(struct ledctl *ctl, struct hand *hand, struct scene *scene, char byte);

/* Carries the taps on, and brings *deadline forward to when it must be called again. */
int hand_advance(struct ledctl *ctl, struct hand *hand, const struct scene *scene,
		 uint64_t *deadline);

/* Releases every key that it holds. */
void hand_let_go(struct ledctl *ctl, const struct hand *hand, const struct scene *scene);
