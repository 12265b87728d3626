/* What all models share: time, the host's side of the pins, and the record of violations. */
#include "model.h"

const struct model_family *model_family_find(const char *chip)
{
	static const struct model_family *const families[] = {
		&bc727x_model,
		&sk5279_model,
		&matrix8p_model,
		NULL,
	};
	const struct model_family *const *family = families;

	while (*family && !(*family)->knows(chip))
		family++;
	return *family;
}

void model_init(struct model *model, const struct model_family *family,
		const struct model_options *options, uint64_t now_ns)
{
	model->family = family;
	model->options = *options;
	model->now_ns = now_ns;
	model->random = options->seed * 2654435761U | 1;
	family->init(model);
}

void model_advance(struct model *model, uint64_t now_ns)
{
	uint64_t next_ns;

	if (now_ns <= model->now_ns)
		return;
	while ((next_ns = model->family->next_event(model)) <= now_ns) {
		model->now_ns = next_ns;
		model->family->event(model);
	}
	model->now_ns = now_ns;
}

void model_drive(struct model *model, enum model_pin pin, enum model_drive drive)
{
	enum model_drive before = model->host[pin];

	if (drive == before)
		return;
	model->host[pin] = drive;
	model->family->host_changed(model, pin, before);
}

bool model_resolve(enum model_drive host, enum model_drive chip, bool last)
{
	enum model_drive winner = host;

	if (host == MODEL_FLOAT || (host < MODEL_LOW && chip >= MODEL_LOW))
		winner = chip;
	if (winner == MODEL_FLOAT)
		return last;
	return winner == MODEL_HIGH || winner == MODEL_PULL_UP;
}

static void record(struct model *model, const char *rule, uint64_t measured_ns, uint64_t limit_ns)
{
	model->violations[model->violation_count++ % MODEL_KEPT_VIOLATIONS] =
		(struct model_violation){ rule, model->now_ns, measured_ns, limit_ns };
	model->changes++;
}

void model_violate(struct model *model, const char *rule)
{
	record(model, rule, 0, 0);
}

void model_require(struct model *model, const char *rule, uint64_t since_ns, uint64_t limit_ns)
{
	if (since_ns != MODEL_NEVER && model->now_ns - since_ns < limit_ns)
		record(model, rule, model->now_ns - since_ns, limit_ns);
}

uint32_t model_random(struct model *model)
{
	/* xorshift32 */
	model->random ^= model->random << 13;
	model->random ^= model->random >> 17;
	model->random ^= model->random << 5;
	return model->random;
}

bool model_name_is(const char *a, const char *b)
{
	while (*a && *a == *b) {
		a++;
		b++;
	}
	return *a == *b;
}
