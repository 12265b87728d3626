/*
 * One panel's configuration, checked and with every default filled in. Like struct chip_config it
 * is built in zeroed memory, so that a reload finds unchanged panels with memcmp().
 */
#pragma once

#include <limits.h>

#include "chip/chip.h"
#include "proto/ledkey.h"

#define NAME_SIZE (LEDKEY_MAX_NAME_BYTES + 1)

enum stop_mode {
	STOP_KEEP,
	STOP_BLANK,
	STOP_TEXT,
};

/* `realtime` by default: a priority where the chip needs one, if the system allows it. */
#define REALTIME_AUTO UINT_MAX

/* Where a simulated part lies within its tolerances. The driver is never given this. */
struct corner {
	unsigned oscillator_percent;
	uint64_t line_cost_ns, rise_ns, encoder_gap_ns, bounce_ns;
};

struct settings {
	char name[NAME_SIZE];
	struct chip_config chip;
	struct corner corner;
	unsigned realtime; /* the worker's SCHED_FIFO priority; 0 for none */

	unsigned digits;
	uint8_t digit_order[LEDKEY_MAX_DIGITS]; /* chip addresses from left to right, upright */
	uint8_t segment_order[8];		/* the segment that each output, A to DP, drives */
	bool upside_down;
	uint64_t scroll_interval_ns;
	char start_text[LEDKEY_MAX_TEXT_BYTES + 1];
	enum stop_mode stop;
	char stop_text[LEDKEY_MAX_TEXT_BYTES + 1];

	char led_names[LEDKEY_MAX_LEDS][NAME_SIZE]; /* by code; "" where none is configured */
	unsigned bar_length;
	uint8_t bar[LEDKEY_MAX_LEDS]; /* LED codes, lowest first */

	char key_names[LEDKEY_MAX_KEYS][NAME_SIZE]; /* by code; "" where none is configured */
	uint16_t evdev_codes[LEDKEY_MAX_KEYS];	    /* 0 where none is configured */
	bool diodes;
	uint64_t normally_closed; /* a bit per key code */
	uint64_t hold_ns;
	uint64_t repeat_ns;   /* 0: KeyHeld fires once */
	unsigned event_queue; /* its length; 0 turns it off */
	bool uinput;
};

/* Zeroes the struct and sets the defaults for the chip, with all of its digits fitted. */
void settings_init(struct settings *settings, const char *name, const struct chip_type *type);

bool settings_equal(const struct settings *a, const struct settings *b);

/* Fits that many digits, in the chip's usual order or against it. */
void settings_fit_digits(struct settings *settings, unsigned digits, bool reversed);

/* The code of the LED that shows a segment (0 = a ... 7 = dp) at a position; -1 if none does. */
int settings_segment_led(const struct settings *settings, unsigned position, unsigned segment);
