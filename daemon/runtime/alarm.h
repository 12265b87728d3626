/* An alarm that rings when the wall clock is stepped, the system wakes, or the zone changes. */
#pragma once

#include <stdbool.h>
#include <systemd/sd-event.h>

struct alarm {
	sd_event *event;
	void (*ring)(void *context);
	void *context;

	bool started;
	sd_event_source *time, *zone;
};

/* Does nothing if it has been started, even if that failed. */
int alarm_start(struct alarm *alarm);
void alarm_clear(struct alarm *alarm);
