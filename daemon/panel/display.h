/*
 * Everything that a panel shows: digits, single LEDs, blinking and notices. The setters take
 * arguments that are in range and change only the content; display_compose() makes the frame.
 */
#pragma once

#include <time.h>

#include "panel/layout.h"
#include "panel/notices.h"
#include "panel/text.h"

enum content_kind {
	CONTENT_SEGMENTS, /* stands still: numbers, raw segments, and whatever was edited */
	CONTENT_TEXT,
	CONTENT_CLOCK,
};

struct display {
	const struct settings *settings;
	struct layout layout;

	/* The content. Text and clocks are painted into `base` each time it is composed. */
	struct frame base;
	enum content_kind kind;
	struct text text;
	char clock_format[TEXT_SIZE];
	bool colon; /* the content lights the colon LED */
	unsigned limit;
	bool lamp_test;

	struct notices notices;
	uint32_t notice_id; /* of the one in `notice`; 0 if none shows */
	struct text notice;
	uint64_t blink_start_ns; /* of blinking in software; NEVER while there is none */

	/* From display_compose(): a bit per LED code, whatever the blink phase. */
	uint8_t lit[FRAME_BYTES];
	uint8_t blinking[FRAME_BYTES];
};

void display_init(struct display *display, const struct settings *settings);
void display_finish(struct display *display);
void display_reset(struct display *display);

void display_show_text(struct display *display, const char *text, uint64_t now_ns);
/* A string that fits, right-aligned. */
void display_show_number(struct display *display, const char *number);
/* Each in the order of the fourteen segments. */
void display_show_segments(struct display *display, const uint16_t *segments, size_t count);
/* It shows once display_set_time() has been called. */
void display_show_clock(struct display *display, const char *format, uint64_t now_ns);
/* Returns the time at which the clock must be set again. */
time_t display_set_time(struct display *display, time_t now);

void display_set_digit(struct display *display, unsigned position, unsigned value);
void display_shift(struct display *display, bool left, bool rotate);
void display_set_limit(struct display *display, unsigned digits);
void display_set_lamp_test(struct display *display, bool on);
/* Also true in the chip's own test mode, which a raw command starts. */
bool display_in_lamp_test(const struct display *display);
void display_set_led(struct display *display, unsigned code, bool lit);
void display_set_bar(struct display *display, unsigned level);
/* Takes the result of raw commands on `base` as the content. */
void display_adopt(struct display *display, const struct frame *frame);

void display_blink_led(struct display *display, unsigned code, bool on);
void display_blink_digit(struct display *display, unsigned position, bool on);
void display_set_blink_rate(struct display *display, double hertz);
double display_blink_rate(const struct display *display);

/* From compose.c. Returns when the frame next changes by itself, or NEVER. */
uint64_t display_compose(struct display *display, uint64_t now_ns, struct frame *frame);
/* The string behind the last frame. */
const char *display_text(const struct display *display);
