/* What to tell someone whose daemon may not open a device node. */
#pragma once

#include <stdbool.h>

#include "common/error.h"

/* Whether a negative errno from open() means that permission is lacking. */
bool node_is_refused(int code);
/* Says who stands in the way, and which setting of the service helps. Returns -EACCES. */
int node_explain_refusal(const char *path, int code, struct error *error);
