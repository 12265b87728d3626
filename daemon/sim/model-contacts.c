#include "model-contacts.h"

/* The bounce time is cut into this many slots, and a contact is open or closed for a whole slot. */
#define CHATTER_SLOTS 16

void model_contacts_init(struct model_contacts *contacts, const struct model_options *options,
			 uint32_t seed)
{
	contacts->closed = contacts->target = options->closed;
	contacts->until_ns = MODEL_NEVER;
	contacts->chattering = 0;
	contacts->bounce_ns = options->bounce_ns;
	contacts->random = seed;
}

bool model_contacts_move(struct model_contacts *contacts, unsigned key, bool closed, uint64_t at_ns)
{
	if (key >= MODEL_MAX_KEYS || (contacts->target >> key & 1) == closed)
		return false;
	contacts->target ^= (uint64_t)1 << key;
	contacts->chattering |= (uint64_t)1 << key;
	contacts->moved_ns[key] = at_ns;
	contacts->until_ns = model_earlier(contacts->until_ns, at_ns);
	contacts->random = contacts->random * 1664525U + 1013904223U;
	/* Whatever is drawn, the contact moves at once and rebounds at least once. */
	contacts->rebounds[key] = (contacts->random >> 16 & ~1U) | 2U;
	return true;
}

void model_contacts_advance(struct model_contacts *contacts, uint64_t now_ns)
{
	uint32_t slot_ns = contacts->bounce_ns / CHATTER_SLOTS + 1;

	contacts->closed = contacts->target;
	contacts->until_ns = MODEL_NEVER;
	for (unsigned key = 0; key < MODEL_MAX_KEYS && contacts->chattering >> key; key++) {
		uint64_t bit = (uint64_t)1 << key, moved_ns = contacts->moved_ns[key];
		uint32_t slot;

		if (now_ns - moved_ns >= contacts->bounce_ns)
			contacts->chattering &= ~bit;
		if (!(contacts->chattering & bit))
			continue;
		/* A 32-bit kernel has no 64-bit division. */
		slot = (uint32_t)(now_ns - moved_ns) / slot_ns;
		if (contacts->rebounds[key] >> slot & 1)
			contacts->closed ^= bit;
		moved_ns += model_earlier((uint64_t)(slot + 1) * slot_ns, contacts->bounce_ns);
		contacts->until_ns = model_earlier(contacts->until_ns, moved_ns);
	}
}

uint64_t model_contacts_with_ghosts(uint64_t closed, unsigned rows, unsigned columns)
{
	uint64_t row_mask = ((uint64_t)1 << columns) - 1, before = 0;

	/* Two rows that share a column are one conductor. */
	while (closed != before) {
		before = closed;
		for (unsigned from = 0; from < rows; from++) {
			uint64_t row = closed >> from * columns & row_mask;

			for (unsigned to = 0; row && to < rows; to++)
				if (closed >> to * columns & row)
					closed |= row << to * columns;
		}
	}
	return closed;
}
