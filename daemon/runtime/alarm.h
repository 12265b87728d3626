/* An alarm on the wall clock, which also rings when the time is stepped or the zone changes. */
#pragma once

#include <systemd/sd-event.h>
#include <time.h>

struct alarm {
	sd_event *event;
	void (*ring)(void *context);
	void *context;

	sd_event_source *time, *zone; /* only while it is set */
};

int alarm_set(struct alarm *alarm, time_t when);
void alarm_clear(struct alarm *alarm);
