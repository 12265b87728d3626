/* The commands of the HT16K33 model, its address pointer, and the display that results. */
#include "private.h"

#define KIND_MASK 0xF0
#define KEY_ADDRESS 0x40
#define FLAG_ADDRESS 0x60
#define TEST_COMMAND 0xD9

#define DISPLAY_ON 0x01
#define DISPLAY_BLINK 0x06
#define DIMMING_LEVEL 0x0F
#define ROW15_BIT 0x80
#define SHORTEST_PHASE_NS 250000000 /* half a cycle at 2 Hz */

static const struct {
	uint8_t kind, bits, at_reset;
} settings[HT_SETTING_COUNT] = {
	[HT_SYSTEM] = { 0x20, 0x01, 0x20 },
	[HT_DISPLAY] = { 0x80, 0x07, 0x80 },
	[HT_ROW_INT] = { 0xA0, 0x03, 0xA0 },
	[HT_DIMMING] = { 0xE0, 0x0F, 0xEF },
};

static bool is_shining(const struct ht_chip *chip)
{
	return ht_is_awake(chip) && chip->settings[HT_DISPLAY] & DISPLAY_ON;
}

static void begin_phase(struct ht_chip *chip, bool dark)
{
	struct model *model = &chip->bus.model;
	unsigned rate = (chip->settings[HT_DISPLAY] & DISPLAY_BLINK) >> 1;

	chip->dark_phase = dark;
	chip->phase_end_ns = MODEL_NEVER;
	if (rate && is_shining(chip))
		chip->phase_end_ns =
			model->now_ns + model_scale(model, SHORTEST_PHASE_NS << (rate - 1));
	model->changes++;
}

void ht_display_blink(struct ht_chip *chip)
{
	begin_phase(chip, !chip->dark_phase);
}

/* Inferred: blinking starts with a whole bright phase. */
void ht_set(struct ht_chip *chip, enum ht_setting setting, uint8_t value)
{
	value = settings[setting].kind | (value & settings[setting].bits);
	if (value == chip->settings[setting] &&
	    !(setting == HT_DISPLAY && ht_reads_as(chip, HT_COMMAND_RESTARTS_BLINK)))
		return;
	chip->settings[setting] = value;
	chip->bus.model.changes++;
	if (setting == HT_SYSTEM || setting == HT_DISPLAY)
		begin_phase(chip, false);
	if (setting == HT_SYSTEM)
		ht_keys_restart(chip);
	if (setting == HT_ROW_INT)
		ht_keys_plan(chip);
}

static uint8_t random_byte(struct ht_chip *chip)
{
	return model_random(&chip->bus.model) >> 8 & 0xFF;
}

void ht_commands_reset(struct ht_chip *chip)
{
	for (unsigned address = 0; address < HT_RAM_BYTES; address++)
		chip->ram[address] = random_byte(chip);
	for (unsigned setting = 0; setting < HT_SETTING_COUNT; setting++)
		chip->settings[setting] = settings[setting].at_reset;
	chip->pointer = 0;
	begin_phase(chip, false);
	ht_keys_restart(chip);
}

/* The key RAM is spared, since no host could tell a bit that was set there from a press. */
void ht_commands_scramble(struct ht_chip *chip)
{
	unsigned pointer = random_byte(chip) % (HT_RAM_BYTES + HT_KEY_BYTES + 1);

	for (unsigned address = 0; address < HT_RAM_BYTES; address++)
		chip->ram[address] = random_byte(chip);
	for (unsigned setting = 0; setting < HT_SETTING_COUNT; setting++)
		ht_set(chip, setting, random_byte(chip));
	if (pointer == HT_RAM_BYTES + HT_KEY_BYTES)
		pointer = FLAG_ADDRESS;
	else if (pointer >= HT_RAM_BYTES)
		pointer += KEY_ADDRESS - HT_RAM_BYTES;
	chip->pointer = pointer & 0xFF;
	chip->bus.model.changes++;
}

static bool is_key_address(unsigned address)
{
	return address >= KEY_ADDRESS && address < KEY_ADDRESS + HT_KEY_BYTES;
}

static void advance_pointer(struct ht_chip *chip)
{
	if (chip->pointer < HT_RAM_BYTES)
		chip->pointer = (chip->pointer + 1) % HT_RAM_BYTES;
	else if (is_key_address(chip->pointer))
		chip->pointer = is_key_address(chip->pointer + 1) ? chip->pointer + 1 : KEY_ADDRESS;
}

static bool is_listening(const struct ht_chip *chip)
{
	return ht_is_awake(chip) || ht_reads_as(chip, HT_LAX_STANDBY);
}

/* A command that is not defined does nothing. Nor does the test, whose effect is not stated. */
static void execute(struct ht_chip *chip, uint8_t command)
{
	if (command == TEST_COMMAND)
		model_i2c_blame(&chip->bus, "test mode is for the maker only");
	if (is_key_address(command) && command != KEY_ADDRESS)
		model_i2c_blame(&chip->bus, "the keys are to be read from address 40");

	chip->storing = false;
	if (!is_listening(chip) && (command & KIND_MASK) != settings[HT_SYSTEM].kind)
		return;
	chip->storing = command < HT_RAM_BYTES;
	if (chip->storing || is_key_address(command) || command == FLAG_ADDRESS)
		chip->pointer = command;
	for (unsigned setting = 0; setting < HT_SETTING_COUNT; setting++)
		if ((command & KIND_MASK) == settings[setting].kind)
			ht_set(chip, setting, command);
}

/* Inferred: the chip acknowledges even a byte that it ignores, and a frame has one command. */
bool ht_commands_take(struct model_i2c *bus, uint8_t byte)
{
	struct ht_chip *chip = ht_chip_of(&bus->model);

	if (bus->bytes == 0) {
		execute(chip, byte);
	} else if (chip->storing && chip->pointer < HT_RAM_BYTES && is_listening(chip)) {
		bus->model.changes += chip->ram[chip->pointer] != byte;
		chip->ram[chip->pointer] = byte;
		advance_pointer(chip);
	}
	return true;
}

/* Only the host's acknowledgement moves the pointer, so a read leaves it at its last byte. */
int ht_commands_give(struct model_i2c *bus)
{
	struct ht_chip *chip = ht_chip_of(&bus->model);

	if (bus->bytes > 0)
		advance_pointer(chip);
	if (chip->pointer < HT_RAM_BYTES)
		return chip->ram[chip->pointer];
	if (chip->pointer == FLAG_ADDRESS)
		return chip->keys.ram ? 0xFF : 0;
	return ht_keys_give(chip, chip->pointer - KEY_ADDRESS);
}

void ht_commands_given(struct model_i2c *bus)
{
	struct ht_chip *chip = ht_chip_of(&bus->model);

	if (is_key_address(chip->pointer))
		ht_keys_given(chip, chip->pointer - KEY_ADDRESS);
}

void ht_display_view(const struct model *model, struct model_view *view)
{
	const struct ht_chip *chip = ht_const_chip_of(model);
	unsigned sixteenths = (chip->settings[HT_DIMMING] & DIMMING_LEVEL) + 1;

	*view = (struct model_view){ .size = HT_RAM_BYTES };
	if (!is_shining(chip))
		return;
	view->duty_permille = (sixteenths * MODEL_FULL_DUTY + 8) / 16;
	for (unsigned address = 0; address < HT_RAM_BYTES; address++) {
		uint8_t rows = address % 2 && ht_uses_int(chip) ? 0xFF ^ ROW15_BIT : 0xFF;

		view->steady[address] = chip->ram[address] & rows;
		view->lit[address] = chip->dark_phase ? 0 : view->steady[address];
		view->blinking[address] = chip->settings[HT_DISPLAY] & DISPLAY_BLINK ? 0xFF : 0;
	}
}

unsigned ht_display_registers(const struct model *model, uint8_t out[MODEL_MAX_REGISTERS])
{
	const struct ht_chip *chip = ht_const_chip_of(model);
	unsigned size = 0;

	for (unsigned address = 0; address < HT_RAM_BYTES; address++)
		out[size++] = chip->ram[address];
	for (unsigned setting = 0; setting < HT_SETTING_COUNT; setting++)
		out[size++] = chip->settings[setting];
	return size;
}
