#include "runtime/uinput.h"

#include <errno.h>
#include <libevdev/libevdev-uinput.h>
#include <stdio.h>
#include <string.h>

#include "wire/node.h"

#define NODE "/dev/uinput"
#define VALUE_REPEAT 2

_Static_assert(BTN_TRIGGER_HAPPY1 + LEDKEY_MAX_KEYS - 1 <= KEY_MAX, "a default code for every key");

/* The default codes mean nothing to a console or a desktop, so no key types by accident. */
static unsigned evdev_code(const struct settings *settings, unsigned code)
{
	return settings->evdev_codes[code] ? settings->evdev_codes[code]
					   : BTN_TRIGGER_HAPPY1 + code;
}

static int explain_failure(int code, struct error *error)
{
	struct error cause;

	if (node_is_refused(code))
		node_explain_refusal(NODE, code, &cause);
	else
		error_set(&cause, code, NODE ": %s", strerror(-code));
	return error_set(error, code,
			 "uinput = yes needs the uinput module and the drop-in uinput.conf: %s",
			 cause.text);
}

int uinput_open(struct libevdev_uinput **device, const struct settings *settings,
		struct error *error)
{
	uint64_t keys = settings->keys & ~settings->encoder;
	struct libevdev *description = libevdev_new();
	char name[sizeof("ledkey ") + NAME_SIZE];
	int r;

	if (!description)
		return error_set(error, -ENOMEM, "out of memory");
	/* 60-ledkey.rules knows the device by this name, and keeps its nodes private. */
	snprintf(name, sizeof(name), "ledkey %s", settings->name);
	libevdev_set_name(description, name);
	libevdev_set_id_bustype(description, BUS_HOST);
	for (unsigned code = 0; code < LEDKEY_MAX_KEYS; code++)
		if (keys & BIT(code))
			libevdev_enable_event_code(description, EV_KEY, evdev_code(settings, code),
						   NULL);
	if (settings->encoder)
		libevdev_enable_event_code(description, EV_REL, REL_DIAL, NULL);

	r = libevdev_uinput_create_from_device(description, LIBEVDEV_UINPUT_OPEN_MANAGED, device);
	libevdev_free(description);
	return r < 0 ? explain_failure(r, error) : 0;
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
