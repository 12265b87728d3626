/*
 * identify: the guided wiring check. It lights LEDs by chip address and output, which no map in the
 * configuration changes. Questions go to standard error, and the result to standard output.
 */
#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

#include "client/call.h"
#include "client/commands/table.h"
#include "client/commands/wiring.h"
#include "client/lines.h"
#include "client/listener.h"
#include "client/state.h"
#include "client/strv.h"
#include "client/values.h"
#include "common/parse.h"
#include "common/text.h"
#include "common/utf8.h"

#define ALL_OUTPUTS (-1)

struct session {
	struct ledctl *ctl;
	struct listener listener;
	struct lines lines;
	struct state before;
	char *leds[LEDKEY_MAX_DIGITS]
		  [SEGMENT_COUNT]; /* by address and output; NULL if there is none */
	struct wiring wiring;
	char key[NAME_SIZE]; /* the one being named */
	uint32_t key_code;
};

/* Takes an answer into the session, or says in the error what is wrong with it. */
typedef int answer_fn(struct session *session, int subject, const char *answer,
		      struct error *error);

/* Returns 1 for a line, left in session->lines; or, if `press` is given, 0 for a press. */
static int wait_for_answer(struct session *session, struct event *press)
{
	struct error *error = &session->ctl->error;
	struct event event;
	int r;

	while ((r = lines_take(&session->lines, error)) == 0) {
		if (session->lines.ended)
			return error_set(error, -ENODATA, "the input ended before the last answer");
		r = listener_next(&session->listener, NEVER, &event);
		if (r >= 0 && event.kind == EVENT_INPUT)
			r = lines_fill(&session->lines, STDIN_FILENO, error);
		if (r < 0)
			return r;
		if (event.kind == EVENT_PRESS && press) {
			*press = event;
			return 0;
		}
	}
	return r;
}

static int ask(struct session *session, const char *question, answer_fn *take, int subject)
{
	struct error *error = &session->ctl->error;

	for (;;) {
		int r;

		fprintf(stderr, "%s ", question);
		r = wait_for_answer(session, NULL);
		if (r > 0)
			r = take(session, subject, trim(session->lines.line), error);
		if (r != -EINVAL)
			return r;
		fprintf(stderr, "  %s\n", error->text);
		*error->text = '\0';
	}
}

/* Lights one output of an address, or all, and nothing else. */
static int light(struct session *session, int address, int output)
{
	char *names[SEGMENT_COUNT + 1] = { 0 };
	int count = 0, r = call_leds(session->ctl, "SetLeds", session->before.leds.names, false);

	for (int i = 0; i < SEGMENT_COUNT; i++)
		if (session->leds[address][i] && (output == ALL_OUTPUTS || output == i))
			names[count++] = session->leds[address][i];
	if (r >= 0)
		r = call_leds(session->ctl, "SetLeds", names, true);
	return r < 0 ? r : call_sync(session->ctl);
}

static int take_upside_down(struct session *session, int subject, const char *answer,
			    struct error *error)
{
	static const char *const places[] = { "bottom", "top", NULL };
	int r = *answer ? value_choice(answer, places, error) : 0;

	session->wiring.upside_down = r == 1;
	return r;
}

static int take_position(struct session *session, int address, const char *answer,
			 struct error *error)
{
	int64_t position = 0;
	int r;

	if (!*answer)
		return 0;
	r = parse_integer(answer, 0, LEDKEY_MAX_DIGITS - 1, &position, error);
	if (r < 0)
		return r;
	if (session->wiring.addresses[position] != UNSEEN)
		return error_set(error, -EINVAL, "position %" PRId64 " was address %d", position,
				 session->wiring.addresses[position]);
	session->wiring.addresses[position] = address;
	return 0;
}

static int take_segment(struct session *session, int output, const char *answer,
			struct error *error)
{
	int segment;

	if (!*answer)
		return 0;
	segment = value_choice(answer, segment_names, error);
	if (segment < 0)
		return segment;
	for (int other = 0; other < output; other++)
		if (session->wiring.segments[other] == segment)
			return error_set(error, -EINVAL, "%s was output %d of %d",
					 segment_names[segment], other + 1, SEGMENT_COUNT);
	session->wiring.segments[output] = segment;
	return 0;
}

static int take_key_name(struct session *session, int subject, const char *answer,
			 struct error *error)
{
	struct place other = { 0 };

	if (!*answer)
		return 0;
	/* A key's default name stays its own, whatever else it is called. */
	if ((*answer == 'S' || *answer == 's') && answer[1] &&
	    !answer[1 + strspn(answer + 1, "0123456789")] &&
	    call_look_up_key(session->ctl, answer, &other) >= 0 && other.code != session->key_code)
		return error_set(error, -EINVAL, "'%s' is the default name of another key", answer);
	return wiring_name_key(&session->wiring, session->key, answer, error);
}

static int find_leds(struct session *session)
{
	for (char **name = session->before.leds.names; name && *name; name++) {
		struct place led = { 0 };
		int r = call_look_up_led(session->ctl, *name, &led);

		if (r < 0)
			return r;
		if (led.row < LEDKEY_MAX_DIGITS && led.column < SEGMENT_COUNT)
			session->leds[led.row][led.column] = *name;
	}
	return 0;
}

static int identify_positions(struct session *session)
{
	char question[64];
	int r = 0;

	fputs("Each digit lights in turn. Give its position, from 0 at the left as you see it,\n"
	      "or only Enter if nothing lights.\n\n",
	      stderr);
	for (int address = 0; r >= 0 && address < LEDKEY_MAX_DIGITS; address++) {
		if (!session->leds[address][0])
			continue;
		snprintf(question, sizeof(question), "Address %d is at position:", address);
		r = light(session, address, ALL_OUTPUTS);
		if (r >= 0)
			r = ask(session, question, take_position, address);
	}
	return r;
}

static int identify_segments(struct session *session)
{
	const int *addresses = session->wiring.addresses;
	char question[64];
	int position = 0, r;

	while (position < LEDKEY_MAX_DIGITS && addresses[position] == UNSEEN)
		position++;
	if (position == LEDKEY_MAX_DIGITS)
		return error_set(
			&session->ctl->error, -EIO,
			"no digit lit: check the supply and the wires, and 'ledctl status'");

	r = light(session, addresses[position], ALL_OUTPUTS);
	if (r >= 0)
		r = ask(session, "\nIs this digit's dot at the bottom or the top? [bottom]",
			take_upside_down, 0);
	if (r < 0)
		return r;
	fputs("\n   aaa\n"
	      "  f   b     Each segment lights in turn. Give its letter as you see it,\n"
	      "   ggg      dp for the dot, or only Enter if nothing lights.\n"
	      "  e   c\n"
	      "   ddd\n\n",
	      stderr);
	for (int output = 0; r >= 0 && output < SEGMENT_COUNT; output++) {
		snprintf(question, sizeof(question), "Output %d of %d is segment:", output + 1,
			 SEGMENT_COUNT);
		r = light(session, addresses[position], output);
		if (r >= 0)
			r = ask(session, question, take_segment, output);
	}
	return r;
}

static int set_mode(struct ledctl *ctl, bool lamp_test, uint32_t limit)
{
	int r = call_method(ctl, NULL, LEDKEY_PANEL, "SetLampTest", "b", lamp_test);

	return r < 0 ? r : call_method(ctl, NULL, LEDKEY_DISPLAY, "SetDigitLimit", "u", limit);
}

static int restore(struct session *session)
{
	const struct state *before = &session->before;
	struct ledctl *ctl = session->ctl;
	int r = call_leds(ctl, "SetLeds", before->leds.names, false);

	if (r >= 0)
		r = call_leds(ctl, "SetLeds", before->leds.lit, true);
	if (r >= 0)
		r = call_leds(ctl, "BlinkLeds", before->leds.blinking, true);
	return r < 0 ? r : set_mode(ctl, before->lamp_test, before->display.limit);
}

static int identify_digits(struct session *session)
{
	struct state *before = &session->before;
	struct ledctl *ctl = session->ctl;
	struct error outcome;
	int r = call_sync(ctl);

	/* Leds.Lit tells what shows, so it is the content only without a lamp test or limit. */
	if (r >= 0)
		r = set_mode(ctl, false, before->display.digits);
	if (r >= 0)
		r = state_read(ctl, before, LEDKEY_LEDS);
	if (r < 0)
		return r;

	r = find_leds(session);
	if (r >= 0)
		r = call_leds(ctl, "BlinkLeds", before->leds.blinking, false);
	if (r >= 0)
		r = identify_positions(session);
	if (r >= 0)
		r = identify_segments(session);
	if (r >= 0)
		return restore(session);
	outcome = ctl->error;
	restore(session);
	ctl->error = outcome;
	return r;
}

/* The result replaces the old [keys] section, so a key is written as Sn or as ROW,COLUMN. */
static int choose_key(struct session *session, const struct event *press)
{
	struct place key = { 0 }, numbered = { 0 };
	int r = call_look_up_key(session->ctl, press->key, &key);

	session->key_code = key.code;
	snprintf(session->key, NAME_SIZE, "S%" PRIu32, key.code);
	if (r >= 0 && (call_look_up_key(session->ctl, session->key, &numbered) < 0 ||
		       numbered.code != key.code))
		snprintf(session->key, NAME_SIZE, "%" PRIu32 ",%" PRIu32, key.row, key.column);
	return r;
}

static int identify_keys(struct session *session)
{
	char question[256], name[4 * NAME_SIZE];
	struct event press = { .key = "" };
	int r = 0;

	while (r >= 0) {
		fputs("\nPress a key on the panel, or Enter to finish. ", stderr);
		r = wait_for_answer(session, &press);
		if (r > 0 || r == -ENODATA)
			return 0;
		if (r >= 0)
			r = choose_key(session, &press);
		snprintf(question, sizeof(question),
			 "\nThat is %s. Its name, or only Enter for none:",
			 utf8_escape(name, sizeof(name), press.key));
		if (r >= 0)
			r = ask(session, question, take_key_name, 0);
	}
	return r;
}

int cmd_identify(struct ledctl *ctl)
{
	struct session session = { .ctl = ctl };
	int r = listener_init(&session.listener, ctl, LISTEN_KEYS | LISTEN_INPUT);

	wiring_init(&session.wiring);
	if (r >= 0)
		r = state_read_all(ctl, &session.before);
	if (r >= 0 && session.before.display.digits > 0)
		r = identify_digits(&session);
	if (r >= 0 && session.before.keypad.names)
		r = identify_keys(&session);
	if (session.before.chip)
		fputc('\n', stderr);

	if (r >= 0 && ctl->args.options[OPTION_JSON])
		wiring_print_json(&session.wiring, ctl->panel);
	else if (r >= 0)
		wiring_print(&session.wiring, ctl->panel);
	state_finish(&session.before);
	listener_finish(&session.listener);
	return r;
}
