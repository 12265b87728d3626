/* Clients that behave badly, for the tests of load. All work on the object in use. */
#pragma once

#include "tests/bus/fixture.h"

#define FLOOD_CLIENTS 50

struct flood {
	sd_bus *buses[FLOOD_CLIENTS];
	struct replies replies[FLOOD_CLIENTS];
	unsigned sent;
};

void flood_init(struct flood *flood);
/* Takes the replies so far, none of which may be an error, and has every client call again. */
bool flood_step(struct flood *flood);
/* Waits for all replies. */
void flood_settle(struct flood *flood);
void flood_finish(struct flood *flood);

/* A client that asks for all the daemon's signals, and never reads one. */
sd_bus *connect_deaf_subscriber(void);
/* A client takes a notice, calls Sync, and drops its connection without a word. */
void come_and_die(void);
