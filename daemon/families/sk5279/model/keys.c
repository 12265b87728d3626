/* The keys of the SK5279 model: debouncing, the code that a read gives, and the KEY pin. */
#include "private.h"

#define KEY_RESPONSE_NS 18000000 /* typical, debouncing included; for a release it is inferred */

#define NO_KEY 0xFF

static uint64_t response_ns(const struct sk_chip *chip)
{
	return model_scale(&chip->model, KEY_RESPONSE_NS);
}

static bool key_clears_on_read(const struct sk_chip *chip)
{
	return chip->variant->key_pin == SK_KEY_RISES && sk_reads_as(chip, SK_KEY_CLEARS_ON_READ);
}

static bool code_reads_once(const struct sk_chip *chip)
{
	return chip->variant->key_pin == SK_KEY_RISES && sk_reads_as(chip, SK_CODE_READS_ONCE);
}

/*
 * The chip gives the code of one key only. Which is inferred: the first down, and after its release
 * the lowest of those still held. There is no queue, so a new code replaces an unread one.
 */
static void report_key(struct sk_chip *chip)
{
	struct sk_keypad *keypad = &chip->keypad;

	keypad->held = keypad->held && keypad->debounced >> keypad->code & 1;
	if (keypad->held)
		return;
	if (!keypad->debounced) {
		keypad->unread = keypad->unread && key_clears_on_read(chip);
		return;
	}
	keypad->code = 0;
	while (!(keypad->debounced >> keypad->code & 1))
		keypad->code++;
	keypad->held = true;
	keypad->unread = true;
	keypad->answering = false;
}

/* Goes through the contacts' changes up to now. Each starts its key's debouncing afresh. */
static void follow_contacts(struct sk_chip *chip)
{
	struct model_contacts *contacts = &chip->keypad.contacts;

	while (contacts->until_ns <= chip->model.now_ns) {
		uint64_t at_ns = contacts->until_ns, before = contacts->closed;

		model_contacts_advance(contacts, at_ns);
		for (unsigned key = 0; key < SK_KEYS; key++)
			if ((contacts->closed ^ before) >> key & 1)
				chip->keypad.settle_ns[key] = at_ns + response_ns(chip);
	}
}

void sk_keys_settle(struct sk_chip *chip)
{
	struct sk_keypad *keypad = &chip->keypad;
	unsigned key;

	follow_contacts(chip);
	keypad->next_settle_ns = MODEL_NEVER;
	if (!sk_is_running(chip) || chip->variant->key_pin == SK_KEY_ABSENT)
		return;
	/* A rebound needs no event of its own, since it takes this long to count. */
	if (keypad->contacts.chattering)
		keypad->next_settle_ns = keypad->contacts.until_ns + response_ns(chip);
	for (key = 0; key < SK_KEYS; key++) {
		uint64_t settle_ns = keypad->settle_ns[key];

		if (!((keypad->contacts.closed ^ keypad->debounced) >> key & 1))
			continue;
		/* Scanning starts when the chip is ready. */
		if (settle_ns < chip->ready_ns + response_ns(chip))
			settle_ns = chip->ready_ns + response_ns(chip);
		if (settle_ns <= chip->model.now_ns)
			keypad->debounced ^= (uint64_t)1 << key;
		else
			keypad->next_settle_ns = model_earlier(keypad->next_settle_ns, settle_ns);
	}
	report_key(chip);
}

void sk_keys_reset(struct sk_chip *chip)
{
	follow_contacts(chip);
	for (unsigned key = 0; key < SK_KEYS; key++)
		chip->keypad.settle_ns[key] = chip->model.now_ns + response_ns(chip);
	chip->keypad.debounced = 0;
	chip->keypad.held = false;
	chip->keypad.unread = false;
	sk_keys_settle(chip);
}

void sk_keys_set_contact(struct model *model, unsigned key, bool closed)
{
	struct sk_chip *chip = sk_chip_of(model);

	follow_contacts(chip);
	if (model_contacts_move(&chip->keypad.contacts, key, closed, model->now_ns))
		sk_keys_settle(chip);
}

uint8_t sk_chip_begin_read(struct sk_chip *chip)
{
	struct sk_keypad *keypad = &chip->keypad;

	keypad->answering = true;
	return keypad->unread || (keypad->held && !code_reads_once(chip)) ? keypad->code : NO_KEY;
}

void sk_chip_finish_read(struct sk_chip *chip)
{
	if (chip->keypad.answering)
		chip->keypad.unread = false;
}

enum model_drive sk_keys_output(const struct sk_chip *chip)
{
	bool active = key_clears_on_read(chip) ? chip->keypad.unread : chip->keypad.held;

	if (chip->variant->key_pin == SK_KEY_ABSENT)
		return MODEL_FLOAT;
	if (!chip->powered)
		return sk_reads_as(chip, SK_LEAKS_UNPOWERED) ? MODEL_LEAK : MODEL_FLOAT;
	return active == (chip->variant->key_pin == SK_KEY_RISES) ? MODEL_HIGH : MODEL_LOW;
}
