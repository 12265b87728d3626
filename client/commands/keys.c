/* The commands that report keys and turns. */
#include <inttypes.h>

#include "client/call.h"
#include "client/commands/table.h"
#include "client/listener.h"
#include "client/output.h"
#include "client/state.h"
#include "client/strv.h"
#include "client/values.h"

static const char *const event_names[] = {
	[EVENT_PRESS] = "press",
	[EVENT_RELEASE] = "release",
	[EVENT_HOLD] = "hold",
	[EVENT_TURN] = "turn",
};

static const char *direction_of(const struct event *event)
{
	return event->steps > 0 ? "clockwise" : "counterclockwise";
}

void print_event_json(struct ledctl *ctl, const struct event *event)
{
	struct json json = json_begin(ctl->panel);

	json_string(&json, "event", event_names[event->kind]);
	if (event->kind == EVENT_TURN) {
		json_string(&json, "direction", direction_of(event));
		json_int(&json, "steps", event->steps);
	} else if (event->kind == EVENT_HOLD) {
		json_string(&json, "key", event->key);
		json_int(&json, "repeat", event->repeat);
	} else {
		json_string(&json, "key", event->key);
		json_int(&json, "code", event->code);
		json_int(&json, "usec", (int64_t)event->usec);
	}
	if (event->cancelled)
		json_bool(&json, "cancelled", true);
	json_end(&json);
}

static int print_event(struct ledctl *ctl, const struct event *event)
{
	if (ctl->args.options[OPTION_JSON])
		print_event_json(ctl, event);
	else if (event->kind == EVENT_TURN)
		output_line("turn %s %lld", direction_of(event), llabs(event->steps));
	else if (event->kind == EVENT_HOLD)
		output_line("hold %s %" PRIu32, event->key, event->repeat);
	else
		output_line("%s %s", event_names[event->kind], event->key);
	return output_flush(&ctl->error);
}

int cmd_keys(struct ledctl *ctl)
{
	CLEANUP(state_finish) struct state state = { 0 };
	int r = state_read(ctl, &state, LEDKEY_KEYPAD);
	char **names = ctl->args.options[OPTION_ALL] ? state.keypad.names : state.keypad.pressed;

	if (r < 0)
		return r;
	if (ctl->args.options[OPTION_JSON]) {
		struct json json = json_begin(ctl->panel);

		json_strings(&json, "keys", state.keypad.names);
		json_strings(&json, "pressed", state.keypad.pressed);
		json_end(&json);
		return 0;
	}
	for (char **name = names; name && *name; name++)
		output_line("%s", *name);
	return 0;
}

int cmd_monitor(struct ledctl *ctl)
{
	CLEANUP(listener_finish) struct listener listener = { 0 };
	CLEANUP(state_finish) struct state state = { 0 };
	struct event event;
	int r = listener_init(&listener, ctl, LISTEN_KEYS | LISTEN_OUTPUT);

	/* Subscribing succeeds even without a daemon, a keypad or permission; only a call tells. */
	if (r >= 0)
		r = state_read(ctl, &state, LEDKEY_KEYPAD);
	while (r >= 0 && (r = listener_next(&listener, NEVER, &event)) >= 0)
		if (event.kind < ARRAY_SIZE(event_names))
			r = print_event(ctl, &event);
	return ignore_stop_signal(r);
}

/* Returns 1 if there was an event to print, or else 0. */
static int take_event(struct ledctl *ctl)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
	const char *kind = "", *key = "";
	struct json json;
	int r = call_method(ctl, &reply, LEDKEY_KEYPAD,
			    ctl->args.options[OPTION_PRESS] ? "TakePress" : "TakeEvent", "");

	if (r >= 0)
		r = call_check_reply(ctl, sd_bus_message_read(reply, "ss", &kind, &key));
	if (r < 0 || !*kind)
		return r;
	if (!ctl->args.options[OPTION_JSON]) {
		output_line("%s %s", kind, key);
		return 1;
	}
	json = json_begin(ctl->panel);
	json_string(&json, "event", kind);
	json_string(&json, strcmp(kind, event_names[EVENT_TURN]) == 0 ? "direction" : "key", key);
	json_end(&json);
	return 1;
}

int cmd_next(struct ledctl *ctl)
{
	CLEANUP(listener_finish) struct listener listener = { 0 };
	uint64_t timeout = 0, deadline;
	struct event event;
	int r = option_duration(ctl, OPTION_TIMEOUT, &timeout);

	if (r >= 0 && ctl->args.options[OPTION_CLEAR])
		return call_method(ctl, NULL, LEDKEY_KEYPAD, "ClearEvents", "");
	deadline = time_after(timeout);
	if (r >= 0 && timeout > 0)
		r = listener_init(&listener, ctl, LISTEN_KEYS);
	if (r >= 0)
		r = take_event(ctl);

	/* A signal is only a hint: another program may take the event first. */
	while (r == 0 && timeout > 0 && (r = listener_next(&listener, deadline, &event)) >= 0) {
		if (event.kind == EVENT_TIMEOUT)
			break;
		if (!listener.gone)
			r = listener_sit_out(&listener, take_event(ctl));
	}
	/* An empty queue gets no message, since it is how `while ledctl next` ends. */
	return r == 0 ? error_set(&ctl->error, -ETIMEDOUT, "%s", "") : r;
}

int cmd_turns(struct ledctl *ctl)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
	uint32_t clockwise = 0, counterclockwise = 0;
	struct json json;
	int r = call_method(ctl, &reply, LEDKEY_KEYPAD, "TakeTurns", "");

	if (r >= 0)
		r = call_check_reply(
			ctl, sd_bus_message_read(reply, "uu", &clockwise, &counterclockwise));
	if (r < 0)
		return r;
	if (!ctl->args.options[OPTION_JSON]) {
		output_line("clockwise %" PRIu32, clockwise);
		output_line("counterclockwise %" PRIu32, counterclockwise);
		return 0;
	}
	json = json_begin(ctl->panel);
	json_int(&json, "clockwise", clockwise);
	json_int(&json, "counterclockwise", counterclockwise);
	json_end(&json);
	return 0;
}
