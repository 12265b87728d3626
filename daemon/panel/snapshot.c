#include "panel/snapshot.h"

#include <math.h>

#include "panel/format.h"

void snapshot_take(struct snapshot *snapshot, const struct display *display)
{
	const struct layout *layout = &display->layout;
	const struct frame *base = &display->base;
	uint8_t lit[FRAME_ADDRESSES], blinking[FRAME_ADDRESSES];

	memset(snapshot, 0, sizeof(*snapshot));
	strcpy(snapshot->chip, display->settings->chip.type->name);
	snapshot->kind = (uint8_t)display->kind;
	strcpy(snapshot->text,
	       display->kind == CONTENT_CLOCK ? display->clock_format : display->text.string);

	for (unsigned address = 0; address < FRAME_ADDRESSES; address++) {
		uint8_t in_digits = layout->digit_leds[address];

		lit[address] = base->lit[address] & in_digits;
		blinking[address] = frame_blinking(base, address) & in_digits;
		snapshot->leds[address] = base->lit[address] & ~in_digits;
		snapshot->led_blinking[address] = frame_blinking(base, address) & ~in_digits;
	}
	layout_read_all(layout, lit, snapshot->segments);
	layout_read_all(layout, blinking, snapshot->blinking);

	snapshot->blink_period_us = base->blink_period_us;
	snapshot->limit = display->limit < layout->digits ? (uint8_t)display->limit : 0;
	snapshot->hidden = (uint8_t)base->hidden;
	snapshot->last_notice_id = display->notices.last_id;
	snapshot->colon = display->colon;
	snapshot->lamp_test = display_in_lamp_test(display);
}

/* The number of digits may have changed, and a number that is cut would be a wrong one. */
static void restore_number(struct display *display, const char *number)
{
	unsigned digits = display->layout.digits;
	char shorter[NUMBER_SIZE];

	text_set(&display->text, number, false);
	if (display->text.count > digits) {
		format_number(shorter, strchr(number, '.') ? strtod(number, NULL) : NAN, -1,
			      digits);
		number = shorter;
	}
	display_show_number(display, number);
}

void snapshot_restore(const struct snapshot *snapshot, struct display *display, uint64_t now_ns)
{
	const struct layout *layout = &display->layout;
	bool same_chip = strcmp(snapshot->chip, display->settings->chip.type->name) == 0;
	uint8_t blinking[FRAME_ADDRESSES] = { 0 };

	display_reset(display);
	for (unsigned address = 0; same_chip && address < FRAME_ADDRESSES; address++) {
		display->base.lit[address] = snapshot->leds[address] & layout->all[address];
		blinking[address] = snapshot->led_blinking[address] & layout->all[address];
	}
	for (unsigned position = 0; position < layout->digits; position++)
		layout_write(layout, blinking, position, snapshot->blinking[position]);
	for (unsigned code = 0; code < LEDKEY_MAX_LEDS; code++)
		display_blink_led(display, code, bits_get(blinking, code));

	display->base.blink_period_us = snapshot->blink_period_us;
	display->base.hidden = same_chip ? snapshot->hidden : 0;
	display->lamp_test = snapshot->lamp_test;
	display->notices.last_id = snapshot->last_notice_id;
	if (snapshot->limit > 0)
		display->limit = MIN(snapshot->limit, layout->digits);
	if (layout->digits == 0)
		return;

	display_show_segments(display, snapshot->segments, layout->digits);
	display->colon = snapshot->colon && layout->colon >= 0;
	if (snapshot->kind == CONTENT_TEXT)
		display_show_text(display, snapshot->text, now_ns);
	else if (snapshot->kind == CONTENT_CLOCK)
		display_show_clock(display, snapshot->text, now_ns);
	else if (*snapshot->text)
		restore_number(display, snapshot->text);
}
