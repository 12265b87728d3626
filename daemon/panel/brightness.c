#include "panel/brightness.h"

uint8_t brightness_to_dimming(const struct chip_type *type, unsigned percent)
{
	unsigned steps = type->brightness_steps, step = 0;

	if (steps == 0)
		return 0;
	/* Go up while the wanted duty lies beyond the middle between this step and the next. */
	while (percent > 1 && step + 1 < steps &&
	       2 * percent * type->duties[steps - 1] >
		       BRIGHTNESS_FULL * (unsigned)(type->duties[step] + type->duties[step + 1]))
		step++;
	return (uint8_t)(steps - 1 - step);
}

unsigned brightness_from_dimming(const struct chip_type *type, unsigned dimming)
{
	unsigned steps = type->brightness_steps, full, percent;

	if (dimming >= steps)
		return BRIGHTNESS_FULL;
	full = type->duties[steps - 1];
	percent = (BRIGHTNESS_FULL * type->duties[steps - 1 - dimming] + full / 2) / full;
	return MAX(percent, 1U);
}
