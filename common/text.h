/* Small jobs on strings that both programs have. */
#pragma once

#include <stddef.h>

/* The bytes of the blank that text starts with, or 0. Pasted text brings blanks beyond ASCII. */
size_t blank_length(const char *text);

/* Returns the length of text without the blanks and line ends around it, and where that starts. */
size_t trimmed_span(const char *text, size_t *start);
/* Takes the blanks and line ends off both ends, in place. */
char *trim(char *text);

/* Adds a word to a list, after the separator unless it is the first. What does not fit is cut. */
void append(char *list, size_t size, const char *separator, const char *word);
