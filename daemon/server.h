/* The daemon at work: the bus, the signals, and what systemd is told. */
#pragma once

#include "arguments.h"

/* Takes the config's panels, and serves them until it is told to stop. Returns the exit status. */
int server_run(const struct arguments *arguments, const struct log *log, struct config *config);
