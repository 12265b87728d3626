/*
 * A model of Titan's display and key controllers and their relatives: their pins, power and faults.
 * The chips are listed in variants.c, and the command set that they share is in commands.c.
 *
 * "Inferred" marks a choice where the sheets are silent. Nothing here was measured on a physical
 * chip.
 */
#include "pins.h"

static bool chip_knows(const char *name)
{
	return tm_variant_find(name) != NULL;
}

static bool has_strobe(const struct tm_chip *chip)
{
	return chip->variant->bus == TM_THREE_WIRES;
}

/* The sheets give no time for the power-on reset, so the chip is ready at once. */
static void set_power(struct tm_chip *chip, bool on)
{
	chip->powered = on;
	tm_commands_reset(chip);
	if (has_strobe(chip)) {
		tm_matrix_reset(chip);
		tm_threewire_reset(chip);
	} else {
		tm_keys_rearm(chip);
		tm_twowire_reset(chip);
	}
}

static void chip_init(struct model *model)
{
	struct tm_chip *chip = tm_chip_of(model);

	chip->variant = tm_variant_find(model->options.chip);
	model_contacts_init(&chip->keys.contacts, &model->options, model_random(model));
	set_power(chip, true);
}

static void chip_host_changed(struct model *model, unsigned pin, enum model_drive before)
{
	struct tm_chip *chip = tm_chip_of(model);

	if (has_strobe(chip))
		tm_threewire_host_changed(chip, pin);
	else if (pin != TM_MODEL_STB)
		tm_twowire_host_changed(chip, pin);
}

static enum model_drive chip_output(const struct model *model, unsigned pin)
{
	return tm_output(tm_const_chip_of(model), pin);
}

/* On two wires an early read breaks no rule, since a host may watch DIO until it rises. */
static void chip_sampled(struct model *model, unsigned pin)
{
	struct tm_chip *chip = tm_chip_of(model);

	if (has_strobe(chip))
		tm_threewire_sampled(chip, pin);
}

static uint64_t chip_next_event(const struct model *model)
{
	return tm_const_chip_of(model)->wire.pull_ns;
}

static void chip_event(struct model *model)
{
	struct tm_chip *chip = tm_chip_of(model);

	if (has_strobe(chip))
		tm_threewire_update_dio(chip);
	else
		tm_twowire_update_dio(chip);
}

static void chip_set_contact(struct model *model, unsigned key, bool closed)
{
	struct tm_chip *chip = tm_chip_of(model);

	if (chip->variant->matrix)
		tm_matrix_set_contact(chip, key, closed);
	else
		tm_keys_set_contact(chip, key, closed);
}

static bool chip_fault(struct model *model, enum model_fault fault, unsigned after)
{
	struct tm_chip *chip = tm_chip_of(model);

	switch (fault) {
	case MODEL_LOSE_CLOCK:
		chip->wire.lose_in = after + 1;
		return true;
	case MODEL_EXTRA_CLOCK:
		chip->wire.extra_in = after + 1;
		return true;
	case MODEL_SCRAMBLE:
		if (chip->powered)
			tm_commands_scramble(chip);
		return true;
	case MODEL_POWER_OFF:
	case MODEL_POWER_ON:
		if (chip->powered != (fault == MODEL_POWER_ON))
			set_power(chip, !chip->powered);
		return true;
	}
	return false;
}

static const struct model_pin pins[TM_MODEL_PIN_COUNT] = {
	[TM_MODEL_CLK] = { .name = "clk", .clock = true },
	[TM_MODEL_DIO] = { .name = "dio", .carries_keys = true, .open_drain = true },
	[TM_MODEL_STB] = { .name = "stb" },
};

const struct model_family tm16xx_model = {
	.size = sizeof(struct tm_chip),
	.pins = pins,
	.pin_count = TM_MODEL_PIN_COUNT,
	.knows = chip_knows,
	.init = chip_init,
	.host_changed = chip_host_changed,
	.output = chip_output,
	.sampled = chip_sampled,
	.next_event = chip_next_event,
	.event = chip_event,
	.set_contact = chip_set_contact,
	.fault = chip_fault,
	.view = tm_display_view,
	.registers = tm_display_registers,
};
