/* A value change dump (VCD) of a panel's pins, for sigrok and PulseView. */
#pragma once

#include <stdint.h>

#include "wire/pin.h"

/* In place of a time: together with the previous change. */
#define TRACE_WITH_LAST 0

struct trace;

/* Traces those of the PIN_MAX_COUNT pins that are wired. Times in the file count from start_ns. */
int trace_open(struct trace **result, const char *path, const struct pin *pins, uint64_t start_ns);
void trace_record(struct trace *trace, unsigned role, bool level, uint64_t time_ns);
/* Completes the file. Returns a negative errno if any of it could not be written. */
int trace_close(struct trace *trace);
