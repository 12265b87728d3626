/*
 * A model of the HT16K33 in its 28-pin package: its pins, power and faults.
 *
 * It follows the HT16K33 datasheet, rev. 1.20. "Inferred" marks a choice where the sheet is silent.
 * Nothing here was measured on a physical chip.
 */
#include "private.h"

#define DEFAULT_ADDRESS 0x70
#define RESET_NS 1000000 /* The oscillator is off meanwhile, so it does not scale this. */

static bool addressed(struct model_i2c *bus, uint8_t byte)
{
	const struct ht_chip *chip = ht_chip_of(&bus->model);
	unsigned address = bus->model.options.address;

	if (byte >> 1 != (address ? address : DEFAULT_ADDRESS))
		return false;
	if (bus->frame_ns >= chip->ready_ns)
		return true;
	if (!chip->power_cycled)
		model_i2c_blame(bus, "addressed within 1 ms of power-on");
	return false;
}

static void set_power(struct ht_chip *chip, bool on)
{
	chip->ready_ns = chip->bus.model.now_ns + RESET_NS;
	ht_commands_reset(chip);
	model_i2c_set_power(&chip->bus, on);
}

static void switch_power(struct model_i2c *bus, bool on)
{
	struct ht_chip *chip = ht_chip_of(&bus->model);

	chip->power_cycled = true;
	set_power(chip, on);
}

static void scramble(struct model_i2c *bus)
{
	ht_commands_scramble(ht_chip_of(&bus->model));
}

static const struct model_i2c_device device = {
	.times = {
		.period = 2500,
		.low = 1300,
		.high = 600,
		.data_setup = 100,
		.start_setup = 600,
		.start_hold = 600,
		.stop_setup = 600,
		.bus_free = 1300,
		.longest_rise = 300,
		.output_delay = 900,
	},
	.addressed = addressed,
	.take = ht_commands_take,
	.give = ht_commands_give,
	.given = ht_commands_given,
	.scramble = scramble,
	.switch_power = switch_power,
};

static bool chip_knows(const char *name)
{
	return model_name_is(name, "ht16k33");
}

static void chip_init(struct model *model)
{
	struct ht_chip *chip = ht_chip_of(model);

	chip->bus.device = &device;
	chip->bus.clamps_unpowered = ht_reads_as(chip, HT_CLAMPS_UNPOWERED);
	model_contacts_init(&chip->keys.contacts, &model->options, model_random(model));
	set_power(chip, true);
}

static void chip_host_changed(struct model *model, unsigned pin, enum model_drive before)
{
	if (pin != HT_MODEL_INT)
		model_i2c_host_changed(model, pin, before);
	else if (model->host[pin] >= MODEL_LOW)
		model_violate(model, "the host drives INT, which is an output");
}

/* As ROW15, the pin has pulses that are too short to model, so it floats. */
static enum model_drive chip_output(const struct model *model, unsigned pin)
{
	const struct ht_chip *chip = ht_const_chip_of(model);
	bool active_high = chip->settings[HT_ROW_INT] & HT_INT_ACTIVE_HIGH;

	if (pin != HT_MODEL_INT || !chip->bus.powered)
		return model_i2c_output(model, pin);
	if (!ht_uses_int(chip))
		return MODEL_FLOAT;
	return (chip->keys.ram != 0) == active_high ? MODEL_HIGH : MODEL_LOW;
}

static uint64_t chip_next_event(const struct model *model)
{
	const struct ht_chip *chip = ht_const_chip_of(model);

	return model_earlier(chip->bus.pull_ns,
			     model_earlier(chip->keys.scan_ns, chip->phase_end_ns));
}

static void chip_event(struct model *model)
{
	struct ht_chip *chip = ht_chip_of(model);

	if (chip->keys.scan_ns <= model->now_ns)
		ht_keys_scan(chip);
	if (chip->phase_end_ns <= model->now_ns)
		ht_display_blink(chip);
	if (chip->bus.pull_ns <= model->now_ns)
		model_i2c_update_sda(&chip->bus);
}

static const struct model_pin pins[HT_MODEL_PIN_COUNT] = {
	[HT_MODEL_SCL] = { .name = "scl", .clock = true, .open_drain = true },
	[HT_MODEL_SDA] = { .name = "sda", .carries_keys = true, .open_drain = true },
	[HT_MODEL_INT] = { .name = "int" },
};

const struct model_family ht16k33_model = {
	.size = sizeof(struct ht_chip),
	.pins = pins,
	.pin_count = HT_MODEL_PIN_COUNT,
	.knows = chip_knows,
	.init = chip_init,
	.host_changed = chip_host_changed,
	.output = chip_output,
	.sampled = model_i2c_sampled,
	.next_event = chip_next_event,
	.event = chip_event,
	.set_contact = ht_keys_set_contact,
	.fault = model_i2c_fault,
	.view = ht_display_view,
	.registers = ht_display_registers,
};
