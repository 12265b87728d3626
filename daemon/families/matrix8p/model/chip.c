/*
 * The MatrixKbLED_8p module: a 74138, 24 contacts and 23 LEDs on eight lines, with no controller.
 * This is its circuit: the level on each line, and the rules for the host. The contacts are in
 * contacts.c and the LEDs in leds.c.
 *
 * The rules come from the datasheet's circuit notes and scan table. Its schematic was not
 * available, so the rest is marked as inferred. Nothing has been compared with a physical module.
 */
#include "private.h"

#define COLUMN_LEDS 0xfffffU

/* Inferred: the sheet says that a pull-up is too slow for the six-step scan, but gives no time. */
#define SETTLE_NS 5000

/* model_resolve() for all lines at once. */
static unsigned resolve_levels(const struct matrix8p *matrix, const struct matrix8p_drives *module)
{
	const struct matrix8p_drives *host = &matrix->host;
	unsigned levels = matrix->levels;

	levels = (levels & ~module->pull_down) | module->pull_up;
	levels = (levels & ~host->pull_down) | host->pull_up;
	levels = (levels & ~module->low) | module->high;
	return (levels & ~host->low) | host->high;
}

/*
 * The sheet has the second table not disturb a driven line, and limiting resistors on the key
 * diodes, so a contact beats a pull but never fights the host's drive. The pull-ups on RA are
 * inferred from its being read as a plain input.
 */
static struct matrix8p_drives module_drives(const struct matrix8p *matrix, uint64_t closed)
{
	unsigned second = (unsigned)(closed >> SECOND_TABLE);
	struct matrix8p_drives module = { 0 };
	unsigned levels, row;

	if (!matrix->powered)
		return module;
	module.high = second & EN_LINE;
	module.low = second & RA_LINES;
	module.pull_up = ~second & RA_LINES;

	/* The 74138 obeys the levels, whoever sets them: Down enables it while EN is an input. */
	levels = resolve_levels(matrix, &module);
	row = selected_row(levels);
	if (!(levels & EN_LINE)) {
		module.high |= second & COL_LINES;
		module.pull_down = ~second & COL_LINES;
	} else if (row < KEY_ROW_COUNT) {
		/* The diodes keep the other rows' keys out of it. */
		module.low |= closed >> (row * COLUMN_COUNT) & COL_LINES;
	}
	return module;
}

static void update_circuit(struct matrix8p *matrix)
{
	matrix->module = module_drives(matrix, matrix->contacts.keys.closed);
	matrix->levels = resolve_levels(matrix, &matrix->module);
	matrix->rising &= matrix->levels & ~(matrix->host.high | matrix->module.high);
	matrix8p_leds_update(matrix);
}

static void refresh(struct matrix8p *matrix)
{
	matrix8p_contacts_advance(matrix, &matrix->contacts);
	update_circuit(matrix);
	matrix8p_leds_update_view(matrix);
}

static void catch_up(struct matrix8p *matrix)
{
	if (matrix->model.now_ns >= matrix->contacts.until_ns)
		refresh(matrix);
}

/* The pin's bit in a mask of lines. */
static unsigned line_of(unsigned pin)
{
	if (pin >= MATRIX_MODEL_COL0)
		return 1U << (pin - MATRIX_MODEL_COL0);
	if (pin >= MATRIX_MODEL_RA0)
		return 1U << (pin - MATRIX_MODEL_RA0 + RA_SHIFT);
	return EN_LINE;
}

static void drives_set(struct matrix8p_drives *drives, unsigned line, enum model_drive drive)
{
	drives->high = (drives->high & ~line) | (drive == MODEL_HIGH ? line : 0);
	drives->low = (drives->low & ~line) | (drive == MODEL_LOW ? line : 0);
	drives->pull_up = (drives->pull_up & ~line) | (drive == MODEL_PULL_UP ? line : 0);
	drives->pull_down = (drives->pull_down & ~line) | (drive == MODEL_PULL_DOWN ? line : 0);
}

static enum model_drive drives_get(const struct matrix8p_drives *drives, unsigned line)
{
	if (drives->high & line)
		return MODEL_HIGH;
	if (drives->low & line)
		return MODEL_LOW;
	if (drives->pull_up & line)
		return MODEL_PULL_UP;
	return drives->pull_down & line ? MODEL_PULL_DOWN : MODEL_FLOAT;
}

static void start_settling(struct matrix8p *matrix, unsigned lines)
{
	unsigned index;

	/* A rise time from the options takes the place of the inferred one. */
	if (matrix->model.options.rise_ns)
		return;
	matrix->rising |= lines;
	for (index = 0; lines >> index; index++)
		if (lines >> index & 1)
			matrix->released_ns[index] = matrix->model.now_ns;
}

static void matrix8p_host_changed(struct model *model, unsigned pin, enum model_drive before)
{
	struct matrix8p *matrix = (struct matrix8p *)model;
	enum model_drive drive = model->host[pin];
	unsigned line = line_of(pin);
	unsigned were_high;
	uint32_t were_lit;

	/* First, so that the host is not blamed for a rise that a contact caused. */
	catch_up(matrix);
	were_high = matrix->levels;
	were_lit = matrix->lit;
	drives_set(&matrix->host, line, drive);
	update_circuit(matrix);
	start_settling(matrix,
		       matrix->levels & ~(were_high | matrix->host.high | matrix->module.high));

	/* The scan table writes COL = 1111 first, lest the next row or the bar light briefly. */
	if (drive >= MODEL_LOW && !(line & COL_LINES) && (matrix->lit & ~were_lit & COLUMN_LEDS))
		model_violate(model, "row changed while a column is low");
	if (pin == MATRIX_MODEL_EN && drive < MODEL_LOW)
		matrix->released_ns[EN_INDEX] = model->now_ns;
	matrix8p_leds_update_view(matrix);
}

static enum model_drive matrix8p_output(const struct model *model, unsigned pin)
{
	const struct matrix8p *matrix = (const struct matrix8p *)model;
	struct matrix8p_contacts contacts;
	struct matrix8p_drives module;

	if (model->now_ns < matrix->contacts.until_ns)
		return drives_get(&matrix->module, line_of(pin));
	contacts = matrix->contacts;
	matrix8p_contacts_advance(matrix, &contacts);
	module = module_drives(matrix, contacts.keys.closed);
	return drives_get(&module, line_of(pin));
}

static void matrix8p_sampled(struct model *model, unsigned pin)
{
	struct matrix8p *matrix = (struct matrix8p *)model;
	unsigned line = line_of(pin);

	catch_up(matrix);
	if (!matrix->powered || host_drives(matrix, line))
		return;
	if (pin == MATRIX_MODEL_EN) {
		/* Inferred: the sheet adds 2 k on one of its two host boards. */
		if (model->host[pin] != MODEL_PULL_DOWN)
			model_violate(model, "EN read without a pull-down");
		model_require(model, "EN settling", matrix->released_ns[EN_INDEX], SETTLE_NS);
	} else if (matrix->rising & line) {
		unsigned index = pin >= MATRIX_MODEL_COL0 ? pin - MATRIX_MODEL_COL0
							  : pin - MATRIX_MODEL_RA0 + RA_SHIFT;

		model_require(model, "pull-up settling", matrix->released_ns[index], SETTLE_NS);
	}
	/* The scan table has the second table at work only in the steps in which EN is low. */
	if ((line & RA_LINES) && (matrix->host.high & EN_LINE))
		model_violate(model, "encoder or Center read while EN is high");
	/* The encoder and Center would choose the row. */
	if ((line & COL_LINES) && (matrix->host.high & EN_LINE) && !host_drives(matrix, RA_LINES))
		model_violate(model, "key row read while RA is an input");
}

/* Then it matters when a contact moves, and not just where it is when looked at. */
static bool contacts_steer_leds(const struct matrix8p *matrix)
{
	return matrix->powered && (matrix->host.low & BAR_LINES) && !(matrix->host.low & EN_LINE) &&
	       !host_drives(matrix, EN_LINE | RA_LINES);
}

static uint64_t matrix8p_next_event(const struct model *model)
{
	const struct matrix8p *matrix = (const struct matrix8p *)model;
	/* A slow rise also starts at the very time that a contact opens. */
	bool timely = contacts_steer_leds(matrix) || model->options.rise_ns;

	return model_earlier(timely ? matrix->contacts.until_ns : MODEL_NEVER,
			     matrix8p_leds_next_fade(matrix));
}

static void matrix8p_event(struct model *model)
{
	refresh((struct matrix8p *)model);
}

static void matrix8p_set_contact(struct model *model, unsigned key, bool closed)
{
	struct matrix8p *matrix = (struct matrix8p *)model;

	catch_up(matrix);
	if (key < CONTACT_COUNT &&
	    model_contacts_move(&matrix->contacts.keys, key, closed, model->now_ns))
		refresh(matrix);
}

static bool matrix8p_turn(struct model *model, int detents)
{
	struct matrix8p *matrix = (struct matrix8p *)model;

	if (detents < -RUN_DETENTS || detents > RUN_DETENTS)
		return false;
	if (!detents)
		return true;
	catch_up(matrix);
	if (matrix8p_encoder_extend_run(matrix, detents))
		return true;
	if (!matrix8p_encoder_add_run(matrix, detents))
		return false;
	refresh(matrix);
	return true;
}

static bool matrix8p_fault(struct model *model, enum model_fault fault, unsigned after)
{
	struct matrix8p *matrix = (struct matrix8p *)model;

	if (fault != MODEL_POWER_OFF && fault != MODEL_POWER_ON)
		return false;
	if (matrix->powered != (fault == MODEL_POWER_ON))
		matrix8p_leds_reset(matrix);
	matrix->powered = fault == MODEL_POWER_ON;
	refresh(matrix);
	return true;
}

static void matrix8p_init(struct model *model)
{
	struct matrix8p *matrix = (struct matrix8p *)model;

	matrix->powered = true;
	model_contacts_init(&matrix->contacts.keys, &model->options, model_random(model));
	matrix->contacts.transition_ns = MODEL_NEVER;
	matrix->released_ns[EN_INDEX] = MODEL_NEVER;
	for (unsigned pin = 0; pin < MATRIX_MODEL_PIN_COUNT; pin++)
		drives_set(&matrix->host, line_of(pin), model->host[pin]);
	matrix8p_leds_reset(matrix);
	refresh(matrix);
}

static bool matrix8p_knows(const char *chip)
{
	return model_name_is(chip, "matrix8p");
}

static const struct model_pin pins[MATRIX_MODEL_PIN_COUNT] = {
	[MATRIX_MODEL_EN] = { .name = "en" },	  [MATRIX_MODEL_RA0] = { .name = "ra0" },
	[MATRIX_MODEL_RA1] = { .name = "ra1" },	  [MATRIX_MODEL_RA2] = { .name = "ra2" },
	[MATRIX_MODEL_COL0] = { .name = "col0" }, [MATRIX_MODEL_COL1] = { .name = "col1" },
	[MATRIX_MODEL_COL2] = { .name = "col2" }, [MATRIX_MODEL_COL3] = { .name = "col3" },
};

const struct model_family matrix8p_model = {
	.size = sizeof(struct matrix8p),
	.pins = pins,
	.pin_count = MATRIX_MODEL_PIN_COUNT,
	.knows = matrix8p_knows,
	.init = matrix8p_init,
	.host_changed = matrix8p_host_changed,
	.output = matrix8p_output,
	.sampled = matrix8p_sampled,
	.next_event = matrix8p_next_event,
	.event = matrix8p_event,
	.set_contact = matrix8p_set_contact,
	.turn = matrix8p_turn,
	.fault = matrix8p_fault,
	.view = matrix8p_leds_view,
	.on_time_ns = matrix8p_leds_on_time_ns,
};
