/* The baseline for calls and memory: an sd-bus service with one empty method. */
#include <systemd/sd-bus.h>

#include "bare-service.h"

static int method_empty(sd_bus_message *call, void *userdata, sd_bus_error *error)
{
	return sd_bus_reply_method_return(call, NULL);
}

static const sd_bus_vtable vtable[] = {
	SD_BUS_VTABLE_START(0),
	SD_BUS_METHOD(BARE_METHOD, "", "", method_empty, SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_VTABLE_END,
};

int main(void)
{
	sd_bus *bus = NULL;
	int r = sd_bus_open_system(&bus);

	if (r >= 0)
		r = sd_bus_add_object_vtable(bus, NULL, BARE_PATH, BARE_NAME, vtable, NULL);
	if (r >= 0)
		r = sd_bus_request_name(bus, BARE_NAME, 0);
	while (r >= 0) {
		r = sd_bus_process(bus, NULL);
		if (r == 0)
			r = sd_bus_wait(bus, UINT64_MAX);
	}
	sd_bus_unref(bus);
	return 1;
}
