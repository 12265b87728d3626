/*
 * Ends an entry, or a notice without a timeout, when its caller leaves the bus. One match serves
 * all of a panel's callers, since the bus closes a connection that asks for more than 512.
 */
#pragma once

#include <stdbool.h>
#include <systemd/sd-bus.h>

#include "proto/ledkey.h"

struct object;

struct owners {
	struct notice_owner {
		char *name; /* NULL: the entry is free */
		uint32_t id;
	} list[LEDKEY_MAX_NOTICES];
	sd_bus_slot *departures;
};

/* Watches for the caller's departure. It fails if the caller has already left. */
int owners_watch(struct object *object, sd_bus_message *call);
/* Ties a notice to the caller. */
int owners_add(struct object *object, sd_bus_message *call, uint32_t id);
/* Lets go of the notices that have ended, or of all. */
void owners_forget(struct object *object, bool all);
