#include "panel/keypad.h"

#include <string.h>

void keypad_init(struct keypad *keypad, const struct settings *settings,
		 void (*emit)(void *context, const struct key_event *event), void *context)
{
	*keypad = (struct keypad){
		.settings = settings,
		.emit = emit,
		.context = context,
		.closed = settings->normally_closed,
	};
}

uint64_t keypad_pressed(const struct keypad *keypad)
{
	return keypad->map & ~keypad->settings->encoder;
}

bool keypad_take_event(struct keypad *keypad, struct queued_event *event)
{
	if (keypad->queued == 0)
		return false;
	*event = keypad->queue[keypad->first];
	keypad->first = (keypad->first + 1) % LEDKEY_MAX_EVENTS;
	keypad->queued--;
	return true;
}

static void enqueue(struct keypad *keypad, enum key_event_kind kind, int value)
{
	struct queued_event oldest;

	if (keypad->settings->event_queue == 0)
		return;
	if (keypad->queued == keypad->settings->event_queue)
		keypad->dropped += keypad_take_event(keypad, &oldest);
	keypad->queue[(keypad->first + keypad->queued++) % LEDKEY_MAX_EVENTS] =
		(struct queued_event){ (uint8_t)kind, (int8_t)value };
}

/* A report from the wire may be older than an injection before it; subscribers see time go on. */
static void emit(struct keypad *keypad, struct key_event event)
{
	keypad->last_ns = event.time_ns = MAX(event.time_ns, keypad->last_ns);
	event.map = keypad->map;
	keypad->emit(keypad->context, &event);
}

static void change_keys(struct keypad *keypad, uint64_t keys, enum key_event_kind kind,
			uint64_t time_ns)
{
	for (; keys; keys &= keys - 1) {
		unsigned code = (unsigned)__builtin_ctzll(keys);

		keypad->map ^= BIT(code);
		keypad->hold_ns[code] = time_ns + keypad->settings->hold_ns;
		keypad->repeats[code] = 0;
		enqueue(keypad, kind, (int)code);
		emit(keypad, (struct key_event){ .kind = kind, .code = code, .time_ns = time_ns });
	}
}

static void update(struct keypad *keypad, uint64_t time_ns)
{
	const struct settings *settings = keypad->settings;
	uint64_t map = (keypad->closed ^ settings->normally_closed) | keypad->injected;
	uint64_t encoder = settings->encoder;

	keypad->map = (keypad->map & ~encoder) | (map & encoder);
	change_keys(keypad, keypad->map & ~map, EVENT_RELEASE, time_ns);
	change_keys(keypad, map & ~keypad->map, EVENT_PRESS, time_ns);
}

/* The corners of closed rectangles. Any one of them may be a ghost of the other three. */
static uint64_t ambiguous_contacts(const struct chip_type *type, uint64_t closed)
{
	unsigned width = type->key_grid.columns;
	uint64_t corners = 0;

	for (unsigned a = 0; a < type->keys; a += width) {
		for (unsigned b = a + width; b < type->keys; b += width) {
			uint64_t shared = closed >> a & closed >> b & (BIT(width) - 1);

			if (shared & (shared - 1))
				corners |= shared << a | shared << b;
		}
	}
	return corners;
}

void keypad_take_report(struct keypad *keypad, const struct key_report *report)
{
	const struct settings *settings = keypad->settings;
	uint64_t closed = settings_contacts_to_keys(settings, report->closed) & settings->keys;
	uint64_t ambiguous = 0;

	if (report->lost)
		closed = settings->normally_closed;
	else if (settings->chip.type->ghosts && !settings->diodes)
		ambiguous = settings_contacts_to_keys(
			settings, ambiguous_contacts(settings->chip.type, report->closed));

	/* What cannot be told keeps its state: no phantom press, and no false release. */
	keypad->closed = (closed & ~ambiguous) | (keypad->closed & ambiguous);
	update(keypad, report->time_ns);
	if (report->steps)
		keypad_turn(keypad, report->steps, report->time_ns);
}

void keypad_inject(struct keypad *keypad, unsigned code, bool pressed, uint64_t now_ns)
{
	keypad->injected = pressed ? keypad->injected | BIT(code) : keypad->injected & ~BIT(code);
	update(keypad, now_ns);
}

void keypad_release_all(struct keypad *keypad, uint64_t now_ns)
{
	keypad->injected = 0;
	keypad->closed = keypad->settings->normally_closed;
	update(keypad, now_ns);
}

void keypad_turn(struct keypad *keypad, int steps, uint64_t time_ns)
{
	uint32_t *total = steps > 0 ? &keypad->clockwise : &keypad->counterclockwise;

	for (int i = 0; i < abs(steps); i++) {
		*total += *total < UINT32_MAX;
		enqueue(keypad, EVENT_TURN, steps > 0 ? 1 : -1);
	}
	emit(keypad, (struct key_event){ .kind = EVENT_TURN, .time_ns = time_ns, .steps = steps });
}

uint64_t keypad_tick(struct keypad *keypad, uint64_t now_ns)
{
	uint64_t repeat_ns = keypad->settings->repeat_ns, next_ns = NEVER;

	for (uint64_t keys = keypad_pressed(keypad); keys; keys &= keys - 1) {
		unsigned code = (unsigned)__builtin_ctzll(keys);
		uint64_t *due_ns = &keypad->hold_ns[code];

		if (*due_ns <= now_ns) {
			emit(keypad, (struct key_event){ .kind = EVENT_HOLD,
							 .code = code,
							 .time_ns = *due_ns,
							 .repeat = keypad->repeats[code]++ });
			/* Repeats that were slept through are skipped, not sent in a burst. */
			*due_ns = repeat_ns ? now_ns + repeat_ns - (now_ns - *due_ns) % repeat_ns
					    : NEVER;
		}
		next_ns = MIN(next_ns, *due_ns);
	}
	return next_ns;
}
