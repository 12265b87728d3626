/* The model under test, and its bytes as text that a test can compare. */
#pragma once

#include <stdio.h>

#include "sim/model.h"

static struct model *model;

static inline const char *hex(const uint8_t *bytes, unsigned size)
{
	static char text[3 * MODEL_MAX_REGISTERS + 1];

	for (size_t i = 0; i < size; i++)
		sprintf(text + 3 * i, " %02X", bytes[i]);
	return text + 1;
}

static inline const char *registers(void)
{
	uint8_t bytes[MODEL_MAX_REGISTERS];

	return hex(bytes, model->family->registers(model, bytes));
}
