#include "tests/bus/chips.h"

#define FITTED 4

const struct chip chips[] = {
	{ "bc7275", BC727X, 5, 40, 0, 0 },    { "bc7276", BC727X, 16, 128, 16, 4 },
	{ "bc7277", BC727X, 9, 72, 16, 4 },   { "bc7278", BC727X, 4, 32, 16, 4 },
	{ "sk5279", SK5279, 8, 64, 0, 0 },    { "sk5279a", SK5279, 8, 64, 64, 8 },
	{ "hd7279a", SK5279, 8, 64, 64, 8 },  { "zlg7289", SK5279, 8, 64, 64, 8 },
	{ "matrix8p", MATRIX, 0, 23, 24, 4 }, { "tm1637", TM16XX, 6, 48, 16, 8 },
	{ "max7219", MAX7219, 8, 64, 0, 0 },  { "max7221", MAX7219, 24, 192, 0, 0 },
};

void add_chip_test(TCase *tcase, const TTest *test, enum feature feature)
{
	for (int i = 0; i < (int)ARRAY_SIZE(chips); i++)
		if ((feature != WITH_DIGITS || chips[i].digits) &&
		    (feature != WITH_KEYS || chips[i].keys))
			tcase_add_loop_test(tcase, test, i, i + 1);
}

static const char *chain_line(const struct chip *chip)
{
	return chip->family == MAX7219 && chip->digits > 8
		       ? format("chain = %u\n", chip->digits / 8)
		       : "";
}

void simulate_chip(const struct chip *chip)
{
	if (*chain_line(chip))
		start_config(format(SIMULATED("%s", "%s") "%s", chip->name, chip->name,
				    chain_line(chip)));
	else
		start("--simulate", chip->name);
}

void start_chip(const struct chip *chip, const char *more)
{
	start_config(format(SIMULATED("front", "%s") "%s%s%s", chip->name, chain_line(chip),
			    chip->digits ? "digits = 4\n" : "", more));
}

bool is_right_to_left(const struct chip *chip)
{
	return chip->family == SK5279 || chip->family == MAX7219;
}

void await_lit(const struct chip *chip, const char *segments)
{
	const char *by_address = segments;

	if (is_right_to_left(chip))
		by_address = format("%.2s %.2s %.2s %.2s", segments + 9, segments + 6, segments + 3,
				    segments);
	await("Simulator.Lit", format("%s%s", by_address, repeat(" 00", chip->digits - FITTED)));
}

void expect_shown(const struct chip *chip, const char *segments)
{
	call("Panel.Sync", "");
	expect("Display.Segments", segments);
	/* On a busy machine a stall can spoil a later command, which the daemon then repairs. */
	await_lit(chip, segments);
	await("Simulator.Segments", segments);
	expect("Simulator.Violations", "");
}
