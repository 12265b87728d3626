/*
 * The registers of each chip in the MAX7219 model, and the display that results. A word shows at
 * once, where a real chip takes up to 2.25 ms to scan as far as its digit.
 */
#include "private.h"

#define DIGIT_COUNT 8
#define SEGMENT_COUNT 7
#define POINT 0x80
/* With fewer digits, the usual segment current overheats the digit drivers. */
#define SAFE_SCAN_LIMIT 3

enum {
	NO_OP = 0x0,
	FIRST_DIGIT = 0x1,
	DECODE = 0x9,
	INTENSITY = 0xA,
	SCAN_LIMIT = 0xB,
	RUN = 0xC,
	TEST = 0xF,
};

/* The bits that each address keeps. */
static const uint8_t masks[MAX_ADDRESS_COUNT] = {
	0, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x0F, 0x07, 0x01, 0, 0, 0x01,
};

/* 0 to 9, then "-EHLP" and a blank, with A in bit 6 and G in bit 0. */
static const uint8_t code_b[16] = {
	0x7E, 0x30, 0x6D, 0x79, 0x33, 0x5B, 0x5F, 0x70,
	0x7F, 0x7B, 0x01, 0x4F, 0x37, 0x0E, 0x67, 0x00,
};

void max_chip_scramble(struct max_chain *chain, struct max_chip *chip)
{
	chip->shifted = model_random(&chain->model) >> 8 & 0xFFFF;
	for (unsigned address = 0; address < MAX_ADDRESS_COUNT; address++)
		chip->registers[address] = model_random(&chain->model) >> 8 & masks[address];
	chip->upset = true;
	chain->model.changes++;
}

/* The sheet resets only the control registers. Inferred: the digits and the shifter are random. */
void max_chip_reset(struct max_chain *chain, struct max_chip *chip)
{
	max_chip_scramble(chain, chip);
	if (chain->model.options.readings & MAX_RANDOM_AT_POWER_UP)
		return;
	for (unsigned address = DECODE; address < MAX_ADDRESS_COUNT; address++)
		chip->registers[address] = 0;
}

/* The lit segments of a digit, in the order of the wire. */
static uint8_t segments_of(const struct max_chip *chip, unsigned digit)
{
	const uint8_t *registers = chip->registers;
	uint8_t data = registers[FIRST_DIGIT + digit];

	if (registers[TEST])
		return 0xFF;
	if (!registers[RUN] || digit > registers[SCAN_LIMIT])
		return 0;
	return registers[DECODE] >> digit & 1 ? (data & POINT) | code_b[data & 0x0F] : data;
}

static bool overheats(const struct max_chip *chip)
{
	if (chip->registers[SCAN_LIMIT] >= SAFE_SCAN_LIMIT || chip->registers[TEST])
		return false;
	for (unsigned digit = 0; digit < SAFE_SCAN_LIMIT; digit++)
		if (segments_of(chip, digit))
			return true;
	return false;
}

void max_chip_take(struct max_chain *chain, struct max_chip *chip, uint16_t word, bool meant)
{
	unsigned address = word >> 8 & 0x0F;
	uint8_t before = chip->registers[address], value = word & masks[address];
	bool overheated = overheats(chip) && !chip->upset;

	chip->registers[address] = value;
	if (value != before)
		chain->model.changes++;
	if (!meant) {
		chip->upset = true;
		return;
	}

	if (address == SCAN_LIMIT)
		chip->upset = false;
	if (address != NO_OP && !masks[address])
		model_violate(&chain->model, "there is no register D or E");
	else if (address == SCAN_LIMIT && value < before && value < SAFE_SCAN_LIMIT)
		model_violate(&chain->model, "scan limit lowered below 4 digits");
	else if (!overheated && !chip->upset && overheats(chip))
		model_violate(&chain->model, "digits lit while fewer than 4 are scanned");
}

static unsigned duty_in_32nds(const struct max_chain *chain, const struct max_chip *chip)
{
	unsigned level = chip->registers[TEST] ? masks[INTENSITY] : chip->registers[INTENSITY];

	if (!chip->registers[TEST] && !chip->registers[RUN])
		return 0;
	if (!chain->is_7221)
		return 2 * level + 1;
	return level == masks[INTENSITY] ? 30 : 2 * level + 2;
}

static uint8_t in_output_order(uint8_t segments)
{
	uint8_t outputs = segments & POINT;

	for (unsigned segment = 0; segment < SEGMENT_COUNT; segment++)
		outputs |= (segments >> (SEGMENT_COUNT - 1 - segment) & 1) << segment;
	return outputs;
}

/* The duty is the mean of the chips', so that a single chip that strays shows in it. */
void max_chain_view(const struct model *model, struct model_view *view)
{
	const struct max_chain *chain = (const struct max_chain *)model;
	unsigned duty = 0, whole = 32 * chain->length;

	*view = (struct model_view){ .size = DIGIT_COUNT * chain->length };
	if (!chain->powered || !chain->length)
		return;
	for (unsigned i = 0; i < view->size; i++)
		view->lit[i] = view->steady[i] = in_output_order(
			segments_of(&chain->chips[i / DIGIT_COUNT], i % DIGIT_COUNT));
	for (unsigned i = 0; i < chain->length; i++)
		duty += duty_in_32nds(chain, &chain->chips[i]);
	view->duty_permille = (duty * MODEL_FULL_DUTY + whole / 2) / whole;
}

unsigned max_chain_registers(const struct model *model, uint8_t out[MODEL_MAX_REGISTERS])
{
	const struct max_chain *chain = (const struct max_chain *)model;
	unsigned size = 0;

	for (unsigned i = 0; i < chain->length; i++)
		for (unsigned address = 0; address < MAX_ADDRESS_COUNT; address++)
			if (masks[address])
				out[size++] = chain->chips[i].registers[address];
	return size;
}
