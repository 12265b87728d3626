/* Decides which events set off the command of `ledctl on`. No I/O. */
#pragma once

#include "client/listener.h"

enum trigger_kind {
	TRIGGER_PRESS, /* fires at the release, since only then is it known to be no hold */
	TRIGGER_HOLD,
	TRIGGER_DOWN,
	TRIGGER_UP,
	TRIGGER_CHORD,
	TRIGGER_TURN,
};

struct trigger {
	enum trigger_kind kind;
	uint64_t keys; /* a bit per code: any of them, or for a chord all */
	int direction; /* of a turn: 1, -1, or 0 for both */
	bool repeat;   /* a hold fires at each repeat too */

	/* The keys seen to go down, by code. KeyHeld gives only a name. */
	char down[LEDKEY_MAX_KEYS][NAME_SIZE];
	uint64_t held;
};

/* Takes every event, in order, and tells whether this one fires. */
bool trigger_feed(struct trigger *trigger, const struct event *event);
