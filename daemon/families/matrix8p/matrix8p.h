/*
 * The MatrixKbLED_8p module. Codes 0 to 15 are the grid, four to a row. Codes from 16 are the side
 * keys and the bar, one to a line: COL0 to COL3, RA0 to RA2, EN.
 */
#pragma once

#include "chip/driver.h"

#define MATRIX_SIZE 4
#define MATRIX_LONG_SCAN 10
#define MATRIX_CHA 20
#define MATRIX_CHB 21

extern const struct chip_family matrix8p_family;

/* Of the first `count` codes, those left by the masks. A masked column takes its side code too. */
uint32_t matrix8p_mask(unsigned rows, unsigned columns, unsigned count);
