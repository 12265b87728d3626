/*
 * The SK5279 family's bus on GPIO lines: CS, CLK and a two-way DIO. Its times have maxima, which
 * Linux cannot promise, so each edge is timed and a late command is abandoned.
 *
 * For a command that the chip answers, DIO is open-drain from before CS falls. The host then never
 * fights the chip, and no slow change of direction falls between two edges.
 */
#pragma once

#include "wire/port.h"

enum {
	THREEWIRE_CLK,
	THREEWIRE_CS,
	THREEWIRE_DIO,
	THREEWIRE_PIN_COUNT,
};

struct threewire_timing {
	uint64_t setup_ns;    /* T1: CS fall to the first rise */
	uint64_t phase_ns;    /* T2 and T3: CLK high or low */
	uint64_t gap_ns;      /* T4 and T5: between a command's two bytes */
	uint64_t valid_ns;    /* T6: from a rise until the answer's bit is read */
	uint64_t rest_ns;     /* CS high between commands; it covers T8 */
	uint64_t rise_ns;     /* for the pull-up to raise an open-drain DIO */
	uint64_t max_ns;      /* the longest that any of T1 to T5 may be */
	uint64_t read_max_ns; /* T7: the longest that CLK may be high during an answer */
};

struct threewire {
	struct port *port;
	struct threewire_timing timing;
	uint64_t earliest_ns, latest_ns; /* the last edge fell between these */
	uint64_t quickest_ns;		 /* of the calls that moved CLK */
	unsigned calls;
	bool overran; /* the last command passed a maximum */
};

enum threewire_dio {
	DIO_FREE,
	DIO_STAYS_LOW,
	DIO_STAYS_HIGH,
};

void threewire_open(struct threewire *bus, struct port *port, struct threewire_timing timing);
void threewire_write(struct threewire *bus, const uint8_t *bytes, size_t size,
		     enum line_drive drive);
/* Sends an opcode whose last bit is 1 and returns the answer, or -1 if it cannot be trusted. */
int threewire_read(struct threewire *bus, uint8_t opcode);
/* Tells whether DIO can be pulled low, and then rises by itself in good time. */
enum threewire_dio threewire_test_dio(struct threewire *bus);
