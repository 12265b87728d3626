#include "client/view/panel-view.h"

#include "client/strv.h"

#define MAX_GRID_SIZE 64
#define LEDS_A_ROW 8

static void grid_add(struct grid *grid, const struct place *place)
{
	if (grid->count == ARRAY_SIZE(grid->places) || place->row >= MAX_GRID_SIZE ||
	    place->column >= MAX_GRID_SIZE)
		return;
	grid->places[grid->count++] = *place;
	grid->rows = MAX(grid->rows, place->row + 1);
	grid->columns = MAX(grid->columns, place->column + 1);
}

static int load_keys(struct ledctl *ctl, struct panel_view *view)
{
	for (char **name = view->state.keypad.names; name && *name; name++) {
		struct place key = { 0 };
		int r = call_look_up_key(ctl, *name, &key);

		if (r < 0)
			return r;
		grid_add(&view->keys, &key);
	}
	return 0;
}

static int load_leds(struct ledctl *ctl, struct panel_view *view)
{
	const struct state *state = &view->state;

	for (char **name = state->leds.indicators; name && *name; name++) {
		struct place led = { 0 };
		int r;

		if (strv_contains(state->leds.bar, *name))
			continue;
		r = call_look_up_led(ctl, *name, &led);
		if (r < 0)
			return r;
		/* Beside digits, a row and column say how an LED is wired, not where it is. */
		if (state->display.digits > 0) {
			led.row = view->leds.count / LEDS_A_ROW;
			led.column = view->leds.count % LEDS_A_ROW;
		}
		grid_add(&view->leds, &led);
	}
	return 0;
}

int panel_view_load(struct ledctl *ctl, struct panel_view *view)
{
	int r = state_read_all(ctl, &view->state);

	if (r < 0)
		return r;
	view->panel = ctl->panel;
	view->keys = view->leds = (struct grid){ 0 };
	view->cursor = 0;
	r = load_keys(ctl, view);
	if (r >= 0)
		r = load_leds(ctl, view);
	view->gone = r < 0;
	return r;
}

bool panel_view_shows_model(const struct panel_view *view)
{
	return view->live && state_is_simulated(&view->state);
}

bool panel_view_blinks(const struct panel_view *view)
{
	const struct state *state = &view->state;
	bool blinks = strv_length(state->leds.blinking) > 0;

	for (unsigned position = 0; position < state->display.digits; position++)
		blinks |= state->display.blinking.data[position] != 0;
	return blinks && view->live && !view->gone && !panel_view_shows_model(view) &&
	       !state->lamp_test && state->leds.blink_rate >= LEDKEY_MIN_BLINK_HZ &&
	       state->leds.blink_rate <= LEDKEY_MAX_BLINK_HZ;
}

uint8_t panel_view_segments(const struct panel_view *view, unsigned position)
{
	const struct state *state = &view->state;

	if (panel_view_shows_model(view))
		return state->model.segments.data[position];
	return state->display.segments.data[position] &
	       ~(view->dark_phase ? state->display.blinking.data[position] : 0);
}

bool panel_view_led_is_lit(const struct panel_view *view, const char *name)
{
	const struct state *state = &view->state;

	if (panel_view_shows_model(view))
		return strv_contains(state->model.indicators, name);
	return strv_contains(state->leds.lit, name) &&
	       !(view->dark_phase && strv_contains(state->leds.blinking, name));
}
