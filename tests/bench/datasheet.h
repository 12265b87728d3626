/* The times that the drivers aim at, written out again so that no baseline depends on a driver. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* The SK5279A's T1 to T5. */
#define DATASHEET_SK5279A_MAX_NS 100000

/* Whether the chip has intended times. */
bool datasheet_knows(const char *chip);
/* The time from the first edge to the last, for commands of that many bytes in all. */
double datasheet_wire_ns(const char *chip, bool has_cs, unsigned bytes);
/* BC727x: the rest of the clock that resets the port. */
uint64_t datasheet_silence_ns(const char *chip);
