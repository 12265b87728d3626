/* Values of one piece: yes and no, numbers, times and texts. */
#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "common/parse.h"
#include "config/suggest.h"
#include "config/value.h"
#include "config/words.h"

#define PERCENT 100
/* Far more than what 1.1 * 1000 is off by, and far less than anyone means. */
#define ROUNDING_NOISE 1e-6

struct quantity {
	char text[32];
};

static void *field(const struct option *option, struct settings *settings)
{
	return (char *)settings + option->offset;
}

static const void *const_field(const struct option *option, const struct settings *settings)
{
	return (const char *)settings + option->offset;
}

static bool means(const char *text, bool answer)
{
	struct error ignored;
	bool value = false;

	if (strcasecmp(text, "none") != 0 && parse_boolean(text, &value, &ignored) < 0)
		return false;
	return value == answer;
}

static int read_boolean(const struct option *option, const struct entry *entry,
			struct settings *settings, struct error *error)
{
	return parse_boolean(entry->value, field(option, settings), error);
}

static void print_boolean(const struct option *option, const struct settings *settings, FILE *out)
{
	fputs(*(const bool *)const_field(option, settings) ? "yes" : "no", out);
}

const struct value_type value_boolean = { .read = read_boolean, .print = print_boolean };

static int read_count(const struct option *option, const struct entry *entry,
		      struct settings *settings, struct error *error)
{
	int64_t count = 0;
	int r = parse_integer(entry->value, (int64_t)option->min, (int64_t)option->max, &count,
			      error);

	if (r == 0)
		*(unsigned *)field(option, settings) = (unsigned)count;
	return r;
}

static int read_count_or_no(const struct option *option, const struct entry *entry,
			    struct settings *settings, struct error *error)
{
	if (means(entry->value, false))
		*(unsigned *)field(option, settings) = 0;
	else if (read_count(option, entry, settings, error) < 0)
		return error_set(error, -EINVAL, "'%.40s' is not no or a number from 0 to %" PRIu64,
				 entry->value, option->max);
	return 0;
}

static int read_count_or_yes_no(const struct option *option, const struct entry *entry,
				struct settings *settings, struct error *error)
{
	/* Numbers come first: here 1 is a count, not a yes. */
	if (read_count_or_no(option, entry, settings, error) == 0)
		return 0;
	if (!means(entry->value, true))
		return error_set(error, -EINVAL,
				 "'%.40s' is not yes, no or a number from 0 to %" PRIu64,
				 entry->value, option->max);
	*(unsigned *)field(option, settings) = (unsigned)option->max;
	return 0;
}

static void print_count(const struct option *option, const struct settings *settings, FILE *out)
{
	fprintf(out, "%u", *(const unsigned *)const_field(option, settings));
}

const struct value_type value_count = { .read = read_count, .print = print_count };
const struct value_type value_count_or_yes_no = {
	.read = read_count_or_yes_no,
	.print = print_count,
};

static int read_priority(const struct option *option, const struct entry *entry,
			 struct settings *settings, struct error *error)
{
	if (strcasecmp(entry->value, "auto") == 0)
		*(unsigned *)field(option, settings) = REALTIME_AUTO;
	else if (read_count_or_no(option, entry, settings, error) < 0)
		return error_set(error, -EINVAL,
				 "'%.40s' is not auto, no or a number from 0 to %" PRIu64,
				 entry->value, option->max);
	return 0;
}

static void print_priority(const struct option *option, const struct settings *settings, FILE *out)
{
	if (*(const unsigned *)const_field(option, settings) == REALTIME_AUTO)
		fputs("auto", out);
	else
		print_count(option, settings, out);
}

const struct value_type value_priority = { .read = read_priority, .print = print_priority };

static int read_scan_steps(const struct option *option, const struct entry *entry,
			   struct settings *settings, struct error *error)
{
	int64_t steps = 0;

	if (parse_integer(entry->value, 6, 10, &steps, error) < 0 || (steps != 6 && steps != 10))
		return error_set(error, -EINVAL, "'%.40s' is not 6 or 10", entry->value);
	*(unsigned *)field(option, settings) = (unsigned)steps;
	return 0;
}

const struct value_type value_scan_steps = { .read = read_scan_steps, .print = print_count };

/* Stores the number if it is whole and in range. */
static bool store_whole(const struct option *option, double number, struct settings *settings)
{
	unsigned whole;

	if (!(number >= (double)option->min && number <= (double)option->max))
		return false;
	whole = (unsigned)(number + ROUNDING_NOISE);
	if (number - whole > ROUNDING_NOISE)
		return false;
	*(unsigned *)field(option, settings) = whole;
	return true;
}

static struct quantity format_frequency(uint64_t hertz)
{
	struct quantity quantity;

	if (hertz % 1000 == 0)
		snprintf(quantity.text, sizeof(quantity.text), "%" PRIu64 "kHz", hertz / 1000);
	else
		snprintf(quantity.text, sizeof(quantity.text), "%" PRIu64 "Hz", hertz);
	return quantity;
}

static int read_frequency(const struct option *option, const struct entry *entry,
			  struct settings *settings, struct error *error)
{
	double hertz = 0;
	int r = parse_frequency(entry->value, &hertz, error);

	if (r == 0 && !store_whole(option, hertz, settings))
		return error_set(error, -EINVAL, "'%.40s' is not from %s to %s, in whole hertz",
				 entry->value, format_frequency(option->min).text,
				 format_frequency(option->max).text);
	return r;
}

static void print_frequency(const struct option *option, const struct settings *settings, FILE *out)
{
	fputs(format_frequency(*(const unsigned *)const_field(option, settings)).text, out);
}

const struct value_type value_frequency = { .read = read_frequency, .print = print_frequency };

static int read_factor(const struct option *option, const struct entry *entry,
		       struct settings *settings, struct error *error)
{
	double factor = 0;
	int r = parse_number(entry->value, &factor, error);

	if (r == 0 && !store_whole(option, factor * PERCENT, settings))
		return error_set(error, -EINVAL,
				 "'%.40s' is not a factor from %g to %g, with up to two decimals",
				 entry->value, (double)option->min / PERCENT,
				 (double)option->max / PERCENT);
	return r;
}

static void print_factor(const struct option *option, const struct settings *settings, FILE *out)
{
	fprintf(out, "%g", (double)*(const unsigned *)const_field(option, settings) / PERCENT);
}

const struct value_type value_factor = { .read = read_factor, .print = print_factor };

/* In the largest unit that loses nothing. */
static struct quantity format_time(uint64_t ns)
{
	static const struct {
		const char *name;
		uint64_t ns;
	} units[] = { { "h", 3600 * SEC }, { "min", 60 * SEC }, { "s", SEC } };
	struct quantity quantity;

	for (size_t i = 0; i < ARRAY_SIZE(units); i++) {
		if (ns % units[i].ns == 0) {
			snprintf(quantity.text, sizeof(quantity.text), "%" PRIu64 "%s",
				 ns / units[i].ns, units[i].name);
			return quantity;
		}
	}
	if (ns < MSEC)
		snprintf(quantity.text, sizeof(quantity.text), "%.15gus", (double)ns / USEC);
	else
		snprintf(quantity.text, sizeof(quantity.text), "%.15gms", (double)ns / MSEC);
	return quantity;
}

static int read_time(const struct option *option, const struct entry *entry,
		     struct settings *settings, struct error *error)
{
	uint64_t ns = 0;
	int r = parse_duration(entry->value, 0, &ns, error);

	if (r < 0)
		return r;
	if (ns < option->min || ns > option->max)
		return error_set(error, -EINVAL, "'%.40s' is not from %s to %s", entry->value,
				 format_time(option->min).text, format_time(option->max).text);
	*(uint64_t *)field(option, settings) = ns;
	return 0;
}

static int read_time_or_none(const struct option *option, const struct entry *entry,
			     struct settings *settings, struct error *error)
{
	uint64_t ns = 0;

	if (!means(entry->value, false) && (parse_duration(entry->value, 0, &ns, error) < 0 || ns))
		return read_time(option, entry, settings, error);
	*(uint64_t *)field(option, settings) = 0;
	return 0;
}

static void print_time(const struct option *option, const struct settings *settings, FILE *out)
{
	uint64_t ns = *(const uint64_t *)const_field(option, settings);

	fputs(ns ? format_time(ns).text : "none", out);
}

const struct value_type value_time = { .read = read_time, .print = print_time };
const struct value_type value_time_or_none = { .read = read_time_or_none, .print = print_time };

static const char *const encoder_methods[] = { [false] = "detent", [true] = "datasheet" };

static int read_encoder(const struct option *option, const struct entry *entry,
			struct settings *settings, struct error *error)
{
	struct suggestion suggestion = { .word = entry->value };

	for (size_t i = 0; i < ARRAY_SIZE(encoder_methods); i++) {
		if (strcasecmp(entry->value, encoder_methods[i]) == 0) {
			settings->chip.datasheet_encoder = i;
			return 0;
		}
		suggestion_offer(&suggestion, encoder_methods[i]);
	}
	return suggestion_refuse(&suggestion, "method", "use detent or datasheet", error);
}

static void print_encoder(const struct option *option, const struct settings *settings, FILE *out)
{
	fputs(encoder_methods[settings->chip.datasheet_encoder], out);
}

const struct value_type value_encoder = { .read = read_encoder, .print = print_encoder };

int value_check_comment(const struct entry *entry, struct error *error)
{
	if (entry->doubtful_comment && !entry->quoted)
		return error_set(error, -EINVAL,
				 "the # or ; after '%.40s' is ambiguous: quote it if it belongs to "
				 "the value, or put a space after it if it starts a comment",
				 entry->value);
	return 0;
}

static int read_text(const struct entry *entry, char *text, struct error *error)
{
	size_t length = strlen(entry->value);
	int r = value_check_comment(entry, error);

	if (r < 0)
		return r;
	if (length > LEDKEY_MAX_TEXT_BYTES)
		return error_set(error, -EINVAL, "the text has %zu bytes, and the limit is %d",
				 length, LEDKEY_MAX_TEXT_BYTES);
	memcpy(text, entry->value, length + 1);
	return 0;
}

static int read_start_text(const struct option *option, const struct entry *entry,
			   struct settings *settings, struct error *error)
{
	return read_text(entry, settings->start_text, error);
}

static void print_start_text(const struct option *option, const struct settings *settings,
			     FILE *out)
{
	print_quoted(settings->start_text, out);
}

const struct value_type value_start_text = {
	.read = read_start_text,
	.print = print_start_text,
	.may_be_empty = true,
};

static const char *const stop_words[] = { [STOP_KEEP] = "keep", [STOP_BLANK] = "blank" };

static int read_stop(const struct option *option, const struct entry *entry,
		     struct settings *settings, struct error *error)
{
	struct suggestion suggestion = { .word = entry->value };

	for (unsigned mode = 0; !entry->quoted && mode < ARRAY_SIZE(stop_words); mode++) {
		if (strcasecmp(entry->value, stop_words[mode]) == 0) {
			settings->stop = mode;
			return 0;
		}
		suggestion_offer(&suggestion, stop_words[mode]);
	}
	if (suggestion.nearest)
		return suggestion_refuse(&suggestion, "word", "if it is a text, quote it", error);
	settings->stop = STOP_TEXT;
	return read_text(entry, settings->stop_text, error);
}

static void print_stop(const struct option *option, const struct settings *settings, FILE *out)
{
	if (settings->stop == STOP_TEXT)
		print_quoted(settings->stop_text, out);
	else
		fputs(stop_words[settings->stop], out);
}

const struct value_type value_stop = { .read = read_stop, .print = print_stop };
