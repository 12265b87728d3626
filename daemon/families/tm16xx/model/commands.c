/* Titan's command set, whichever wire brings its bytes, and the display that results. */
#include "private.h"

#define KIND_MASK 0xC0
#define KIND_DATA 0x40
#define KIND_CONTROL 0x80
#define KIND_ADDRESS 0xC0
#define UNUSED_BITS 0x30
#define OPERAND_MASK 0x0F

#define DATA_FORBIDDEN 0x01
#define DATA_READ 0x02
#define DATA_FIXED 0x04
#define DATA_TEST 0x08

#define CONTROL_LEVEL 0x07
#define CONTROL_ON 0x08

static void fill_ram_at_random(struct tm_chip *chip)
{
	for (unsigned address = 0; address < chip->variant->ram_bytes; address++)
		chip->state.ram[address] = model_random(&chip->model) >> 8 & 0xFF;
	chip->model.changes++;
}

/* The sheet gives only the address. The rest is inferred from the sheets of related chips. */
void tm_commands_reset(struct tm_chip *chip)
{
	chip->state = (struct tm_state){ .control = KIND_CONTROL };
	fill_ram_at_random(chip);
}

void tm_commands_scramble(struct tm_chip *chip)
{
	struct tm_state *state = &chip->state;
	uint32_t mode = model_random(&chip->model) >> 8;

	state->control = KIND_CONTROL | (model_random(&chip->model) >> 8 & OPERAND_MASK);
	state->address = model_random(&chip->model) >> 8 & OPERAND_MASK;
	state->read_mode = mode & DATA_READ;
	state->fixed_address = mode & DATA_FIXED;
	state->test_mode = mode & DATA_TEST;
	fill_ram_at_random(chip);
}

/* Inferred: a forbidden mode is ignored, and any proper data command ends test mode. */
static void set_mode(struct tm_chip *chip, uint8_t command)
{
	struct tm_state *state = &chip->state;

	if (command & DATA_TEST) {
		tm_blame(chip, "test mode is for the maker only");
		state->test_mode = true;
	}
	if (command & DATA_FORBIDDEN) {
		tm_blame(chip, "data command with 01 or 11 in its low bits");
		return;
	}
	state->test_mode = command & DATA_TEST;
	state->fixed_address = command & DATA_FIXED;
	state->read_mode = command & DATA_READ;
	if (state->read_mode)
		chip->expecting = TM_ANSWER;
}

static void execute(struct tm_chip *chip, uint8_t command)
{
	chip->expecting = TM_NOTHING;
	if (!(command & KIND_MASK)) {
		tm_blame(chip, "no command starts with 00");
		return;
	}
	/* The sheet calls these bits irrelevant, so the command runs all the same. */
	if (command & UNUSED_BITS)
		tm_blame(chip, "the unused bits of a command must be 0");

	switch (command & KIND_MASK) {
	case KIND_DATA:
		set_mode(chip, command);
		break;
	case KIND_CONTROL:
		chip->state.control = KIND_CONTROL | (command & OPERAND_MASK);
		break;
	case KIND_ADDRESS:
		chip->state.address = command & OPERAND_MASK;
		chip->expecting = TM_DATA;
		break;
	}
	if (chip->expecting != TM_ANSWER)
		tm_keys_rearm(chip);
}

/* Inferred: an address that runs past the RAM stays there, as one that was set there does. */
static void store(struct tm_chip *chip, uint8_t byte)
{
	struct tm_state *state = &chip->state;

	if (state->address >= chip->variant->ram_bytes ||
	    (state->read_mode && tm_reads_as(chip, TM_READ_BLOCKS_WRITES)))
		return;
	state->ram[state->address] = byte;
	if (!state->fixed_address)
		state->address++;
}

void tm_commands_take(struct tm_chip *chip, uint8_t byte)
{
	if (chip->expecting == TM_COMMAND)
		execute(chip, byte);
	else if (chip->expecting == TM_DATA)
		store(chip, byte);
	else
		tm_blame(chip, "only an address command is followed by data");
	chip->model.changes++;
}

bool tm_display_is_on(const struct tm_chip *chip)
{
	return chip->state.control & CONTROL_ON;
}

/* What test mode shows is not stated. Inferred, so that it cannot pass unseen: all, at its
 * brightest. */
void tm_display_view(const struct model *model, struct model_view *view)
{
	static const uint8_t sixteenths[] = { 1, 2, 4, 10, 11, 12, 13, 14 };
	const struct tm_chip *chip = tm_const_chip_of(model);
	const struct tm_state *state = &chip->state;
	unsigned level = state->test_mode ? CONTROL_LEVEL : state->control & CONTROL_LEVEL;

	*view = (struct model_view){ .size = chip->variant->ram_bytes };
	if (!tm_display_is_on(chip) && !state->test_mode)
		return;
	view->duty_permille = (sixteenths[level] * MODEL_FULL_DUTY + 8) / 16;
	for (unsigned address = 0; address < chip->variant->ram_bytes; address++)
		view->lit[address] = view->steady[address] =
			state->test_mode ? 0xFF : state->ram[address];
}

unsigned tm_display_registers(const struct model *model, uint8_t out[MODEL_MAX_REGISTERS])
{
	const struct tm_chip *chip = tm_const_chip_of(model);
	unsigned size;

	for (size = 0; size < chip->variant->ram_bytes; size++)
		out[size] = chip->state.ram[size];
	out[size++] = chip->state.control;
	return size;
}
