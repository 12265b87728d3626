#include "client/hand.h"

#include <ctype.h>
#include <limits.h>
#include <strings.h>

#include "client/listener.h"
#include "client/strv.h"

/* A half of a tap lasts until the chip has seen it, but long enough for the eye too. */
#define MIN_PHASE (120 * MSEC)
#define MAX_PHASE (1 * SEC)

static int move_key(struct ledctl *ctl, const struct scene *scene, unsigned index, bool down)
{
	return call_method(ctl, NULL, LEDKEY_SIMULATOR, down ? "PressKey" : "ReleaseKey", "s",
			   scene->keys.places[index].name);
}

static void queue_tap(struct hand *hand, unsigned index)
{
	if (hand->tap_count < HAND_MAX_TAPS)
		hand->taps[hand->tap_count++] = index;
}

/* Twice the distance from the middle of the row, since rows of any length are drawn centred. */
static int offset_in_row(const struct grid *keys, const struct place *key)
{
	uint32_t last = 0;

	for (unsigned i = 0; i < keys->count; i++)
		if (keys->places[i].row == key->row)
			last = MAX(last, keys->places[i].column);
	return 2 * (int)key->column - (int)last;
}

/* Goes to the nearest key in the row above or below. */
static void move_cursor_vertically(struct scene *scene, int rows)
{
	const struct grid *keys = &scene->keys;
	const struct place *from = &keys->places[scene->cursor];
	int best = INT_MAX;

	for (unsigned i = 0; i < keys->count; i++) {
		const struct place *key = &keys->places[i];
		int ahead = ((int)key->row - (int)from->row) * rows;
		int aside = abs(offset_in_row(keys, key) - offset_in_row(keys, from));
		int distance = ahead * 4 * (int)keys->columns + aside;

		if (ahead > 0 && distance < best) {
			best = distance;
			scene->cursor = i;
		}
	}
}

/* By the last byte of the arrow's escape sequence. */
static void move_cursor(struct scene *scene, char arrow)
{
	if (arrow == 'A' || arrow == 'B')
		move_cursor_vertically(scene, arrow == 'A' ? -1 : 1);
	else if (arrow == 'C' && scene->cursor + 1 < scene->keys.count)
		scene->cursor++;
	else if (arrow == 'D' && scene->cursor > 0)
		scene->cursor--;
}

/* The key with the character as its name; or else, for a hexadecimal digit, with that code. */
static int find_key(const struct grid *keys, char character)
{
	const char name[] = { character, '\0' };

	for (unsigned i = 0; i < keys->count; i++)
		if (strcasecmp(keys->places[i].name, name) == 0)
			return (int)i;
	for (unsigned i = 0; isxdigit((unsigned char)character) && i < keys->count; i++)
		if (keys->places[i].code == strtoul(name, NULL, 16))
			return (int)i;
	return -ENOENT;
}

static int type_plain(struct ledctl *ctl, struct hand *hand, struct scene *scene, char byte)
{
	int index = find_key(&scene->keys, byte);

	if (scene->state.keypad.has_encoder && (byte == '<' || byte == '>'))
		return call_method(ctl, NULL, LEDKEY_SIMULATOR, "Turn", "i", byte == '>' ? 1 : -1);
	if (byte == '\n' || byte == '\r') {
		hand->holding[scene->cursor] = !hand->holding[scene->cursor];
		return move_key(ctl, scene, scene->cursor, hand->holding[scene->cursor]);
	}
	if (index >= 0)
		scene->cursor = (unsigned)index;
	if (index >= 0 || byte == ' ')
		queue_tap(hand, scene->cursor);
	return 0;
}

int hand_type(struct ledctl *ctl, struct hand *hand, struct scene *scene, char byte)
{
	if (scene->keys.count == 0)
		return 0;
	if (byte == '\033') {
		hand->input = INPUT_ESCAPE;
	} else if (hand->input == INPUT_ESCAPE && (byte == '[' || byte == 'O')) {
		hand->input = INPUT_SEQUENCE;
	} else if (hand->input != INPUT_SEQUENCE) {
		hand->input = INPUT_PLAIN;
		return type_plain(ctl, hand, scene, byte);
	} else if (byte >= '@') {
		hand->input = INPUT_PLAIN;
		move_cursor(scene, byte);
	}
	return 0;
}

static uint64_t phase_end(const struct hand *hand, const struct scene *scene)
{
	bool down =
		strv_contains(scene->state.keypad.pressed, scene->keys.places[hand->taps[0]].name);

	return hand->phase_start + (down == (hand->phase == TAP_DOWN) ? MIN_PHASE : MAX_PHASE);
}

int hand_advance(struct ledctl *ctl, struct hand *hand, const struct scene *scene,
		 uint64_t *deadline)
{
	uint64_t now = time_now();
	int r = 0;

	if (hand->phase == TAP_UP && now >= phase_end(hand, scene)) {
		memmove(hand->taps, hand->taps + 1, --hand->tap_count * sizeof(hand->taps[0]));
		hand->phase = TAP_IDLE;
	}
	if (hand->tap_count == 0)
		return 0;
	if (hand->phase == TAP_IDLE || now >= phase_end(hand, scene)) {
		hand->phase = hand->phase == TAP_IDLE ? TAP_DOWN : TAP_UP;
		hand->phase_start = now;
		hand->holding[hand->taps[0]] = false;
		r = move_key(ctl, scene, hand->taps[0], hand->phase == TAP_DOWN);
	}
	*deadline = MIN(*deadline, phase_end(hand, scene));
	return r;
}

void hand_let_go(struct ledctl *ctl, const struct hand *hand, const struct scene *scene)
{
	for (unsigned i = 0; i < scene->keys.count; i++)
		if (hand->holding[i] || (hand->phase == TAP_DOWN && hand->taps[0] == i))
			move_key(ctl, scene, i, false);
}
