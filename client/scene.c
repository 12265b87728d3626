#include "client/scene.h"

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

static int load_keys(struct ledctl *ctl, struct scene *scene)
{
	for (char **name = scene->state.keypad.names; name && *name; name++) {
		struct place key = { 0 };
		int r = call_look_up_key(ctl, *name, &key);

		if (r < 0)
			return r;
		grid_add(&scene->keys, &key);
	}
	return 0;
}

static int load_leds(struct ledctl *ctl, struct scene *scene)
{
	const struct state *state = &scene->state;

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
			led.row = scene->leds.count / LEDS_A_ROW;
			led.column = scene->leds.count % LEDS_A_ROW;
		}
		grid_add(&scene->leds, &led);
	}
	return 0;
}

int scene_load(struct ledctl *ctl, struct scene *scene)
{
	int r = state_read_all(ctl, &scene->state);

	if (r < 0)
		return r;
	scene->panel = ctl->panel;
	scene->keys = scene->leds = (struct grid){ 0 };
	scene->cursor = 0;
	r = load_keys(ctl, scene);
	if (r >= 0)
		r = load_leds(ctl, scene);
	scene->gone = r < 0;
	return r;
}

bool scene_shows_model(const struct scene *scene)
{
	return scene->live && state_is_simulated(&scene->state);
}

bool scene_blinks(const struct scene *scene)
{
	const struct state *state = &scene->state;
	bool blinks = strv_length(state->leds.blinking) > 0;

	for (unsigned position = 0; position < state->display.digits; position++)
		blinks |= state->display.blinking.data[position] != 0;
	return blinks && scene->live && !scene->gone && !scene_shows_model(scene) &&
	       !state->lamp_test && state->leds.blink_rate >= LEDKEY_MIN_BLINK_HZ &&
	       state->leds.blink_rate <= LEDKEY_MAX_BLINK_HZ;
}

uint8_t scene_segments(const struct scene *scene, unsigned position)
{
	const struct state *state = &scene->state;

	if (scene_shows_model(scene))
		return state->model.segments.data[position];
	return state->display.segments.data[position] &
	       ~(scene->dark_phase ? state->display.blinking.data[position] : 0);
}

bool scene_led_is_lit(const struct scene *scene, const char *name)
{
	const struct state *state = &scene->state;

	if (scene_shows_model(scene))
		return strv_contains(state->model.indicators, name);
	return strv_contains(state->leds.lit, name) &&
	       !(scene->dark_phase && strv_contains(state->leds.blinking, name));
}
