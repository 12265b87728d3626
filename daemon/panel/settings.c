#include "panel/settings.h"

#include <stdio.h>
#include <string.h>

#include "common/segments.h"

#define DEFAULT_SCROLL_INTERVAL_NS (300 * MSEC)
#define DEFAULT_HOLD_NS SEC
#define DEFAULT_BOUNCE_NS (2 * MSEC)

void settings_init(struct settings *settings, const char *name, const struct chip_type *type)
{
	memset(settings, 0, sizeof(*settings));
	snprintf(settings->name, sizeof(settings->name), "%s", name);
	chip_config_init(&settings->chip, type);
	settings->corner.oscillator_percent = 100;
	settings->corner.bounce_ns = DEFAULT_BOUNCE_NS;
	settings->realtime = REALTIME_AUTO;

	settings_fit_digits(settings, type->digits, false);
	for (uint8_t output = 0; output < 8; output++)
		settings->segment_order[output] = output;
	settings->scroll_interval_ns = DEFAULT_SCROLL_INTERVAL_NS;
	settings->bar_length = chip_bar(&settings->chip, settings->bar);
	settings->hold_ns = DEFAULT_HOLD_NS;
	settings->event_queue = LEDKEY_MAX_EVENTS;
}

bool settings_equal(const struct settings *a, const struct settings *b)
{
	/* The padding is zeroed too. */
	return memcmp((const char *)a, (const char *)b, sizeof(*a)) == 0;
}

void settings_fit_digits(struct settings *settings, unsigned digits, bool reversed)
{
	bool falling = settings->chip.type->right_to_left != reversed;

	settings->digits = digits;
	memset(settings->digit_order, 0, sizeof(settings->digit_order));
	for (unsigned position = 0; position < digits; position++)
		settings->digit_order[position] = falling ? digits - 1 - position : position;
}

int settings_segment_led(const struct settings *settings, unsigned position, unsigned segment)
{
	if (settings->upside_down) {
		/*
		 * Turned over, a digit's dot is at its upper left. The dot after a position is
		 * therefore the next digit's, and the last position has none.
		 */
		if (segment == SEGMENT_DP && ++position == settings->digits)
			return -1;
		segment = segment_upside_down(segment);
		position = settings->digits - 1 - position;
	}
	for (int output = 0; output < 8; output++)
		if (settings->segment_order[output] == segment)
			return settings->digit_order[position] * 8 + output;
	return -1;
}
