/* The faults of Simulator.InjectFault: those of the chip, and those of the board around it. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "sim/board.h"

/* A clock fault falls anywhere in the first byte, which every command has. */
#define BYTE_BITS 8

static bool chip_fault(struct board_chip *chip, int fault)
{
	struct model *model = chip->model;

	return model->family->fault(model, fault, model_random(model) % BYTE_BITS);
}

static bool power_cycle(struct board_chip *chip, int unused)
{
	return chip_fault(chip, MODEL_POWER_OFF) && chip_fault(chip, MODEL_POWER_ON);
}

/* The models take it for the host's doing, so this is also a way to see a violation. */
static bool spike_clock(struct board_chip *chip, int unused)
{
	enum model_drive level = chip->model->host[MODEL_CLK];

	if (level < MODEL_LOW)
		return false;
	model_drive(chip->model, MODEL_CLK, level == MODEL_LOW ? MODEL_HIGH : MODEL_LOW);
	model_drive(chip->model, MODEL_CLK, level);
	return true;
}

static bool lose_key_edge(struct board_chip *chip, int unused)
{
	chip->lose_key_edge = chip->key_fd >= 0;
	return chip->lose_key_edge;
}

static bool chatter_key(struct board_chip *chip, int chatters)
{
	if (!(chip->claimed & BIT(PIN_KEY)))
		return false;
	for (struct board_chip *peer = chip->board->first; peer; peer = peer->next)
		if (board_share_pin(chip, peer, PIN_KEY))
			peer->key_chatters = chatters;
	return true;
}

/* Every chip on the wire feels a short come and go at once, even if the host never moves DIO. */
static bool stick(struct board_chip *chip, int drive)
{
	enum pin_role role = chip->claimed & BIT(PIN_DIO) ? PIN_DIO : PIN_MISO;

	if (!(chip->claimed & BIT(role)))
		return false;
	for (struct board_chip *peer = chip->board->first; peer; peer = peer->next) {
		if (!board_share_pin(chip, peer, role))
			continue;
		peer->stuck = drive;
		if (role == PIN_DIO)
			board_drive(peer, role, peer->dio);
	}
	return true;
}

static bool set_plugged(struct board_chip *chip, int plugged)
{
	chip->board->unplugged = !plugged;
	if (plugged) {
		stick(chip, MODEL_FLOAT);
		chatter_key(chip, false);
	}
	for (struct board_chip *peer = chip->board->first; peer; peer = peer->next)
		board_arm_key_timer(peer);
	return true;
}

static const struct {
	const char *kind;
	bool (*cause)(struct board_chip *chip, int argument);
	int argument;
} faults[] = {
	{ "lose-clock", chip_fault, MODEL_LOSE_CLOCK },
	{ "extra-clock", chip_fault, MODEL_EXTRA_CLOCK },
	{ "clock-spike", spike_clock, 0 },
	{ "scramble", chip_fault, MODEL_SCRAMBLE },
	{ "power-cycle", power_cycle, 0 },
	{ "power-off", chip_fault, MODEL_POWER_OFF },
	{ "power-on", chip_fault, MODEL_POWER_ON },
	{ "lose-key-edge", lose_key_edge, 0 },
	{ "key-chatter", chatter_key, true },
	{ "stuck-low", stick, MODEL_LOW },
	{ "stuck-high", stick, MODEL_HIGH },
	{ "unplug", set_plugged, false },
	{ "plug", set_plugged, true },
};

int board_inject_fault(struct board_chip *chip, const char *kind, struct error *error)
{
	char kinds[200] = "";

	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		bool applies;

		if (strcasecmp(kind, faults[i].kind) != 0) {
			snprintf(kinds + strlen(kinds), sizeof(kinds) - strlen(kinds), "%s%s",
				 i ? ", " : "", faults[i].kind);
			continue;
		}
		board_lock(chip->board);
		applies = faults[i].cause(chip, faults[i].argument);
		board_arm_key_timer(chip);
		board_unlock(chip->board);
		if (!applies)
			return error_set(error, -EOPNOTSUPP,
					 "%s does not apply to a %s wired like this",
					 faults[i].kind, chip->model->options.chip);
		return 0;
	}
	return error_set(error, -EINVAL, "no fault '%.40s': use one of %s", kind, kinds);
}
