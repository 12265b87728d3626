/*
 * A model of the SK5279, SK5279A, HD7279A and ZLG7289: their instructions, display and keys. The
 * serial port is in sk5279-wire.c. Nothing here has been checked against a physical chip.
 */
#include "sk5279-private.h"

#define POWER_UP_NS 25000000
#define KEY_RESPONSE_NS 18000000 /* typical, debouncing included; for a release it is inferred */
#define BLINK_PHASE_NS 250000000 /* 2 Hz (inferred) */

#define RAW_DP 0x80
#define NO_KEY 0xFF
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum sk_key_pin {
	SK_KEY_ABSENT,
	SK_KEY_RISES, /* the datasheet can be read in four ways: see struct model_options */
	SK_KEY_LOW_IF_DOWN,
};

struct sk_variant {
	const char *name;
	const struct sk_instruction *instructions; /* the key read comes last */
	unsigned instruction_count;
	const struct sk_times *times;
	enum sk_key_pin key_pin;
	bool has_blank_mask; /* in place of a limit on the number of digits */
};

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

/* T1 to T8; 0 where the datasheet gives no figure. */
static const struct sk_times sk5279_times = {
	.min_us = { 15, 8, 8, 15, 0, 0, 0, 0 },
	.max_us = { 100, 100, 100, 100, 0, 0, 0, 0 },
};
static const struct sk_times sk5279a_times = {
	.min_us = { 20, 10, 10, 15, 15, 8, 10, 0 },
	.max_us = { 100, 100, 100, 100, 100, 0, 500, 10 },
};
static const struct sk_times hd7279_times = {
	.min_us = { 25, 5, 5, 15, 15, 5, 5, 0 },
	.max_us = { 250, 250, 250, 250, 250, 0, 250, 5 },
};

static const struct sk_variant variants[] = {
	{ "sk5279", sk5279_instructions, COUNT_OF(sk5279_instructions), &sk5279_times,
	  SK_KEY_ABSENT, false },
	{ "sk5279a", sk5279_instructions, COUNT_OF(sk5279_instructions), &sk5279a_times,
	  SK_KEY_RISES, false },
	{ "hd7279a", hd7279_instructions, COUNT_OF(hd7279_instructions), &hd7279_times,
	  SK_KEY_LOW_IF_DOWN, true },
	/* That it equals the HD7279A is inferred. */
	{ "zlg7289", hd7279_instructions, COUNT_OF(hd7279_instructions), &hd7279_times,
	  SK_KEY_LOW_IF_DOWN, true },
};

/*
 * In the raw format. The datasheet names the characters only, so the shapes are inferred: the
 * usual ones, with tails on 6 and 9 and a capital C.
 */
static const uint8_t bcd_font[16] = {
	0x7E, 0x30, 0x6D, 0x79, 0x33, 0x5B, 0x5F, 0x70,
	0x7F, 0x7B, 0x01, 0x4F, 0x37, 0x0E, 0x67, 0x00,
};
static const uint8_t hex_font[16] = {
	0x7E, 0x30, 0x6D, 0x79, 0x33, 0x5B, 0x5F, 0x70,
	0x7F, 0x7B, 0x77, 0x1F, 0x4E, 0x3D, 0x4F, 0x47,
};

static struct sk_chip *chip_of(struct model *model)
{
	return (struct sk_chip *)model;
}

static const struct sk_chip *const_chip_of(const struct model *model)
{
	return (const struct sk_chip *)model;
}

static bool is_powered(const struct sk_chip *chip)
{
	return chip->ready_ns != MODEL_NEVER;
}

static uint64_t earlier(uint64_t a_ns, uint64_t b_ns)
{
	return a_ns < b_ns ? a_ns : b_ns;
}

/* The display */

static bool test_overrides(const struct sk_chip *chip)
{
	return chip->display.test && chip->model.options.test_latches;
}

static uint8_t shown_segments(const struct sk_chip *chip, unsigned address)
{
	if (test_overrides(chip))
		return 0xFF;
	return chip->display.shown_mask >> address & 1 ? chip->display.digits[address] : 0;
}

static bool digit_blinks(const struct sk_chip *chip, unsigned address)
{
	return test_overrides(chip) || !(chip->display.steady_mask >> address & 1);
}

/* The blink clock runs only while it can be seen, and starts with a whole bright phase. */
static void display_changed(struct sk_chip *chip)
{
	struct sk_display *display = &chip->display;
	bool blinking = false;
	unsigned i;

	for (i = 0; i < SK_DIGITS; i++)
		blinking |= digit_blinks(chip, i) && shown_segments(chip, i);
	if (!blinking) {
		display->dark_phase = false;
		display->phase_end_ns = MODEL_NEVER;
	} else if (display->phase_end_ns == MODEL_NEVER) {
		display->phase_end_ns = chip->model.now_ns + BLINK_PHASE_NS;
	}
	chip->model.changes++;
}

static void display_fill(struct sk_display *display, uint8_t segments, uint8_t steady_mask)
{
	unsigned i;

	for (i = 0; i < SK_DIGITS; i++)
		display->digits[i] = segments;
	display->steady_mask = steady_mask;
	display->shown_mask = 0xFF;
}

static void display_reset(struct sk_display *display)
{
	display_fill(display, 0x00, 0xFF);
	display->test = false;
}

/* Address 0 is the rightmost digit. Hidden digits move too; the attributes stay where they are. */
static void shift_left(uint8_t *digits, uint8_t entering)
{
	unsigned i;

	for (i = SK_DIGITS - 1; i > 0; i--)
		digits[i] = digits[i - 1];
	digits[0] = entering;
}

static void shift_right(uint8_t *digits, uint8_t entering)
{
	unsigned i;

	for (i = 0; i < SK_DIGITS - 1; i++)
		digits[i] = digits[i + 1];
	digits[SK_DIGITS - 1] = entering;
}

static uint8_t limit_mask(unsigned last_address)
{
	return (2U << last_address) - 1;
}

void sk_chip_execute(struct sk_chip *chip, const struct sk_instruction *instruction, uint8_t opcode,
		     uint8_t data)
{
	struct sk_display *display = &chip->display;
	uint8_t *digits = display->digits;
	unsigned address = opcode - instruction->first;

	switch (instruction->action) {
	case SK_RESET:
		display_reset(display);
		break;
	case SK_TEST:
		/* How test mode ends is not stated, hence the option. */
		if (!chip->model.options.test_latches)
			display_fill(display, 0xFF, 0x00);
		break;
	case SK_SHIFT_LEFT:
		shift_left(digits, 0);
		break;
	case SK_SHIFT_RIGHT:
		shift_right(digits, 0);
		break;
	case SK_ROTATE_LEFT:
		shift_left(digits, digits[SK_DIGITS - 1]);
		break;
	case SK_ROTATE_RIGHT:
		shift_right(digits, digits[0]);
		break;
	case SK_LIMIT:
		display->shown_mask = limit_mask(address);
		break;
	case SK_DECODE_BCD:
		digits[address] = bcd_font[data & 0x0F] | (data & RAW_DP);
		break;
	case SK_DECODE_HEX:
		digits[address] = hex_font[data & 0x0F] | (data & RAW_DP);
		break;
	case SK_RAW:
		digits[address] = data;
		break;
	case SK_BLINK:
		display->steady_mask = data;
		break;
	case SK_BLANK:
		/* At least one digit must stay shown, or the command is ignored. */
		if (!data)
			return;
		display->shown_mask = data;
		break;
	case SK_SEGMENT_ON:
		digits[data >> 3 & 7] |= 1U << (data & 7);
		break;
	case SK_SEGMENT_OFF:
		digits[data >> 3 & 7] &= ~(1U << (data & 7));
		break;
	case SK_READ_KEY:
		return;
	}
	display->test = instruction->action == SK_TEST || test_overrides(chip);
	display_changed(chip);
}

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

static void scramble(struct sk_chip *chip)
{
	struct sk_display *display = &chip->display;
	struct model *model = &chip->model;
	unsigned i;

	for (i = 0; i < SK_DIGITS; i++)
		display->digits[i] = model_random(model);
	display->steady_mask = model_random(model);
	if (chip->variant->has_blank_mask)
		display->shown_mask = 1 + model_random(model) % 0xFF;
	else
		display->shown_mask = limit_mask(model_random(model) % SK_DIGITS);
	display->test = model_random(model) & 0x100;
	display_changed(chip);
}

static uint8_t view_byte(uint8_t raw)
{
	uint8_t out = raw & RAW_DP;
	unsigned segment;

	for (segment = 0; segment < 7; segment++)
		out |= (raw >> (6 - segment) & 1) << segment;
	return out;
}

static void chip_view(const struct model *model, struct model_view *view)
{
	const struct sk_chip *chip = const_chip_of(model);
	unsigned i;

	*view = (struct model_view){ .size = SK_DIGITS };
	for (i = 0; i < SK_DIGITS; i++) {
		view->steady[i] = view_byte(shown_segments(chip, i));
		view->blinking[i] = digit_blinks(chip, i) ? 0xFF : 0;
		view->lit[i] = view->blinking[i] && chip->display.dark_phase ? 0 : view->steady[i];
	}
}

static unsigned chip_registers(const struct model *model, uint8_t out[MODEL_MAX_REGISTERS])
{
	const struct sk_display *display = &const_chip_of(model)->display;
	unsigned size;

	for (size = 0; size < SK_DIGITS; size++)
		out[size] = display->digits[size];
	out[size++] = display->steady_mask;
	out[size++] = display->shown_mask;
	out[size++] = display->test;
	return size;
}

/* The keys */

static bool key_clears_on_read(const struct sk_chip *chip)
{
	return chip->variant->key_pin == SK_KEY_RISES && chip->model.options.key_clears_on_read;
}

static bool code_reads_once(const struct sk_chip *chip)
{
	return chip->variant->key_pin == SK_KEY_RISES && chip->model.options.code_reads_once;
}

/*
 * The chip gives the code of one key only. Which is inferred: the first down, and after its release
 * the lowest of those still held. There is no queue, so a new code replaces an unread one.
 */
static void report_key(struct sk_chip *chip)
{
	struct sk_keypad *keypad = &chip->keypad;

	keypad->held = keypad->held && keypad->debounced >> keypad->code & 1;
	if (keypad->held)
		return;
	if (!keypad->debounced) {
		keypad->unread = keypad->unread && key_clears_on_read(chip);
		return;
	}
	keypad->code = 0;
	while (!(keypad->debounced >> keypad->code & 1))
		keypad->code++;
	keypad->held = true;
	keypad->unread = true;
	keypad->answering = false;
}

static void settle_keys(struct sk_chip *chip)
{
	struct sk_keypad *keypad = &chip->keypad;
	unsigned key;

	keypad->next_settle_ns = MODEL_NEVER;
	if (!is_powered(chip) || chip->variant->key_pin == SK_KEY_ABSENT)
		return;
	for (key = 0; key < SK_KEYS; key++) {
		uint64_t settle_ns = keypad->settle_ns[key];

		if (!((keypad->contacts ^ keypad->debounced) >> key & 1))
			continue;
		/* Scanning starts when the chip is ready. */
		if (settle_ns < chip->ready_ns + KEY_RESPONSE_NS)
			settle_ns = chip->ready_ns + KEY_RESPONSE_NS;
		if (settle_ns <= chip->model.now_ns)
			keypad->debounced ^= (uint64_t)1 << key;
		else
			keypad->next_settle_ns = earlier(keypad->next_settle_ns, settle_ns);
	}
	report_key(chip);
}

static void chip_set_contact(struct model *model, unsigned key, bool closed)
{
	struct sk_chip *chip = chip_of(model);

	if (key >= SK_KEYS || (chip->keypad.contacts >> key & 1) == closed)
		return;
	chip->keypad.contacts ^= (uint64_t)1 << key;
	chip->keypad.settle_ns[key] = model->now_ns + KEY_RESPONSE_NS;
	settle_keys(chip);
}

uint8_t sk_chip_begin_read(struct sk_chip *chip)
{
	struct sk_keypad *keypad = &chip->keypad;

	keypad->answering = true;
	return keypad->unread || (keypad->held && !code_reads_once(chip)) ? keypad->code : NO_KEY;
}

void sk_chip_finish_read(struct sk_chip *chip)
{
	if (chip->keypad.answering)
		chip->keypad.unread = false;
}

static enum model_drive key_output(const struct sk_chip *chip)
{
	bool active = key_clears_on_read(chip) ? chip->keypad.unread : chip->keypad.held;

	if (!is_powered(chip) || chip->variant->key_pin == SK_KEY_ABSENT)
		return MODEL_FLOAT;
	return active == (chip->variant->key_pin == SK_KEY_RISES) ? MODEL_HIGH : MODEL_LOW;
}

/* The family */

static void set_power(struct sk_chip *chip, bool on)
{
	chip->ready_ns = on ? chip->model.now_ns + POWER_UP_NS : MODEL_NEVER;
	sk_wire_reset(chip);
	display_reset(&chip->display);
	display_changed(chip);
	chip->keypad.debounced = 0;
	chip->keypad.held = false;
	chip->keypad.unread = false;
	settle_keys(chip);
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
	struct sk_chip *chip = chip_of(model);

	chip->variant = find_variant(model->options.chip);
	chip->keypad.contacts = model->options.closed;
	sk_wire_init(chip, chip->variant->times);
	set_power(chip, true);
}

static void chip_host_changed(struct model *model, enum model_pin pin, enum model_drive before)
{
	sk_wire_host_changed(chip_of(model), pin, before);
}

static enum model_drive chip_output(const struct model *model, enum model_pin pin)
{
	if (pin == MODEL_KEY)
		return key_output(const_chip_of(model));
	return pin == MODEL_DIO ? const_chip_of(model)->wire.dio : MODEL_FLOAT;
}

static void chip_sampled(struct model *model, enum model_pin pin)
{
	if (pin == MODEL_DIO)
		sk_wire_dio_sampled(chip_of(model));
}

static uint64_t chip_next_event(const struct model *model)
{
	const struct sk_chip *chip = const_chip_of(model);

	return earlier(chip->wire.dio_next_ns,
		       earlier(chip->keypad.next_settle_ns, chip->display.phase_end_ns));
}

static void chip_event(struct model *model)
{
	struct sk_chip *chip = chip_of(model);

	if (chip->wire.dio_next_ns <= model->now_ns)
		sk_wire_update_dio(chip);
	if (chip->keypad.next_settle_ns <= model->now_ns)
		settle_keys(chip);
	if (chip->display.phase_end_ns <= model->now_ns) {
		chip->display.dark_phase = !chip->display.dark_phase;
		chip->display.phase_end_ns += BLINK_PHASE_NS;
		model->changes++;
	}
}

static bool chip_fault(struct model *model, enum model_fault fault, unsigned after)
{
	struct sk_chip *chip = chip_of(model);

	switch (fault) {
	case MODEL_LOSE_CLOCK:
		chip->wire.lose_in = after + 1;
		return true;
	case MODEL_EXTRA_CLOCK:
		chip->wire.extra_in = after + 1;
		return true;
	case MODEL_SCRAMBLE:
		if (is_powered(chip))
			scramble(chip);
		return true;
	case MODEL_POWER_OFF:
	case MODEL_POWER_ON:
		if (is_powered(chip) != (fault == MODEL_POWER_ON))
			set_power(chip, fault == MODEL_POWER_ON);
		return true;
	}
	return false;
}

const struct model_family sk5279_model = {
	.size = sizeof(struct sk_chip),
	.knows = chip_knows,
	.init = chip_init,
	.host_changed = chip_host_changed,
	.output = chip_output,
	.sampled = chip_sampled,
	.next_event = chip_next_event,
	.event = chip_event,
	.set_contact = chip_set_contact,
	.fault = chip_fault,
	.view = chip_view,
	.registers = chip_registers,
};
