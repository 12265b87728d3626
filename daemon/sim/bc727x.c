/*
 * The BC727x display and key controllers, from the BC7277 and BC7278 datasheets.
 *
 * The host's timing is judged (struct wire) apart from what the chip makes of it (struct port), so
 * a chip that has fallen out of step does not blame the host. "Inferred" marks a choice where the
 * sheets are silent. Nothing here was measured on a physical chip.
 */
#include "model.h"

#define NS_PER_MS 1000000

/* At 64 kHz, T/2 is 7812.5 ns: a phase may round down, but a pause must be "more than" its time. */
#define PERIOD_NS 15625
#define PHASE_NS 7812
#define OVER_HALF_PERIOD_NS 7813
#define OVER_PERIOD_NS 15626

/* The sheets give only 2 Hz for 0x10. Inferred: Hz = 32 / value, half of it bright. */
#define BLINK_PHASE_UNIT_NS 15625000
#define RESET_BLINK_SPEED 0x10

#define COMMAND_BITS 16
#define KEY_COUNT 16
#define SEGMENT_BLINK_DIGITS 8
#define DECIMAL_POINT 0x80

enum {
	REG_SEGMENT_BLINK = 0x10,
	REG_DIGIT_BLINK = 0x18,
	REG_DIGIT_BLINK_HIGH = 0x19,
	REG_BLINK_SPEED = 0x1A,
	REG_DECODE = 0x1B,
	REG_SEGMENT = 0x1C,
	REG_ALL_DIGITS = 0x1D,
	STORED_REGISTERS = REG_DECODE,
};

/* The least time from a rise of CLK to the next fall. */
struct gap {
	const char *rule;
	uint32_t ns;
};

static const struct gap high_phase = { "CLK high phase", PHASE_NS };
static const struct gap bc7277_t2 = { "T2: pause between bytes", OVER_PERIOD_NS };
static const struct gap bc7278_t1 = { "T1: pause between bytes", OVER_HALF_PERIOD_NS };
static const struct gap bc7278_t2 = { "T2: pause between commands", OVER_HALF_PERIOD_NS };

struct variant {
	const char *name;
	unsigned digits;
	bool has_cs;
	bool key_starts_high; /* otherwise at either level */
	uint32_t scan_ms;     /* 0: no keys, so no MISO or KEY */
	uint32_t silence_ms;
	const struct gap *byte_gap;
	const struct gap *command_gap;
};

/* The sheets give only the digits and keys of BC7275 and BC7276. Inferred: otherwise as BC7277. */
static const struct variant variants[] = {
	{ "bc7275", 5, true, true, 0, 30, &bc7277_t2, &high_phase },
	{ "bc7276", 16, true, true, 15, 30, &bc7277_t2, &high_phase },
	{ "bc7277", 9, true, true, 15, 30, &bc7277_t2, &high_phase },
	{ "bc7278", 4, false, false, 28, 28, &bc7278_t1, &bc7278_t2 },
	{ NULL },
};

#define AT_COMMAND_START (1U << 0)
#define AT_SECOND_BYTE (1U << 8)

/* What the host has done, whether or not the chip followed. A time is MODEL_NEVER at first. */
struct wire {
	bool clk, mosi, selected;
	/*
	 * Bit n: the host may have sent n pulses of its command. There is more than one bit only
	 * after a stall, when the host may either carry on or start again.
	 */
	uint16_t positions;
	uint64_t fall_ns, rise_ns, cs_ns;
	uint64_t mosi_counted_ns, mosi_high_ns; /* the average over this low phase */
};

struct port {
	unsigned bits;
	unsigned copies; /* how often the chip sees the pulse in progress: 1 without a fault */
	uint16_t command;
	uint16_t latched; /* as the keys below */
	bool miso;
};

/* A bit per key, 1 = closed. The wire carries the inverse. */
struct keys {
	uint16_t contacts, last_scan, debounced;
	bool pin;
	uint64_t origin_ns, scan_ns;
};

struct bc727x {
	struct model model;
	const struct variant *variant;
	bool powered;
	bool uses_cs; /* otherwise always selected, and reset by silence */
	struct wire wire;
	struct port port;
	struct keys keys;

	uint8_t regs[STORED_REGISTERS];
	bool dark_phase;
	uint64_t blink_ns;

	bool clock_fault;
	unsigned fault_after, fault_copies;
};

static const struct variant *variant_find(const char *name)
{
	const struct variant *variant = variants;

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
	chip->blink_ns = chip->model.now_ns + units * BLINK_PHASE_UNIT_NS;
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

static void execute(struct bc727x *chip, unsigned reg, uint8_t value)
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

/* Without diodes, rows that share a closed column are joined, also by way of other rows. */
static uint16_t with_ghosts(uint16_t closed)
{
	unsigned via, row;

	for (via = 0; via < KEY_COUNT; via += 4) {
		unsigned columns = closed >> via & 0x0F;

		for (row = 0; row < KEY_COUNT; row += 4)
			if (closed >> row & columns)
				closed |= columns << row;
	}
	return closed;
}

/* Long division by hand, because a 32-bit kernel has no 64-bit `%`. */
static uint64_t time_into_period(uint64_t elapsed_ns, uint64_t period_ns)
{
	uint64_t step_ns = period_ns;

	while (step_ns <= elapsed_ns / 2)
		step_ns *= 2;
	for (; step_ns >= period_ns; step_ns /= 2)
		if (elapsed_ns >= step_ns)
			elapsed_ns -= step_ns;
	return elapsed_ns;
}

/* Scans that can find nothing new are skipped; the others keep to the beat set at power-up. */
static void keys_schedule(struct bc727x *chip)
{
	uint64_t period_ns = (uint64_t)chip->variant->scan_ms * NS_PER_MS;
	uint64_t now_ns = chip->model.now_ns;

	if (chip->powered && period_ns)
		chip->keys.scan_ns = now_ns + period_ns -
				     time_into_period(now_ns - chip->keys.origin_ns, period_ns);
}

/* The sheets say only that the chip debounces. Inferred: two scans in a row must agree. */
static void keys_scan(struct bc727x *chip)
{
	struct keys *keys = &chip->keys;
	uint16_t seen = chip->model.options.diodes ? keys->contacts : with_ghosts(keys->contacts);
	uint16_t changed = (seen ^ keys->debounced) & ~(seen ^ keys->last_scan);

	keys->debounced ^= changed;
	keys->pin ^= changed != 0;
	keys->last_scan = seen;
	keys->scan_ns = MODEL_NEVER;
	if (seen != keys->debounced)
		keys_schedule(chip);
}

static void port_reset(struct port *port)
{
	port->bits = 0;
	port->copies = 0; /* inferred: the rise of a pulse that began earlier carries no bit */
}

static void port_shift_out(struct bc727x *chip)
{
	struct port *port = &chip->port;

	if (port->bits == 0 && !chip->variant->has_cs)
		port->latched = chip->keys.debounced;
	port->miso = !(port->latched >> (COMMAND_BITS - 1 - port->bits) & 1);
}

static void port_shift_in(struct bc727x *chip, bool bit)
{
	struct port *port = &chip->port;

	port->command = port->command << 1 | bit;
	if (++port->bits < COMMAND_BITS)
		return;
	port->bits = 0;
	execute(chip, port->command >> 8, port->command & 0xFF);
	/* With CS in use the sheet names only its fall, so commands under one CS share a map. */
	if (!chip->uses_cs)
		port->latched = chip->keys.debounced;
}

static void require(struct bc727x *chip, const char *rule, uint64_t since_ns, uint64_t limit_ns)
{
	if (chip->powered)
		model_require(&chip->model, rule, since_ns, limit_ns);
}

static void violate(struct bc727x *chip, const char *rule)
{
	if (chip->powered)
		model_violate(&chip->model, rule);
}

/* The reset shows on no pin, so it is applied at the edge that ends the silence. */
static void check_silence(struct bc727x *chip, uint64_t last_edge_ns, bool inside_pulse)
{
	struct wire *wire = &chip->wire;

	if (chip->uses_cs || last_edge_ns == MODEL_NEVER ||
	    chip->model.now_ns - last_edge_ns <= (uint64_t)chip->variant->silence_ms * NS_PER_MS)
		return;
	port_reset(&chip->port);
	if (inside_pulse || !(wire->positions & AT_COMMAND_START)) {
		chip->model.overruns += chip->powered;
		wire->positions |= AT_COMMAND_START;
	} else {
		wire->positions = AT_COMMAND_START;
	}
}

static void check_fall(struct bc727x *chip)
{
	struct wire *wire = &chip->wire;
	const struct gap *gap = &high_phase;

	if (wire->positions == AT_SECOND_BYTE)
		gap = chip->variant->byte_gap;
	else if (wire->positions == AT_COMMAND_START)
		gap = chip->variant->command_gap;
	else if (chip->model.now_ns - wire->rise_ns < chip->variant->byte_gap->ns)
		wire->positions &= ~AT_SECOND_BYTE; /* the host has the benefit of the doubt */
	wire->positions = wire->positions << 1 | wire->positions >> (COMMAND_BITS - 1);

	require(chip, gap->rule, wire->rise_ns, gap->ns);
	require(chip, "CLK period", wire->fall_ns, PERIOD_NS);
	if (wire->fall_ns == MODEL_NEVER)
		require(chip, "T1: CS fall to CLK fall", wire->cs_ns, OVER_HALF_PERIOD_NS);
}

static void clk_fell(struct bc727x *chip)
{
	struct wire *wire = &chip->wire;

	check_silence(chip, wire->rise_ns, false);
	check_fall(chip);
	wire->fall_ns = wire->mosi_counted_ns = chip->model.now_ns;
	wire->mosi_high_ns = 0;
	if (!chip->powered)
		return;

	chip->port.copies = 1;
	if (chip->clock_fault && chip->fault_after-- == 0) {
		chip->clock_fault = false;
		chip->port.copies = chip->fault_copies;
	}
	if (chip->port.copies)
		port_shift_out(chip);
}

static void mosi_count(struct wire *wire, uint64_t now_ns)
{
	if (wire->mosi)
		wire->mosi_high_ns += now_ns - wire->mosi_counted_ns;
	wire->mosi_counted_ns = now_ns;
}

static void clk_rose(struct bc727x *chip)
{
	struct wire *wire = &chip->wire;
	uint64_t now_ns = chip->model.now_ns;
	bool bit;

	check_silence(chip, wire->fall_ns, true);
	require(chip, "CLK low phase", wire->fall_ns, PHASE_NS);
	wire->rise_ns = now_ns;
	if (!chip->port.copies)
		return;

	/* The chip averages MOSI over the low phase. */
	mosi_count(wire, now_ns);
	bit = now_ns == wire->fall_ns ? wire->mosi
				      : 2 * wire->mosi_high_ns > now_ns - wire->fall_ns;
	port_shift_in(chip, bit);
	while (--chip->port.copies) {
		port_shift_out(chip);
		port_shift_in(chip, bit);
	}
}

static void mosi_changed(struct bc727x *chip, bool level)
{
	struct wire *wire = &chip->wire;

	/* An SPI controller moves MOSI at the very instant of the fall, which the sheets allow. */
	if (wire->selected && !wire->clk && chip->model.now_ns != wire->fall_ns) {
		violate(chip, "MOSI changed while CLK was low");
		mosi_count(wire, chip->model.now_ns);
	}
	wire->mosi = level;
}

static void cs_changed(struct bc727x *chip, bool selected)
{
	struct wire *wire = &chip->wire;

	if (selected) {
		require(chip, "T4: CS high", wire->cs_ns, OVER_HALF_PERIOD_NS);
		if (!wire->clk)
			violate(chip, "CS fell while CLK was low");
		port_reset(&chip->port);
		chip->port.latched = chip->keys.debounced;
		wire->positions = AT_COMMAND_START;
		wire->fall_ns = wire->rise_ns = MODEL_NEVER;
	} else {
		require(chip, "T3: CLK rise to CS rise", wire->rise_ns, OVER_HALF_PERIOD_NS);
	}
	wire->selected = selected;
	wire->cs_ns = chip->model.now_ns;
}

/*
 * A real BC7277 enables the silence reset if CS is low at power-up. Here only cs_grounded does, so
 * that a host cannot come to depend on where in a command the power returned.
 */
static void set_power(struct bc727x *chip, bool on)
{
	unsigned reg;

	chip->powered = on;
	for (reg = 0; reg < STORED_REGISTERS; reg++)
		chip->regs[reg] = reg < REG_SEGMENT_BLINK ? 0xFF : 0;
	chip->regs[REG_BLINK_SPEED] = RESET_BLINK_SPEED;
	display_changed(chip, false);

	chip->port = (struct port){ .miso = true };
	/* The map starts as all open, so a normally closed switch toggles KEY once. */
	chip->keys = (struct keys){
		.contacts = chip->keys.contacts,
		.pin = chip->variant->key_starts_high || model_random(&chip->model) >> 31,
		.origin_ns = chip->model.now_ns,
		.scan_ns = MODEL_NEVER,
	};
	if (chip->keys.contacts)
		keys_schedule(chip);
}

static bool bc727x_knows(const char *name)
{
	return variant_find(name) != NULL;
}

static void bc727x_init(struct model *model)
{
	struct bc727x *chip = (struct bc727x *)model;
	struct wire *wire = &chip->wire;

	chip->variant = variant_find(model->options.chip);
	chip->uses_cs = chip->variant->has_cs && !model->options.cs_grounded;
	chip->keys.contacts = (uint16_t)model->options.closed;
	wire->clk = wire->mosi = true;
	wire->selected = !chip->uses_cs;
	wire->positions = AT_COMMAND_START;
	wire->fall_ns = wire->rise_ns = wire->cs_ns = MODEL_NEVER;
	set_power(chip, true);
}

static void bc727x_host_changed(struct model *model, enum model_pin pin, enum model_drive before)
{
	struct bc727x *chip = (struct bc727x *)model;
	struct wire *wire = &chip->wire;
	/* Every input idles high, and one that floats counts as idle. */
	bool level = model->host[pin] != MODEL_LOW && model->host[pin] != MODEL_PULL_DOWN;

	(void)before;
	if (pin == MODEL_CLK && level != wire->clk) {
		wire->clk = level;
		if (wire->selected && level)
			clk_rose(chip);
		else if (wire->selected)
			clk_fell(chip);
	} else if (pin == MODEL_MOSI && level != wire->mosi) {
		mosi_changed(chip, level);
	} else if (pin == MODEL_CS && chip->uses_cs && level == wire->selected) {
		cs_changed(chip, !level);
	} else if (pin == MODEL_MISO || pin == MODEL_KEY) {
		if (chip->variant->scan_ms && model->host[pin] >= MODEL_LOW)
			violate(chip, "host drives MISO or KEY");
	}
}

static enum model_drive bc727x_output(const struct model *model, enum model_pin pin)
{
	const struct bc727x *chip = (const struct bc727x *)model;

	if (!chip->powered || !chip->variant->scan_ms)
		return MODEL_FLOAT;
	if (pin == MODEL_MISO && chip->wire.selected)
		return chip->port.miso ? MODEL_HIGH : MODEL_LOW;
	if (pin == MODEL_KEY)
		return chip->keys.pin ? MODEL_HIGH : MODEL_LOW;
	return MODEL_FLOAT;
}

/* MISO is promised only for the rise, which may come one phase after the fall. */
static void bc727x_sampled(struct model *model, enum model_pin pin)
{
	struct bc727x *chip = (struct bc727x *)model;

	if (pin == MODEL_MISO && chip->variant->scan_ms && chip->wire.selected && !chip->wire.clk)
		require(chip, "CLK fall to MISO read", chip->wire.fall_ns, PHASE_NS);
}

static uint64_t bc727x_next_event(const struct model *model)
{
	const struct bc727x *chip = (const struct bc727x *)model;

	return chip->blink_ns < chip->keys.scan_ns ? chip->blink_ns : chip->keys.scan_ns;
}

static void bc727x_event(struct model *model)
{
	struct bc727x *chip = (struct bc727x *)model;

	if (chip->keys.scan_ns <= model->now_ns)
		keys_scan(chip);
	if (chip->blink_ns <= model->now_ns) {
		blink_begin_phase(chip, !chip->dark_phase);
		model->changes++;
	}
}

static void bc727x_set_contact(struct model *model, unsigned key, bool closed)
{
	struct bc727x *chip = (struct bc727x *)model;

	if (key >= KEY_COUNT || (chip->keys.contacts >> key & 1) == closed)
		return;
	chip->keys.contacts ^= 1U << key;
	keys_schedule(chip);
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

	*view = (struct model_view){ .size = chip->variant->digits };
	for (digit = 0; digit < view->size && digit < MODEL_MAX_ADDRESSES; digit++) {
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

const struct model_family bc727x_model = {
	.size = sizeof(struct bc727x),
	.knows = bc727x_knows,
	.init = bc727x_init,
	.host_changed = bc727x_host_changed,
	.output = bc727x_output,
	.sampled = bc727x_sampled,
	.next_event = bc727x_next_event,
	.event = bc727x_event,
	.set_contact = bc727x_set_contact,
	.fault = bc727x_fault,
	.view = bc727x_view,
	.registers = bc727x_registers,
};
