/* Values that say how a board is laid out: its digits, and lists of segments, LEDs and keys. */
#include <errno.h>
#include <string.h>
#include <strings.h>

#include "common/parse.h"
#include "common/segments.h"
#include "config/value.h"
#include "config/words.h"
#include "panel/names.h"

/* Turns an item into a code, or a negative errno. */
typedef int finder(const struct settings *settings, const char *text, struct error *error);

/* Reads up to `max` items, no two the same. Returns how many. */
static int read_codes(const struct entry *entry, const struct settings *settings, finder *find,
		      uint8_t *codes, size_t max, struct error *error)
{
	char *items[LEDKEY_MAX_LEDS];
	size_t count = entry_split(entry, items, max);

	if (count > max)
		return error_set(error, -EINVAL, "%zu are listed, but the %s has only %zu", count,
				 settings->chip.type->name, max);
	for (size_t i = 0; i < count; i++) {
		int code = find(settings, items[i], error);

		if (code < 0)
			return code;
		if (memchr(codes, code, i))
			return error_set(error, -EINVAL, "'%.40s' is listed twice", items[i]);
		codes[i] = (uint8_t)code;
	}
	return (int)count;
}

static int read_digits(const struct option *option, const struct entry *entry,
		       struct settings *settings, struct error *error)
{
	int64_t digits = 0;
	int r = parse_integer(entry->value, 1, settings->chip.type->digits, &digits, error);

	if (r == 0)
		settings_fit_digits(settings, (unsigned)digits, false);
	return r;
}

static void print_digits(const struct option *option, const struct settings *settings, FILE *out)
{
	fprintf(out, "%u", settings->digits);
}

const struct value_type value_digits = {
	.read = read_digits,
	.print = print_digits,
	.needs_chip = true,
};

static int find_address(const struct settings *settings, const char *text, struct error *error)
{
	int64_t address = 0;
	int r = parse_integer(text, 0, settings->chip.type->digits - 1, &address, error);

	return r < 0 ? r : (int)address;
}

static int read_digit_order(const struct option *option, const struct entry *entry,
			    struct settings *settings, struct error *error)
{
	unsigned digits = settings->chip.type->digits;
	uint8_t order[LEDKEY_MAX_DIGITS] = { 0 };
	struct error cause;
	int count;

	if (strcasecmp(entry->value, "reversed") == 0) {
		settings_fit_digits(settings, settings->digits, true);
		return 0;
	}
	count = read_codes(entry, settings, find_address, order, digits, &cause);
	if (count <= 0)
		return error_set(error, -EINVAL,
				 "%s: write reversed, or each digit's address, 0 to %u, once",
				 count ? cause.text : "no digit is listed", digits - 1);
	settings->digits = (unsigned)count;
	memcpy(settings->digit_order, order, sizeof(order));
	return 0;
}

static void print_digit_order(const struct option *option, const struct settings *settings,
			      FILE *out)
{
	for (unsigned i = 0; i < settings->digits; i++)
		fprintf(out, "%s%u", i ? " " : "", settings->digit_order[i]);
}

const struct value_type value_digit_order = {
	.read = read_digit_order,
	.print = print_digit_order,
	.needs_chip = true,
};

static int find_segment(const struct settings *settings, const char *text, struct error *error)
{
	int segment = segment_find(text, error);

	return segment < 0 ? error_set(error, segment, "no segment '%.40s'", text) : segment;
}

static int read_segment_order(const struct option *option, const struct entry *entry,
			      struct settings *settings, struct error *error)
{
	uint8_t order[SEGMENT_COUNT];
	struct error cause;
	int count = read_codes(entry, settings, find_segment, order, SEGMENT_COUNT, &cause);

	if (count != SEGMENT_COUNT)
		return error_set(error, -EINVAL, "%s: list a, b, c, d, e, f, g and dp, each once",
				 count < 0 ? cause.text : "a segment is missing");
	memcpy(settings->segment_order, order, sizeof(order));
	return 0;
}

static void print_segment_order(const struct option *option, const struct settings *settings,
				FILE *out)
{
	for (unsigned i = 0; i < SEGMENT_COUNT; i++)
		fprintf(out, "%s%s", i ? " " : "", segment_names[settings->segment_order[i]]);
}

const struct value_type value_segment_order = {
	.read = read_segment_order,
	.print = print_segment_order,
	.needs_chip = true,
};

/* "1,2" is one key by row and column to some, and the keys 1 and 2 of a PIN pad to others. */
static bool has_row_and_column(const char *list)
{
	for (const char *word = list; *word; word += strspn(word, " \t")) {
		size_t row = strspn(word, "0123456789"), length = strcspn(word, " \t");
		size_t column = word[row] == ',' ? strspn(word + row + 1, "0123456789") : 0;
		size_t end = row + 1 + column;

		if (row && column && (length == end || (length == end + 1 && word[end] == ',')))
			return true;
		word += length;
	}
	return false;
}

static int read_names(const struct entry *entry, const struct settings *settings, finder *find,
		      uint8_t *codes, size_t max, struct error *error)
{
	int r = value_check_comment(entry, error);

	if (r < 0 || strcasecmp(entry->value, "none") == 0)
		return r;
	if (has_row_and_column(entry->value))
		return error_set(error, -EINVAL,
				 "'%.40s' is ambiguous: a list takes names, not ROW,COLUMN; put a "
				 "space between names that are numbers",
				 entry->value);
	return read_codes(entry, settings, find, codes, max, error);
}

static int read_bar(const struct option *option, const struct entry *entry,
		    struct settings *settings, struct error *error)
{
	uint8_t bar[LEDKEY_MAX_LEDS] = { 0 };
	int count = read_names(entry, settings, led_find, bar, settings->chip.type->leds, error);

	if (count < 0)
		return count;
	settings->bar_length = (unsigned)count;
	memcpy(settings->bar, bar, sizeof(bar));
	return 0;
}

static void print_bar(const struct option *option, const struct settings *settings, FILE *out)
{
	if (settings->bar_length == 0)
		fputs("none", out);
	for (unsigned i = 0; i < settings->bar_length; i++) {
		fputs(i ? " " : "", out);
		print_word(led_name(settings, settings->bar[i]).text, out);
	}
}

const struct value_type value_bar = {
	.read = read_bar,
	.print = print_bar,
	.may_be_empty = true,
};

static int find_switch(const struct settings *settings, const char *text, struct error *error)
{
	int code = key_find(settings, text, error);

	if (code >= 0 && chip_encoder_mask(&settings->chip) & BIT(code))
		return error_set(error, -EINVAL, "'%s' is a contact of the encoder, not a switch",
				 text);
	return code;
}

static int read_normally_closed(const struct option *option, const struct entry *entry,
				struct settings *settings, struct error *error)
{
	uint8_t codes[LEDKEY_MAX_KEYS] = { 0 };
	int count =
		read_names(entry, settings, find_switch, codes, settings->chip.type->keys, error);

	for (int i = 0; i < count; i++)
		settings->normally_closed |= BIT(codes[i]);
	return MIN(count, 0);
}

static void print_normally_closed(const struct option *option, const struct settings *settings,
				  FILE *out)
{
	const char *separator = "";

	if (!settings->normally_closed)
		fputs("none", out);
	for (unsigned code = 0; code < LEDKEY_MAX_KEYS; code++) {
		if (settings->normally_closed & BIT(code)) {
			fputs(separator, out);
			print_word(key_name(settings, code).text, out);
			separator = " ";
		}
	}
}

const struct value_type value_normally_closed = {
	.read = read_normally_closed,
	.print = print_normally_closed,
	.may_be_empty = true,
};
