#include "runtime/uinput.h"

#include <errno.h>
#include <libevdev/libevdev-uinput.h>
#include <stdio.h>
#include <string.h>

#define VALUE_REPEAT 2

_Static_assert(BTN_TRIGGER_HAPPY1 + LEDKEY_MAX_KEYS - 1 <= KEY_MAX, "a default code for every key");

/* The default codes mean nothing to a console or a desktop, so no key types by accident. */
static unsigned evdev_code(const struct settings *settings, unsigned code)
{
	return settings->evdev_codes[code] ? settings->evdev_codes[code]
					   : BTN_TRIGGER_HAPPY1 + code;
}

int uinput_open(struct libevdev_uinput **device, const struct settings *settings,
		struct error *error)
{
	uint64_t keys = chip_key_mask(&settings->chip) & ~chip_encoder_mask(&settings->chip);
	struct libevdev *description = libevdev_new();
	char name[sizeof("ledkey ") + NAME_SIZE];
	int r;

	if (!description)
		return error_set(error, -ENOMEM, "out of memory");
	snprintf(name, sizeof(name), "ledkey %s", settings->name);
	libevdev_set_name(description, name);
	libevdev_set_id_bustype(description, BUS_HOST);
	for (unsigned code = 0; code < LEDKEY_MAX_KEYS; code++)
		if (keys & BIT(code))
			libevdev_enable_event_code(description, EV_KEY, evdev_code(settings, code),
						   NULL);
	if (chip_encoder_mask(&settings->chip))
		libevdev_enable_event_code(description, EV_REL, REL_DIAL, NULL);

	r = libevdev_uinput_create_from_device(description, LIBEVDEV_UINPUT_OPEN_MANAGED, device);
	libevdev_free(description);
	if (r < 0)
		return error_set(error, r,
				 "/dev/uinput: %s: load the uinput module, and give the service "
				 "access with its uinput drop-in",
				 strerror(-r));
	return 0;
}

void uinput_send(struct libevdev_uinput *device, const struct settings *settings,
		 const struct key_event *event)
{
	if (event->kind == EVENT_TURN)
		libevdev_uinput_write_event(device, EV_REL, REL_DIAL, event->steps);
	else if (event->kind != EVENT_HOLD)
		libevdev_uinput_write_event(device, EV_KEY, evdev_code(settings, event->code),
					    event->kind == EVENT_PRESS);
	else if (settings->repeat_ns)
		libevdev_uinput_write_event(device, EV_KEY, evdev_code(settings, event->code),
					    VALUE_REPEAT);
	libevdev_uinput_write_event(device, EV_SYN, SYN_REPORT, 0);
}

void uinput_close(struct libevdev_uinput *device)
{
	if (device)
		libevdev_uinput_destroy(device);
}
