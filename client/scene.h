/* All that the picture of a panel shows, and how it is learnt from the daemon. */
#pragma once

#include "client/call.h"
#include "client/state.h"

/* In the order of the codes, which is row by row. */
struct grid {
	unsigned count, rows, columns;
	struct place places[LEDKEY_MAX_LEDS];
};

struct scene {
	const char *panel;
	struct state state;
	struct grid keys;
	struct grid leds; /* the indicators that are not in the bar */
	bool gone;
	bool live;	   /* on a terminal: blinking shows, and a model can be worked */
	bool dark_phase;   /* of the blinking */
	unsigned cursor;   /* an index into keys */
	int64_t turned;	   /* steps so far */
	struct error note; /* the latest event or complaint */
};

/* Reads the properties, and where the keys and LEDs are. */
int scene_load(struct ledctl *ctl, struct scene *scene);

/* Whether the picture is of the model's own light, and the keyboard works the model. */
bool scene_shows_model(const struct scene *scene);

/* Whether the picture depends on dark_phase. */
bool scene_blinks(const struct scene *scene);

/* What is lit at this instant. */
uint8_t scene_segments(const struct scene *scene, unsigned position);
bool scene_led_is_lit(const struct scene *scene, const char *name);
