/* The kinds of value that a [panel] key can have. Each reads what people type, and prints it. */
#pragma once

#include "config/syntax.h"

struct option;

struct value_type {
	/* Returns 0 or -EINVAL. The message need not name the key. */
	int (*read)(const struct option *option, const struct entry *entry,
		    struct settings *settings, struct error *error);
	void (*print)(const struct option *option, const struct settings *settings, FILE *out);
	/* Optional: whether there is nothing to print. */
	bool (*is_unset)(const struct option *option, const struct settings *settings);
	bool may_be_empty;
	bool needs_chip; /* it cannot be judged while the chip is unknown */
};

/* A key of [panel]. */
struct option {
	const char *key;
	/* Optional: why the key cannot apply to this panel, or NULL if it can. */
	const char *(*obstacle)(const struct settings *settings);
	const struct value_type *type;
	size_t offset; /* in struct settings, for a type that serves several keys */
	uint64_t min, max;
};

/* scalars.c, by the type of the field */
extern const struct value_type value_boolean;	      /* bool */
extern const struct value_type value_count;	      /* unsigned */
extern const struct value_type value_priority;	      /* unsigned; no is 0, or REALTIME_AUTO */
extern const struct value_type value_count_or_yes_no; /* unsigned; yes is the maximum */
extern const struct value_type value_frequency;	      /* unsigned hertz */
extern const struct value_type value_factor;	      /* unsigned percent */
extern const struct value_type value_time;	      /* uint64_t nanoseconds */
extern const struct value_type value_time_or_none;    /* uint64_t nanoseconds; none is 0 */
extern const struct value_type value_scan_steps, value_encoder, value_start_text, value_stop;

/* lists.c */
extern const struct value_type value_digits, value_digit_order, value_segment_order;
extern const struct value_type value_bar, value_normally_closed;

/* wiring.c */
extern const struct value_type value_chip, value_spi, value_pin;

/* Refuses a value that may have lost its end to a comment, as in "Room #5". */
int value_check_comment(const struct entry *entry, struct error *error);
