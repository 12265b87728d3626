#include "runtime/entries.h"

#include <errno.h>
#include <string.h>

#include "runtime/panel.h"

#define ECHO_PRIORITY 100

static bool is_offline(const struct panel *panel, const struct entry *entry)
{
	return panel->status.state == PANEL_OFFLINE && !entry->keep_offline;
}

/* An echo that someone has dismissed comes back at the next key. */
static int echo(struct panel *panel, struct waiting_entry *waiting, uint64_t now_ns)
{
	struct notices *notices = &panel->display.notices;
	bool deaf = panel->keypad.grabbed && !waiting->entry.grab;
	char text[ENTRY_ECHO_SIZE];
	enum echo_kind kind = entry_echo(&waiting->entry, text);
	int r;

	waiting->stale = false;
	if (kind == ECHO_NOTHING ||
	    (notices_has(notices, waiting->notice) && strcmp(text, waiting->echo) == 0))
		return 0;
	notices_dismiss(notices, waiting->notice);
	/* A covered notice has no timer, so its place is freed only by this. */
	notices_top(notices, now_ns);
	memcpy(waiting->echo, text, strlen(text) + 1);
	/* The display should ask the question that the keys answer. */
	r = notices_add(notices, text, ECHO_PRIORITY - deaf, NEVER, &waiting->notice);
	if (r >= 0 && kind == ECHO_NUMBER)
		notices_align_right(notices, waiting->notice);
	return r;
}

static int check_can_begin(const struct panel *panel, const struct entry *entry,
			   struct error *error)
{
	const char *name = panel->settings->name;

	/*
	 * Waiting for a key is only listening, like a subscription. An entry that was open beside a
	 * grab must not fail because the grab was the first to come back from a restart.
	 */
	if (panel->keypad.grabbed && (entry->grab || (entry->kind != ENTRY_KEY && !entry->resumed)))
		return error_set(error, -EBUSY,
				 "panel %s is busy: another entry owns its keys; try again when "
				 "that has ended",
				 name);
	if (is_offline(panel, entry))
		return error_set(error, -ENOLINK, "panel %s is offline: %s", name,
				 panel->status.fault.text);
	if (panel->entries.count == LEDKEY_MAX_ENTRIES)
		return error_set(
			error, -E2BIG,
			"%d calls already wait for the keys of panel %s, which is the limit",
			LEDKEY_MAX_ENTRIES, name);
	return 0;
}

int entries_add(struct panel *panel, const struct entry_request *request, void *caller,
		uint64_t now_ns, struct error *error)
{
	struct waiting_entry *waiting = calloc(1, sizeof(*waiting));
	int r;

	if (!waiting)
		return error_set(error, -ENOMEM, "out of memory");
	r = entry_init(&waiting->entry, panel->settings, request, now_ns, error);
	if (r >= 0)
		r = check_can_begin(panel, &waiting->entry, error);
	if (r >= 0 && echo(panel, waiting, now_ns) < 0)
		r = error_set(error, -E2BIG,
			      "panel %s has no room for the echo: it holds at most %d notices",
			      panel->settings->name, LEDKEY_MAX_NOTICES);
	if (r < 0) {
		free(waiting);
		return r;
	}

	if (waiting->entry.grab) {
		keypad_grab(&panel->keypad, now_ns);
		gestures_flush(&panel->gestures);
	}
	waiting->caller = caller;
	panel->entries.list[panel->entries.count++] = waiting;
	return 0;
}

void entries_feed(struct panel *panel, const struct key_event *event)
{
	for (unsigned i = 0; i < panel->entries.count; i++) {
		struct waiting_entry *waiting = panel->entries.list[i];

		if (event->secret != waiting->entry.grab)
			continue;
		entry_feed(&waiting->entry, event);
		waiting->stale |= event->kind == EVENT_PRESS || event->kind == EVENT_TURN;
	}
}

static void end(struct panel *panel, unsigned index)
{
	struct entries *entries = &panel->entries;
	struct waiting_entry *waiting = entries->list[index];

	for (entries->count--; index < entries->count; index++)
		entries->list[index] = entries->list[index + 1];
	notices_dismiss(&panel->display.notices, waiting->notice);
	if (waiting->entry.grab)
		keypad_ungrab(&panel->keypad);
	panel->listener->entry_ended(panel->context, &waiting->entry, waiting->caller);
	explicit_bzero(waiting, sizeof(*waiting));
	free(waiting);
}

uint64_t entries_tick(struct panel *panel, uint64_t now_ns)
{
	uint64_t next_ns = NEVER;

	for (unsigned i = 0; i < panel->entries.count;) {
		struct waiting_entry *waiting = panel->entries.list[i];
		struct entry *entry = &waiting->entry;
		bool repeats = entry->repeat_ns <= now_ns;
		uint64_t due_ns = entry_tick(entry, now_ns);

		if (entry->state == ENTRY_OPEN && is_offline(panel, entry))
			entry->state = ENTRY_OFFLINE;
		if (entry->state != ENTRY_OPEN) {
			end(panel, i);
			continue;
		}
		if (waiting->stale || repeats)
			echo(panel, waiting, now_ns);
		next_ns = MIN(next_ns, due_ns);
		i++;
	}
	return next_ns;
}

void entries_interrupt(struct panel *panel, uint64_t now_ns)
{
	for (unsigned i = 0; i < panel->entries.count; i++)
		panel->entries.list[i]->entry.state = ENTRY_INTERRUPTED;
	entries_tick(panel, now_ns);
}
