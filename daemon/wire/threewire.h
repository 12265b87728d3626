/*
 * The SK5279 family's bus on GPIO lines: CS, CLK and a two-way DIO. Its times have maxima, which
 * Linux cannot promise, so each edge is timed and a late command is abandoned.
 */
#pragma once

#include "wire/port.h"

struct threewire_timing {
	uint64_t setup_ns;   /* T1: CS fall to the first rise */
	uint64_t phase_ns;   /* T2, T3 and T7: CLK high or low; no shorter than T6 */
	uint64_t gap_ns;     /* T4 and T5: between a command's two bytes */
	uint64_t release_ns; /* T8: from the last fall until the chip lets go of DIO */
	uint64_t max_ns;     /* the longest that any of T1 to T5 may be */
};

struct threewire {
	struct port *port;
	struct threewire_timing timing;
	uint64_t earliest_ns, latest_ns; /* the last edge fell between these */
	bool overran;			 /* the last command passed a maximum */
};

void threewire_open(struct threewire *bus, struct port *port, struct threewire_timing timing);
void threewire_write(struct threewire *bus, const uint8_t *bytes, size_t size);
/* Sends an opcode whose last bit is 1 and returns the answer, or -1 if it cannot be trusted. */
int threewire_read(struct threewire *bus, uint8_t opcode);
/* Whether DIO reads low even while it is driven high. */
bool threewire_is_stuck_low(struct threewire *bus);
