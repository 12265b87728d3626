/* From sampled mechanical contacts to key states and encoder steps. The time is passed in. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define DEBOUNCE_CONTACTS 24

/* A contact changes once it has been seen in its new state in every sample over some time. */
struct debouncer {
	uint32_t closed;
	uint32_t changing;
	uint64_t since_ns[DEBOUNCE_CONTACTS];
};

/* Returns the debounced state. */
uint32_t debouncer_feed(struct debouncer *debouncer, uint32_t sample, uint64_t now_ns);

/*
 * Starts out zeroed. Both methods return the steps made since the last sample, clockwise > 0. Where
 * the samples do not tell which way the knob went, they give no step and count a miss.
 */
struct encoder {
	uint64_t sampled_ns, moved_ns; /* the last sample, and the last that showed a change */
	unsigned phase;		       /* of the last sample, 0 to 3 clockwise from both open */
	uint64_t missed;

	bool anchored; /* a detent has been seen */
	int offset;    /* in phases from the last detent */

	uint64_t open_since_ns; /* the datasheet's method; 0 while a contact is closed */
	bool armed;
};

/* A step for each detent, that is, each time the contacts reach the other rest state. */
int encoder_feed(struct encoder *encoder, bool a, bool b, uint64_t now_ns);
/* A step when both contacts have closed after 20 ms open, toward the first: every other detent. */
int encoder_feed_datasheet(struct encoder *encoder, bool a, bool b, uint64_t now_ns);
