/* Layers a display into one frame: content, digit limit, notice, lamp test, and then blinking. */
#include "panel/display.h"
#include "panel/font.h"

struct painting {
	uint64_t next_ns;
	bool colon;
	uint8_t separators[FRAME_BYTES]; /* the LEDs that stand for a ':' */
};

static struct painting paint(const struct display *display, const struct text *text, uint8_t *leds,
			     uint64_t now_ns)
{
	const struct layout *layout = &display->layout;
	struct cell cells[LEDKEY_MAX_DIGITS];
	struct painting painting = {
		.next_ns = text_window(text, layout->digits, display->settings->scroll_interval_ns,
				       now_ns, cells),
	};

	for (unsigned position = 0; position < layout->digits; position++) {
		layout_write(layout, leds, position, cells[position].segments);
		if (!cells[position].colon)
			continue;
		painting.colon = layout->colon >= 0;
		if (painting.colon)
			bits_put(painting.separators, (unsigned)layout->colon, true);
		else
			layout_write(layout, painting.separators, position, SEGMENT_DOT);
	}
	return painting;
}

static uint64_t add_content(struct display *display, uint64_t now_ns, struct frame *frame)
{
	struct painting painting = { .next_ns = NEVER };

	if (display->kind != CONTENT_SEGMENTS) {
		painting = paint(display, &display->text, display->base.lit, now_ns);
		display->colon = painting.colon;
	}
	*frame = display->base;
	for (unsigned address = 0; display->kind == CONTENT_CLOCK && address < FRAME_BYTES;
	     address++)
		frame->blink[address] |= painting.separators[address];
	for (unsigned position = display->limit; position < display->layout.digits; position++)
		layout_write(&display->layout, frame->lit, position, 0);
	return painting.next_ns;
}

static uint64_t add_notice(struct display *display, const struct notice *notice, uint64_t now_ns,
			   struct frame *frame, bool *colon)
{
	struct painting painting;

	if (notice->id != display->notice_id) {
		text_set(&display->notice, display->settings, notice->text,
			 display->layout.colon >= 0);
		display->notice.start_ns = now_ns;
	}
	painting = paint(display, &display->notice, frame->lit, now_ns);
	*colon = painting.colon;

	for (unsigned i = 0; i < FRAME_BYTES; i++)
		frame->blink[i] = display->base.blink[i] & ~display->layout.digit_leds[i];
	chip_end_modes(&display->settings->chip, frame, MODE_HIDING);
	return MIN(painting.next_ns, notice->end_ns);
}

/* Returns whether anything that shows blinks. */
static bool record_shown(struct display *display, const struct frame *frame)
{
	struct frame shown = *frame;
	bool test = chip_apply_modes(&display->settings->chip, &shown);
	uint8_t any = 0;

	for (unsigned i = 0; i < FRAME_BYTES; i++) {
		display->lit[i] = (test ? 0xFF : shown.lit[i]) & display->layout.all[i];
		display->blinking[i] = (test ? 0xFF : shown.blink[i]) & display->layout.all[i];
		any |= display->lit[i] & display->blinking[i];
	}
	return any && !test;
}

/* Everything blinks in software or nothing does, since the chip's blink phase is unknown. */
static uint64_t blink_in_software(struct display *display, bool visible, uint64_t now_ns,
				  struct frame *frame)
{
	uint64_t half_ns = frame->blink_period_us * USEC / 2, halves;

	memset(frame->blink, 0, sizeof(frame->blink));
	if (!visible) {
		display->blink_start_ns = NEVER;
		return NEVER;
	}

	display->blink_start_ns = MIN(display->blink_start_ns, now_ns);
	halves = (now_ns - display->blink_start_ns) / half_ns;
	for (unsigned address = 0; halves % 2 && address < FRAME_BYTES; address++)
		frame->lit[address] &= ~display->blinking[address];
	return display->blink_start_ns + (halves + 1) * half_ns;
}

uint64_t display_compose(struct display *display, uint64_t now_ns, struct frame *frame)
{
	const struct notice *notice = notices_top(&display->notices, now_ns);
	uint64_t next_ns = add_content(display, now_ns, frame), blink_ns = NEVER;
	bool colon = display->colon, visible;

	if (notice)
		next_ns = add_notice(display, notice, now_ns, frame, &colon);
	display->notice_id = notice ? notice->id : 0;
	if (colon)
		bits_put(frame->lit, (unsigned)display->layout.colon, true);
	if (display->lamp_test) {
		*frame = (struct frame){ .blink_period_us = frame->blink_period_us,
					 .dimming = frame->dimming };
		memcpy(frame->lit, display->layout.all, sizeof(frame->lit));
	}

	visible = record_shown(display, frame);
	if (chip_can_blink(&display->settings->chip, frame))
		display->blink_start_ns = NEVER;
	else
		blink_ns = blink_in_software(display, visible, now_ns, frame);
	frame->no_shortcuts = blink_ns != NEVER;
	for (unsigned address = 0; address < FRAME_BYTES; address++)
		frame->no_shortcuts |= display->layout.indicators[address] != 0;
	return MIN(next_ns, blink_ns);
}

const char *display_text(const struct display *display)
{
	return display->notice_id ? display->notice.string : display->text.string;
}
