#include "panel/display.h"

#include "panel/font.h"
#include "panel/format.h"

#define DEFAULT_CLOCK_FORMAT "%H:%M"

void display_init(struct display *display, const struct settings *settings)
{
	memset(display, 0, sizeof(*display));
	display->settings = settings;
	layout_init(&display->layout, settings);
	display_reset(display);
}

void display_finish(struct display *display)
{
	notices_clear(&display->notices);
}

/* Keeps what is painted, and stops it from moving. */
static void freeze(struct display *display)
{
	display->kind = CONTENT_SEGMENTS;
	display->text.string[0] = '\0';
}

void display_reset(struct display *display)
{
	freeze(display);
	notices_clear(&display->notices);
	display->base = FRAME_BLANK;
	display->colon = display->lamp_test = false;
	display->limit = display->layout.digits;
	display->blink_start_ns = NEVER;
}

void display_show_text(struct display *display, const char *text, uint64_t now_ns)
{
	if (display->kind == CONTENT_TEXT && strcmp(display->text.string, text) == 0)
		return;
	display->kind = CONTENT_TEXT;
	display->text.start_ns = now_ns;
	text_set(&display->text, display->settings, text, display->layout.colon >= 0);
}

void display_show_segments(struct display *display, const uint16_t *segments, size_t count)
{
	freeze(display);
	display->colon = false;
	for (unsigned position = 0; position < display->layout.digits; position++)
		layout_write(&display->layout, display->base.lit, position,
			     position < count ? segments[position] : 0);
}

void display_show_number(struct display *display, const char *number)
{
	struct text *text = &display->text;
	uint16_t segments[LEDKEY_MAX_DIGITS] = { 0 };
	unsigned digits = display->layout.digits;

	text_set(text, display->settings, number, false);
	for (unsigned i = 0; i < text->count; i++)
		segments[digits - text->count + i] = text->cells[i].segments;
	display_show_segments(display, segments, digits);
	strcpy(text->string, number);
}

void display_show_clock(struct display *display, const char *format, uint64_t now_ns)
{
	format = *format ? format : DEFAULT_CLOCK_FORMAT;
	if (display->kind == CONTENT_CLOCK && strcmp(display->clock_format, format) == 0)
		return;
	display->kind = CONTENT_CLOCK;
	display->text.start_ns = now_ns;
	strcpy(display->clock_format, format);
	text_set(&display->text, display->settings, "", false);
}

time_t display_set_time(struct display *display, time_t now)
{
	char string[TEXT_SIZE];

	format_time(string, display->clock_format, now);
	text_set(&display->text, display->settings, string, display->layout.colon >= 0);
	return format_next_change(display->clock_format, now);
}

void display_set_digit(struct display *display, unsigned position, unsigned value)
{
	uint16_t dot = layout_read(&display->layout, display->base.lit, position) & SEGMENT_DOT;

	freeze(display);
	layout_write(&display->layout, display->base.lit, position,
		     dot | glyph_segments(display->settings, "0123456789ABCDEF"[value]));
}

void display_shift(struct display *display, bool left, bool rotate)
{
	const struct layout *layout = &display->layout;
	unsigned digits = layout->digits, entering = left ? digits - 1 : 0;
	uint8_t before[FRAME_BYTES];

	freeze(display);
	for (unsigned address = 0; address < FRAME_BYTES; address++)
		before[address] = display->base.lit[address] & layout->digit_leds[address];

	for (unsigned position = 0; position < digits; position++) {
		unsigned from = (position + (left ? 1 : digits - 1)) % digits;

		layout_write(layout, display->base.lit, position,
			     position != entering || rotate ? layout_read(layout, before, from)
							    : 0);
	}
}

void display_set_limit(struct display *display, unsigned digits)
{
	display->limit = digits;
	chip_end_modes(&display->settings->chip, &display->base, MODE_HIDING);
}

void display_set_lamp_test(struct display *display, bool on)
{
	display->lamp_test = on;
	chip_end_modes(&display->settings->chip, &display->base, MODE_TEST);
}

bool display_in_lamp_test(const struct display *display)
{
	struct frame frame = display->base;

	return display->lamp_test || chip_apply_modes(&display->settings->chip, &frame);
}

void display_set_led(struct display *display, unsigned code, bool lit)
{
	if (bits_get(display->layout.digit_leds, code))
		freeze(display);
	/* Once the text is frozen, nothing else could put its colon out. */
	if ((int)code == display->layout.colon)
		display->colon = false;
	bits_put(display->base.lit, code, lit);
}

void display_set_bar(struct display *display, unsigned level)
{
	for (unsigned i = 0; i < display->settings->bar_length; i++)
		display_set_led(display, display->settings->bar[i], i < level);
}

void display_adopt(struct display *display, const struct frame *frame)
{
	freeze(display);
	display->colon = false;
	display->base = *frame;
}

void display_blink_led(struct display *display, unsigned code, bool on)
{
	bits_put(display->base.blink, code, on);
}

void display_blink_digit(struct display *display, unsigned position, bool on)
{
	for (unsigned segment = 0; segment < SEGMENT14_COUNT; segment++) {
		int code = display->layout.led[position][segment];

		if (code >= 0 && bits_get(display->layout.digit_leds, (unsigned)code))
			display_blink_led(display, (unsigned)code, on);
	}
}

void display_set_blink_rate(struct display *display, double hertz)
{
	uint32_t period_us = (uint32_t)(1e6 / hertz + 0.5);

	if (period_us != display->base.blink_period_us)
		display->blink_start_ns = NEVER;
	display->base.blink_period_us = period_us;
}

double display_blink_rate(const struct display *display)
{
	/* In thousandths, so that 3 Hz comes back as 3 and not as 3.000003. */
	return (double)(uint64_t)(1e9 / display->base.blink_period_us + 0.5) / 1000;
}
