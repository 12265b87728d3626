/*
 * A model of a chain of MAX7219 or MAX7221 chips: the wire, power and faults. The interface is
 * static logic, so the scan oscillator has no bearing on its times.
 *
 * It follows the MAX7219/MAX7221 datasheet, rev. 4. "Inferred" marks a choice where the sheet is
 * silent. Nothing here was measured on a physical chip.
 */
#include "private.h"

#define WORD_BITS 16

#define PERIOD_NS 100
#define PULSE_NS 50
#define SETUP_NS 25
#define CS_SETUP_NS 25
#define LOAD_TO_CLOCK_NS 50
#define LOAD_HIGH_NS 50

static struct max_chain *chain_of(struct model *model)
{
	return (struct max_chain *)model;
}

static unsigned frame_bits(const struct max_chain *chain)
{
	return WORD_BITS * chain->length;
}

static void shift(struct max_chain *chain)
{
	unsigned carry = chain->level[MAX_MODEL_MOSI];

	for (unsigned i = 0; i < chain->length; i++) {
		unsigned bits = (unsigned)chain->chips[i].shifted << 1 | carry;

		chain->chips[i].shifted = bits & 0xFFFF;
		carry = bits >> WORD_BITS;
	}
}

static bool fault_strikes(struct max_chain *chain, unsigned *countdown)
{
	if (!*countdown || --*countdown > 0)
		return false;
	chain->bits_spoilt = frame_bits(chain);
	return true;
}

static void time_rise(struct max_chain *chain)
{
	struct model *model = &chain->model;
	const uint64_t *mosi_ns = chain->level[MAX_MODEL_MOSI] ? chain->rise_ns : chain->fall_ns;

	model_require(model, "CLK period", chain->rise_ns[MAX_MODEL_CLK], PERIOD_NS);
	model_require(model, "CLK low", chain->fall_ns[MAX_MODEL_CLK], PULSE_NS);
	if (model->rising >> MAX_MODEL_MOSI & 1)
		model_violate(model, "DIN still rising when CLK rose");
	else
		model_require(model, "DIN set-up before CLK rises", mosi_ns[MAX_MODEL_MOSI],
			      SETUP_NS);
	if (chain->is_7221)
		model_require(model, "CS fall to CLK rise", chain->fall_ns[MAX_MODEL_CS],
			      CS_SETUP_NS);
	else
		model_require(model, "LOAD rise to CLK rise", chain->rise_ns[MAX_MODEL_CS],
			      LOAD_TO_CLOCK_NS);
}

/* The bits that are due count the host's pulses, so that no fault makes its frame look short. */
static void clock_rose(struct max_chain *chain)
{
	if (chain->bits_due)
		chain->bits_due--;
	if (!chain->powered)
		return;
	if (chain->bits_spoilt)
		chain->bits_spoilt--;
	if (fault_strikes(chain, &chain->extra_in))
		shift(chain);
	if (!fault_strikes(chain, &chain->lose_in))
		shift(chain);
}

static void load_rose(struct max_chain *chain, bool claiming)
{
	bool whole = !chain->bits_due;

	chain->bits_due = frame_bits(chain);
	if (!chain->powered)
		return;
	if (!whole && !claiming)
		model_violate(&chain->model, "LOAD rose before each chip had a new word");
	for (unsigned i = 0; i < chain->length; i++)
		max_chip_take(chain, &chain->chips[i], chain->chips[i].shifted,
			      whole && !chain->bits_spoilt);
}

static void time_edge(struct max_chain *chain, unsigned pin, bool high)
{
	if (pin == MAX_MODEL_CLK && high)
		time_rise(chain);
	else if (pin == MAX_MODEL_CLK)
		model_require(&chain->model, "CLK high", chain->rise_ns[pin], PULSE_NS);
	else if (pin == MAX_MODEL_CS && !high)
		model_require(&chain->model, "LOAD high", chain->rise_ns[pin], LOAD_HIGH_NS);
}

static void chain_host_changed(struct model *model, unsigned pin, enum model_drive before)
{
	struct max_chain *chain = chain_of(model);
	bool high = model_resolve(model->host[pin], MODEL_FLOAT, chain->level[pin]);
	bool claiming = !chain->driven[pin];

	/* While a line is still rising, the chip does not find what the host has asked for. */
	if (model->host[pin] != MODEL_FLOAT && model->host[pin] == model->asked[pin])
		chain->driven[pin] = true;
	if (high == chain->level[pin])
		return;
	chain->level[pin] = high;
	if (pin == MAX_MODEL_CLK && chain->is_7221 && chain->level[MAX_MODEL_CS])
		return;

	if (!claiming) {
		if (chain->powered)
			time_edge(chain, pin, high);
		(high ? chain->rise_ns : chain->fall_ns)[pin] = model->now_ns;
	}
	if (high && pin == MAX_MODEL_CLK)
		clock_rose(chain);
	else if (high && pin == MAX_MODEL_CS)
		load_rose(chain, claiming);
}

/* The sheet gives no time for the power-on reset, so the chips are ready at once. */
static void set_power(struct max_chain *chain, bool on)
{
	chain->powered = on;
	chain->bits_spoilt = frame_bits(chain);
	for (unsigned i = 0; i < chain->length; i++)
		max_chip_reset(chain, &chain->chips[i]);
}

static bool chain_knows(const char *name)
{
	return model_name_is(name, "max7219") || model_name_is(name, "max7221");
}

static void chain_init(struct model *model)
{
	struct max_chain *chain = chain_of(model);

	chain->is_7221 = model_name_is(model->options.chip, "max7221");
	chain->length = model->options.chain ? model->options.chain : 1;
	if (chain->length > MAX_MODEL_LONGEST_CHAIN)
		chain->length = MAX_MODEL_LONGEST_CHAIN;
	chain->bits_due = frame_bits(chain);

	/* A line that floats starts at its idle level. */
	for (unsigned pin = 0; pin < MAX_MODEL_PIN_COUNT; pin++) {
		chain->level[pin] =
			model_resolve(model->host[pin], MODEL_FLOAT, pin == MAX_MODEL_CS);
		chain->rise_ns[pin] = chain->fall_ns[pin] = MODEL_NEVER;
	}

	/* The first power-up is no fault, so the host has to reckon with the state that follows. */
	set_power(chain, true);
	for (unsigned i = 0; i < chain->length; i++)
		chain->chips[i].upset = model->options.readings & MAX_RANDOM_AT_POWER_UP;
}

/* The inputs have no pulls, and stand 6 V whatever the supply is, so they never clamp. */
static enum model_drive chain_output(const struct model *model, unsigned pin)
{
	return MODEL_FLOAT;
}

static void chain_sampled(struct model *model, unsigned pin)
{
}

static uint64_t chain_next_event(const struct model *model)
{
	return MODEL_NEVER;
}

static void chain_event(struct model *model)
{
}

static void chain_set_contact(struct model *model, unsigned key, bool closed)
{
}

static bool chain_fault(struct model *model, enum model_fault fault, unsigned after)
{
	struct max_chain *chain = chain_of(model);

	switch (fault) {
	case MODEL_LOSE_CLOCK:
		chain->lose_in = after + 1;
		return true;
	case MODEL_EXTRA_CLOCK:
		chain->extra_in = after + 1;
		return true;
	case MODEL_SCRAMBLE:
		chain->bits_spoilt = frame_bits(chain);
		for (unsigned i = 0; chain->powered && i < chain->length; i++)
			max_chip_scramble(chain, &chain->chips[i]);
		return true;
	case MODEL_POWER_OFF:
	case MODEL_POWER_ON:
		if (chain->powered != (fault == MODEL_POWER_ON))
			set_power(chain, !chain->powered);
		return true;
	}
	return false;
}

void max7219_model_stray_word(struct model *model, unsigned chip, uint16_t word)
{
	struct max_chain *chain = chain_of(model);

	if (chain->powered && chip < chain->length)
		max_chip_take(chain, &chain->chips[chip], word, false);
}

static const struct model_pin pins[MAX_MODEL_PIN_COUNT] = {
	[MAX_MODEL_CLK] = { .name = "clk", .clock = true },
	[MAX_MODEL_MOSI] = { .name = "mosi" },
	[MAX_MODEL_CS] = { .name = "cs" },
};

const struct model_family max7219_model = {
	.size = sizeof(struct max_chain),
	.pins = pins,
	.pin_count = MAX_MODEL_PIN_COUNT,
	.knows = chain_knows,
	.init = chain_init,
	.host_changed = chain_host_changed,
	.output = chain_output,
	.sampled = chain_sampled,
	.next_event = chain_next_event,
	.event = chain_event,
	.set_contact = chain_set_contact,
	.fault = chain_fault,
	.view = max_chain_view,
	.registers = max_chain_registers,
};
