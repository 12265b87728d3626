/* A panel's keys and encoder as an evdev device. */
#pragma once

#include "panel/keypad.h"

struct libevdev_uinput;

int uinput_open(struct libevdev_uinput **device, const struct settings *settings,
		struct error *error);
void uinput_send(struct libevdev_uinput *device, const struct settings *settings,
		 const struct key_event *event);
/* Takes NULL too. */
void uinput_close(struct libevdev_uinput *device);
