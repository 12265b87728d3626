/*
 * The search leaves the data of a write open until the end, so that its states do not depend on
 * the frames. A state says where each digit's content has come from. All states that any sequence
 * of commands can reach are listed once, cheapest first; the answer for a pair of frames is the
 * first that fits. The decode and single-segment commands are left out: each costs as much as a
 * write and does less. So is the SK5279's reset, which acts as a power-up and may double a held
 * key.
 */
#include "fewest.h"

#include "bench.h"

#define MOVED_DIGITS 8	      /* the SK5279 family has no other number */
#define MAX_STATES (1U << 16) /* eight digits: 3^8 contents in 8 rotations */
#define SLOTS (4 * MAX_STATES + 3)

/* Four bits a digit: the address that the content had in the first frame, or one of these. */
enum {
	BLANK = 13,
	COMMON = 14, /* the data of the last write to all digits */
	WRITTEN = 15,
};

struct state {
	uint64_t origins;
	unsigned bytes;
};

struct fewest {
	enum command_set commands;
	unsigned digits;
	unsigned count;
	struct state states[MAX_STATES];
	uint64_t seen[SLOTS]; /* a hash set; no state is 0 */
};

static void reach(struct fewest *search, uint64_t origins, unsigned bytes)
{
	size_t slot;

	origins &= BIT(4 * search->digits) - 1;
	for (slot = origins % SLOTS; search->seen[slot]; slot = (slot + 1) % SLOTS)
		if (search->seen[slot] == origins)
			return;
	require(search->count < MAX_STATES, "the search has too many states");
	search->seen[slot] = origins;
	search->states[search->count++] = (struct state){ origins, bytes };
}

static uint64_t everywhere(unsigned origin)
{
	return UINT64_MAX / 15 * origin;
}

static void try_short_commands(struct fewest *search, uint64_t origins, unsigned bytes)
{
	const unsigned top = 4 * (MOVED_DIGITS - 1);

	if (search->commands != COMMANDS_SK5279)
		return;
	reach(search, origins << 4 | BLANK, bytes);
	reach(search, origins << 4 | origins >> top, bytes);
	reach(search, origins >> 4 | (uint64_t)BLANK << top, bytes);
	reach(search, origins >> 4 | origins << top, bytes);
}

static void try_long_commands(struct fewest *search, uint64_t origins, unsigned bytes)
{
	for (unsigned address = 0; address < search->digits; address++)
		reach(search, origins | (uint64_t)WRITTEN << 4 * address, bytes);
	if (search->commands == COMMANDS_BC727X)
		reach(search, everywhere(COMMON), bytes);
}

struct fewest *fewest_new(enum command_set commands, unsigned digits)
{
	struct fewest *search = calloc(1, sizeof(*search));

	require(search, "out of memory");
	require(digits > 1 && digits <= BLANK, "the search cannot do %u digits", digits);
	search->commands = commands;
	search->digits = digits;
	reach(search, UINT64_C(0xFEDCBA9876543210), 0);

	/* Two bytes a digit reach any frame, so nothing dearer matters. */
	for (unsigned bytes = 1; bytes <= 2 * digits; bytes++) {
		for (unsigned i = 0, count = search->count; i < count; i++) {
			struct state state = search->states[i];

			if (state.bytes + 1 == bytes)
				try_short_commands(search, state.origins, bytes);
			else if (state.bytes + 2 == bytes)
				try_long_commands(search, state.origins, bytes);
		}
	}
	return search;
}

void fewest_free(struct fewest *search)
{
	free(search);
}

static bool fits(uint64_t origins, unsigned digits, const uint8_t *from, const uint8_t *to)
{
	int common = -1;

	for (unsigned address = 0; address < digits; address++) {
		unsigned origin = origins >> 4 * address & 15;

		if (origin == COMMON && common < 0)
			common = to[address];
		if (origin != WRITTEN && to[address] != (origin == COMMON  ? common
							 : origin == BLANK ? 0
									   : from[origin]))
			return false;
	}
	return true;
}

unsigned fewest_bits(const struct fewest *search, const uint8_t *from, const uint8_t *to)
{
	const struct state *state = search->states;

	while (!fits(state->origins, search->digits, from, to))
		state++;
	return 8 * state->bytes;
}
