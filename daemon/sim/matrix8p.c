/*
 * The MatrixKbLED_8p module: a 74138, 24 contacts and 23 LEDs on eight lines, with no controller.
 *
 * The rules come from the datasheet's circuit notes and scan table. Its schematic was not
 * available, so the rest is marked as inferred. Nothing has been compared with a physical module.
 */
#include "model.h"

/* A mask of lines is in the order of the second table: line n has key 16 + n and LED 16 + n. */
#define LINE_COUNT 8
#define EN_INDEX 7
#define RA_SHIFT 4
#define COL_LINES 0x0fU
#define RA_LINES 0x70U
#define EN_LINE 0x80U
#define BAR_LINES (COL_LINES | RA_LINES)

#define COLUMN_COUNT 4
#define KEY_ROW_COUNT 4 /* the decoder's other four outputs feed the LED rows */
#define SECOND_TABLE 16
#define CONTACT_COUNT 24
#define CONTACT_CHA 20
#define CONTACT_CHB 21
#define LED_COUNT 23
#define ROW_LEDS 0x0ffffU
#define COLUMN_LEDS 0xfffffU
#define VIEW_BYTES 3

/* Inferred: the sheet says that a pull-up is too slow for the six-step scan, but gives no time. */
#define SETTLE_NS 5000

/* The model's own choices. */
#define VISIBLE_NS 50000
#define PERSISTENCE_NS 150000000
#define DEFAULT_DETENT_NS 100000000
#define CHATTER_SLOTS 16
#define QUEUED_RUNS 64
#define RUN_DETENTS 4096

/* What one side does, as masks of lines. A line in none of them floats. */
struct drives {
	unsigned high, low, pull_up, pull_down;
};

/* All that moves by itself. It is brought up to date only when needed, to save wake-ups. */
struct contacts {
	uint32_t closed;   /* chatter included */
	uint64_t until_ns; /* `closed` holds until then */

	uint32_t target;
	uint32_t chattering;
	uint64_t moved_ns[CONTACT_COUNT];
	uint16_t rebounds[CONTACT_COUNT]; /* the slots in which a contact is back where it was */
	uint32_t random;

	unsigned run; /* the encoder's place in the queue */
	int transitions_done;
	uint64_t transition_ns;
};

struct matrix8p {
	struct model model;
	bool powered;

	struct contacts contacts;
	int runs[QUEUED_RUNS]; /* a ring of detent counts, from contacts.run to runs_end */
	unsigned runs_end;

	struct drives host, module;
	unsigned levels;
	unsigned rising; /* lines that a host action left to a pull-up */
	uint64_t released_ns[LINE_COUNT];

	uint32_t lit;
	uint64_t lit_since_ns[LED_COUNT];
	uint64_t lit_total_ns[LED_COUNT]; /* without the interval that is still open */

	bool en_last_driven_high;
	uint64_t round_ended_ns;
	uint64_t total_before_round_ns[LED_COUNT];
	uint32_t last_round;
	uint32_t seen;
};

static uint64_t earlier(uint64_t a_ns, uint64_t b_ns)
{
	return a_ns < b_ns ? a_ns : b_ns;
}

static void contacts_toggle(struct contacts *contacts, unsigned key, uint64_t at_ns)
{
	contacts->target ^= 1U << key;
	contacts->chattering |= 1U << key;
	contacts->moved_ns[key] = at_ns;
	/* Not model_random(): looking ahead on a copy must draw the same numbers. */
	contacts->random = contacts->random * 1664525U + 1013904223U;
	/* Whatever is drawn, the contact moves at once and rebounds at least once. */
	contacts->rebounds[key] = (contacts->random >> 16 & ~1U) | 2U;
}

/* The encoder gives one step per two detents, so a detent is two of a cycle's four transitions. */
static uint32_t transition_gap_ns(const struct matrix8p *matrix)
{
	uint32_t detent_ns = matrix->model.options.detent_ns;

	return (detent_ns ? detent_ns : DEFAULT_DETENT_NS) / 2;
}

static void encoder_step(const struct matrix8p *matrix, struct contacts *contacts)
{
	int detents = matrix->runs[contacts->run % QUEUED_RUNS];
	bool alike = !((contacts->target >> CONTACT_CHA ^ contacts->target >> CONTACT_CHB) & 1);

	/* Clockwise, CHA leads and CHB follows it. */
	contacts_toggle(contacts, alike == (detents > 0) ? CONTACT_CHA : CONTACT_CHB,
			contacts->transition_ns);
	contacts->transition_ns += transition_gap_ns(matrix);
	if (++contacts->transitions_done < 2 * (detents > 0 ? detents : -detents))
		return;
	contacts->transitions_done = 0;
	if (++contacts->run == matrix->runs_end)
		contacts->transition_ns = MODEL_NEVER;
}

static void contacts_advance(const struct matrix8p *matrix, struct contacts *contacts)
{
	uint64_t now_ns = matrix->model.now_ns;
	uint32_t bounce_ns = matrix->model.options.bounce_ns;
	uint32_t slot_ns = bounce_ns / CHATTER_SLOTS + 1;
	unsigned key;

	while (contacts->transition_ns <= now_ns)
		encoder_step(matrix, contacts);
	contacts->closed = contacts->target;
	contacts->until_ns = contacts->transition_ns;
	for (key = 0; contacts->chattering >> key; key++) {
		uint64_t moved_ns = contacts->moved_ns[key];
		uint32_t slot;

		if (now_ns - moved_ns >= bounce_ns)
			contacts->chattering &= ~(1U << key);
		if (!(contacts->chattering >> key & 1))
			continue;
		/* A 32-bit kernel has no 64-bit division. */
		slot = (uint32_t)(now_ns - moved_ns) / slot_ns;
		contacts->closed ^= (contacts->rebounds[key] >> slot & 1U) << key;
		moved_ns += earlier((uint64_t)(slot + 1) * slot_ns, bounce_ns);
		contacts->until_ns = earlier(contacts->until_ns, moved_ns);
	}
}

/* model_resolve() for all lines at once. */
static unsigned resolve_levels(const struct matrix8p *matrix, const struct drives *module)
{
	const struct drives *host = &matrix->host;
	unsigned levels = matrix->levels;

	levels = (levels & ~module->pull_down) | module->pull_up;
	levels = (levels & ~host->pull_down) | host->pull_up;
	levels = (levels & ~module->low) | module->high;
	return (levels & ~host->low) | host->high;
}

static unsigned selected_row(unsigned levels)
{
	return (levels & RA_LINES) >> RA_SHIFT;
}

/*
 * The sheet has the second table not disturb a driven line, and limiting resistors on the key
 * diodes, so a contact beats a pull but never fights the host's drive. The pull-ups on RA are
 * inferred from its being read as a plain input.
 */
static struct drives module_drives(const struct matrix8p *matrix, uint32_t closed)
{
	unsigned second = closed >> SECOND_TABLE;
	struct drives module = { 0 };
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

/* The sheet says that a pull-down's current leaves the bar dark; inferred for the rest. */
static uint32_t conducting_leds(const struct matrix8p *matrix)
{
	unsigned row = selected_row(matrix->levels);

	if (!matrix->powered)
		return 0;
	if (!(matrix->levels & EN_LINE))
		return (matrix->host.low & BAR_LINES) << SECOND_TABLE;
	if (row < KEY_ROW_COUNT)
		return 0;
	return (matrix->host.low & COL_LINES) << ((row - KEY_ROW_COUNT) * COLUMN_COUNT);
}

static bool host_drives(const struct matrix8p *matrix, unsigned lines)
{
	return ((matrix->host.high | matrix->host.low) & lines) == lines;
}

static void update_leds(struct matrix8p *matrix)
{
	uint64_t now_ns = matrix->model.now_ns;
	uint32_t lit = conducting_leds(matrix);
	uint32_t changed = lit ^ matrix->lit;
	unsigned led;

	/* The scan table releases the columns before it lets go of EN. */
	if ((changed & lit & ROW_LEDS) && !host_drives(matrix, EN_LINE))
		model_violate(&matrix->model, "LED row lit while EN is an input");
	for (led = 0; changed >> led; led++) {
		if (!(changed >> led & 1))
			continue;
		if (lit >> led & 1)
			matrix->lit_since_ns[led] = now_ns;
		else
			matrix->lit_total_ns[led] += now_ns - matrix->lit_since_ns[led];
	}
	matrix->lit = lit;
}

static void update_view(struct matrix8p *matrix)
{
	bool scanning = matrix->model.now_ns - matrix->round_ended_ns < PERSISTENCE_NS;
	uint32_t seen = scanning ? matrix->last_round : matrix->lit;

	if (seen != matrix->seen)
		matrix->model.changes++;
	matrix->seen = seen;
}

static void update_circuit(struct matrix8p *matrix)
{
	matrix->module = module_drives(matrix, matrix->contacts.closed);
	matrix->levels = resolve_levels(matrix, &matrix->module);
	matrix->rising &= matrix->levels & ~(matrix->host.high | matrix->module.high);
	update_leds(matrix);
}

static void refresh(struct matrix8p *matrix)
{
	contacts_advance(matrix, &matrix->contacts);
	update_circuit(matrix);
	update_view(matrix);
}

static void catch_up(struct matrix8p *matrix)
{
	if (matrix->model.now_ns >= matrix->contacts.until_ns)
		refresh(matrix);
}

static uint64_t matrix8p_on_time_ns(const struct model *model, unsigned led)
{
	const struct matrix8p *matrix = (const struct matrix8p *)model;

	if (led >= LED_COUNT)
		return 0;
	if (!(matrix->lit >> led & 1))
		return matrix->lit_total_ns[led];
	return matrix->lit_total_ns[led] + model->now_ns - matrix->lit_since_ns[led];
}

/* Returns the LEDs that were visible since the previous call. */
static uint32_t collect_round(struct matrix8p *matrix)
{
	uint32_t visible = 0;
	unsigned led;

	for (led = 0; led < LED_COUNT; led++) {
		uint64_t total_ns = matrix8p_on_time_ns(&matrix->model, led);

		if (total_ns - matrix->total_before_round_ns[led] >= VISIBLE_NS)
			visible |= 1U << led;
		matrix->total_before_round_ns[led] = total_ns;
	}
	return visible;
}

static void track_round(struct matrix8p *matrix, bool en_high)
{
	if (matrix->en_last_driven_high && !en_high) {
		matrix->last_round = collect_round(matrix);
		matrix->round_ended_ns = matrix->model.now_ns;
	}
	matrix->en_last_driven_high = en_high;
}

/* The pin's bit in a mask of lines, or 0 if the module has no such pin. */
static unsigned line_of(enum model_pin pin)
{
	if (pin >= MODEL_COL0)
		return 1U << (pin - MODEL_COL0);
	if (pin >= MODEL_RA0)
		return 1U << (pin - MODEL_RA0 + RA_SHIFT);
	return pin == MODEL_EN ? EN_LINE : 0;
}

static void drives_set(struct drives *drives, unsigned line, enum model_drive drive)
{
	drives->high = (drives->high & ~line) | (drive == MODEL_HIGH ? line : 0);
	drives->low = (drives->low & ~line) | (drive == MODEL_LOW ? line : 0);
	drives->pull_up = (drives->pull_up & ~line) | (drive == MODEL_PULL_UP ? line : 0);
	drives->pull_down = (drives->pull_down & ~line) | (drive == MODEL_PULL_DOWN ? line : 0);
}

static enum model_drive drives_get(const struct drives *drives, unsigned line)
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

	matrix->rising |= lines;
	for (index = 0; lines >> index; index++)
		if (lines >> index & 1)
			matrix->released_ns[index] = matrix->model.now_ns;
}

static void matrix8p_host_changed(struct model *model, enum model_pin pin, enum model_drive before)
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
	if (pin == MODEL_EN && drive >= MODEL_LOW)
		track_round(matrix, drive == MODEL_HIGH);
	else if (pin == MODEL_EN)
		matrix->released_ns[EN_INDEX] = model->now_ns;
	update_view(matrix);
}

static enum model_drive matrix8p_output(const struct model *model, enum model_pin pin)
{
	const struct matrix8p *matrix = (const struct matrix8p *)model;
	struct contacts contacts;
	struct drives module;

	if (model->now_ns < matrix->contacts.until_ns)
		return drives_get(&matrix->module, line_of(pin));
	contacts = matrix->contacts;
	contacts_advance(matrix, &contacts);
	module = module_drives(matrix, contacts.closed);
	return drives_get(&module, line_of(pin));
}

static void matrix8p_sampled(struct model *model, enum model_pin pin)
{
	struct matrix8p *matrix = (struct matrix8p *)model;
	unsigned line = line_of(pin);

	catch_up(matrix);
	if (!matrix->powered || host_drives(matrix, line))
		return;
	if (pin == MODEL_EN) {
		/* Inferred: the sheet adds 2 k on one of its two host boards. */
		if (model->host[pin] != MODEL_PULL_DOWN)
			model_violate(model, "EN read without a pull-down");
		model_require(model, "EN settling", matrix->released_ns[EN_INDEX], SETTLE_NS);
	} else if (matrix->rising & line) {
		unsigned index = pin >= MODEL_COL0 ? pin - MODEL_COL0 : pin - MODEL_RA0 + RA_SHIFT;

		model_require(model, "pull-up settling", matrix->released_ns[index], SETTLE_NS);
	}
	/* The encoder and Center would choose the row. */
	if ((line & COL_LINES) && (matrix->host.high & EN_LINE) && !host_drives(matrix, RA_LINES))
		model_violate(model, "key row read while RA is an input");
}

/* Only then does it matter when a contact moves, and not just where it is when looked at. */
static bool contacts_steer_leds(const struct matrix8p *matrix)
{
	return matrix->powered && (matrix->host.low & BAR_LINES) && !(matrix->host.low & EN_LINE) &&
	       !host_drives(matrix, EN_LINE | RA_LINES);
}

static uint64_t matrix8p_next_event(const struct model *model)
{
	const struct matrix8p *matrix = (const struct matrix8p *)model;
	uint64_t next_ns = contacts_steer_leds(matrix) ? matrix->contacts.until_ns : MODEL_NEVER;

	if (matrix->seen == matrix->lit)
		return next_ns;
	return earlier(next_ns, matrix->round_ended_ns + PERSISTENCE_NS);
}

static void matrix8p_event(struct model *model)
{
	refresh((struct matrix8p *)model);
}

static void matrix8p_set_contact(struct model *model, unsigned key, bool closed)
{
	struct matrix8p *matrix = (struct matrix8p *)model;

	catch_up(matrix);
	if (key >= CONTACT_COUNT || (matrix->contacts.target >> key & 1) == closed)
		return;
	contacts_toggle(&matrix->contacts, key, model->now_ns);
	refresh(matrix);
}

static bool matrix8p_turn(struct model *model, int detents)
{
	struct matrix8p *matrix = (struct matrix8p *)model;
	int *last = &matrix->runs[(matrix->runs_end - 1) % QUEUED_RUNS];
	unsigned queued;

	if (detents < -RUN_DETENTS || detents > RUN_DETENTS)
		return false;
	if (!detents)
		return true;
	catch_up(matrix);
	queued = matrix->runs_end - matrix->contacts.run;
	if (queued && *last * detents > 0 && *last > -RUN_DETENTS && *last < RUN_DETENTS) {
		*last += detents;
		return true;
	}
	if (queued == QUEUED_RUNS)
		return false;
	if (!queued)
		matrix->contacts.transition_ns = model->now_ns + transition_gap_ns(matrix);
	matrix->runs[matrix->runs_end++ % QUEUED_RUNS] = detents;
	refresh(matrix);
	return true;
}

static bool matrix8p_fault(struct model *model, enum model_fault fault, unsigned after)
{
	struct matrix8p *matrix = (struct matrix8p *)model;

	if (fault != MODEL_POWER_OFF && fault != MODEL_POWER_ON)
		return false;
	matrix->powered = fault == MODEL_POWER_ON;
	if (!matrix->powered) {
		/* Dark at once, and the round under way must not bring anything back. */
		collect_round(matrix);
		matrix->last_round = 0;
	}
	refresh(matrix);
	return true;
}

static void matrix8p_view(const struct model *model, struct model_view *view)
{
	const struct matrix8p *matrix = (const struct matrix8p *)model;
	unsigned i;

	*view = (struct model_view){ .size = VIEW_BYTES };
	for (i = 0; i < VIEW_BYTES; i++)
		view->lit[i] = view->steady[i] = matrix->seen >> (8 * i) & 0xff;
}

static void matrix8p_init(struct model *model)
{
	struct matrix8p *matrix = (struct matrix8p *)model;

	matrix->powered = true;
	matrix->contacts.target = model->options.closed & ((1U << CONTACT_COUNT) - 1);
	matrix->contacts.random = model_random(model);
	matrix->contacts.transition_ns = MODEL_NEVER;
	matrix->released_ns[EN_INDEX] = MODEL_NEVER;
	matrix->round_ended_ns = model->now_ns;
	refresh(matrix);
}

static bool matrix8p_knows(const char *chip)
{
	return model_name_is(chip, "matrix8p");
}

const struct model_family matrix8p_model = {
	.size = sizeof(struct matrix8p),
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
	.view = matrix8p_view,
	.on_time_ns = matrix8p_on_time_ns,
};
