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
};

/* Starts out zeroed. */
struct notices {
	unsigned count;
	struct notice list[LEDKEY_MAX_NOTICES]; /* oldest first */
	uint32_t last_id;
	bool ids_wrapped;
};

/* -ENOSPC when the list is full. An id is never 0. */
int notices_add(struct notices *notices, const char *text, int32_t priority, uint64_t end_ns,
		uint32_t *id);
/* False if the id was never given out. */
bool notices_dismiss(struct notices *notices, uint32_t id);
void notices_clear(struct notices *notices);
bool notices_has(const struct notices *notices, uint32_t id);

/* Drops those whose time is up, and returns the one that shows, or NULL. */
const struct notice *notices_top(struct notices *notices, uint64_t now_ns);
