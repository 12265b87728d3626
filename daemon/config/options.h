/* The keys of [panel]: one table, by which a section is both read and printed. */
#pragma once

#include "config/draft.h"

/* Fills in the draft's settings from its sections. */
void options_read(struct draft *draft, struct report *report);

void options_print(const struct settings *settings, FILE *out);
