/*
 * A model of Titan's display and key controllers: their variants, power and faults. The command set
 * that they have in common is in commands.c, and the TM1637's wire is in twowire.c.
 *
 * It follows the TM1637 datasheet, V2.4. "Inferred" marks a choice where the sheet is silent.
 * Nothing here was measured on a physical chip.
 */
#include "private.h"

static const struct tm_variant variants[] = {
	{ "tm1637", 6 },
	{ 0 },
};

static const struct tm_variant *find_variant(const char *name)
{
	const struct tm_variant *variant = variants;

	while (variant->name && !model_name_is(variant->name, name))
		variant++;
	return variant->name ? variant : NULL;
}

static bool chip_knows(const char *name)
{
	return find_variant(name) != NULL;
}

/* The sheet gives no time for the power-on reset, so the chip is ready at once. */
static void set_power(struct tm_chip *chip, bool on)
{
	chip->powered = on;
	tm_commands_reset(chip);
	tm_keys_rearm(chip);
	tm_twowire_reset(chip);
}

static void chip_init(struct model *model)
{
	struct tm_chip *chip = tm_chip_of(model);

	chip->variant = find_variant(model->options.chip);
	model_contacts_init(&chip->keys.contacts, &model->options, model_random(model));
	set_power(chip, true);
}

/* An early read breaks no rule, since a host may watch DIO until it rises. It finds the old level.
 */
static void chip_sampled(struct model *model, unsigned pin)
{
}

static uint64_t chip_next_event(const struct model *model)
{
	return tm_const_chip_of(model)->wire.pull_ns;
}

static void chip_event(struct model *model)
{
	tm_twowire_update_dio(tm_chip_of(model));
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
};

const struct model_family tm16xx_model = {
	.size = sizeof(struct tm_chip),
	.pins = pins,
	.pin_count = TM_MODEL_PIN_COUNT,
	.knows = chip_knows,
	.init = chip_init,
	.host_changed = tm_twowire_host_changed,
	.output = tm_twowire_output,
	.sampled = chip_sampled,
	.next_event = chip_next_event,
	.event = chip_event,
	.set_contact = tm_keys_set_contact,
	.fault = chip_fault,
	.view = tm_display_view,
	.registers = tm_display_registers,
};
