/*
 * A simulated circuit board: models on wires, behind the same line interface as libgpiod. Chips on
 * one board share the pins that have the same name. The worker moves the lines while the main
 * thread presses keys and looks, so every call takes the board's lock.
 */
#pragma once

#include <pthread.h>

#include "sim/model.h"
#include "wire/clock.h"
#include "wire/line.h"
#include "wire/trace.h"

struct board {
	struct clock *clock;
	uint64_t call_ns, configure_ns; /* what a line call costs, to model a slow host */

	pthread_mutex_t lock;
	struct board_chip *first;
	bool unplugged;
};

struct board_chip {
	struct line_source source;
	struct board *board;
	struct board_chip *next;
	struct model *model;
	const struct pin *pins;
	struct trace *trace;
	unsigned traced; /* the roles that have had a level: before that, a line is not yet claimed
			  */

	unsigned biasless;	/* roles whose GPIO driver accepts a bias and does nothing */
	unsigned levels;	/* a bit per role, for lines that float */
	unsigned claimed;	/* the roles that the host has requested a line for */
	enum model_drive stuck; /* a short on MISO or DIO */
	enum model_drive dio;	/* what the host does to DIO, which a short hides from the model */

	int key_fd; /* a timer that stands in for the KEY line's interrupt */
	uint64_t key_timer_ns, key_edge_ns;
	bool lose_key_edge, key_chatters;

	int notify_fd; /* an eventfd, written once after each board_watch() when the view differs
			*/
	uint32_t seen_changes, seen_violations;
	struct model_view seen_view;
	bool notified;
};

struct board_look {
	struct model_view view;
	uint64_t next_ns; /* when it may change by itself */
	uint32_t violation_count;
	struct model_violation violations[MODEL_KEPT_VIOLATIONS]; /* a ring, as in the model */
};

void board_init(struct board *board, struct clock *clock);
void board_finish(struct board *board);

/* `pins` is by role and, like the trace, which may be NULL, must outlive the chip. */
int board_add_chip(struct board *board, const struct model_options *options, const struct pin *pins,
		   struct trace *trace, struct board_chip **result);
void board_remove_chip(struct board_chip *chip);

void board_watch(struct board_chip *chip);
void board_look(struct board_chip *chip, struct board_look *look);
void board_set_contact(struct board_chip *chip, unsigned key, bool closed);
/* -EOPNOTSUPP without an encoder, -EBUSY if too many turns wait. */
int board_turn(struct board_chip *chip, int detents);
/* One of the kinds of Simulator.InjectFault. -EINVAL if unknown, -EOPNOTSUPP if not for this chip.
 */
int board_inject_fault(struct board_chip *chip, const char *kind, struct error *error);

/* For board-lines.c and board-faults.c: taking the lock brings the models up to the present. */
void board_lock(struct board *board);
void board_unlock(struct board *board);
/* Whether the two have that pin on one wire. */
bool board_share_pin(const struct board_chip *a, const struct board_chip *b, enum pin_role role);
/* Passes what the host does to a pin on to the model. */
void board_drive(struct board_chip *chip, enum pin_role role, enum model_drive drive);
/* The level on the wire. */
bool board_level(struct board_chip *chip, enum pin_role role);
/* Sets the KEY timer for the next thing that the worker should wake for. */
void board_arm_key_timer(struct board_chip *chip);
int board_request_line(struct line_source *source, enum pin_role role, const struct pin *pin,
		       struct line_mode mode, struct line **line, struct error *error);
