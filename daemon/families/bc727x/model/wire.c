/*
 * The serial port of the BC727x model: framing, the datasheets' times, and clock faults.
 *
 * The host's timing is judged (struct bc727x_wire) apart from what the chip makes of it (struct
 * bc727x_port), so a chip that has fallen out of step does not blame the host.
 */
#include "private.h"

#define COMMAND_BITS 16
#define PERIOD_NS 15625 /* 64 kHz */

#define AT_COMMAND_START (1U << 0)
#define AT_SECOND_BYTE (1U << 8)

const struct bc727x_gap bc727x_high_phase = { "CLK high phase", BC_PHASE };

static void port_reset(struct bc727x_port *port)
{
	port->bits = 0;
	port->copies = 0; /* inferred: the rise of a pulse that began earlier carries no bit */
}

static void port_shift_out(struct bc727x *chip)
{
	struct bc727x_port *port = &chip->port;

	if (port->bits == 0 && !chip->variant->has_cs)
		port->latched = chip->keys.debounced;
	port->miso = !(port->latched >> (COMMAND_BITS - 1 - port->bits) & 1);
}

static void port_shift_in(struct bc727x *chip, bool bit)
{
	struct bc727x_port *port = &chip->port;

	port->command = port->command << 1 | bit;
	if (++port->bits < COMMAND_BITS)
		return;
	port->bits = 0;
	bc727x_execute(chip, port->command >> 8, port->command & 0xFF);
	/*
	 * With CS in use the sheet names only its fall, so commands under one CS share a map.
	 * Inferred: a chip that found CS low at power-up takes it for grounded.
	 */
	if (chip->silence_resets)
		port->latched = chip->keys.debounced;
}

static void require(struct bc727x *chip, const char *rule, uint64_t since_ns, enum bc727x_time time)
{
	if (chip->powered && chip->wire.claimed)
		model_require(&chip->model, rule, since_ns, chip->wire.min_ns[time]);
}

static void violate(struct bc727x *chip, const char *rule)
{
	if (chip->powered && chip->wire.claimed)
		model_violate(&chip->model, rule);
}

/* The reset shows on no pin, so it is applied at the edge that ends the silence. */
static void check_silence(struct bc727x *chip, uint64_t last_edge_ns, bool inside_pulse)
{
	struct bc727x_wire *wire = &chip->wire;

	if (!chip->silence_resets || last_edge_ns == MODEL_NEVER ||
	    chip->model.now_ns - last_edge_ns <=
		    model_scale(&chip->model, chip->variant->silence_ms * NS_PER_MS))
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
	struct bc727x_wire *wire = &chip->wire;
	const struct bc727x_gap *gap = &bc727x_high_phase;

	if (wire->positions == AT_SECOND_BYTE)
		gap = chip->variant->byte_gap;
	else if (wire->positions == AT_COMMAND_START)
		gap = chip->variant->command_gap;
	else if (chip->model.now_ns - wire->rise_ns < wire->min_ns[chip->variant->byte_gap->time])
		wire->positions &= ~AT_SECOND_BYTE; /* the host has the benefit of the doubt */
	wire->positions = wire->positions << 1 | wire->positions >> (COMMAND_BITS - 1);

	require(chip, gap->rule, wire->rise_ns, gap->time);
	require(chip, "CLK period", wire->fall_ns, BC_PERIOD);
	if (wire->fall_ns == MODEL_NEVER)
		require(chip, "T1: CS fall to CLK fall", wire->cs_ns, BC_OVER_HALF_PERIOD);
}

static void clk_fell(struct bc727x *chip)
{
	struct bc727x_wire *wire = &chip->wire;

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

static void mosi_count(struct bc727x_wire *wire, uint64_t now_ns)
{
	if (wire->mosi)
		wire->mosi_high_ns += now_ns - wire->mosi_counted_ns;
	wire->mosi_counted_ns = now_ns;
}

static void clk_rose(struct bc727x *chip)
{
	struct bc727x_wire *wire = &chip->wire;
	uint64_t now_ns = chip->model.now_ns;
	bool bit;

	check_silence(chip, wire->fall_ns, true);
	require(chip, "CLK low phase", wire->fall_ns, BC_PHASE);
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
	struct bc727x_wire *wire = &chip->wire;

	/* An SPI controller moves MOSI at the very instant of the fall, which the sheets allow. */
	if (wire->selected && !wire->clk && chip->model.now_ns != wire->fall_ns) {
		violate(chip, "MOSI changed while CLK was low");
		mosi_count(wire, chip->model.now_ns);
	}
	wire->mosi = level;
}

static void cs_changed(struct bc727x *chip, bool selected)
{
	struct bc727x_wire *wire = &chip->wire;

	if (selected) {
		require(chip, "T4: CS high", wire->cs_ns, BC_OVER_HALF_PERIOD);
		if (!wire->clk)
			violate(chip, "CS fell while CLK was low");
		port_reset(&chip->port);
		chip->port.latched = chip->keys.debounced;
		wire->positions = AT_COMMAND_START;
		wire->fall_ns = wire->rise_ns = MODEL_NEVER;
	} else {
		require(chip, "T3: CLK rise to CS rise", wire->rise_ns, BC_OVER_HALF_PERIOD);
	}
	wire->selected = selected;
	wire->cs_ns = chip->model.now_ns;
}

/* Every input idles high, and one that floats counts as idle. */
static bool input_level(const struct bc727x *chip, unsigned pin)
{
	return model_resolve(chip->model.host[pin], MODEL_FLOAT, true);
}

static bool inputs_claimed(const struct bc727x *chip)
{
	uint32_t inputs =
		1U << BC_MODEL_CLK | 1U << BC_MODEL_MOSI | (chip->uses_cs ? 1U << BC_MODEL_CS : 0);

	return !(chip->model.unclaimed & inputs);
}

void bc727x_wire_init(struct bc727x *chip)
{
	struct bc727x_wire *wire = &chip->wire;
	uint64_t period_ns = model_scale(&chip->model, PERIOD_NS);

	/* A phase may round down, but a pause must be "more than" its time. */
	wire->min_ns[BC_PHASE] = period_ns / 2;
	wire->min_ns[BC_OVER_HALF_PERIOD] = period_ns / 2 + 1;
	wire->min_ns[BC_PERIOD] = period_ns;
	wire->min_ns[BC_OVER_PERIOD] = period_ns + 1;

	wire->clk = input_level(chip, BC_MODEL_CLK);
	wire->mosi = input_level(chip, BC_MODEL_MOSI);
	wire->selected = !chip->uses_cs || !input_level(chip, BC_MODEL_CS);
	wire->claimed = inputs_claimed(chip);
	wire->positions = AT_COMMAND_START;
	wire->fall_ns = wire->rise_ns = wire->cs_ns = MODEL_NEVER;
}

void bc727x_wire_host_changed(struct model *model, unsigned pin, enum model_drive before)
{
	struct bc727x *chip = (struct bc727x *)model;
	struct bc727x_wire *wire = &chip->wire;
	bool level = input_level(chip, pin);

	(void)before;
	if (pin == BC_MODEL_CLK && level != wire->clk) {
		wire->clk = level;
		if (wire->selected && level)
			clk_rose(chip);
		else if (wire->selected)
			clk_fell(chip);
	} else if (pin == BC_MODEL_MOSI && level != wire->mosi) {
		mosi_changed(chip, level);
	} else if (pin == BC_MODEL_CS && chip->uses_cs && level == wire->selected) {
		cs_changed(chip, !level);
	} else if (pin == BC_MODEL_MISO || pin == BC_MODEL_KEY) {
		if (chip->variant->scan_ms && model->host[pin] >= MODEL_LOW)
			violate(chip, "host drives MISO or KEY");
	}
	wire->claimed = inputs_claimed(chip);
}

/* MISO is promised only for the rise, which may come one phase after the fall. */
void bc727x_wire_sampled(struct model *model, unsigned pin)
{
	struct bc727x *chip = (struct bc727x *)model;

	if (pin == BC_MODEL_MISO && chip->variant->scan_ms && chip->wire.selected &&
	    !chip->wire.clk)
		require(chip, "CLK fall to MISO read", chip->wire.fall_ns, BC_PHASE);
}
