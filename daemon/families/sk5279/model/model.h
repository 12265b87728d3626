/* The pins and readings of the SK5279 model, for the model and for tests. */
#pragma once

#include "sim/model.h"

enum {
	SK_MODEL_CLK,
	SK_MODEL_CS,
	SK_MODEL_DIO,
	SK_MODEL_KEY,
	SK_MODEL_RESET,
	SK_MODEL_PIN_COUNT,
};

/* The points that the datasheets leave open, as bits of model_options.readings. */
enum sk_reading {
	SK_RESET_RESCANS = 1 << 0,	/* the reset command forgets a held key, as power-up does */
	SK_LEAKS_UNPOWERED = 1 << 1,	/* without power, the chip pulls DIO and KEY weakly low */
	SK_FAST_CRYSTAL = 1 << 2,	/* a ZLG7289 runs at 16 MHz, not at its slowest, 4 MHz */
	SK_KEY_CLEARS_ON_READ = 1 << 3, /* an SK5279A's KEY falls at the read, not on release */
	SK_CODE_READS_ONCE = 1 << 4,	/* an SK5279A gives FF at the second read of a held key */
	SK_TEST_LATCHES = 1 << 5,	/* only a reset ends test mode; writes do not */
};

extern const struct model_family sk5279_model;
