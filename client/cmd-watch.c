/* watch: a live picture on a terminal; elsewhere, a picture or a JSON object at each change. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "client/commands.h"
#include "client/hand.h"
#include "client/listener.h"
#include "client/output.h"
#include "client/picture.h"
#include "client/screen.h"

#define PRINTED_COLUMNS 79

struct watch {
	struct ledctl *ctl;
	struct listener listener;
	struct scene scene;
	struct hand hand;
	struct screen screen;
	struct canvas canvas;
	bool quit;
};

/* A refused key is worth a note, but no reason to end the picture. */
static void note_failure(struct watch *watch, int r)
{
	if (r < 0)
		watch->scene.note = watch->ctl->error;
}

static void read_keyboard(struct watch *watch)
{
	char bytes[64];
	ssize_t count = read(STDIN_FILENO, bytes, sizeof(bytes));

	watch->quit = count <= 0;
	for (ssize_t i = 0; i < count && !watch->quit; i++) {
		if (bytes[i] == 'q')
			watch->quit = true;
		else if (scene_shows_model(&watch->scene) && !watch->scene.gone)
			note_failure(watch,
				     hand_type(watch->ctl, &watch->hand, &watch->scene, bytes[i]));
	}
}

static int handle_event(struct watch *watch, const struct event *event)
{
	struct scene *scene = &watch->scene;

	switch (event->kind) {
	case EVENT_PRESS:
		return error_set(&scene->note, 0, "%s pressed", event->key);
	case EVENT_RELEASE:
		return error_set(&scene->note, 0, "%s released", event->key);
	case EVENT_HOLD:
		return error_set(&scene->note, 0, "%s held", event->key);
	case EVENT_TURN:
		scene->turned += event->steps;
		return error_set(&scene->note, 0, "turned %s",
				 event->steps > 0 ? "clockwise" : "counterclockwise");
	case EVENT_CHANGED:
		return state_update(watch->ctl, &scene->state, event->message);
	case EVENT_GONE:
	case EVENT_BACK:
		watch->hand = (struct hand){ 0 };
		scene->gone = true;
		return event->kind == EVENT_BACK ? unless_away(scene_load(watch->ctl, scene)) : 0;
	case EVENT_INPUT:
		read_keyboard(watch);
		return 0;
	case EVENT_SIGNAL:
		if (event->signal == SIGTSTP)
			screen_suspend(&watch->screen);
		screen_take(&watch->screen);
		return 0;
	default:
		return 0;
	}
}

/* Returns when the picture next changes by itself. */
static uint64_t animate(struct watch *watch)
{
	struct scene *scene = &watch->scene;
	uint64_t deadline = NEVER;

	scene->dark_phase = false;
	if (scene_blinks(scene)) {
		uint64_t half_period = (uint64_t)(SEC / 2.0 / scene->state.leds.blink_rate);
		uint64_t phase = time_now() / half_period;

		scene->dark_phase = phase % 2;
		deadline = (phase + 1) * half_period;
	}
	note_failure(watch, hand_advance(watch->ctl, &watch->hand, scene, &deadline));
	return deadline;
}

static void print_if_changed(struct watch *watch)
{
	struct canvas *canvas = &watch->canvas, *printed = &watch->screen.shown;
	int rows;

	canvas_init(canvas, (struct look){ 0 }, CANVAS_MAX_ROWS, PRINTED_COLUMNS);
	rows = picture_draw(canvas, &watch->scene);
	if (memcmp(canvas->cells, printed->cells, sizeof(canvas->cells)) == 0)
		return;
	for (int row = 0; row < rows; row++) {
		canvas_print_row(canvas, row);
		putchar('\n');
	}
	*printed = *canvas;
}

static bool changes_json(const struct event *event)
{
	const char *interface = "";

	if (event->kind != EVENT_CHANGED)
		return event->kind == EVENT_BACK;
	/* The model's light changes at each blink, and is not in the object. */
	sd_bus_message_rewind(event->message, true);
	sd_bus_message_read(event->message, "s", &interface);
	return strcmp(interface, LEDKEY_SIMULATOR) != 0 && strcmp(interface, LEDKEY_REGISTERS) != 0;
}

static int show(struct watch *watch, const struct event *cause)
{
	struct ledctl *ctl = watch->ctl;

	if (watch->scene.live) {
		screen_prepare(&watch->screen, &watch->canvas);
		screen_show(&watch->screen, &watch->canvas,
			    picture_draw(&watch->canvas, &watch->scene));
	} else if (!ctl->args.options[OPTION_JSON]) {
		print_if_changed(watch);
	} else if (changes_json(cause) && !watch->scene.gone) {
		struct json json = json_begin(ctl->panel);

		state_print_json(&watch->scene.state, &json);
		json_end(&json);
	}
	return output_flush(&ctl->error);
}

static int run(struct watch *watch)
{
	struct event event = { .kind = EVENT_BACK };
	int r = 0;

	while (r >= 0 && !watch->quit) {
		uint64_t deadline = animate(watch);

		r = show(watch, &event);
		if (r >= 0)
			r = listener_next(&watch->listener, deadline, &event);
		if (r >= 0)
			r = handle_event(watch, &event);
	}
	return until_stopped(r);
}

static bool has_terminal(void)
{
	const char *term = getenv("TERM");

	return isatty(STDOUT_FILENO) && !(term && strcmp(term, "dumb") == 0);
}

int cmd_watch(struct ledctl *ctl)
{
	CLEANUP(freep) struct watch *watch = calloc(1, sizeof(*watch));
	bool live = has_terminal() && !ctl->args.options[OPTION_JSON];
	unsigned flags = LISTEN_KEYS | LISTEN_PROPERTIES | LISTEN_OUTPUT;
	int r;

	if (!watch)
		return error_set(&ctl->error, -ENOMEM, "out of memory");
	watch->ctl = ctl;
	watch->scene.live = live;
	if (live)
		flags |= LISTEN_TERMINAL | (isatty(STDIN_FILENO) ? LISTEN_INPUT : 0);

	r = listener_init(&watch->listener, ctl, flags);
	if (r >= 0)
		r = scene_load(ctl, &watch->scene);
	if (r >= 0 && live) {
		watch->screen.look = look_detect();
		screen_take(&watch->screen);
	}
	if (r >= 0)
		r = run(watch);

	screen_give_back(&watch->screen);
	if (r >= 0)
		hand_let_go(ctl, &watch->hand, &watch->scene);
	state_finish(&watch->scene.state);
	listener_finish(&watch->listener);
	return r;
}
