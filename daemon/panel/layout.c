#include "panel/layout.h"

#include <strings.h>

void layout_init(struct layout *layout, const struct settings *settings)
{
	*layout = (struct layout){ .digits = settings->digits, .colon = -1 };

	for (unsigned code = 0; code < settings->chip.type->leds; code++) {
		const char *name = settings->led_names[code];

		if (!chip_has_led(&settings->chip, code))
			continue;
		bits_put(layout->all, code, true);
		bits_put(layout->indicators, code, *name || settings->digits == 0);
		if (strcasecmp(name, "colon") == 0)
			layout->colon = (int)code;
	}
	for (unsigned i = 0; i < settings->bar_length; i++)
		bits_put(layout->indicators, settings->bar[i], true);

	for (unsigned position = 0; position < settings->digits; position++) {
		for (unsigned segment = 0; segment < 8; segment++) {
			int code = settings_segment_led(settings, position, segment);

			layout->led[position][segment] = (int16_t)code;
			if (code >= 0)
				bits_put(layout->digit_leds, (unsigned)code,
					 !bits_get(layout->indicators, (unsigned)code));
		}
	}
}

uint8_t layout_read(const struct layout *layout, const uint8_t *leds, unsigned position)
{
	uint8_t segments = 0;

	for (unsigned segment = 0; segment < 8; segment++) {
		int code = layout->led[position][segment];

		if (code >= 0 && bits_get(leds, (unsigned)code))
			segments |= 1U << segment;
	}
	return segments;
}

void layout_read_all(const struct layout *layout, const uint8_t *leds, uint8_t *segments)
{
	for (unsigned position = 0; position < layout->digits; position++)
		segments[position] = layout_read(layout, leds, position);
}

void layout_write(const struct layout *layout, uint8_t *leds, unsigned position, uint8_t segments)
{
	for (unsigned segment = 0; segment < 8; segment++) {
		int code = layout->led[position][segment];

		if (code >= 0 && bits_get(layout->digit_leds, (unsigned)code))
			bits_put(leds, (unsigned)code, segments >> segment & 1);
	}
}
