/* What moves in the matrix8p model: its contacts, and the encoder with its queue. */
#include "private.h"

#define CONTACT_CHA 20
#define CONTACT_CHB 21

/* The model's own choice. */
#define DEFAULT_DETENT_NS 100000000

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
	uint64_t target = contacts->keys.target;
	bool alike = !((target >> CONTACT_CHA ^ target >> CONTACT_CHB) & 1);
	/* Clockwise, CHA leads and CHB follows it. */
	unsigned key = alike == (detents > 0) ? CONTACT_CHA : CONTACT_CHB;

	model_contacts_move(&contacts->keys, key, !(target >> key & 1), contacts->transition_ns);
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

	while (contacts->transition_ns <= now_ns)
		encoder_step(matrix, contacts);
	model_contacts_advance(&contacts->keys, now_ns);
	contacts->until_ns = model_earlier(contacts->transition_ns, contacts->keys.until_ns);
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
