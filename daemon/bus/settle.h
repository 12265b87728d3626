/*
 * Simulator.Settle: the calls that wait until the daemon has read what was done to the model's
 * keys. A caller cannot wait for a signal instead, since a grab withholds those.
 */
#pragma once

#include <stdbool.h>
#include <systemd/sd-bus.h>

#include "proto/ledkey.h"
#include "runtime/timer.h"

struct object;

struct settle {
	uint64_t moved, pressed; /* the keys whose move is still unread, and which way each went */
	uint64_t steps_due;	 /* what the keypad's count of steps will reach */
	uint64_t steps_read;	 /* that count at the last check */
	struct timer timer;
	unsigned count;
	sd_bus_message *calls[LEDKEY_MAX_SYNCS];
};

int settle_init(struct object *object);
/* Answers the calls that still wait. */
void settle_finish(struct object *object);

void settle_expect_key(struct object *object, unsigned code, bool pressed);
void settle_expect_steps(struct object *object, unsigned steps);
/* To call when the keypad may have changed. */
void settle_check(struct object *object);
int method_settle(sd_bus_message *call, void *userdata, sd_bus_error *error);
