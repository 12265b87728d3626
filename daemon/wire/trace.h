/* A value change dump (VCD) of a panel's pins, for sigrok and PulseView. */
#pragma once

#include <stdint.h>

#include "wire/pin.h"

/* In place of a time: together with the previous change. */
#define TRACE_WITH_LAST 0

struct trace;

/* `pins` has a bit per enum pin_role; times in the file count from start_ns. */
int trace_open(struct trace **result, const char *path, unsigned pins, uint64_t start_ns);
void trace_record(struct trace *trace, enum pin_role role, bool level, uint64_t time_ns);
/* Completes the file. Returns a negative errno if any of it could not be written. */
int trace_close(struct trace *trace);
