/* A panel while its file is being read: the settings so far, and the sections that they are from.
 */
#pragma once

#include "config/syntax.h"

/* The sections that describe a panel in one file. Its board is one layer, and its own is on top. */
struct layer {
	const struct section *main;			    /* [panel] or [board] */
	const struct section *keys, *leds, *digits, *model; /* each may be NULL */
	struct report *report;
	bool is_board;
};

struct draft {
	struct settings *settings;
	struct layer own;
	bool chip_known; /* if not, the settings are a stand-in's, so that the rest is checked */
	unsigned pin_lines[PIN_MAX_COUNT]; /* where each pin is given; 0 if it is not */
};

/* Where the layer keeps a section of that kind, beside its main one. NULL for any other kind. */
const struct section **layer_slot(struct layer *layer, const char *kind);

/* Fills in the draft's settings from its board and its own sections. */
void draft_read(struct draft *draft, const char *config_path);
