/* A panel of the rig, set up for measuring on the virtual clock. */
#pragma once

#include "probe.h"
#include "tests/rig.h"

/* What a call to a GPIO line takes. */
struct costs {
	uint64_t call_ns, configure_ns;
};

struct virtual_panel {
	struct rig_panel *panel;
	struct tap tap;
	struct stopwatch watch;
};

/* Returns with the panel started and settled, and with no refresh due for an hour. */
void virtual_open(struct virtual_panel *virtual, const char *chip, const char *lines,
		  struct costs costs);
void virtual_sync(struct virtual_panel *virtual);
/* Requires that the model saw no breach of a minimum time. */
void virtual_close(struct virtual_panel *virtual);
