/* The keys of the BC727x model: the scan, ghost keys, debouncing and the KEY pin. */
#include "private.h"

#define KEY_COUNT 16

/* Without diodes, rows that share a closed column are joined, also by way of other rows. */
static uint16_t with_ghosts(uint16_t closed)
{
	unsigned via, row;

	for (via = 0; via < KEY_COUNT; via += 4) {
		unsigned columns = closed >> via & 0x0F;

		for (row = 0; row < KEY_COUNT; row += 4)
			if (closed >> row & columns)
				closed |= columns << row;
	}
	return closed;
}

/* Long division by hand, because a 32-bit kernel has no 64-bit `%`. */
static uint64_t time_into_period(uint64_t elapsed_ns, uint64_t period_ns)
{
	uint64_t step_ns = period_ns;

	while (step_ns <= elapsed_ns / 2)
		step_ns *= 2;
	for (; step_ns >= period_ns; step_ns /= 2)
		if (elapsed_ns >= step_ns)
			elapsed_ns -= step_ns;
	return elapsed_ns;
}

/* Scans that can find nothing new are skipped; the others keep to the beat set at power-up. */
static void keys_schedule(struct bc727x *chip)
{
	uint64_t period_ns = model_scale(&chip->model, chip->variant->scan_ms * NS_PER_MS);
	uint64_t now_ns = chip->model.now_ns;

	if (chip->powered && period_ns)
		chip->keys.scan_ns = now_ns + period_ns -
				     time_into_period(now_ns - chip->keys.origin_ns, period_ns);
}

/* The sheets say only that the chip debounces. Inferred: two scans in a row must agree. */
void bc727x_keys_scan(struct bc727x *chip)
{
	struct bc727x_keys *keys = &chip->keys;
	uint16_t seen, changed;

	model_contacts_advance(&chip->contacts, chip->model.now_ns);
	seen = (uint16_t)chip->contacts.closed;
	if (!chip->model.options.diodes)
		seen = with_ghosts(seen);
	changed = (seen ^ keys->debounced) & ~(seen ^ keys->last_scan);
	keys->debounced ^= changed;
	keys->pin ^= changed != 0;
	keys->last_scan = seen;
	keys->scan_ns = MODEL_NEVER;
	if (seen != keys->debounced || chip->contacts.chattering)
		keys_schedule(chip);
}

void bc727x_keys_reset(struct bc727x *chip)
{
	/* The map starts as all open, so a normally closed switch toggles KEY once. */
	chip->keys = (struct bc727x_keys){
		.pin = chip->variant->key_starts_high || model_random(&chip->model) >> 31,
		.origin_ns = chip->model.now_ns,
		.scan_ns = MODEL_NEVER,
	};
	if (chip->contacts.target || chip->contacts.chattering)
		keys_schedule(chip);
}

void bc727x_keys_set_contact(struct model *model, unsigned key, bool closed)
{
	struct bc727x *chip = (struct bc727x *)model;

	if (key < KEY_COUNT && model_contacts_move(&chip->contacts, key, closed, model->now_ns))
		keys_schedule(chip);
}
