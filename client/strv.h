/* NULL-terminated lists of strings as sd-bus returns them: an empty one may itself be NULL. */
#pragma once

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

static inline unsigned strv_length(char *const *strv)
{
	unsigned length = 0;

	while (strv && strv[length])
		length++;
	return length;
}

static inline bool strv_contains(char *const *strv, const char *string)
{
	for (; strv && *strv; strv++)
		if (strcmp(*strv, string) == 0)
			return true;
	return false;
}

/* Frees the list and leaves it empty. Also for CLEANUP(). */
static inline void strv_clear(char ***strv)
{
	for (char **string = *strv; string && *string; string++)
		free(*string);
	free(*strv);
	*strv = NULL;
}
