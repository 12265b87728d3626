#include "wire/pin.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#define DIGITS "0123456789"
#define MAX_OFFSET 65535
#define FORMS "write a line name, LABEL:OFFSET or gpiochipN:OFFSET, as gpioinfo shows them"

static bool is_number(const char *text)
{
	return *text && !text[strspn(text, DIGITS)];
}

static bool is_chip_name(const char *text)
{
	return strncmp(text, "gpiochip", 8) == 0 && is_number(text + 8);
}

int pin_parse(const char *text, struct pin *pin, struct error *error)
{
	const char *colon = strrchr(text, ':');
	char chip[PIN_MAX_TEXT - sizeof("/dev/")];
	unsigned long offset;

	if (strlen(text) >= sizeof(chip))
		return error_set(error, -EINVAL, "pin '%.40s...' is longer than %zu bytes", text,
				 sizeof(chip) - 1);
	/* A bare number could be a header pin, a line offset or the kernel's old global number. */
	if (!*text || is_number(text) || colon == text ||
	    (!colon && (text[0] == '/' || is_chip_name(text))))
		return error_set(error, -EINVAL, "'%s' does not name a pin: " FORMS, text);

	offset = colon && is_number(colon + 1) ? strtoul(colon + 1, NULL, 10) : 0;
	if (colon && (!is_number(colon + 1) || offset > MAX_OFFSET))
		return error_set(error, -EINVAL, "'%s' does not end in a line offset: " FORMS,
				 text);

	strcpy(pin->text, text);
	pin->offset = (unsigned)offset;
	strcpy(chip, text);
	if (colon)
		chip[colon - text] = '\0';
	if (!colon)
		pin->kind = PIN_BY_NAME;
	else
		pin->kind = chip[0] == '/' || is_chip_name(chip) ? PIN_BY_PATH : PIN_BY_LABEL;
	snprintf(pin->where, sizeof(pin->where), "%s%s", is_chip_name(chip) ? "/dev/" : "", chip);
	return 0;
}

bool pin_equal(const struct pin *a, const struct pin *b)
{
	return a->kind != PIN_UNNAMED && a->kind == b->kind && a->offset == b->offset &&
	       strcmp(a->where, b->where) == 0;
}
