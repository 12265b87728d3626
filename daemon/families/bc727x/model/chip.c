/*
 * A model of the BC727x display and key controllers: their variants, registers and display. The
 * keys are in keys.c and the serial port is in wire.c.
 *
 * It follows the BC7277 and BC7278 datasheets. "Inferred" marks a choice where the sheets are
 * silent. Nothing here was measured on a physical chip.
 */
#include "private.h"

/* The sheets give only 2 Hz for 0x10. Inferred: Hz = 32 / value, half of it bright. */
#define BLINK_PHASE_UNIT_NS 15625000
#define RESET_BLINK_SPEED 0x10

#define SEGMENT_BLINK_DIGITS 8
#define DECIMAL_POINT 0x80

static const struct bc727x_gap bc7277_t2 = { "T2: pause between bytes", BC_OVER_PERIOD };
static const struct bc727x_gap bc7278_t1 = { "T1: pause between bytes", BC_OVER_HALF_PERIOD };
static const struct bc727x_gap bc7278_t2 = { "T2: pause between commands", BC_OVER_HALF_PERIOD };

/* The sheets give only the digits and keys of BC7275 and BC7276. Inferred: otherwise as BC7277. */
static const struct bc727x_variant variants[] = {
	{ "bc7275", 5, true, true, 0, 30, &bc7277_t2, &bc727x_high_phase },
	{ "bc7276", 16, true, true, 15, 30, &bc7277_t2, &bc727x_high_phase },
	{ "bc7277", 9, true, true, 15, 30, &bc7277_t2, &bc727x_high_phase },
	{ "bc7278", 4, false, false, 28, 28, &bc7278_t1, &bc7278_t2 },
	{ 0 },
};

static const struct bc727x_variant *variant_find(const char *name)
{
	const struct bc727x_variant *variant = variants;

	while (variant->name && !model_name_is(variant->name, name))
		variant++;
	return variant->name ? variant : NULL;
}

static bool register_exists(const struct bc727x *chip, unsigned reg)
{
	unsigned digits = chip->variant->digits;

	if (reg < REG_SEGMENT_BLINK)
		return reg < digits;
	if (reg < REG_DIGIT_BLINK)
		return reg - REG_SEGMENT_BLINK < digits;
	if (reg == REG_DIGIT_BLINK_HIGH)
		return digits > 8;
	return reg < STORED_REGISTERS;
}

static void register_store(struct bc727x *chip, unsigned reg, uint8_t mask, uint8_t value)
{
	if (register_exists(chip, reg))
		chip->regs[reg] = (chip->regs[reg] & ~mask) | (value & mask);
}

static uint8_t blink_mask(const struct bc727x *chip, unsigned digit)
{
	if (chip->regs[REG_DIGIT_BLINK + digit / 8] >> digit % 8 & 1)
		return 0xFF;
	return digit < SEGMENT_BLINK_DIGITS ? chip->regs[REG_SEGMENT_BLINK + digit] : 0;
}

static void blink_begin_phase(struct bc727x *chip, bool dark)
{
	/* Inferred: a down-counter, for which 0 is 256. */
	uint64_t units = chip->regs[REG_BLINK_SPEED] ? chip->regs[REG_BLINK_SPEED] : 256;

	chip->dark_phase = dark;
	chip->blink_ns =
		chip->model.now_ns + units * model_scale(&chip->model, BLINK_PHASE_UNIT_NS);
}

/* Inferred: a bright phase begins with the first blinking segment, and with a new speed. */
static void display_changed(struct bc727x *chip, bool new_speed)
{
	unsigned digit, blinks = 0;

	for (digit = 0; digit < chip->variant->digits; digit++)
		blinks |= blink_mask(chip, digit) & ~chip->regs[digit];
	if (!blinks)
		chip->blink_ns = MODEL_NEVER;
	else if (new_speed || chip->blink_ns == MODEL_NEVER)
		blink_begin_phase(chip, false);
	chip->model.changes++;
}

void bc727x_execute(struct bc727x *chip, unsigned reg, uint8_t value)
{
	static const uint8_t glyphs[16] = { 0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07,
					    0x7F, 0x6F, 0x77, 0x7C, 0x39, 0x5E, 0x79, 0x71 };
	uint8_t speed = chip->regs[REG_BLINK_SPEED];
	unsigned digit;

	if (reg == REG_DECODE) {
		register_store(chip, value >> 4, DECIMAL_POINT ^ 0xFF, ~glyphs[value & 0x0F]);
	} else if (reg == REG_SEGMENT) {
		register_store(chip, (value & 0x7F) / 8, 1U << value % 8, value & 0x80 ? 0xFF : 0);
	} else if (reg == REG_ALL_DIGITS) {
		for (digit = 0; digit < chip->variant->digits; digit++)
			chip->regs[digit] = value;
	} else if (register_exists(chip, reg)) {
		chip->regs[reg] = value;
	} else {
		return;
	}
	display_changed(chip, speed != chip->regs[REG_BLINK_SPEED]);
}

static void set_power(struct bc727x *chip, bool on)
{
	unsigned reg;

	chip->powered = on;
	chip->silence_resets = chip->wire.selected;
	for (reg = 0; reg < STORED_REGISTERS; reg++)
		chip->regs[reg] = reg < REG_SEGMENT_BLINK ? 0xFF : 0;
	chip->regs[REG_BLINK_SPEED] = RESET_BLINK_SPEED;
	display_changed(chip, false);

	chip->port = (struct bc727x_port){ .miso = true };
	bc727x_keys_reset(chip);
}

static bool bc727x_knows(const char *name)
{
	return variant_find(name) != NULL;
}

static void bc727x_init(struct model *model)
{
	struct bc727x *chip = (struct bc727x *)model;

	chip->variant = variant_find(model->options.chip);
	chip->uses_cs = chip->variant->has_cs && !(model->options.unwired >> BC_MODEL_CS & 1);
	model_contacts_init(&chip->contacts, &model->options, model->random);
	bc727x_wire_init(chip);
	set_power(chip, true);
}

static enum model_drive bc727x_output(const struct model *model, unsigned pin)
{
	const struct bc727x *chip = (const struct bc727x *)model;

	if (!chip->powered || !chip->variant->scan_ms)
		return MODEL_FLOAT;
	if (pin == BC_MODEL_MISO && chip->wire.selected)
		return chip->port.miso ? MODEL_HIGH : MODEL_LOW;
	if (pin == BC_MODEL_KEY)
		return chip->keys.pin ? MODEL_HIGH : MODEL_LOW;
	return MODEL_FLOAT;
}

static uint64_t bc727x_next_event(const struct model *model)
{
	const struct bc727x *chip = (const struct bc727x *)model;

	return model_earlier(chip->blink_ns, chip->keys.scan_ns);
}

static void bc727x_event(struct model *model)
{
	struct bc727x *chip = (struct bc727x *)model;

	if (chip->keys.scan_ns <= model->now_ns)
		bc727x_keys_scan(chip);
	if (chip->blink_ns <= model->now_ns) {
		blink_begin_phase(chip, !chip->dark_phase);
		model->changes++;
	}
}

static bool bc727x_fault(struct model *model, enum model_fault fault, unsigned after)
{
	struct bc727x *chip = (struct bc727x *)model;
	unsigned reg;

	switch (fault) {
	case MODEL_LOSE_CLOCK:
	case MODEL_EXTRA_CLOCK:
		chip->clock_fault = true;
		chip->fault_after = after;
		chip->fault_copies = fault == MODEL_EXTRA_CLOCK ? 2 : 0;
		return true;
	case MODEL_SCRAMBLE:
		for (reg = 0; chip->powered && reg < STORED_REGISTERS; reg++)
			register_store(chip, reg, 0xFF, model_random(model) >> 24);
		display_changed(chip, true);
		return true;
	case MODEL_POWER_OFF:
	case MODEL_POWER_ON:
		if (chip->powered != (fault == MODEL_POWER_ON))
			set_power(chip, !chip->powered);
		return true;
	}
	return false;
}

static void bc727x_view(const struct model *model, struct model_view *view)
{
	const struct bc727x *chip = (const struct bc727x *)model;
	unsigned digit;

	*view = (struct model_view){
		.size = chip->variant->digits,
		.duty_permille = chip->powered ? MODEL_FULL_DUTY : 0,
	};
	for (digit = 0; digit < view->size && digit < REG_SEGMENT_BLINK; digit++) {
		view->steady[digit] = view->lit[digit] = ~chip->regs[digit];
		view->blinking[digit] = blink_mask(chip, digit);
		if (chip->dark_phase)
			view->lit[digit] &= ~view->blinking[digit];
	}
}

static unsigned bc727x_registers(const struct model *model, uint8_t out[MODEL_MAX_REGISTERS])
{
	const struct bc727x *chip = (const struct bc727x *)model;
	unsigned reg;

	for (reg = 0; reg < STORED_REGISTERS; reg++)
		out[reg] = chip->regs[reg];
	return STORED_REGISTERS;
}

static const struct model_pin pins[BC_MODEL_PIN_COUNT] = {
	[BC_MODEL_CLK] = { .name = "clk", .clock = true },
	[BC_MODEL_MOSI] = { .name = "mosi" },
	[BC_MODEL_MISO] = { .name = "miso", .carries_keys = true },
	[BC_MODEL_CS] = { .name = "cs" },
	[BC_MODEL_KEY] = { .name = "key" },
};

const struct model_family bc727x_model = {
	.size = sizeof(struct bc727x),
	.pins = pins,
	.pin_count = BC_MODEL_PIN_COUNT,
	.knows = bc727x_knows,
	.init = bc727x_init,
	.host_changed = bc727x_wire_host_changed,
	.output = bc727x_output,
	.sampled = bc727x_wire_sampled,
	.next_event = bc727x_next_event,
	.event = bc727x_event,
	.set_contact = bc727x_keys_set_contact,
	.fault = bc727x_fault,
	.view = bc727x_view,
	.registers = bc727x_registers,
};
