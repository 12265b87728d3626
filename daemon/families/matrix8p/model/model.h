/* The pins of the matrix8p model, for the model and for tests. */
#pragma once

#include "sim/model.h"

enum {
	MATRIX_MODEL_EN,
	MATRIX_MODEL_RA0,
	MATRIX_MODEL_RA1,
	MATRIX_MODEL_RA2,
	MATRIX_MODEL_COL0,
	MATRIX_MODEL_COL1,
	MATRIX_MODEL_COL2,
	MATRIX_MODEL_COL3,
	MATRIX_MODEL_PIN_COUNT,
};

extern const struct model_family matrix8p_model;
