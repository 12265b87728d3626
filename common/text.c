#include "common/text.h"

#include <stdio.h>
#include <string.h>

#include "common/macros.h"

size_t blank_length(const char *text)
{
	static const char *const blanks[] = {
		" ",	  /* space */
		"\t",	  /* tab */
		"\f",	  /* form feed */
		"\u00a0", /* no-break space */
		"\u200b", /* zero-width space */
		"\u202f", /* narrow no-break space */
		"\u3000", /* ideographic space */
		"\ufeff", /* byte-order mark */
	};

	for (size_t i = 0; i < ARRAY_SIZE(blanks); i++)
		if (*text == *blanks[i] && strncmp(text, blanks[i], strlen(blanks[i])) == 0)
			return strlen(blanks[i]);
	return 0;
}

static size_t space_length(const char *text)
{
	return *text == '\n' || *text == '\r' || *text == '\v' ? 1 : blank_length(text);
}

size_t trimmed_span(const char *text, size_t *start)
{
	size_t first = 0, end;

	while (space_length(text + first))
		first += space_length(text + first);
	end = first;
	for (size_t next = first; text[next];) {
		size_t space = space_length(text + next);

		next += space ? space : 1;
		if (!space)
			end = next;
	}
	*start = first;
	return end - first;
}

char *trim(char *text)
{
	size_t start, length = trimmed_span(text, &start);

	text[start + length] = '\0';
	return text + start;
}

void append(char *list, size_t size, const char *separator, const char *word)
{
	size_t used = strlen(list);

	snprintf(list + used, size - used, "%s%s", used ? separator : "", word);
}
