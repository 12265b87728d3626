/*
 * The meeting point of the main thread and the worker, for one panel. Downward it is a mailbox
 * with the newest frame, so that floods coalesce; upward a queue of key reports, so that none is
 * lost. The worker's side also opens the chip, and reopens it after a failure.
 */
#pragma once

#include "chip/driver.h"
#include "chip/duty.h"

enum link_state {
	LINK_STARTING,
	LINK_ONLINE,
	LINK_OFFLINE,
};

struct link_status {
	enum link_state state;
	uint64_t done; /* the last ticket whose frame is on the chip */
	struct frame shadow;
	uint64_t statistics[STAT_COUNT];
	struct error fault;
};

struct link;

/*
 * The port is a template: its clock, source, pool and trace. The links of one worker share `duty`.
 * Returns NULL if resources have run out.
 */
struct link *link_new(const struct chip_config *config, const struct port *port, struct duty *duty);
/* Closes the chip. No worker may be running the link. */
void link_free(struct link *link);

/*
 * Leaves the panel safe for a time in which nothing runs, and releases its keys. The next
 * link_step() opens the chip afresh and writes all of it. No worker may be running the link.
 */
void link_suspend(struct link *link);

/* The main thread's side. */

/* An eventfd for a new status or reports. It is written once, until link_take_reports(). */
int link_notify_fd(const struct link *link);
/* Replaces the wanted frame. With `reset`, the whole chip is written again. */
void link_show(struct link *link, const struct frame *frame, bool reset);
/* Whether link_send() may be called: false while too many earlier commands wait. */
bool link_can_send(struct link *link);
/*
 * Queues commands to follow the frame that is wanted now. For checked commands, `result` is the
 * frame that is wanted after them. NULL marks one command that the driver is not to interpret.
 */
void link_send(struct link *link, const uint8_t *commands, size_t size, const struct frame *result);
/* A ticket for everything so far. `hurry` skips the pause that paces a flood of frames. */
uint64_t link_ticket(struct link *link, bool hurry);
void link_get_status(struct link *link, struct link_status *status);
size_t link_take_reports(struct link *link, struct key_report *reports, size_t capacity);

/* The worker's side. */

/* Does one short piece of work, and returns when the next is due unless a descriptor wakes it. */
uint64_t link_step(struct link *link);
/* An eventfd for the worker to poll and read. */
int link_wake_fd(const struct link *link);
/* To poll for KEY edges; -1 if they are of no interest at present. */
int link_key_fd(const struct link *link);
