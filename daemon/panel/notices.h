/* The notices on one panel, and which of them shows. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "proto/ledkey.h"

struct notice {
	uint32_t id;
	int32_t priority;
	uint64_t end_ns; /* or NEVER */
	char *text;
	bool right_aligned;
	bool whole_pass; /* once it shows, it stays until all of it has scrolled by */
};

/* Starts out zeroed. */
struct notices {
	unsigned count;
	struct notice list[LEDKEY_MAX_NOTICES]; /* oldest first */
	uint32_t last_id;
};

/*
 * Lets the ids go on from a number that follows the monotonic clock, which runs faster than a
 * daemon can give ids out. So the next daemon starts beyond them, whatever became of this one.
 */
void notices_seed_ids(struct notices *notices, uint64_t now_ns);
/* Contents take their ids from the same series. */
uint32_t notices_next_id(struct notices *notices);

/* -ENOSPC when the list is full. An id is never 0. */
int notices_add(struct notices *notices, const char *text, int32_t priority, uint64_t end_ns,
		uint32_t *id);
/* Call this before the notice first shows. */
void notices_align_right(struct notices *notices, uint32_t id);
/* Sets `whole_pass`. */
void notices_want_whole_pass(struct notices *notices, uint32_t id);
/* Has a notice last at least until then. */
void notices_prolong(struct notices *notices, uint32_t id, uint64_t end_ns);
/* False if the id cannot have been given out, by this daemon or an earlier one. */
bool notices_dismiss(struct notices *notices, uint32_t id);
void notices_clear(struct notices *notices);
bool notices_has(const struct notices *notices, uint32_t id);

/* Drops those whose time is up, and returns the one that shows, or NULL. */
const struct notice *notices_top(struct notices *notices, uint64_t now_ns);
