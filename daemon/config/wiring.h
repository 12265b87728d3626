/* A panel's chip and the pins that reach it. */
#pragma once

#include "config/draft.h"

/* Finds a chip by name, or refuses with the nearest and the list of all. */
int wiring_find_chip(const char *name, const struct chip_type **type, struct error *error);

/* With the named pins read, decides about those that were left out, and checks the whole. */
void wiring_complete(const struct draft *draft, struct report *report);
