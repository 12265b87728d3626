/* Values that are texts. */
#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <strings.h>

#include "config/suggest.h"
#include "config/value.h"
#include "config/words.h"

int value_check_comment(const struct entry *entry, struct error *error)
{
	if (entry->doubtful_comment && !entry->quoted)
		return error_set(error, -EINVAL,
				 "the # or ; after '%.40s' is ambiguous: quote it if it belongs to "
				 "the value, or put a space after it if it starts a comment",
				 entry->value);
	return 0;
}

static int read_text(const struct entry *entry, char *text, size_t size, struct error *error)
{
	size_t length = strlen(entry->value);
	int r = value_check_comment(entry, error);

	if (r < 0)
		return r;
	if (length >= size)
		return error_set(error, -EINVAL, "the text has %zu bytes, and the limit is %zu",
				 length, size - 1);
	memset(text, 0, size);
	memcpy(text, entry->value, length + 1);
	return 0;
}

static int read_start_text(const struct option *option, const struct entry *entry,
			   struct settings *settings, struct error *error)
{
	return read_text(entry, settings->start_text, sizeof(settings->start_text), error);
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
			memset(settings->stop_text, 0, sizeof(settings->stop_text));
			return 0;
		}
		suggestion_offer(&suggestion, stop_words[mode]);
	}
	if (suggestion.nearest)
		return suggestion_refuse(&suggestion, "word", "if it is a text, quote it", error);
	settings->stop = STOP_TEXT;
	return read_text(entry, settings->stop_text, sizeof(settings->stop_text), error);
}

static void print_stop(const struct option *option, const struct settings *settings, FILE *out)
{
	if (settings->stop == STOP_TEXT)
		print_quoted(settings->stop_text, out);
	else
		fputs(stop_words[settings->stop], out);
}

const struct value_type value_stop = { .read = read_stop, .print = print_stop };

static int read_description(const struct option *option, const struct entry *entry,
			    struct settings *settings, struct error *error)
{
	return read_text(entry, settings->description, sizeof(settings->description), error);
}

const struct value_type value_description = { .read = read_description };

static int read_symbols(const struct option *option, const struct entry *entry,
			struct settings *settings, struct error *error)
{
	if (strlen(entry->value) > settings->key_count)
		return error_set(error, -EINVAL, "there are more symbols than the %u keys",
				 settings->key_count);
	/* A symbol is looked up in any letter case. */
	for (const char *symbol = entry->value; *symbol; symbol++)
		if (*symbol <= ' ' || *symbol > '~' || strchr(symbol + 1, toupper(*symbol)) ||
		    strchr(symbol + 1, tolower(*symbol)))
			return error_set(
				error, -EINVAL,
				"write a different ASCII character for each key, without spaces");
	return read_text(entry, settings->key_symbols, settings->key_count + 1, error);
}

const struct value_type value_symbols = { .read = read_symbols };
