/*
 * A snapshot is a display's content as a record, to outlive a restart or a reload. Digits are kept
 * by position and LEDs by name, so that they still mean the same after a change of wiring. Notices
 * are not kept. ledkeyd(8) lists the fields.
 */
#pragma once

#include <stdio.h>

#include "panel/display.h"

/* The result is to be freed. NULL if memory has run out. */
char *snapshot_take(const struct display *display);
/* A field that is missing or out of range takes its default. */
void snapshot_restore(const char *snapshot, struct display *display);

/* From snapshot-pages.c, for snapshot.c. */
void snapshot_take_pages(FILE *out, const struct display *display);
void snapshot_restore_pages(const char *snapshot, struct display *display);
