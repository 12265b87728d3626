/* What closed contacts mean: presses, holds and turns, and the queue of them. */
#pragma once

#include "chip/driver.h"
#include "panel/settings.h"

enum key_event_kind {
	EVENT_PRESS,
	EVENT_RELEASE,
	EVENT_HOLD,
	EVENT_TURN,
};

struct key_event {
	enum key_event_kind kind;
	unsigned code;
	uint64_t map; /* after the change */
	uint64_t time_ns;
	uint32_t repeat; /* of a hold */
	int steps;	 /* of a turn */
};

struct queued_event {
	uint8_t kind; /* a press, a release, or one step of a turn */
	int8_t value; /* the key's code, or the step: 1 or -1 */
};

struct keypad {
	const struct settings *settings;
	void (*emit)(void *context, const struct key_event *event);
	void *context;

	uint64_t closed;   /* contacts, less the ghosts */
	uint64_t injected; /* keys held in software */
	uint64_t map;	   /* what is down, for either reason */
	uint64_t last_ns;

	uint64_t hold_ns[LEDKEY_MAX_KEYS]; /* when a key that is down next fires; or NEVER */
	uint32_t repeats[LEDKEY_MAX_KEYS];

	uint32_t clockwise, counterclockwise;
	unsigned first, queued;
	struct queued_event queue[LEDKEY_MAX_EVENTS];
	uint64_t dropped;
};

void keypad_init(struct keypad *keypad, const struct settings *settings,
		 void (*emit)(void *context, const struct key_event *event), void *context);

void keypad_take_report(struct keypad *keypad, const struct key_report *report);
void keypad_inject(struct keypad *keypad, unsigned code, bool pressed, uint64_t now_ns);
void keypad_turn(struct keypad *keypad, int steps, uint64_t time_ns);
void keypad_release_all(struct keypad *keypad, uint64_t now_ns);

/* Fires the holds that are due. Returns when the next one is, or NEVER. */
uint64_t keypad_tick(struct keypad *keypad, uint64_t now_ns);

/* The map without the encoder's contacts. */
uint64_t keypad_pressed(const struct keypad *keypad);
/* False if the queue is empty. */
bool keypad_take_event(struct keypad *keypad, struct queued_event *event);
