/* What the parts of the MAX7219 model share: the chain and its wire, and each chip's registers. */
#pragma once

#include "model.h"

#define MAX_ADDRESS_COUNT 16

struct max_chip {
	uint16_t shifted;
	uint8_t registers[MAX_ADDRESS_COUNT]; /* by address, without the bits that do not matter */
	bool upset; /* a fault has struck since the host last set the scan limit */
};

struct max_chain {
	struct model model;
	bool is_7221, powered;
	unsigned length;
	struct max_chip chips[MAX_MODEL_LONGEST_CHAIN];

	bool level[MAX_MODEL_PIN_COUNT];
	/* Each pin's last edges. Its claim makes none that counts, so they start as MODEL_NEVER. */
	uint64_t rise_ns[MAX_MODEL_PIN_COUNT], fall_ns[MAX_MODEL_PIN_COUNT];
	bool driven[MAX_MODEL_PIN_COUNT]; /* the host has given the pin a level */

	/* How many more bits make a whole frame, since the last latch and since the last fault. */
	unsigned bits_due, bits_spoilt;
	unsigned lose_in, extra_in; /* the pulses up to and including the faulty one, or 0 */
};

/* registers.c */
void max_chip_reset(struct max_chain *chain, struct max_chip *chip);
void max_chip_scramble(struct max_chain *chain, struct max_chip *chip);
/* Acts on a word. The host answers for it only if it is `meant`, as the host sent it. */
void max_chip_take(struct max_chain *chain, struct max_chip *chip, uint16_t word, bool meant);
void max_chain_view(const struct model *model, struct model_view *view);
unsigned max_chain_registers(const struct model *model, uint8_t out[MODEL_MAX_REGISTERS]);
