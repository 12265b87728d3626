/* org.ledkey1.Sleep: holds the panels still while the system sleeps. */
#pragma once

#include "panel-set.h"

struct sleep {
	/* Set by the owner. */
	struct panel_set *panels;
	sd_event_source *reload_source; /* held back meanwhile, since a reload starts workers */

	struct timer timer; /* ends a sleep whose end nobody announces */
	bool asleep;
};

int sleep_publish(struct sleep *sleep);
/* Does nothing unless the panels are suspended. */
void sleep_end(struct sleep *sleep);
/* Safe before sleep_publish() too. */
void sleep_finish(struct sleep *sleep);
