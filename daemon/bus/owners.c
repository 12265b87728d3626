#include "bus/owners.h"

#include <errno.h>

#include "bus/entries.h"
#include "bus/object.h"

#define DEPARTURES                                                                      \
	"type='signal',sender='org.freedesktop.DBus',interface='org.freedesktop.DBus'," \
	"member='NameOwnerChanged',arg2=''"

void owners_forget(struct object *object, bool all)
{
	bool any = !all && object->panel->entries.count > 0;

	for (size_t i = 0; i < ARRAY_SIZE(object->owners.list); i++) {
		struct notice_owner *owner = &object->owners.list[i];

		if (all || !notices_has(&object->panel->display.notices, owner->id)) {
			free(owner->name);
			*owner = (struct notice_owner){ 0 };
		}
		any |= owner->name != NULL;
	}
	/* Every client of the bus would wake the daemon as it leaves. */
	if (!any)
		object->owners.departures = sd_bus_slot_unref(object->owners.departures);
}

static int on_departure(sd_bus_message *signal, void *userdata, sd_bus_error *error)
{
	struct object *object = userdata;
	const char *name;

	if (sd_bus_message_read(signal, "s", &name) < 0)
		return 0;
	for (size_t i = 0; i < ARRAY_SIZE(object->owners.list); i++)
		if (object->owners.list[i].name && strcmp(object->owners.list[i].name, name) == 0)
			notices_dismiss(&object->panel->display.notices, object->owners.list[i].id);
	entries_cancel_from(object, name);
	owners_forget(object, false);
	panel_update(object->panel);
	return 0;
}

int owners_watch(struct object *object, sd_bus_message *call)
{
	const char *sender = sd_bus_message_get_sender(call);
	int r = 0;

	if (!object->owners.departures)
		r = sd_bus_add_match(object->bus, &object->owners.departures, DEPARTURES,
				     on_departure, object);
	/* The caller may have left before the match was in place. */
	return r < 0 ? r : sd_bus_get_name_creds(object->bus, sender, 0, NULL);
}

int owners_add(struct object *object, sd_bus_message *call, uint32_t id)
{
	struct notice_owner *owner = object->owners.list;
	const char *sender = sd_bus_message_get_sender(call);

	/* There is an entry for each notice that a panel can hold, so one is free. */
	while (owner->name)
		owner++;
	*owner = (struct notice_owner){ sender ? strdup(sender) : NULL, id };
	return owner->name ? owners_watch(object, call) : -ENOMEM;
}
