/* A panel on the bus, and what its interfaces share. Each handler gets the object as userdata. */
#pragma once

#include <systemd/sd-bus.h>

#include "runtime/panel.h"

#define OBJECT_MAX_INTERFACES 6

/* The values behind the properties that change, to tell which of them did. */
struct published {
	bool online, lamp_test;
	struct error fault;
	char text[TEXT_SIZE];
	uint8_t segments[LEDKEY_MAX_DIGITS], blinking[LEDKEY_MAX_DIGITS];
	uint32_t blink_period_us, limit;
	uint8_t leds[FRAME_ADDRESSES], led_blinking[FRAME_ADDRESSES];
	uint64_t pressed, key_map;
	struct frame shadow;
	uint8_t sim_lit[FRAME_ADDRESSES], sim_segments[LEDKEY_MAX_DIGITS];
	uint8_t sim_indicators[FRAME_ADDRESSES];
	uint32_t violation_count;
};

struct object {
	struct panel *panel;
	sd_bus *bus;
	char path[sizeof(LEDKEY_PANEL_PATH_PREFIX) + NAME_SIZE];
	sd_bus_slot *slots[OBJECT_MAX_INTERFACES];

	struct published published;
	struct timer announce_timer;
	uint64_t quiet_until_ns;

	/* Notices that end when their caller leaves the bus. */
	struct notice_owner {
		char *name; /* NULL: the entry is free */
		uint32_t id;
	} owners[LEDKEY_MAX_NOTICES];
	sd_bus_slot *departures;

	unsigned sync_count;
	struct waiting_sync {
		sd_bus_message *call;
		uint64_t ticket;
	} syncs[LEDKEY_MAX_SYNCS]; /* oldest first */
};

struct interface {
	const char *name;
	const sd_bus_vtable *vtable;
	bool (*applies)(const struct settings *settings); /* NULL: to every panel */
};

extern const struct interface panel_interface, display_interface, leds_interface, keypad_interface,
	registers_interface, simulator_interface;

int object_new(struct object **result, sd_bus *bus, struct panel *panel);
/* Tells the object manager's subscribers, once the daemon has its name. */
void object_announce(struct object *object);
/* Leaves the panel alone. */
void object_free(struct object *object);
bool object_has(const struct object *object, const struct interface *interface);

/* From changes.c: sends PropertiesChanged for what has changed, soon, and not too often. */
int changes_init(struct object *object);
void changes_schedule(struct object *object);

/* From panel.c: answers the Sync calls that can be, or with `gone` all of them. */
void syncs_answer(struct object *object, bool gone);
/* From owners.c: ties a notice to its caller; and lets go of those that have ended, or of all. */
int owners_add(struct object *object, sd_bus_message *call, uint32_t id);
void owners_forget(struct object *object, bool all);
/* From display.c, for Simulator too: a segment byte for each position. */
int append_positions(sd_bus_message *reply, const struct layout *layout, const uint8_t *leds);
/* From keypad.c. */
void keypad_signal(void *context, const struct key_event *event);

/* From leds.c, for Display and Simulator too. */
int method_set_blink_rate(sd_bus_message *call, void *userdata, sd_bus_error *error);
int get_blink_rate(sd_bus *bus, const char *path, const char *interface, const char *property,
		   sd_bus_message *reply, void *userdata, sd_bus_error *error);
int append_led_names(sd_bus_message *reply, const struct settings *settings, const uint8_t *leds);
