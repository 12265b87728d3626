/* The pins and readings of the MAX7219 model, for the model and for tests. */
#pragma once

#include "sim/model.h"

#define MAX_MODEL_LONGEST_CHAIN 8

enum {
	MAX_MODEL_CLK,
	MAX_MODEL_MOSI,
	MAX_MODEL_CS, /* LOAD on the MAX7219 */
	MAX_MODEL_PIN_COUNT,
};

/* The points that the datasheet leaves open, as bits of model_options.readings. */
enum max_reading {
	MAX_RANDOM_AT_POWER_UP = 1 << 0, /* the control registers too, as on some counterfeits */
};

extern const struct model_family max7219_model;

/*
 * The fault for which these chips are known: noise makes one chip take a word that nobody sent.
 * 0x0F01 is test mode, 0x0C00 is shutdown and 0x0A0n is a brightness. Chip 0 is the nearest.
 */
void max7219_model_stray_word(struct model *model, unsigned chip, uint16_t word);
