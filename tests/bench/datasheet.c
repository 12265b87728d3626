#include "datasheet.h"

#include <string.h>

#include "bench.h"

#define HALF_US (1e6 / 64000 / 2) /* of a clock period at 64 kHz */

static const struct sheet {
	const char *chip;
	double select_us;      /* from the fall of CS to the first clock edge */
	double phase_us;       /* high, or low */
	double byte_gap_us;    /* inside a command */
	double command_gap_us; /* with CS kept low, which is the quickest way */
	double deselect_us;
	unsigned silence_ms;
} sheets[] = {
	/* The BC7275 and BC7276 are taken to be as the BC7277. */
	{ "bc7275", HALF_US, HALF_US, 2 * HALF_US, HALF_US, HALF_US, 30 },
	{ "bc7276", HALF_US, HALF_US, 2 * HALF_US, HALF_US, HALF_US, 30 },
	{ "bc7277", HALF_US, HALF_US, 2 * HALF_US, HALF_US, HALF_US, 30 },
	{ "bc7278", 0, HALF_US, HALF_US, HALF_US, 0, 28 },
	/* These give no gap between commands, so it is taken as T4. The ZLG7289 is as the HD7279A.
	 */
	{ "sk5279", 15, 8, 15, 15, 0, 0 },
	{ "sk5279a", 20, 10, 15, 15, 0, 0 },
	{ "hd7279a", 25, 5, 15, 15, 0, 0 },
	{ "zlg7289", 25, 5, 15, 15, 0, 0 },
};

static const struct sheet *sheet_find(const char *chip)
{
	size_t i = 0;

	while (strcmp(sheets[i].chip, chip) != 0)
		require(++i < ARRAY_SIZE(sheets), "%s lacks a row in %s", chip, __FILE__);
	return &sheets[i];
}

double datasheet_minimum_ns(const char *chip, bool has_cs, unsigned bytes)
{
	const struct sheet *sheet = sheet_find(chip);
	unsigned commands = (bytes + 1) / 2;
	/* Eight pulses have fifteen phases between their first edge and their last. */
	double us = bytes * 15 * sheet->phase_us + (bytes - commands) * sheet->byte_gap_us +
		    (commands - 1) * sheet->command_gap_us;

	return (us + (has_cs ? sheet->select_us + sheet->deselect_us : 0)) * USEC;
}

uint64_t datasheet_silence_ns(const char *chip)
{
	return sheet_find(chip)->silence_ms * MSEC;
}
