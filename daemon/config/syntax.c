/*
 * As it is usually built, inih cuts lines at 200 bytes, knows no quotes, takes an indented key for
 * a continuation, skips empty sections and tells only the first bad line. So it is fed the outline
 * of each line, "[KIND NAME]" or "KEY=", while values and line numbers stay with the reader.
 */
#include "config/syntax.h"

#include <ctype.h>
#include <ini.h>
#include <string.h>

#include "common/utf8.h"
#include "config/words.h"

#define MAX_OUTLINE_BYTES 100
#define SEPARATORS "=:"

struct reader {
	struct report *report;
	char *rest;
	unsigned line;

	/* What inih has been given, until it calls back. If it does not, it has refused it. */
	char *header;
	struct entry entry;

	struct section *sections, *last_section;
	struct entry **next_entry;
};

static bool is_comment_sign(char c)
{
	return c == '#' || c == ';';
}

/* A comment starts a word, outside quotes. Returns the end if there is none, NULL in a quote. */
static char *find_comment(char *text)
{
	bool word_starts = true, after_blank = true;

	while (*text && !(after_blank && is_comment_sign(*text))) {
		size_t length = separator_length(text);

		after_blank = blank_length(text) > 0;
		if (word_starts && starts_with_quote(text)) {
			if (quoted_length(text) == 0)
				return NULL;
			text += quoted_length(text);
			after_blank = true;
		} else {
			text += length ? length : 1;
		}
		word_starts = length > 0;
	}
	return text;
}

static bool check_printable(struct reader *reader, const char *text)
{
	for (const char *next = text; *next;) {
		uint32_t c = utf8_next(&next);

		if (c == UTF8_INVALID) {
			report_error(reader->report, reader->line,
				     "'%.40s' is not UTF-8: save the file in that encoding", text);
			return false;
		}
		if ((c < 0x20 && c != '\t') || (c >= 0x7F && c < 0xA0)) {
			report_error(reader->report, reader->line,
				     "'%.40s' has the control character 0x%02x: remove it", text,
				     c);
			return false;
		}
	}
	return true;
}

static void read_value(struct reader *reader, char *text, struct entry *entry)
{
	char *comment = find_comment(text), sign;

	if (!comment) {
		report_error(reader->report, reader->line,
			     "%s: a quote is not closed; write a literal one as \"\\\"\"",
			     entry->key);
		return;
	}
	sign = *comment;
	entry->doubtful_comment = sign && !blank_length(comment + 1);
	*comment = '\0';
	text = trim(text);

	if (!*text && sign) {
		report_error(reader->report, reader->line,
			     "%s has no value, since %c starts a comment: quote it, as in \"%c\"",
			     entry->key, sign, sign);
	} else if (check_printable(reader, text)) {
		entry->quoted = unquote(text);
		entry->value = text;
	}
}

static bool outline_entry(struct reader *reader, char *line, char *outline, size_t size)
{
	char *separator = strpbrk(line + quoted_length(line), SEPARATORS), *key;
	bool quoted;

	if (!separator || separator == line) {
		report_error(reader->report, reader->line,
			     "'%.40s' is not KEY = VALUE, a [section] or a # comment", line);
		return false;
	}
	*separator = '\0';
	key = trim(line);
	if (!check_printable(reader, key))
		return false;
	quoted = unquote(key);

	reader->entry = (struct entry){ .line = reader->line, .key = key };
	read_value(reader, separator + 1, &reader->entry);
	snprintf(outline, size, "%.*s=\n", MAX_OUTLINE_BYTES, quoted ? "quoted" : key);
	return true;
}

static void outline_header(struct reader *reader, char *line, char *outline, size_t size)
{
	line[strcspn(line, "#;")] = '\0';
	reader->header = trim(line);
	snprintf(outline, size, "%.*s\n", MAX_OUTLINE_BYTES, reader->header);
}

static char *feed_line(char *outline, int size, void *context)
{
	struct reader *reader = context;

	/* inih mentions a section only along with a key, so one follows every header. */
	if (reader->header) {
		snprintf(outline, (size_t)size, "header=\n");
		return outline;
	}
	if (reader->entry.key)
		report_error(reader->report, reader->line, "'%.40s' is not a key",
			     reader->entry.key);
	reader->entry.key = NULL;

	while (reader->rest) {
		char *line = trim(strsep(&reader->rest, "\n"));

		reader->line++;
		if (*line == '[') {
			outline_header(reader, line, outline, (size_t)size);
			return outline;
		}
		if (*line && !is_comment_sign(*line) &&
		    outline_entry(reader, line, outline, (size_t)size))
			return outline;
	}
	return NULL;
}

/* Whether the title is all that the header holds. inih drops what follows ] or does not fit. */
static bool is_whole_header(const char *header, const char *title)
{
	size_t length = strlen(title);

	return strncmp(header + 1, title, length) == 0 && strcmp(header + 1 + length, "]") == 0;
}

static bool add_section(struct reader *reader, char *header, const char *title)
{
	struct section *section = calloc(1, sizeof(*section));
	char *words = header + 1;

	if (!section)
		return false;
	section->line = reader->line;
	*(reader->last_section ? &reader->last_section->next : &reader->sections) = section;
	reader->last_section = section;
	reader->next_entry = &section->entries;

	if (is_whole_header(header, title)) {
		words[strlen(title)] = '\0';
		section->kind = take_item(&words);
	}
	if (!section->kind) {
		report_error(reader->report, reader->line,
			     "malformed section header: write one such as [panel NAME] alone on "
			     "its line, with a name of up to %d characters",
			     LEDKEY_MAX_NAME_BYTES);
		return true;
	}
	words = trim(words);
	unquote(words);
	section->name = words;
	return true;
}

static bool add_entry(struct reader *reader)
{
	struct entry *entry;

	if (!reader->next_entry) {
		report_error(reader->report, reader->line,
			     "'%.40s' is outside any section: put [panel NAME] above it",
			     reader->entry.key);
		return true;
	}
	entry = malloc(sizeof(*entry));
	if (!entry)
		return false;
	*entry = reader->entry;
	*reader->next_entry = entry;
	reader->next_entry = &entry->next;
	return true;
}

static int accept_line(void *context, const char *title, const char *key, const char *value)
{
	struct reader *reader = context;

	if (!(reader->header ? add_section(reader, reader->header, title) : add_entry(reader))) {
		report_error(reader->report, reader->line, "out of memory");
		reader->rest = NULL;
	}
	reader->header = NULL;
	reader->entry.key = NULL;
	return true;
}

struct section *sections_parse(char *text, struct report *report)
{
	struct reader reader = { .report = report, .rest = text };

	/* A positive result is the first of the bad lines, which have all been reported. */
	if (ini_parse_stream(feed_line, &reader, accept_line, &reader) < 0)
		report_error(report, 0, "out of memory");
	return reader.sections;
}

void sections_free(struct section *sections)
{
	while (sections) {
		struct section *section = sections;

		while (section->entries) {
			struct entry *entry = section->entries;

			section->entries = entry->next;
			free(entry);
		}
		sections = section->next;
		free(section);
	}
}

bool key_matches(const char *key, const char *name)
{
	for (; *key; key++, name++)
		if ((*key == '_' ? '-' : tolower((unsigned char)*key)) != *name)
			return false;
	return !*name;
}

const struct entry *section_find(const struct section *section, const char *name)
{
	const struct entry *entry = section->entries;

	while (entry && !key_matches(entry->key, name))
		entry = entry->next;
	return entry;
}

size_t entry_split(const struct entry *entry, char **items, size_t max)
{
	char *list = entry->value, *item;
	size_t count = 0;

	for (; (item = take_item(&list)); count++) {
		if (!entry->quoted)
			unquote(item);
		if (count < max)
			items[count] = item;
	}
	return count;
}
