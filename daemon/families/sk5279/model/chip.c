/*
 * A model of the SK5279, SK5279A, HD7279A and ZLG7289: their opcodes, times and power. It joins
 * display.c, keys.c and the serial port, wire.c. Nothing here has been checked
 * against a physical chip.
 */
#include "private.h"

#define POWER_UP_NS 25000000

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* The datasheet advertises segment addressing but gives no opcode. B0, for no digits, is void. */
static const struct sk_instruction sk5279_instructions[] = {
	{ 0xA4, 1, SK_RESET },	     { 0xA7, 1, SK_TEST },	  { 0xA1, 1, SK_SHIFT_LEFT },
	{ 0xA0, 1, SK_SHIFT_RIGHT }, { 0xA3, 1, SK_ROTATE_LEFT }, { 0xA2, 1, SK_ROTATE_RIGHT },
	{ 0xB1, 8, SK_LIMIT },	     { 0x80, 8, SK_DECODE_BCD },  { 0x88, 8, SK_DECODE_HEX },
	{ 0x90, 8, SK_RAW },	     { 0x98, 1, SK_BLINK },	  { 0x9F, 1, SK_READ_KEY },
};

static const struct sk_instruction hd7279_instructions[] = {
	{ 0xA4, 1, SK_RESET },	     { 0xBF, 1, SK_TEST },	  { 0xA1, 1, SK_SHIFT_LEFT },
	{ 0xA0, 1, SK_SHIFT_RIGHT }, { 0xA3, 1, SK_ROTATE_LEFT }, { 0xA2, 1, SK_ROTATE_RIGHT },
	{ 0x80, 8, SK_DECODE_BCD },  { 0xC8, 8, SK_DECODE_HEX },  { 0x90, 8, SK_RAW },
	{ 0x88, 1, SK_BLINK },	     { 0x98, 1, SK_BLANK },	  { 0xE0, 1, SK_SEGMENT_ON },
	{ 0xC0, 1, SK_SEGMENT_OFF }, { 0x15, 1, SK_READ_KEY },
};

/*
 * T1 to T8; 0 where the datasheet gives no figure. T6 is the chip's own delay, so the least that a
 * host must wait is its typical value.
 */
static const struct sk_times sk5279_times = {
	.min_us = { 15, 8, 8, 15, 0, 0, 0, 0 },
	.max_us = { 100, 100, 100, 100, 0, 0, 0, 0 },
};
static const struct sk_times sk5279a_times = {
	.min_us = { 20, 10, 10, 15, 15, 10, 10, 0 },
	.max_us = { 100, 100, 100, 100, 100, 0, 500, 10 },
};
static const struct sk_times hd7279_times = {
	.min_us = { 25, 5, 5, 15, 15, 8, 5, 0 },
	.max_us = { 250, 250, 250, 250, 250, 0, 250, 5 },
};
/*
 * Inferred, as no table was found: the minima and T8 are three times the HD7279A's, and the maxima
 * leave room for the delays in the maker's driver.
 */
static const struct sk_times zlg7289_times = {
	.min_us = { 75, 15, 15, 45, 45, 24, 15, 0 },
	.max_us = { 1000, 1000, 1000, 1000, 1000, 0, 1000, 15 },
	.has_crystal = true,
};

static const struct sk_variant variants[] = {
	{ "sk5279", sk5279_instructions, COUNT_OF(sk5279_instructions), &sk5279_times,
	  SK_KEY_ABSENT, false },
	{ "sk5279a", sk5279_instructions, COUNT_OF(sk5279_instructions), &sk5279a_times,
	  SK_KEY_RISES, false },
	{ "hd7279a", hd7279_instructions, COUNT_OF(hd7279_instructions), &hd7279_times,
	  SK_KEY_LOW_IF_DOWN, true },
	/* That it equals the HD7279A in all but its times is inferred. */
	{ "zlg7289", hd7279_instructions, COUNT_OF(hd7279_instructions), &zlg7289_times,
	  SK_KEY_LOW_IF_DOWN, true },
};

void sk_chip_execute_random(struct sk_chip *chip)
{
	const struct sk_variant *variant = chip->variant;
	uint32_t pick = model_random(&chip->model) % (variant->instruction_count - 1);
	const struct sk_instruction *instruction = &variant->instructions[pick];
	uint8_t opcode = instruction->first + model_random(&chip->model) % instruction->count;

	sk_chip_execute(chip, instruction, opcode, model_random(&chip->model));
}

const struct sk_instruction *sk_chip_decode(const struct sk_chip *chip, uint8_t opcode)
{
	const struct sk_variant *variant = chip->variant;
	unsigned i;

	for (i = 0; i < variant->instruction_count; i++) {
		const struct sk_instruction *instruction = &variant->instructions[i];

		if (instruction->action == SK_READ_KEY && variant->key_pin == SK_KEY_ABSENT)
			continue;
		if ((uint8_t)(opcode - instruction->first) < instruction->count)
			return instruction;
	}
	return NULL;
}

/* A board that does not wire RESET to the host ties it high. */
static bool reset_is_high(const struct model *model)
{
	return model->unclaimed >> SK_MODEL_RESET & 1 ||
	       model_resolve(model->host[SK_MODEL_RESET], MODEL_FLOAT, true);
}

/* Starts or stops the chip as its power and RESET say. */
static void follow_supply(struct sk_chip *chip)
{
	const struct model *model = &chip->model;
	bool runs = chip->powered && reset_is_high(model);

	chip->ready_ns = runs ? model->now_ns + model_scale(model, POWER_UP_NS) : MODEL_NEVER;
	sk_wire_reset(chip);
	sk_display_reset(chip);
	sk_keys_reset(chip);
}

static const struct sk_variant *find_variant(const char *name)
{
	unsigned i;

	for (i = 0; i < COUNT_OF(variants); i++)
		if (model_name_is(name, variants[i].name))
			return &variants[i];
	return NULL;
}

static bool chip_knows(const char *chip)
{
	return find_variant(chip) != NULL;
}

static void chip_init(struct model *model)
{
	struct sk_chip *chip = sk_chip_of(model);

	chip->variant = find_variant(model->options.chip);
	model_contacts_init(&chip->keypad.contacts, &model->options, model->random);
	sk_wire_init(chip, chip->variant->times);
	chip->powered = true;
	follow_supply(chip);
}

static void chip_host_changed(struct model *model, unsigned pin, enum model_drive before)
{
	struct sk_chip *chip = sk_chip_of(model);

	if (pin != SK_MODEL_RESET)
		sk_wire_host_changed(chip, pin, before);
	else if (reset_is_high(model) != sk_is_running(chip))
		follow_supply(chip);
}

static enum model_drive chip_output(const struct model *model, unsigned pin)
{
	const struct sk_chip *chip = sk_const_chip_of(model);

	if (pin == SK_MODEL_KEY)
		return sk_keys_output(chip);
	if (pin != SK_MODEL_DIO)
		return MODEL_FLOAT;
	return !chip->powered && sk_reads_as(chip, SK_LEAKS_UNPOWERED) ? MODEL_LEAK
								       : chip->wire.dio;
}

static void chip_sampled(struct model *model, unsigned pin)
{
	if (pin == SK_MODEL_DIO)
		sk_wire_dio_sampled(sk_chip_of(model));
}

static uint64_t chip_next_event(const struct model *model)
{
	const struct sk_chip *chip = sk_const_chip_of(model);

	return model_earlier(chip->wire.dio_next_ns, model_earlier(chip->keypad.next_settle_ns,
								   chip->display.phase_end_ns));
}

static void chip_event(struct model *model)
{
	struct sk_chip *chip = sk_chip_of(model);

	if (chip->wire.dio_next_ns <= model->now_ns)
		sk_wire_update_dio(chip);
	if (chip->keypad.next_settle_ns <= model->now_ns)
		sk_keys_settle(chip);
	if (chip->display.phase_end_ns <= model->now_ns)
		sk_display_blink(chip);
}

static bool chip_fault(struct model *model, enum model_fault fault, unsigned after)
{
	struct sk_chip *chip = sk_chip_of(model);

	switch (fault) {
	case MODEL_LOSE_CLOCK:
		chip->wire.lose_in = after + 1;
		return true;
	case MODEL_EXTRA_CLOCK:
		chip->wire.extra_in = after + 1;
		return true;
	case MODEL_SCRAMBLE:
		if (sk_is_running(chip))
			sk_display_scramble(chip);
		return true;
	case MODEL_POWER_OFF:
	case MODEL_POWER_ON:
		if (chip->powered != (fault == MODEL_POWER_ON)) {
			chip->powered = !chip->powered;
			follow_supply(chip);
		}
		return true;
	}
	return false;
}

static const struct model_pin pins[SK_MODEL_PIN_COUNT] = {
	[SK_MODEL_CLK] = { .name = "clk", .clock = true },
	[SK_MODEL_CS] = { .name = "cs" },
	[SK_MODEL_DIO] = { .name = "dio", .carries_keys = true },
	[SK_MODEL_KEY] = { .name = "key" },
	[SK_MODEL_RESET] = { .name = "reset" },
};

const struct model_family sk5279_model = {
	.size = sizeof(struct sk_chip),
	.pins = pins,
	.pin_count = SK_MODEL_PIN_COUNT,
	.knows = chip_knows,
	.init = chip_init,
	.host_changed = chip_host_changed,
	.output = chip_output,
	.sampled = chip_sampled,
	.next_event = chip_next_event,
	.event = chip_event,
	.set_contact = sk_keys_set_contact,
	.fault = chip_fault,
	.view = sk_display_view,
	.registers = sk_display_registers,
};
