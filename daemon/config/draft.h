/* A panel while its file is being read: the settings so far, and the sections that they are from.
 */
#pragma once

#include "config/syntax.h"

struct draft {
	struct settings *settings;
	const struct section *panel, *keys, *leds, *model;
	bool chip_known; /* if not, the settings are a stand-in's, so that the rest is checked */
};
