#include "datasheet.h"

#include <string.h>

#include "bench.h"

#define HALF_US (1e6 / 48000 / 2) /* of a clock period at the default 48 kHz */

/* Each command has a CS pulse of its own, which lasts for one phase after the clock's last fall. */
#define OWN_CS(select, phase, byte_gap, cs_high) \
	select, phase, byte_gap, (phase) + (cs_high) + (select), phase

static const struct sheet {
	const char *chip;
	double select_us;      /* from the fall of CS to the first clock edge */
	double phase_us;       /* high, or low */
	double byte_gap_us;    /* inside a command */
	double command_gap_us; /* from one command's last clock edge to the next one's first */
	double deselect_us;
	unsigned silence_ms;
} sheets[] = {
	/* CS stays low between commands. The BC7275 and BC7276 are taken to be as the BC7277. */
	{ "bc7275", HALF_US, HALF_US, 2 * HALF_US, HALF_US, HALF_US, 30 },
	{ "bc7276", HALF_US, HALF_US, 2 * HALF_US, HALF_US, HALF_US, 30 },
	{ "bc7277", HALF_US, HALF_US, 2 * HALF_US, HALF_US, HALF_US, 30 },
	{ "bc7278", 0, HALF_US, HALF_US, HALF_US, 0, 28 },
	/* The sheets' typical times, with the pause that the makers' drivers leave. */
	{ "sk5279", OWN_CS(25, 10, 25, 75), 0 },
	{ "sk5279a", OWN_CS(30, 15, 25, 75), 0 },
	{ "hd7279a", OWN_CS(50, 8, 25, 150), 0 },
	/* This chip has no table of times. These are those of its maker's driver at 4 MHz. */
	{ "zlg7289", OWN_CS(190, 33, 222, 412), 0 },
	/* Half a period at the default 500 kHz. */
	{ "max7219", OWN_CS(1, 1, 1, 1), 0 },
	{ "max7221", OWN_CS(1, 1, 1, 1), 0 },
};

bool datasheet_knows(const char *chip)
{
	for (size_t i = 0; i < ARRAY_SIZE(sheets); i++)
		if (strcmp(sheets[i].chip, chip) == 0)
			return true;
	return false;
}

static const struct sheet *sheet_find(const char *chip)
{
	size_t i = 0;

	while (strcmp(sheets[i].chip, chip) != 0)
		require(++i < ARRAY_SIZE(sheets), "%s lacks a row in %s", chip, __FILE__);
	return &sheets[i];
}

double datasheet_wire_ns(const char *chip, bool has_cs, unsigned bytes)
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
