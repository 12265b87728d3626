/* What `identify` has found out, and the configuration that says so. */
#pragma once

#include "client/ledctl.h"
#include "common/segments.h"

#define UNSEEN (-1)

struct wiring {
	bool upside_down;
	/* The chip address at each position and the segment of each output, as seen; or UNSEEN. */
	int addresses[LEDKEY_MAX_DIGITS];
	int segments[SEGMENT_COUNT];

	unsigned key_count;
	struct {
		char key[NAME_SIZE], name[NAME_SIZE];
	} keys[LEDKEY_MAX_KEYS];
};

void wiring_init(struct wiring *wiring);

/* Names a key, or names it again. Refuses a name that the configuration would not take. */
int wiring_name_key(struct wiring *wiring, const char *key, const char *name, struct error *error);

void wiring_print(const struct wiring *wiring, const char *panel);
void wiring_print_json(const struct wiring *wiring, const char *panel);
