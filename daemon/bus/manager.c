#include "bus/manager.h"

#include "bus/handlers.h"

static int get_panels(GETTER_PARAMETERS)
{
	const struct manager *manager = userdata;
	int r = sd_bus_message_open_container(reply, 'a', "s");

	for (unsigned i = 0; r >= 0 && i < manager->count; i++)
		r = sd_bus_message_append_basic(reply, 's',
						manager->objects[i]->panel->settings->name);
	return r < 0 ? r : sd_bus_message_close_container(reply);
}

static int get_version(GETTER_PARAMETERS)
{
	return sd_bus_message_append(reply, "s", LEDKEY_VERSION);
}

static const sd_bus_vtable vtable[] = {
	SD_BUS_VTABLE_START(0),
	CHANGING("Panels", "as", get_panels),
	CONSTANT("Version", "s", get_version),
	SD_BUS_VTABLE_END,
};

int manager_publish(struct manager *manager)
{
	int r = sd_bus_add_object_manager(manager->bus, NULL, LEDKEY_ROOT_PATH);

	if (r < 0)
		return r;
	return sd_bus_add_object_vtable(manager->bus, NULL, LEDKEY_ROOT_PATH, LEDKEY_MANAGER,
					vtable, manager);
}

void manager_panels_changed(struct manager *manager)
{
	sd_bus_emit_properties_changed(manager->bus, LEDKEY_ROOT_PATH, LEDKEY_MANAGER, "Panels",
				       NULL);
}
