/* The chips as their datasheets describe them, so that a test can run on each with a feature. */
#pragma once

#include "tests/bus/fixture.h"

enum family {
	BC727X,
	SK5279,
	MATRIX,
	TM16XX,
	MAX7219,
	TM1650,
	HT16K33,
};

struct chip {
	const char *name;
	enum family family;
	unsigned digits, leds, keys, key_columns;
	unsigned wide_grids; /* if its digits are 16 outputs apart, how many it can have */
	bool sibling;	     /* much like another row, so most tests leave it out */
};

enum feature {
	ANY_CHIP,
	WITH_DIGITS,
	WITH_KEYS,
	SIBLINGS_TOO,
};

extern const struct chip chips[];

/* Adds a test once for each chip with the feature, which it finds as chips[_i]. */
void add_chip_test(TCase *tcase, const TTest *test, enum feature feature);

/* Starts a panel with the chip's name and all of its digits. */
void simulate_chip(const struct chip *chip);
/* Starts a simulated panel "front" with four digits, if any, and more lines of configuration. */
void start_chip(const struct chip *chip, const char *more);
/* Whether address 0 is the rightmost digit. */
bool is_right_to_left(const struct chip *chip);
/* The bytes of Simulator.Lit: these, then zeros. */
const char *lit_bytes(const struct chip *chip, const char *first);
/* Waits until the model lights these four segment bytes, from the left, and nothing else. */
void await_lit(const struct chip *chip, const char *segments);
/* Syncs, and expects the same of the daemon's account and of the model, with no violation. */
void expect_shown(const struct chip *chip, const char *segments);
