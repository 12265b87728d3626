#include "bus/settle.h"

#include <errno.h>

#include "bus/handlers.h"

/*
 * The chip may rightly never report a move: some see one key at a time, a ghost key is held back,
 * and the panel may be offline.
 */
#define PATIENCE_NS SEC

static void answer_all(void *context)
{
	struct settle *settle = context;

	for (unsigned i = 0; i < settle->count; i++) {
		sd_bus_reply_method_return(settle->calls[i], NULL);
		sd_bus_message_unref(settle->calls[i]);
	}
	settle->count = 0;
	settle->moved = settle->steps_due = 0;
}

int settle_init(struct object *object)
{
	return timer_init(&object->settle.timer, object->panel->environment->event, answer_all,
			  &object->settle);
}

void settle_finish(struct object *object)
{
	answer_all(&object->settle);
	timer_finish(&object->settle.timer);
}

void settle_expect_key(struct object *object, unsigned code, bool pressed)
{
	struct settle *settle = &object->settle;

	settle->moved |= BIT(code);
	settle->pressed = pressed ? settle->pressed | BIT(code) : settle->pressed & ~BIT(code);
}

void settle_expect_steps(struct object *object, unsigned steps)
{
	struct settle *settle = &object->settle;

	settle->steps_due = MAX(settle->steps_due, object->panel->keypad.steps_read) + steps;
}

void settle_check(struct object *object)
{
	const struct keypad *keypad = &object->panel->keypad;
	struct settle *settle = &object->settle;

	settle->moved &= keypad_touched(keypad) ^ settle->pressed;
	if (!settle->moved && keypad->steps_read >= settle->steps_due) {
		answer_all(settle);
		timer_set(&settle->timer, NEVER);
	} else if (settle->count > 0 && keypad->steps_read != settle->steps_read) {
		timer_set(&settle->timer, timer_now() + PATIENCE_NS);
	}
	settle->steps_read = keypad->steps_read;
}

int method_settle(sd_bus_message *call, void *userdata, sd_bus_error *error)
{
	struct object *object = userdata;
	struct settle *settle = &object->settle;

	if (settle->count == ARRAY_SIZE(settle->calls))
		return refusef(error, -E2BIG,
			       "%u Settle calls already wait on panel %s, which is the limit",
			       settle->count, object->panel->settings->name);
	settle->calls[settle->count++] = sd_bus_message_ref(call);
	timer_set(&settle->timer, timer_now() + PATIENCE_NS);
	settle_check(object);
	return 1;
}
