/* What to tell someone whose daemon may not open a device node. */
#pragma once

#include <stdbool.h>
#include <sys/types.h>

#include "common/error.h"

#define NODE_GROUP_SIZE 64

void node_name_group(gid_t id, char name[NODE_GROUP_SIZE]);
/* The last part of a link's target, which is how sysfs names a driver or a subsystem. */
bool node_read_link_name(const char *link, char *name, size_t size);

/* Whether a negative errno from open() means that permission is lacking. */
bool node_is_refused(int code);
/* Says who stands in the way, and which setting of the service helps. Returns -EACCES. */
int node_explain_refusal(const char *path, int code, struct error *error);
