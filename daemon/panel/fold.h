/* The characters that stand in for those that the fonts do not have. */
#pragma once

#include <stdint.h>

#define FOLD_MAX 3

/* Returns how many stand in for the character: at least one, and never more than its bytes. */
unsigned fold(uint32_t character, uint32_t folded[FOLD_MAX]);
