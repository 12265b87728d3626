/*
 * Decides which key maps to believe on a bus without CS.
 *
 * There, one lost or extra clock edge rotates every later map by a bit until the next silence. Two
 * reads in a row then agree, on the wrong key. So a new map waits for a second opinion from the
 * other side of a silence:
 *
 *   the same map again      it is believed
 *   another map             the first was a short press and is believed, unless a slip explains it
 *                           better; the new one waits in its turn
 *   no key at all           is believed at once, since it reads the same however it is rotated
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct key_sample {
	uint16_t closed;
	uint64_t time_ns;
};

struct slip_filter {
	uint16_t believed;
	bool waiting;	/* `pending` needs a silence and another sample */
	bool contested; /* a slip was seen, and `pending` may be its wrong side */
	struct key_sample pending;
};

/* Returns how many samples are now believed, oldest first in `out`. */
unsigned slip_filter_feed(struct slip_filter *filter, struct key_sample sample,
			  struct key_sample out[2]);
