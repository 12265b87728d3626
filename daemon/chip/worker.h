/* The thread that runs the links of one physical bus, each a step at a time. */
#pragma once

#include <pthread.h>
#include <stdatomic.h>

#include "chip/link.h"
#include "proto/ledkey.h"

/* Starts out zeroed. Links come and go only while it is stopped; they keep their lines meanwhile.
 */
struct worker {
	struct link *links[LEDKEY_MAX_PANELS];
	unsigned count;
	struct duty duty;

	bool running;
	pthread_t thread;
	atomic_bool stopping;
	atomic_uint beat; /* goes up on each pass; odd while the thread is at work */
};

void worker_add(struct worker *worker, struct link *link);
void worker_remove(struct worker *worker, struct link *link);

/* Both do nothing if the worker is in that state already. */
int worker_start(struct worker *worker);
void worker_stop(struct worker *worker);

/* SCHED_FIFO at that priority, or the normal policy for 0. */
int worker_set_priority(struct worker *worker, unsigned priority);

/* Whether the thread is inside the same pass as when `*beat` was last updated here. */
bool worker_is_stuck(struct worker *worker, unsigned *beat);
