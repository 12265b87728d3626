/* A panel's snapshot in a file. ledkeyd(8) gives the format. */
#pragma once

#include "panel/snapshot.h"

/* -ENOENT if there is no file; any other failure names the cause. */
int state_load(const char *path, struct snapshot *snapshot, struct error *error);
/* Replaces the file in one step. It is not synced to disk: its place is under /run. */
int state_save(const char *path, const struct snapshot *snapshot);
