/* The fewest bits that take a chip's digits from one frame to another, by exhaustive search. */
#pragma once

#include <stdint.h>

enum command_set {
	COMMANDS_BC727X, /* write a digit, write all digits */
	COMMANDS_SK5279, /* write a digit, shift or rotate either way */
};

struct fewest;

struct fewest *fewest_new(enum command_set commands, unsigned digits);
void fewest_free(struct fewest *search);

/* The frames are segment bytes by chip address. */
unsigned fewest_bits(const struct fewest *search, const uint8_t *from, const uint8_t *to);
