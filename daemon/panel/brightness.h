/* Between a percentage and a chip's steps. 100 is the chip's brightest, whatever duty that has. */
#pragma once

#include "chip/chip.h"

#define BRIGHTNESS_FULL 100

/* The step with the nearest duty, counted down from the brightest. 0 and 1 give the dimmest. */
uint8_t brightness_to_dimming(const struct chip_type *type, unsigned percent);
/* From 1 to 100. */
unsigned brightness_from_dimming(const struct chip_type *type, unsigned dimming);
