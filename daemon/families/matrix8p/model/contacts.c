/* What moves in the matrix8p model: contacts that chatter, and the encoder with its queue. */
#include "private.h"

#define CONTACT_CHA 20
#define CONTACT_CHB 21

/* The model's own choices. */
#define DEFAULT_DETENT_NS 100000000
#define CHATTER_SLOTS 16

void matrix8p_contacts_toggle(struct matrix8p_contacts *contacts, unsigned key, uint64_t at_ns)
{
	contacts->target ^= 1U << key;
	contacts->chattering |= 1U << key;
	contacts->moved_ns[key] = at_ns;
	/* Not model_random(): looking ahead on a copy must draw the same numbers. */
	contacts->random = contacts->random * 1664525U + 1013904223U;
	/* Whatever is drawn, the contact moves at once and rebounds at least once. */
	contacts->rebounds[key] = (contacts->random >> 16 & ~1U) | 2U;
}

/* The encoder gives one step per two detents, so a detent is two of a cycle's four transitions. */
static uint32_t detent_ns(const struct matrix8p *matrix)
{
	return matrix->model.options.detent_ns ? matrix->model.options.detent_ns
					       : DEFAULT_DETENT_NS;
}

static uint32_t gap_ns(const struct matrix8p *matrix)
{
	uint32_t given_ns = matrix->model.options.encoder_gap_ns;

	return given_ns ? given_ns : detent_ns(matrix) / 2;
}

/* The time before a detent's first transition. A gap that leaves none slows the knob down. */
static uint32_t rest_ns(const struct matrix8p *matrix)
{
	return detent_ns(matrix) > gap_ns(matrix) ? detent_ns(matrix) - gap_ns(matrix)
						  : gap_ns(matrix);
}

static void encoder_step(const struct matrix8p *matrix, struct matrix8p_contacts *contacts)
{
	int detents = matrix->runs[contacts->run % QUEUED_RUNS];
	bool alike = !((contacts->target >> CONTACT_CHA ^ contacts->target >> CONTACT_CHB) & 1);

	/* Clockwise, CHA leads and CHB follows it. */
	matrix8p_contacts_toggle(contacts, alike == (detents > 0) ? CONTACT_CHA : CONTACT_CHB,
				 contacts->transition_ns);
	contacts->transition_ns +=
		contacts->transitions_done & 1 ? rest_ns(matrix) : gap_ns(matrix);
	if (++contacts->transitions_done < 2 * (detents > 0 ? detents : -detents))
		return;
	contacts->transitions_done = 0;
	if (++contacts->run == matrix->runs_end)
		contacts->transition_ns = MODEL_NEVER;
}

void matrix8p_contacts_advance(const struct matrix8p *matrix, struct matrix8p_contacts *contacts)
{
	uint64_t now_ns = matrix->model.now_ns;
	uint32_t bounce_ns = matrix->model.options.bounce_ns;
	uint32_t slot_ns = bounce_ns / CHATTER_SLOTS + 1;
	unsigned key;

	while (contacts->transition_ns <= now_ns)
		encoder_step(matrix, contacts);
	contacts->closed = contacts->target;
	contacts->until_ns = contacts->transition_ns;
	for (key = 0; contacts->chattering >> key; key++) {
		uint64_t moved_ns = contacts->moved_ns[key];
		uint32_t slot;

		if (now_ns - moved_ns >= bounce_ns)
			contacts->chattering &= ~(1U << key);
		if (!(contacts->chattering >> key & 1))
			continue;
		/* A 32-bit kernel has no 64-bit division. */
		slot = (uint32_t)(now_ns - moved_ns) / slot_ns;
		contacts->closed ^= (contacts->rebounds[key] >> slot & 1U) << key;
		moved_ns += model_earlier((uint64_t)(slot + 1) * slot_ns, bounce_ns);
		contacts->until_ns = model_earlier(contacts->until_ns, moved_ns);
	}
}

bool matrix8p_encoder_add_run(struct matrix8p *matrix, int detents)
{
	unsigned queued = matrix->runs_end - matrix->contacts.run;

	if (queued == QUEUED_RUNS)
		return false;
	if (!queued)
		matrix->contacts.transition_ns = matrix->model.now_ns + rest_ns(matrix);
	matrix->runs[matrix->runs_end++ % QUEUED_RUNS] = detents;
	return true;
}

bool matrix8p_encoder_extend_run(struct matrix8p *matrix, int detents)
{
	int *last = &matrix->runs[(matrix->runs_end - 1) % QUEUED_RUNS];
	unsigned queued = matrix->runs_end - matrix->contacts.run;

	if (queued && *last * detents > 0 && *last > -RUN_DETENTS && *last < RUN_DETENTS) {
		*last += detents;
		return true;
	}
	return false;
}
