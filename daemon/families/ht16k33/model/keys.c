/*
 * The keys of the HT16K33 model. Code 13 * KS + (K - 1) joins the line KS to the line K. All three
 * KS lines are sampled at one instant, at the end of each frame.
 */
#include "private.h"

#define KS_COUNT 3
#define K_COUNT 13
#define KEY_COUNT (KS_COUNT * K_COUNT)
#define K_MASK ((1U << K_COUNT) - 1)
#define FRAME_NS 9504000

static uint64_t on_every_ks(uint64_t k_lines)
{
	return k_lines | k_lines << K_COUNT | k_lines << 2 * K_COUNT;
}

/* INT takes the pin of K13. */
static uint64_t sense(const struct ht_chip *chip, uint64_t closed)
{
	closed &= on_every_ks(ht_uses_int(chip) ? K_MASK >> 1 : K_MASK);
	if (chip->bus.model.options.diodes)
		return closed;
	return model_contacts_with_ghosts(closed, KS_COUNT, K_COUNT);
}

void ht_keys_plan(struct ht_chip *chip)
{
	const struct model *model = &chip->bus.model;
	struct ht_keys *keys = &chip->keys;
	uint64_t closed = sense(chip, keys->contacts.target);
	bool settled = !keys->contacts.chattering && keys->sample == closed && keys->held == closed;
	bool reported = ht_reads_as(chip, HT_KEY_REPORTED_ONCE) || !(closed & ~keys->ram);

	if (!ht_is_awake(chip) || (settled && reported))
		keys->scan_ns = MODEL_NEVER;
	else
		keys->scan_ns =
			model_next_tick(model, keys->started_ns, model_scale(model, FRAME_NS));
}

void ht_keys_restart(struct ht_chip *chip)
{
	struct ht_keys *keys = &chip->keys;

	keys->sample = keys->held = keys->ram = keys->sent = 0;
	keys->started_ns = chip->bus.model.now_ns;
	ht_keys_plan(chip);
}

void ht_keys_scan(struct ht_chip *chip)
{
	struct ht_keys *keys = &chip->keys;
	uint64_t sample, pressed;

	model_contacts_advance(&keys->contacts, chip->bus.model.now_ns);
	sample = sense(chip, keys->contacts.closed);
	pressed = sample & keys->sample;
	keys->ram |= ht_reads_as(chip, HT_KEY_REPORTED_ONCE) ? pressed & ~keys->held : pressed;
	keys->held = (keys->held | pressed) & sample;
	keys->sample = sample;
	ht_keys_plan(chip);
}

/* A press ends standby, unless another key holds the same K line already. */
void ht_keys_set_contact(struct model *model, unsigned key, bool closed)
{
	struct ht_chip *chip = ht_chip_of(model);
	struct model_contacts *contacts = &chip->keys.contacts;
	uint64_t k_line = on_every_ks(1U << key % K_COUNT);
	bool was_free = !(contacts->target & k_line);

	if (key >= KEY_COUNT || !model_contacts_move(contacts, key, closed, model->now_ns))
		return;
	if (chip->bus.powered && was_free && sense(chip, contacts->target) & k_line)
		ht_set(chip, HT_SYSTEM, HT_OSCILLATOR_ON);
	ht_keys_plan(chip);
}

uint8_t ht_keys_give(struct ht_chip *chip, unsigned index)
{
	struct ht_keys *keys = &chip->keys;
	unsigned shift = index / 2 * K_COUNT + index % 2 * 8;
	uint64_t bits = keys->ram >> shift & (index % 2 ? K_MASK >> 8 : 0xFF);

	if (chip->bus.bytes == 0)
		keys->sent = 0;
	keys->sent |= bits << shift;
	return bits & 0xFF;
}

/* Inferred: a key that comes in after its byte has gone out stays for the next read. */
void ht_keys_given(struct ht_chip *chip, unsigned index)
{
	struct ht_keys *keys = &chip->keys;
	bool all_read = index == HT_KEY_BYTES - 1 && chip->bus.bytes >= index;

	if (!all_read && !ht_reads_as(chip, HT_CLEARS_EACH_KEY_BYTE))
		return;
	keys->ram &= ~keys->sent;
	if (ht_reads_as(chip, HT_READ_RESTARTS_DEBOUNCE))
		keys->sample &= ~keys->sent;
	keys->sent = 0;
	ht_keys_plan(chip);
}
