/* The pins and readings of the HT16K33 model, for the model and for tests. */
#pragma once

#include "sim/model-i2c.h"

enum {
	HT_MODEL_SCL = MODEL_I2C_SCL,
	HT_MODEL_SDA = MODEL_I2C_SDA,
	HT_MODEL_INT,
	HT_MODEL_PIN_COUNT,
};

/* The points that the datasheet leaves open, as bits of model_options.readings. */
enum ht_reading {
	/* The sheet has a held key reported once. Drivers in use find it after every scan. */
	HT_KEY_REPORTED_ONCE = 1 << 0,
	/* Standby takes every command and data, where the sheet allows only 20 and 21. */
	HT_LAX_STANDBY = 1 << 1,
	/* Without power, the chip pulls its lines weakly low. */
	HT_CLAMPS_UNPOWERED = 1 << 2,
	/* After a read, a held key needs two scans to come back, not one. */
	HT_READ_RESTARTS_DEBOUNCE = 1 << 3,
	/* A key byte is cleared as it is read, and not only once all six have been. */
	HT_CLEARS_EACH_KEY_BYTE = 1 << 4,
	/* A display command starts a new bright phase, even if it changes nothing. */
	HT_COMMAND_RESTARTS_BLINK = 1 << 5,
};

extern const struct model_family ht16k33_model;
