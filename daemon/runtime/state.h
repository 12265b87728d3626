/* A panel's snapshot in a file, with a version and a checksum. ledkeyd(8) gives the format. */
#pragma once

#include "common/error.h"

/*
 * Gives the snapshot, to be freed, in today's format whatever the file's. Returns -ENOENT if there
 * is no file; any other failure names the cause.
 */
int state_load(const char *path, char **snapshot, struct error *error);
/* Replaces the file in one step. It is not synced to disk: its place is under /run. */
int state_save(const char *path, const char *snapshot);
