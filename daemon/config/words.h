/* Blanks, quotes and lists: what a line is made of, for reading it and for writing it. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

#include "common/text.h"

/* Like blank_length(), for what separates the items of a list: a blank or a comma. */
size_t separator_length(const char *text);

bool starts_with_quote(const char *text);
/* The bytes of the quoted string that text starts with; 0 if there is none or it is not closed. */
size_t quoted_length(const char *text);
/* If all of text is one quoted string, replaces it by what it stands for and returns true. */
bool unquote(char *text);

/* Cuts the next item off *list. NULL when there are no more. */
char *take_item(char **list);

/* Whether text has no blank, comma or comment sign, and does not start with a quote. */
bool is_plain_word(const char *text);
void print_quoted(const char *text, FILE *out);
/* With quotes only where it would not read back without. */
void print_word(const char *text, FILE *out);
