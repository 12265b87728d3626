/* What the parts of the matrix8p model share: its lines (chip.c), its contacts and LEDs. */
#pragma once

#include "model.h"
#include "sim/model-contacts.h"

/* A mask of lines is in the order of the second table: line n has key 16 + n and LED 16 + n. */
#define LINE_COUNT 8
#define EN_INDEX 7
#define RA_SHIFT 4
#define COL_LINES 0x0fU
#define RA_LINES 0x70U
#define EN_LINE 0x80U
#define BAR_LINES (COL_LINES | RA_LINES)

#define COLUMN_COUNT 4
#define KEY_ROW_COUNT 4 /* the decoder's other four outputs feed the LED rows */
#define SECOND_TABLE 16
#define CONTACT_COUNT 24
#define LED_COUNT 23

/* A group is the LEDs that the host selects together: the four rows, and then the bar. */
#define BAR_GROUP 4
#define GROUP_COUNT 5
#define NO_GROUP GROUP_COUNT

/* The model's own choices. */
#define QUEUED_RUNS 64
#define RUN_DETENTS 4096

/* What one side does, as masks of lines. A line in none of them floats. */
struct matrix8p_drives {
	unsigned high, low, pull_up, pull_down;
};

/* All that moves by itself. It is brought up to date only when needed, to save wake-ups. */
struct matrix8p_contacts {
	struct model_contacts keys; /* the encoder's two among them */
	uint64_t until_ns;	    /* keys.closed holds until then */

	unsigned run; /* the encoder's place in the queue */
	int transitions_done;
	uint64_t transition_ns;
};

/* A slot is a selection of a group that lasted long enough to say what the group shows. */
struct matrix8p_group {
	uint32_t shown;
	uint64_t fades_ns;   /* `shown` holds until then, unless there is another slot */
	uint32_t slot_ns[3]; /* the lengths of the latest slots that lit something */
};

struct matrix8p {
	struct model model;
	bool powered;

	struct matrix8p_contacts contacts;
	int runs[QUEUED_RUNS]; /* a ring of detent counts, from contacts.run to runs_end */
	unsigned runs_end;

	struct matrix8p_drives host, module;
	unsigned levels;
	unsigned rising; /* lines that a host action left to a pull-up */
	uint64_t released_ns[LINE_COUNT];

	uint32_t lit;
	uint64_t lit_since_ns[LED_COUNT];
	uint64_t lit_total_ns[LED_COUNT]; /* without the interval that is still open */

	struct matrix8p_group groups[GROUP_COUNT];
	unsigned selected; /* a group, or NO_GROUP */
	uint64_t selected_ns;
	uint64_t total_when_selected_ns[LED_COUNT];
	uint32_t seen;
	unsigned recent_duties; /* their running sum, in which older slots count less and less */
	unsigned duty_permille;
};

static inline unsigned selected_row(unsigned levels)
{
	return (levels & RA_LINES) >> RA_SHIFT;
}

static inline bool host_drives(const struct matrix8p *matrix, unsigned lines)
{
	return ((matrix->host.high | matrix->host.low) & lines) == lines;
}

/* contacts.c */
/* Brings `contacts`, the matrix's own or a copy of them, up to now. */
void matrix8p_contacts_advance(const struct matrix8p *matrix, struct matrix8p_contacts *contacts);
/* Queues detents as a run of their own; false if the queue is full. */
bool matrix8p_encoder_add_run(struct matrix8p *matrix, int detents);
/* Adds detents to the last run; false if there is none, or it is full or turns the other way. */
bool matrix8p_encoder_extend_run(struct matrix8p *matrix, int detents);

/* leds.c */
void matrix8p_leds_update(struct matrix8p *matrix);
void matrix8p_leds_update_view(struct matrix8p *matrix);
/* When the view changes if the host does nothing. */
uint64_t matrix8p_leds_next_fade(const struct matrix8p *matrix);
/* Forgets what the eye has seen, as the power comes or goes. */
void matrix8p_leds_reset(struct matrix8p *matrix);
uint64_t matrix8p_leds_on_time_ns(const struct model *model, unsigned led);
void matrix8p_leds_view(const struct model *model, struct model_view *view);
