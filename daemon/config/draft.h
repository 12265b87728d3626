/* A panel while its file is being read: the settings so far, and the sections they come from. */
#pragma once

#include "config/syntax.h"

/* The sections that describe a panel in one file. Its board is one layer, and its own is on top. */
struct layer {
	const struct section *main;				     /* [panel] or [board] */
	const struct section *keys, *leds, *digits, *glyphs, *model; /* each may be NULL */
	struct report *report;
	bool is_board;
};

struct draft {
	struct settings *settings;
	struct layer own;
	bool chip_known; /* if not, the settings are a stand-in's, so that the rest is checked */
	bool board_has_errors;
	unsigned pin_lines[PIN_MAX_COUNT]; /* where each pin is given; 0 if it is not */
};

/* Where the layer keeps a section of that kind, beside its main one. NULL for any other kind. */
const struct section **layer_slot(struct layer *layer, const char *kind);

/*
 * Fills in the draft's settings from its board and its own sections. The draft is in an array that
 * starts at `first`, and those before it have been read.
 */
void draft_read(struct draft *draft, const struct draft *first, const char *config_path);
