#include "runtime/keys.h"

#include "panel/names.h"
#include "runtime/panel.h"
#include "runtime/uinput.h"

static void on_key_event(void *context, const struct key_event *event)
{
	struct panel *panel = context;

	if (panel->listener)
		panel->listener->key_event(panel->context, event);
	if (panel->uinput)
		uinput_send(panel->uinput, panel->settings, event);
	/* People type PINs here, so never above the debug level. */
	if (event->kind == EVENT_PRESS || event->kind == EVENT_RELEASE)
		panel_log(panel, LOG_DEBUG, "%s %s",
			  event->kind == EVENT_PRESS ? "press" : "release",
			  key_name(panel->settings, event->code).text);
}

void keys_init(struct panel *panel)
{
	struct error error;

	keypad_init(&panel->keypad, panel->settings, on_key_event, panel);
	if (panel->settings->uinput && uinput_open(&panel->uinput, panel->settings, &error) < 0)
		panel_log(panel, LOG_WARNING, "no input device: %s", error.text);
}

void keys_finish(struct panel *panel)
{
	uinput_close(panel->uinput);
}

void keys_take_report(struct panel *panel, const struct key_report *report)
{
	keypad_take_report(&panel->keypad, report);
}

uint64_t keys_tick(struct panel *panel, uint64_t now_ns)
{
	return keypad_tick(&panel->keypad, now_ns);
}

void keys_stop(struct panel *panel, uint64_t now_ns)
{
	keypad_release_all(&panel->keypad, now_ns);
}
