/*
 * A display's content, apart from the display, to outlive a restart or a reload. Digits are kept by
 * position, so that they still read right after a change of wiring. Notices are not kept.
 */
#pragma once

#include "panel/display.h"

struct snapshot {
	char chip[NAME_SIZE]; /* what is kept by LED code holds for this chip only */
	uint8_t kind;	      /* enum content_kind */
	char text[TEXT_SIZE]; /* or the clock's format */
	uint8_t segments[LEDKEY_MAX_DIGITS], blinking[LEDKEY_MAX_DIGITS];
	uint8_t leds[FRAME_ADDRESSES], led_blinking[FRAME_ADDRESSES]; /* those outside the digits */
	uint32_t blink_period_us;
	uint8_t limit;	/* 0: none */
	uint8_t hidden; /* by address, as a raw command left it */
	uint8_t colon, lamp_test;
	uint32_t last_notice_id; /* so that a reload gives no id out twice; not in the state file */
};

void snapshot_take(struct snapshot *snapshot, const struct display *display);
void snapshot_restore(const struct snapshot *snapshot, struct display *display, uint64_t now_ns);
