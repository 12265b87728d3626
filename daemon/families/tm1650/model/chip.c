/*
 * A model of the TM1650 and the FD650: commands, the display, power and faults. A command sits
 * where I2C has its address, and one byte follows it.
 *
 * It follows the TM1650 datasheet, V2.1, and that of the AiP650E, which has the acknowledgement
 * last through the ninth pulse, as I2C hosts need. "Inferred" marks a choice where the sheets are
 * silent. Nothing here was measured on a physical chip.
 */
#include "private.h"

#define CONTROL_COMMAND 0x48
#define KEY_COMMAND 0x4F
#define DIGIT_COMMAND 0x68
#define COMMAND_INDEX 0x06 /* the digit, or bits that do not matter in a key command */

#define CONTROL_BITS 0x7D
#define SEVEN_SEGMENTS 0x08
#define LEVEL_SHIFT 4
#define LEVEL_COUNT 8
#define POINT 0x80

#define RESET_NS 25000000
#define SLOWEST_RESET_NS 60000000

static uint8_t random_byte(struct tm1650_chip *chip)
{
	return model_random(&chip->bus.model) >> 8 & 0xFF;
}

static void spoil_digits(struct tm1650_chip *chip)
{
	for (unsigned digit = 0; digit < TM1650_DIGITS; digit++)
		chip->digits[digit] = random_byte(chip);
	chip->bus.model.changes++;
}

static void set_control(struct tm1650_chip *chip, uint8_t control)
{
	uint8_t changed = (control & CONTROL_BITS) ^ chip->control;

	if (!changed)
		return;
	chip->control ^= changed;
	chip->bus.model.changes++;
	if (changed & control & TM1650_DISPLAY_ON) {
		chip->keys.started_ns = chip->bus.model.now_ns;
	} else if (changed & TM1650_DISPLAY_ON) {
		chip->keys.unread = false;
		if (tm1650_reads_as(chip, TM1650_OFF_SPOILS_DIGITS))
			spoil_digits(chip);
	}
	tm1650_keys_plan(chip);
}

/* The FD650's sheet has no commands. Inferred from drivers in use: only 4F reads its keys. */
static bool reads_keys(const struct tm1650_chip *chip)
{
	return (chip->command | (chip->is_fd650 ? 0 : COMMAND_INDEX)) == KEY_COMMAND;
}

static bool writes(const struct tm1650_chip *chip)
{
	return chip->command == CONTROL_COMMAND ||
	       (chip->command & ~COMMAND_INDEX) == DIGIT_COMMAND;
}

static bool addressed(struct model_i2c *bus, uint8_t byte)
{
	struct tm1650_chip *chip = tm1650_chip_of(&bus->model);

	if (bus->frame_ns < chip->ready_ns)
		return false;
	chip->command = byte;
	return writes(chip) || reads_keys(chip) || tm1650_reads_as(chip, TM1650_ACKS_EVERY_ADDRESS);
}

static bool take(struct model_i2c *bus, uint8_t byte)
{
	struct tm1650_chip *chip = tm1650_chip_of(&bus->model);
	uint8_t *digit = &chip->digits[(chip->command & COMMAND_INDEX) >> 1];

	if (!writes(chip))
		return false;
	if (bus->bytes > 0) {
		model_i2c_blame(bus, "a command takes only one byte");
		return false;
	}
	if (chip->command == CONTROL_COMMAND) {
		if (byte & ~CONTROL_BITS)
			model_i2c_blame(bus, "bits 7 and 1 of the control byte must be 0");
		set_control(chip, byte);
	} else if (*digit != byte) {
		*digit = byte;
		bus->model.changes++;
	}
	return true;
}

static int give(struct model_i2c *bus)
{
	const struct tm1650_chip *chip = tm1650_chip_of(&bus->model);

	return reads_keys(chip) && bus->bytes == 0 ? chip->keys.code : -1;
}

static void given(struct model_i2c *bus)
{
	struct tm1650_chip *chip = tm1650_chip_of(&bus->model);

	bus->model.changes += chip->keys.unread;
	chip->keys.unread = false;
}

/* Inferred: the digits are random, and the chip acknowledges nothing until its reset is over. */
static void switch_power(struct model_i2c *bus, bool on)
{
	struct model *model = &bus->model;
	struct tm1650_chip *chip = tm1650_chip_of(model);
	uint32_t reset_ns = tm1650_reads_as(chip, TM1650_SLOWEST) ? SLOWEST_RESET_NS : RESET_NS;

	chip->ready_ns = model->now_ns + model_scale(model, reset_ns);
	chip->control = on && tm1650_reads_as(chip, TM1650_ON_AT_POWER_UP) ? TM1650_DISPLAY_ON : 0;
	spoil_digits(chip);
	tm1650_keys_reset(chip);
	model_i2c_set_power(bus, on);
}

/* The key byte is spared, since no host could tell a random one from a press. */
static void scramble(struct model_i2c *bus)
{
	struct tm1650_chip *chip = tm1650_chip_of(&bus->model);

	set_control(chip, random_byte(chip));
	spoil_digits(chip);
}

/* SDA's hold of 10 ns needs no check, since an earlier change is a start or a stop too soon. */
static const struct model_i2c_device device = {
	.times = {
		.period = 250,
		.low = 100,
		.high = 100,
		.data_setup = 30,
		.start_setup = 100,
		.start_hold = 100,
		.stop_setup = 100,
		.bus_free = 100,
		.output_delay = 40,
	},
	.has_pull_ups = true,
	.addressed = addressed,
	.take = take,
	.give = give,
	.given = given,
	.scramble = scramble,
	.switch_power = switch_power,
};

static bool chip_knows(const char *name)
{
	return model_name_is(name, "tm1650") || model_name_is(name, "fd650");
}

static void chip_init(struct model *model)
{
	struct tm1650_chip *chip = tm1650_chip_of(model);

	chip->is_fd650 = model_name_is(model->options.chip, "fd650");
	chip->bus.device = &device;
	chip->bus.clamps_unpowered = tm1650_reads_as(chip, TM1650_CLAMPS_UNPOWERED);
	chip->bus.acknowledges_own_bytes = tm1650_reads_as(chip, TM1650_ACKS_KEY_BYTE);
	model_contacts_init(&chip->keys.contacts, &model->options, model_random(model));
	switch_power(&chip->bus, true);
}

static uint64_t chip_next_event(const struct model *model)
{
	const struct tm1650_chip *chip = (const struct tm1650_chip *)model;

	return model_earlier(chip->bus.pull_ns, chip->keys.scan_ns);
}

static void chip_event(struct model *model)
{
	struct tm1650_chip *chip = tm1650_chip_of(model);

	if (chip->keys.scan_ns <= model->now_ns)
		tm1650_keys_scan(chip);
	if (chip->bus.pull_ns <= model->now_ns)
		model_i2c_update_sda(&chip->bus);
}

/*
 * Inferred: level n has a duty of n eighths, and code 0 is level 8. With 7 segments, the pin of the
 * points is high unless it flags a press, which lights any point that is wired to it.
 */
static void chip_view(const struct model *model, struct model_view *view)
{
	const struct tm1650_chip *chip = (const struct tm1650_chip *)model;
	unsigned level = chip->control >> LEVEL_SHIFT;

	*view = (struct model_view){ .size = TM1650_DIGITS };
	if (!(chip->control & TM1650_DISPLAY_ON) || chip->control & TM1650_STANDBY)
		return;
	view->duty_permille = (level ? level : LEVEL_COUNT) * MODEL_FULL_DUTY / LEVEL_COUNT;
	for (unsigned digit = 0; digit < TM1650_DIGITS; digit++) {
		uint8_t segments = chip->digits[digit];

		if (chip->control & SEVEN_SEGMENTS)
			segments = chip->keys.unread ? segments & ~POINT : segments | POINT;
		view->lit[digit] = view->steady[digit] = segments;
	}
}

static unsigned chip_registers(const struct model *model, uint8_t out[MODEL_MAX_REGISTERS])
{
	const struct tm1650_chip *chip = (const struct tm1650_chip *)model;

	for (unsigned digit = 0; digit < TM1650_DIGITS; digit++)
		out[digit] = chip->digits[digit];
	out[TM1650_DIGITS] = chip->control;
	return TM1650_DIGITS + 1;
}

static const struct model_pin pins[TM1650_MODEL_PIN_COUNT] = {
	[TM1650_MODEL_SCL] = { .name = "scl", .clock = true, .open_drain = true },
	[TM1650_MODEL_SDA] = { .name = "sda", .carries_keys = true, .open_drain = true },
};

const struct model_family tm1650_model = {
	.size = sizeof(struct tm1650_chip),
	.pins = pins,
	.pin_count = TM1650_MODEL_PIN_COUNT,
	.knows = chip_knows,
	.init = chip_init,
	.host_changed = model_i2c_host_changed,
	.output = model_i2c_output,
	.sampled = model_i2c_sampled,
	.next_event = chip_next_event,
	.event = chip_event,
	.set_contact = tm1650_keys_set_contact,
	.fault = model_i2c_fault,
	.view = chip_view,
	.registers = chip_registers,
};
