/*
 * The keys of the three-wire chips. Each scan latches the contacts as they are at its end, chatter
 * included. Scans are run only when their result matters, so they cost no wake-ups. Inferred: the
 * period is that of the most grids in every mode, and no key is latched before the first scan ends.
 */
#include "private.h"

#define TOP_BITS 0xC0

static unsigned strobes_on(const struct tm_matrix *matrix, uint32_t keys, unsigned line)
{
	return keys >> line * matrix->strobes & ((1U << matrix->strobes) - 1);
}

/* Without diodes, current goes from one strobe to another through two keys on a K line. */
static unsigned joined_strobes(const struct tm_chip *chip, uint32_t keys, unsigned strobes)
{
	const struct tm_matrix *matrix = chip->variant->matrix;
	unsigned before = 0;

	while (keys && !chip->model.options.diodes && strobes != before) {
		before = strobes;
		for (unsigned line = 0; line < matrix->lines; line++)
			if (strobes_on(matrix, keys, line) & strobes)
				strobes |= strobes_on(matrix, keys, line);
	}
	return strobes;
}

/* Strobe n is the pin of output n. Chatter is too brief to be seen, so it is left out. */
unsigned tm_matrix_add_ghosts(const struct tm_chip *chip, unsigned outputs)
{
	if (!chip->variant->matrix)
		return outputs;
	return joined_strobes(chip, (uint32_t)chip->keys.contacts.target, outputs);
}

static bool scans(const struct tm_chip *chip)
{
	return !chip->state.scan_stopped &&
	       (tm_display_is_on(chip) || tm_has(chip, TM_SCANS_WHILE_OFF) ||
		!tm_reads_as(chip, TM_NO_KEYS_WHILE_OFF));
}

void tm_matrix_reset(struct tm_chip *chip)
{
	chip->keys.latched = 0;
	chip->keys.scanned_ns = chip->model.now_ns;
}

/* A 32-bit kernel has no 64-bit division. */
static uint64_t remainder_of(uint64_t ns, uint64_t period_ns)
{
	uint64_t step_ns = period_ns;

	while (step_ns <= ns / 2)
		step_ns *= 2;
	for (; step_ns >= period_ns; step_ns /= 2)
		if (ns >= step_ns)
			ns -= step_ns;
	return ns;
}

void tm_matrix_catch_up(struct tm_chip *chip)
{
	struct tm_keys *keys = &chip->keys;
	uint64_t passed_ns = chip->model.now_ns - keys->scanned_ns;
	uint64_t period_ns = model_scale(&chip->model, chip->variant->scan_ns);

	if (!chip->variant->matrix || passed_ns < period_ns)
		return;
	keys->scanned_ns = chip->model.now_ns - remainder_of(passed_ns, period_ns);
	if (scans(chip)) {
		model_contacts_advance(&keys->contacts, keys->scanned_ns);
		keys->latched = (uint32_t)keys->contacts.closed;
	} else if (!tm_reads_as(chip, TM_STOPPED_SCAN_HOLDS)) {
		keys->latched = 0;
	}
}

void tm_matrix_set_contact(struct tm_chip *chip, unsigned key, bool closed)
{
	const struct tm_matrix *matrix = chip->variant->matrix;

	if (key >= matrix->lines * matrix->strobes)
		return;
	tm_matrix_catch_up(chip);
	if (model_contacts_move(&chip->keys.contacts, key, closed, chip->model.now_ns))
		chip->model.changes++;
}

void tm_matrix_read(struct tm_chip *chip, uint8_t reply[TM_MAX_REPLY_BYTES])
{
	const struct tm_matrix *matrix = chip->variant->matrix;
	uint8_t spare = tm_reads_as(chip, TM_GAP_BITS_SET) ? matrix->gap_bits : 0;

	if (tm_has(chip, TM_OPEN_TOP_BITS) && tm_reads_as(chip, TM_TOP_BITS_SET))
		spare |= TOP_BITS;
	for (unsigned byte = 0; byte < matrix->reply_bytes; byte++)
		reply[byte] = spare;

	tm_matrix_catch_up(chip);
	for (unsigned line = 0; line < matrix->lines; line++) {
		uint32_t keys = chip->keys.latched;
		unsigned strobes = joined_strobes(chip, keys, strobes_on(matrix, keys, line));

		for (unsigned strobe = 0; strobes >> strobe; strobe++) {
			unsigned bit = matrix->bit_of_line[line] +
				       strobe % 2 * matrix->second_strobe_shift;

			reply[strobe / 2] |= (strobes >> strobe & 1) << bit;
		}
	}
}
