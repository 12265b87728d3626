/* The baseline for calls and memory: an sd-bus service with an empty method and a signal. */
#include <systemd/sd-bus.h>
#include <time.h>

#include "bare-service.h"

static int method_empty(sd_bus_message *call, void *userdata, sd_bus_error *error)
{
	return sd_bus_reply_method_return(call, NULL);
}

static int method_emit(sd_bus_message *call, void *userdata, sd_bus_error *error)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	sd_bus_emit_signal(sd_bus_message_get_bus(call), BARE_PATH, BARE_NAME, BARE_SIGNAL, "t",
			   (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec);
	return sd_bus_reply_method_return(call, NULL);
}

static const sd_bus_vtable vtable[] = {
	SD_BUS_VTABLE_START(0),
	SD_BUS_METHOD(BARE_METHOD, "", "", method_empty, SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_METHOD(BARE_EMIT, "", "", method_emit, SD_BUS_VTABLE_UNPRIVILEGED),
	SD_BUS_SIGNAL(BARE_SIGNAL, "t", 0),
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
