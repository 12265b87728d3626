/* The pins of the BC727x model, for the model and for tests. A CS that is unwired is grounded. */
#pragma once

#include "sim/model.h"

enum {
	BC_MODEL_CLK,
	BC_MODEL_MOSI,
	BC_MODEL_MISO,
	BC_MODEL_CS,
	BC_MODEL_KEY,
	BC_MODEL_PIN_COUNT,
};

extern const struct model_family bc727x_model;
