/*
 * The LEDs of the matrix8p model: which conduct, for how long, and what a person sees of them.
 *
 * The view knows nothing of rounds. Each row, and the bar, shows what it lit in its latest slot.
 * One that has had no slot for PERSISTENCE_NS is not being scanned, and shows what conducts.
 */
#include "private.h"

#define ROW_LEDS 0x0ffffU
#define VIEW_BYTES 3

/* The model's own choices. */
#define PERSISTENCE_NS 150000000
#define VISIBLE_NS 50000
#define DUTY_SLOTS 16	     /* the eye averages over about this many */
#define DUTY_NOTICED 25	     /* the least change that it sees, in thousandths */
#define DUTY_NEARLY_FULL 820 /* a host needs some of each slot to move the lines */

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

void matrix8p_leds_update(struct matrix8p *matrix)
{
	uint64_t now_ns = matrix->model.now_ns;
	uint32_t lit = conducting_leds(matrix);
	uint32_t changed = lit ^ matrix->lit;
	unsigned led;

	/* The scan table releases the columns before it lets go of EN. */
	if ((changed & lit & ROW_LEDS) && !host_drives(matrix, EN_LINE) &&
	    !(matrix->model.unclaimed >> MATRIX_MODEL_EN & 1))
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

uint64_t matrix8p_leds_on_time_ns(const struct model *model, unsigned led)
{
	const struct matrix8p *matrix = (const struct matrix8p *)model;

	if (led >= LED_COUNT)
		return 0;
	if (!(matrix->lit >> led & 1))
		return matrix->lit_total_ns[led];
	return matrix->lit_total_ns[led] + model->now_ns - matrix->lit_since_ns[led];
}

static uint32_t group_leds(unsigned group)
{
	return group == BAR_GROUP ? BAR_LINES << SECOND_TABLE : COL_LINES << group * COLUMN_COUNT;
}

/* A host that has let go of RA or EN is reading the second table, and not showing a dark bar. */
static unsigned selected_group(const struct matrix8p *matrix)
{
	unsigned row = selected_row(matrix->levels);

	if (!matrix->lit && !host_drives(matrix, EN_LINE | RA_LINES))
		return NO_GROUP;
	if (!(matrix->levels & EN_LINE))
		return BAR_GROUP;
	return row < KEY_ROW_COUNT ? NO_GROUP : row - KEY_ROW_COUNT;
}

/* The median, so that one slot which a stall has stretched or cut short does not count. */
static uint32_t usual_slot_ns(const struct matrix8p_group *group)
{
	const uint32_t *ns = group->slot_ns;

	if ((ns[0] < ns[1]) == (ns[1] < ns[2]))
		return ns[1];
	return (ns[1] < ns[0]) == (ns[0] < ns[2]) ? ns[0] : ns[2];
}

static void note_slot_length(struct matrix8p_group *group, uint32_t length_ns)
{
	uint32_t *ns = group->slot_ns;

	ns[2] = ns[0] ? ns[1] : length_ns;
	ns[1] = ns[0] ? ns[0] : length_ns;
	ns[0] = length_ns;
}

/* The LEDs that have conducted for long enough to be seen since the selection began. */
static uint32_t visible_leds(const struct matrix8p *matrix)
{
	uint32_t leds = group_leds(matrix->selected), visible = 0;

	for (unsigned led = 0; leds >> led; led++)
		if (leds >> led & 1 && matrix8p_leds_on_time_ns(&matrix->model, led) -
						       matrix->total_when_selected_ns[led] >=
					       VISIBLE_NS)
			visible |= 1U << led;
	return visible;
}

/* The duty is the share of a slot for which its LEDs conduct. */
static void note_duty(struct matrix8p *matrix, uint32_t visible, uint32_t length_ns)
{
	unsigned led = 0, duty;
	uint32_t on_ns;

	while (!(visible >> led & 1))
		led++;
	on_ns = (uint32_t)(matrix8p_leds_on_time_ns(&matrix->model, led) -
			   matrix->total_when_selected_ns[led]);
	matrix->recent_duties +=
		on_ns / (length_ns / MODEL_FULL_DUTY) - matrix->recent_duties / DUTY_SLOTS;
	duty = matrix->recent_duties / DUTY_SLOTS;
	if (duty >= DUTY_NEARLY_FULL)
		duty = MODEL_FULL_DUTY;
	if (duty + DUTY_NOTICED > matrix->duty_permille &&
	    duty < matrix->duty_permille + DUTY_NOTICED)
		return;
	matrix->duty_permille = duty;
	matrix->model.changes++;
}

/*
 * A host passes through rows on its way to another, and through the bar to read the encoder. So a
 * selection puts an LED out only if it lasts for half as long as the group's slots usually do.
 */
static void end_selection(struct matrix8p *matrix)
{
	struct matrix8p_group *group = &matrix->groups[matrix->selected];
	uint64_t now_ns = matrix->model.now_ns, length_ns = now_ns - matrix->selected_ns;
	uint32_t visible;
	bool whole;

	/* The view has already followed a selection that outlasted the eye's memory. */
	if (length_ns < VISIBLE_NS || length_ns >= PERSISTENCE_NS)
		return;
	visible = visible_leds(matrix);
	whole = 2 * length_ns >= usual_slot_ns(group);
	if (!visible && !whole)
		return;
	if (whole || now_ns >= group->fades_ns)
		group->shown = 0;
	group->shown |= visible;
	group->fades_ns = now_ns + PERSISTENCE_NS;
	if (visible)
		note_slot_length(group, length_ns);
	if (visible && whole)
		note_duty(matrix, visible, (uint32_t)length_ns);
}

static void begin_selection(struct matrix8p *matrix, unsigned group)
{
	uint32_t leds = group == NO_GROUP ? 0 : group_leds(group);

	matrix->selected = group;
	matrix->selected_ns = matrix->model.now_ns;
	for (unsigned led = 0; leds >> led; led++)
		if (leds >> led & 1)
			matrix->total_when_selected_ns[led] =
				matrix8p_leds_on_time_ns(&matrix->model, led);
}

void matrix8p_leds_update_view(struct matrix8p *matrix)
{
	unsigned selected = selected_group(matrix);
	uint32_t seen = 0;

	if (selected != matrix->selected) {
		if (matrix->selected != NO_GROUP)
			end_selection(matrix);
		begin_selection(matrix, selected);
	}
	for (unsigned i = 0; i < GROUP_COUNT; i++) {
		const struct matrix8p_group *group = &matrix->groups[i];

		seen |= matrix->model.now_ns < group->fades_ns ? group->shown
							       : matrix->lit & group_leds(i);
	}
	if (seen != matrix->seen)
		matrix->model.changes++;
	matrix->seen = seen;
}

uint64_t matrix8p_leds_next_fade(const struct matrix8p *matrix)
{
	uint64_t next_ns = MODEL_NEVER;

	for (unsigned i = 0; i < GROUP_COUNT; i++)
		if ((matrix->seen ^ matrix->lit) & group_leds(i))
			next_ns = model_earlier(next_ns, matrix->groups[i].fades_ns);
	return next_ns;
}

void matrix8p_leds_reset(struct matrix8p *matrix)
{
	matrix->selected = NO_GROUP;
	matrix->duty_permille = MODEL_FULL_DUTY;
	matrix->recent_duties = DUTY_SLOTS * MODEL_FULL_DUTY;
	for (unsigned i = 0; i < GROUP_COUNT; i++)
		matrix->groups[i] = (struct matrix8p_group){ .fades_ns = matrix->model.now_ns +
									 PERSISTENCE_NS };
}

void matrix8p_leds_view(const struct model *model, struct model_view *view)
{
	const struct matrix8p *matrix = (const struct matrix8p *)model;
	unsigned i;

	*view = (struct model_view){
		.size = VIEW_BYTES,
		.duty_permille = matrix->powered ? matrix->duty_permille : 0,
	};
	for (i = 0; i < VIEW_BYTES; i++)
		view->lit[i] = view->steady[i] = matrix->seen >> (8 * i) & 0xff;
}
