/* The pins and readings of the TM16xx model, for the model and for tests. */
#pragma once

#include "sim/model.h"

enum {
	TM_MODEL_CLK,
	TM_MODEL_DIO,
	TM_MODEL_PIN_COUNT,
};

/* The points that the datasheet leaves open, as bits of model_options.readings. */
enum tm_reading {
	TM_KEY_BITS_AT_RISE = 1 << 0, /* as the pin table has it; the figure has them at the fall */
	TM_KEY_READS_ONCE = 1 << 1,   /* a held key reads FF again, until another command comes */
	TM_NO_KEYS_WHILE_OFF = 1 << 2,	/* the keys are not scanned while the display is off */
	TM_READ_BLOCKS_WRITES = 1 << 3, /* after a key read, data is dropped until a 40 or 44 */
	TM_CLAMPS_UNPOWERED = 1 << 4,	/* without power, the chip pulls both lines weakly low */
};

extern const struct model_family tm16xx_model;
