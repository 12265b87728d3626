/*
 * Darkens the panels of a daemon that has died. Some kernels keep a line driven after its process
 * has gone, and a row of a panel that the host scans would then stay lit.
 */
#pragma once

#include "arguments.h"

/*
 * Notes in the state folder, which may be NULL, the panels that would need parking. The
 * configuration file cannot tell: it may have been edited since it was read.
 */
void park_record(const char *state_dir, const struct config *config, const struct log *log);

/* Parks the recorded panels, or without a record the configured ones. Returns the exit status. */
int park_run(const struct arguments *arguments, const struct log *log);
