#include "client/commands/trigger.h"

#include <stdio.h>
#include <string.h>

static bool feed_press(struct trigger *trigger, const struct event *event)
{
	snprintf(trigger->down[event->code], NAME_SIZE, "%s", event->key);
	trigger->held &= ~BIT(event->code);

	if (!(trigger->keys & BIT(event->code)))
		return false;
	if (trigger->kind == TRIGGER_CHORD)
		return (event->key_map & trigger->keys) == trigger->keys;
	return trigger->kind == TRIGGER_DOWN;
}

static bool feed_release(struct trigger *trigger, const struct event *event)
{
	bool was_short = *trigger->down[event->code] && !(trigger->held & BIT(event->code));

	*trigger->down[event->code] = '\0';
	if (!(trigger->keys & BIT(event->code)))
		return false;
	return trigger->kind == TRIGGER_UP || (trigger->kind == TRIGGER_PRESS && was_short);
}

static bool feed_hold(struct trigger *trigger, const struct event *event)
{
	for (unsigned code = 0; code < LEDKEY_MAX_KEYS; code++) {
		if (strcmp(trigger->down[code], event->key) != 0)
			continue;
		trigger->held |= BIT(code);
		return trigger->kind == TRIGGER_HOLD && (trigger->keys & BIT(code)) &&
		       (event->repeat == 0 || trigger->repeat);
	}
	return false;
}

bool trigger_feed(struct trigger *trigger, const struct event *event)
{
	switch (event->kind) {
	case EVENT_PRESS:
		return feed_press(trigger, event);
	case EVENT_RELEASE:
		return feed_release(trigger, event);
	case EVENT_HOLD:
		return feed_hold(trigger, event);
	case EVENT_TURN:
		return trigger->kind == TRIGGER_TURN &&
		       trigger->direction != (event->steps > 0 ? -1 : 1);
	case EVENT_GONE:
		memset(trigger->down, 0, sizeof(trigger->down));
		return false;
	default:
		return false;
	}
}
