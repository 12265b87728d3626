/* Finds wiring that digit-order and segment-order can express, or finds that they cannot. */
#pragma once

#include "client/commands/interview.h"
#include "client/commands/outputs.h"
#include "client/commands/wiring.h"

#define ORDERS_DO_NOT_FIT 1

/* `indicators` are the LEDs that the panel knows to be no part of a digit. */
int orders_find(struct interview *interview, const struct outputs *outputs, char **indicators,
		struct wiring *wiring);
