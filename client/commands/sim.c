/* sim and inject: working the keys of a model through its pins, or of any panel in software. */
#include "client/call.h"
#include "client/commands/table.h"
#include "client/listener.h"
#include "client/values.h"
#include "common/parse.h"

/*
 * How long to wait for the chip to report what was done to it. It may rightly never do so: some
 * see one key at a time, a ghost key is held back, and the panel may be offline.
 */
#define REPORT_TIMEOUT (1 * SEC)

enum action {
	ACTION_PRESS,
	ACTION_RELEASE,
	ACTION_TAP,
	ACTION_TURN,
	ACTION_FAULT
};

/* Returns the action, once the number of words suits it. */
static int parse_action(struct ledctl *ctl, const char *const *names)
{
	int action = value_choice(ctl->args.words[0], names, &ctl->error);

	if (action >= ACTION_TURN && ctl->args.count != 2)
		return error_set(&ctl->error, -EINVAL, "%s takes one argument", names[action]);
	return action;
}

static int parse_steps(struct ledctl *ctl, int32_t *steps)
{
	int64_t value = 0;
	int r = parse_integer(ctl->args.words[1], -LEDKEY_MAX_TURN, LEDKEY_MAX_TURN, &value,
			      &ctl->error);

	*steps = (int32_t)value;
	return r;
}

static int sim_move_key(struct listener *listener, const char *name, bool down, bool wait)
{
	struct ledctl *ctl = listener->ctl;
	struct place key = { 0 };
	struct event event;
	uint64_t deadline;
	int r = call_look_up_key(ctl, name, &key);

	if (r >= 0)
		r = call_method(ctl, NULL, LEDKEY_SIMULATOR, down ? "PressKey" : "ReleaseKey", "s",
				name);
	if (r < 0 || !wait || key.active == down)
		return r;

	deadline = time_after(REPORT_TIMEOUT);
	while ((r = listener_next(listener, deadline, &event)) >= 0 && event.kind != EVENT_TIMEOUT)
		if (event.kind == (down ? EVENT_PRESS : EVENT_RELEASE) && event.code == key.code)
			break;
	return r;
}

static int sim_tap_key(struct listener *listener, const char *name)
{
	int r = sim_move_key(listener, name, true, true);

	/* Leave no key down. */
	if (r == -EINTR)
		sim_move_key(listener, name, false, false);
	return r < 0 ? r : sim_move_key(listener, name, false, true);
}

static int sim_keys(struct ledctl *ctl, enum action action)
{
	CLEANUP(listener_finish) struct listener listener = { 0 };
	struct place keys[LEDKEY_MAX_KEYS] = { 0 };
	bool wait = !ctl->args.options[OPTION_NO_WAIT];
	int count = ctl->args.count - 1;
	int r = listener_init(&listener, ctl, LISTEN_KEYS);

	if (r >= 0)
		r = call_look_up_keys(ctl, ctl->args.words + 1, count, keys);
	for (int i = 0; r >= 0 && i < count; i++) {
		if (action == ACTION_TAP)
			r = sim_tap_key(&listener, keys[i].name);
		else
			r = sim_move_key(&listener, keys[i].name, action == ACTION_PRESS, wait);
	}
	return r;
}

static int sim_turn(struct ledctl *ctl)
{
	CLEANUP(listener_finish) struct listener listener = { 0 };
	struct event event = { .kind = EVENT_TURN };
	int32_t steps = 0;
	int r = parse_steps(ctl, &steps);

	if (r >= 0)
		r = listener_init(&listener, ctl, LISTEN_KEYS);
	if (r >= 0)
		r = call_method(ctl, NULL, LEDKEY_SIMULATOR, "Turn", "i", steps);
	if (ctl->args.options[OPTION_NO_WAIT])
		return r;
	while (r >= 0 && steps != 0 && event.kind != EVENT_TIMEOUT) {
		r = listener_next(&listener, time_after(REPORT_TIMEOUT), &event);
		steps -= event.steps;
	}
	return r;
}

int cmd_sim(struct ledctl *ctl)
{
	static const char *const names[] = { "press", "release", "tap", "turn", "fault", NULL };
	const char *kind = ctl->args.words[1];
	int action = parse_action(ctl, names), r;

	if (action < 0)
		return action;
	if (action == ACTION_TURN)
		return sim_turn(ctl);
	if (action != ACTION_FAULT)
		return sim_keys(ctl, (enum action)action);
	r = value_text(kind, &ctl->error);
	return r < 0 ? r : call_method(ctl, NULL, LEDKEY_SIMULATOR, "InjectFault", "s", kind);
}

int cmd_inject(struct ledctl *ctl)
{
	static const char *const names[] = { "press", "release", "tap", "turn", NULL };
	struct place keys[LEDKEY_MAX_KEYS] = { 0 };
	int action = parse_action(ctl, names), count = ctl->args.count - 1, r;
	int32_t steps = 0;

	if (action < 0)
		return action;
	if (action == ACTION_TURN) {
		r = parse_steps(ctl, &steps);
		return r < 0 ? r : call_method(ctl, NULL, LEDKEY_KEYPAD, "InjectTurn", "i", steps);
	}

	r = call_look_up_keys(ctl, ctl->args.words + 1, count, keys);
	for (int i = 0; r >= 0 && i < count; i++) {
		const char *name = keys[i].name;

		if (action != ACTION_RELEASE)
			r = call_method(ctl, NULL, LEDKEY_KEYPAD, "InjectKey", "sb", name, true);
		if (r >= 0 && action != ACTION_PRESS)
			r = call_method(ctl, NULL, LEDKEY_KEYPAD, "InjectKey", "sb", name, false);
	}
	return r;
}
