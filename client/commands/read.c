/* read: number entry. The echo is a notice, so the content comes back however ledctl ends. */
#include <ctype.h>
#include <stdio.h>
#include <strings.h>

#include "client/call.h"
#include "client/commands/table.h"
#include "client/listener.h"
#include "client/output.h"
#include "client/state.h"
#include "client/strv.h"
#include "client/values.h"

#define MAX_ENTRY 32
#define ECHO_PRIORITY 100

/* What a key does: it types a character, or it is one of these. */
enum {
	ROLE_NONE,
	ROLE_ENTER,
	ROLE_BACKSPACE,
	ROLE_CANCEL
};

static const struct control {
	char role;
	enum option_id option;
	const char *names[5]; /* the first that the keypad has is the default */
} controls[] = {
	{ ROLE_ENTER, OPTION_ENTER, { "ok", "enter", "#", "S11" } },
	{ ROLE_BACKSPACE, OPTION_BACKSPACE, { "back", "backspace", "*", "S10" } },
	{ ROLE_CANCEL, OPTION_CANCEL, { "cancel", "esc", "S12" } },
};

struct entry {
	struct ledctl *ctl;
	char roles[LEDKEY_MAX_KEYS]; /* by code */
	unsigned cells;		     /* of the display; 0 without one */
	int64_t wanted_digits;	     /* 0: any number of them */
	char text[MAX_ENTRY + 1];
	bool echoing;
	uint32_t notice;
};

/* Gives the role to the key that goes by this name, if any does. Returns 1 then, or else 0. */
static int assign(struct entry *entry, char *const *keys, const char *name, char role)
{
	struct place key = { 0 };
	int r;

	while (keys && *keys && strcasecmp(*keys, name) != 0)
		keys++;
	if (!keys || !*keys)
		return 0;
	r = call_look_up_key(entry->ctl, *keys, &key);
	if (r < 0)
		return r;
	entry->roles[key.code] = role;
	return 1;
}

static int assign_characters(struct entry *entry, char *const *keys)
{
	bool named = false;
	int r = 0;

	for (const char *c = "0123456789.-"; r >= 0 && *c; c++) {
		r = assign(entry, keys, (char[]){ *c, '\0' }, *c);
		named |= r > 0 && isdigit(*c);
	}
	for (char c = '0'; r >= 0 && !named && c <= '9'; c++)
		r = assign(entry, keys, (char[]){ 'S', c, '\0' }, c);
	return r;
}

static int assign_controls(struct entry *entry, char *const *keys)
{
	struct ledctl *ctl = entry->ctl;
	int r = 0;

	for (size_t i = 0; r >= 0 && i < ARRAY_SIZE(controls); i++) {
		r = ctl->args.options[controls[i].option] != NULL;
		for (const char *const *name = controls[i].names; r == 0 && *name; name++)
			r = assign(entry, keys, *name, controls[i].role);
	}
	/* The user's choices come last, to win over any default for the same key. */
	for (size_t i = 0; r >= 0 && i < ARRAY_SIZE(controls); i++) {
		const char *chosen = ctl->args.options[controls[i].option];
		struct place key = { 0 };

		if (chosen && (r = call_look_up_key(ctl, chosen, &key)) >= 0)
			entry->roles[key.code] = controls[i].role;
	}
	return r;
}

static int learn_panel(struct entry *entry)
{
	CLEANUP(state_finish) struct state state = { 0 };
	struct ledctl *ctl = entry->ctl;
	int r = state_read(ctl, &state, LEDKEY_DISPLAY);

	memset(entry->roles, ROLE_NONE, sizeof(entry->roles));
	entry->cells = state.display.digits;
	if (r >= 0 || r == -ENOTSUP)
		r = state_read(ctl, &state, LEDKEY_KEYPAD);
	if (r >= 0)
		r = assign_characters(entry, state.keypad.names);
	if (r >= 0)
		r = assign_controls(entry, state.keypad.names);
	if (r >= 0 && !entry->wanted_digits && !memchr(entry->roles, ROLE_ENTER, LEDKEY_MAX_KEYS))
		return error_set(&ctl->error, -EINVAL,
				 "panel %s has no key named ok: give --enter KEY or --length N",
				 ctl->panel);
	return r;
}

/* The entry is right-aligned, as on a calculator. If it is too long, its end shows. */
static void format_echo(const struct entry *entry, char *out, size_t size)
{
	bool masked = entry->ctl->args.options[OPTION_MASK];
	const char *text = *entry->text ? entry->text : "_", *start = strchr(text, '\0');
	unsigned cells = 0;

	while (start > text && cells < entry->cells)
		cells += *--start != '.' || masked;
	snprintf(out, size, "%*s%s", (int)(entry->cells - cells), "", start);
	if (masked && *entry->text)
		memset(out + entry->cells - cells, '-', cells);
}

static int end_echo(struct entry *entry)
{
	if (!entry->echoing)
		return 0;
	entry->echoing = false;
	return call_method(entry->ctl, NULL, LEDKEY_DISPLAY, "Dismiss", "u", entry->notice);
}

static int echo(struct entry *entry)
{
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
	struct ledctl *ctl = entry->ctl;
	const char *prompt = ctl->args.options[OPTION_PROMPT];
	char text[LEDKEY_MAX_DIGITS + MAX_ENTRY + 1];
	int r;

	if (entry->cells == 0)
		return 0;
	format_echo(entry, text, sizeof(text));
	/* The new notice goes up before the old one ends, or the content would flash through. */
	r = call_method(ctl, &reply, LEDKEY_DISPLAY, "Notify", "sui",
			prompt && !*entry->text ? prompt : text, 0, ECHO_PRIORITY);
	if (r >= 0)
		r = end_echo(entry);
	if (r >= 0)
		r = call_check_reply(ctl, sd_bus_message_read(reply, "u", &entry->notice));
	entry->echoing = r >= 0;
	return r;
}

static int64_t count_digits(const char *text)
{
	int64_t count = 0;

	for (; *text; text++)
		count += isdigit(*text) != 0;
	return count;
}

/* Returns 1 when the number is complete. */
static int type_key(struct entry *entry, char role)
{
	char *text = entry->text;
	size_t length = strlen(text);
	bool fits = isdigit(role) || (role == '-' && length == 0) ||
		    (role == '.' && count_digits(text) > 0 && !strchr(text, '.'));

	if (role == ROLE_CANCEL)
		return error_set(&entry->ctl->error, -ECANCELED, "cancelled");
	if (role == ROLE_ENTER)
		return !entry->wanted_digits && count_digits(text) > 0;
	if (role == ROLE_BACKSPACE && length > 0)
		text[length - 1] = '\0';
	else if (fits && length < MAX_ENTRY)
		text[length] = role;
	return entry->wanted_digits && count_digits(text) == entry->wanted_digits;
}

static int take_keys(struct entry *entry, struct listener *listener, uint64_t timeout)
{
	uint64_t deadline = time_after(timeout);
	struct event event;
	int r = 0;

	while (r == 0 && (r = listener_next(listener, deadline, &event)) >= 0) {
		if (event.kind == EVENT_TIMEOUT)
			return error_set(&entry->ctl->error, -ETIMEDOUT,
					 "timed out waiting for a key");
		if (event.kind == EVENT_GONE) {
			entry->echoing = false;
		} else if (event.kind == EVENT_BACK) {
			r = learn_panel(entry);
			r = ignore_absent_daemon(r < 0 ? r : echo(entry));
		} else if (event.kind == EVENT_PRESS) {
			deadline = time_after(timeout);
			r = type_key(entry, entry->roles[event.code]);
			if (r == 0)
				r = ignore_absent_daemon(echo(entry));
		}
	}
	return r;
}

int cmd_read(struct ledctl *ctl)
{
	CLEANUP(listener_finish) struct listener listener = { 0 };
	const char *prompt = ctl->args.options[OPTION_PROMPT];
	struct entry entry = { .ctl = ctl };
	uint64_t timeout = NEVER;
	struct error outcome;
	struct json json;
	int r = option_duration(ctl, OPTION_TIMEOUT, &timeout);

	if (r >= 0)
		r = option_integer(ctl, OPTION_LENGTH, 1, MAX_ENTRY, &entry.wanted_digits);
	if (r >= 0 && prompt)
		r = value_text(prompt, &ctl->error);
	if (r >= 0)
		r = listener_init(&listener, ctl, LISTEN_KEYS);
	if (r >= 0)
		r = learn_panel(&entry);
	if (r >= 0)
		r = echo(&entry);
	if (r >= 0)
		r = take_keys(&entry, &listener, timeout);

	/* Leaving the bus would end the echo too, but not before the next command starts. */
	outcome = ctl->error;
	end_echo(&entry);
	ctl->error = outcome;
	if (r < 0)
		return r;

	if (!ctl->args.options[OPTION_JSON]) {
		puts(entry.text);
		return 0;
	}
	json = json_begin(ctl->panel);
	json_string(&json, "entry", entry.text);
	json_end(&json);
	return 0;
}
