/* The LEDs of the matrix8p model: which conduct, for how long, and what a person sees of them. */
#include "matrix8p-private.h"

#define ROW_LEDS 0x0ffffU
#define VIEW_BYTES 3

/* The model's own choice. */
#define VISIBLE_NS 50000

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

void matrix8p_leds_update_view(struct matrix8p *matrix)
{
	bool scanning = matrix->model.now_ns - matrix->round_ended_ns < PERSISTENCE_NS;
	uint32_t seen = scanning ? matrix->last_round : matrix->lit;

	if (seen != matrix->seen)
		matrix->model.changes++;
	matrix->seen = seen;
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

/* Returns the LEDs that were visible since the previous call. */
static uint32_t collect_round(struct matrix8p *matrix)
{
	uint32_t visible = 0;
	unsigned led;

	for (led = 0; led < LED_COUNT; led++) {
		uint64_t total_ns = matrix8p_leds_on_time_ns(&matrix->model, led);

		if (total_ns - matrix->total_before_round_ns[led] >= VISIBLE_NS)
			visible |= 1U << led;
		matrix->total_before_round_ns[led] = total_ns;
	}
	return visible;
}

void matrix8p_leds_track_round(struct matrix8p *matrix, bool en_high)
{
	if (matrix->en_last_driven_high && !en_high) {
		matrix->last_round = collect_round(matrix);
		matrix->round_ended_ns = matrix->model.now_ns;
	}
	matrix->en_last_driven_high = en_high;
}

void matrix8p_leds_power_off(struct matrix8p *matrix)
{
	/* Dark at once, and the round under way must not bring anything back. */
	collect_round(matrix);
	matrix->last_round = 0;
}

void matrix8p_leds_view(const struct model *model, struct model_view *view)
{
	const struct matrix8p *matrix = (const struct matrix8p *)model;
	unsigned i;

	*view = (struct model_view){ .size = VIEW_BYTES };
	for (i = 0; i < VIEW_BYTES; i++)
		view->lit[i] = view->steady[i] = matrix->seen >> (8 * i) & 0xff;
}
