/* org.ledkey1.Panel */
#include <errno.h>

#include "bus/handlers.h"

static int refuse_offline(const struct panel *panel, sd_bus_error *error)
{
	const char *fault = panel->status.fault.text;

	return refusef(error, -ENOLINK, "panel %s is offline: %s", panel->settings->name,
		       *fault ? fault : "it is being stopped or set up again");
}

void syncs_answer(struct object *object, bool gone)
{
	const struct link_status *status = &object->panel->status;
	unsigned answered = 0;

	for (; answered < object->sync_count; answered++) {
		const struct waiting_sync *sync = &object->syncs[answered];
		CLEANUP(sd_bus_error_free) sd_bus_error error = SD_BUS_ERROR_NULL;

		if (status->done >= sync->ticket) {
			sd_bus_reply_method_return(sync->call, NULL);
		} else if (status->state == LINK_OFFLINE || gone) {
			refuse_offline(object->panel, &error);
			sd_bus_reply_method_error(sync->call, &error);
		} else {
			break;
		}
		sd_bus_message_unref(sync->call);
	}
	object->sync_count -= answered;
	if (answered > 0)
		memmove(object->syncs, object->syncs + answered,
			object->sync_count * sizeof(object->syncs[0]));
}

static int method_sync(sd_bus_message *call, void *userdata, sd_bus_error *error)
{
	struct object *object = userdata;
	struct panel *panel = object->panel;
	uint64_t ticket = panel_flush(panel);

	if (panel->status.state == LINK_OFFLINE)
		return refuse_offline(panel, error);
	if (object->sync_count == LEDKEY_MAX_SYNCS)
		return refusef(error, -E2BIG,
			       "%d Sync calls already wait on panel %s, which is the limit",
			       LEDKEY_MAX_SYNCS, panel->settings->name);

	object->syncs[object->sync_count++] =
		(struct waiting_sync){ sd_bus_message_ref(call), ticket };
	syncs_answer(object, false);
	return 1;
}

static int method_reset(sd_bus_message *call, void *userdata, sd_bus_error *error)
{
	panel_reset(panel_of(userdata));
	owners_forget(userdata, false);
	return sd_bus_reply_method_return(call, NULL);
}

static int method_set_lamp_test(sd_bus_message *call, void *userdata, sd_bus_error *error)
{
	struct panel *panel = panel_of(userdata);
	int on, r = sd_bus_message_read(call, "b", &on);

	if (r < 0)
		return r;
	display_set_lamp_test(&panel->display, on);
	return commit_and_reply(call, panel);
}

static int get_chip(GETTER_PARAMETERS)
{
	return sd_bus_message_append(reply, "s", panel_of(userdata)->settings->chip.type->name);
}

static int get_transport(GETTER_PARAMETERS)
{
	const struct chip_config *chip = &panel_of(userdata)->settings->chip;

	return sd_bus_message_append(reply, "s",
				     chip->simulate ? "simulator"
				     : *chip->spi   ? "spidev"
						    : "gpio");
}

static int get_online(GETTER_PARAMETERS)
{
	return sd_bus_message_append(reply, "b", panel_of(userdata)->status.state == LINK_ONLINE);
}

static int get_fault(GETTER_PARAMETERS)
{
	return sd_bus_message_append(reply, "s", panel_of(userdata)->status.fault.text);
}

static int get_lamp_test(GETTER_PARAMETERS)
{
	const struct display *display = &panel_of(userdata)->display;

	return sd_bus_message_append(reply, "b", display_in_lamp_test(display));
}

static int get_statistics(GETTER_PARAMETERS)
{
	static const char *const names[STAT_COUNT] = {
		[STAT_FRAMES] = "frames",
		[STAT_COMMANDS] = "commands",
		[STAT_BITS] = "bits",
		[STAT_REFRESHES] = "refreshes",
		[STAT_KEY_READS] = "key-reads",
		[STAT_BAD_READS] = "bad-reads",
		[STAT_OVERRUNS] = "overruns",
		[STAT_ROUNDS] = "rounds",
		[STAT_LATE_STEPS] = "late-steps",
		[STAT_MISSED_TURNS] = "missed-turns",
		[STAT_LINE_CALLS] = "line-calls",
		[STAT_FAULTS] = "faults",
		[STAT_EVENTS_DROPPED] = "events-dropped",
	};
	const struct panel *panel = panel_of(userdata);
	struct link_status status;
	int r = sd_bus_message_open_container(reply, 'a', "{st}");

	/* Counting does not wake the main thread, so the panel's own copy may be old. */
	link_get_status(panel->wire.link, &status);
	status.statistics[STAT_EVENTS_DROPPED] += panel->keypad.dropped;
	for (unsigned i = 0; r >= 0 && i < STAT_COUNT; i++)
		r = sd_bus_message_append(reply, "{st}", names[i], status.statistics[i]);
	return r < 0 ? r : sd_bus_message_close_container(reply);
}

static const sd_bus_vtable vtable[] = {
	SD_BUS_VTABLE_START(0),
	SD_BUS_METHOD("Sync", "", "", method_sync, ANY_CALLER),
	SD_BUS_METHOD("Reset", "", "", method_reset, ANY_CALLER),
	SD_BUS_METHOD_WITH_ARGS("SetLampTest", SD_BUS_ARGS("b", on), SD_BUS_NO_RESULT,
				method_set_lamp_test, ANY_CALLER),
	CONSTANT("Chip", "s", get_chip),
	CONSTANT("Transport", "s", get_transport),
	CHANGING("Online", "b", get_online),
	CHANGING("Fault", "s", get_fault),
	CHANGING("LampTest", "b", get_lamp_test),
	SD_BUS_PROPERTY("Statistics", "a{st}", get_statistics, 0, 0),
	SD_BUS_VTABLE_END,
};

const struct interface panel_interface = { LEDKEY_PANEL, vtable, NULL };
