#include "client/values.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "common/parse.h"
#include "common/utf8.h"

#define SPACES " \t"
#define DIGITS "0123456789"
#define HEX_DIGITS DIGITS "abcdefABCDEF"
#define MAX_EXACT_DOUBLE (INT64_C(1) << 53)

int value_text(const char *text, struct error *error)
{
	if (strlen(text) > LEDKEY_MAX_TEXT_BYTES)
		return error_set(error, -EINVAL, "a text of %zu bytes is too long: the limit is %d",
				 strlen(text), LEDKEY_MAX_TEXT_BYTES);
	if (!utf8_is_valid(text))
		return error_set(error, -EINVAL,
				 "'%.40s' is not valid UTF-8: convert it with iconv", text);
	return 0;
}

int value_unsigned(const char *text, uint32_t *value, struct error *error)
{
	int64_t number = 0;
	int r = parse_integer(text, 0, UINT32_MAX, &number, error);

	if (r >= 0)
		*value = (uint32_t)number;
	return r;
}

/* Whether the text has only characters from `digits`, apart from trailing spaces. */
static bool consists_of(const char *text, const char *digits)
{
	const char *end = text + strspn(text, digits);

	return end != text && !end[strspn(end, SPACES)];
}

int value_uint64(const char *text, uint64_t *value, struct error *error)
{
	const char *start = text + strspn(text, SPACES);
	bool hex = strncasecmp(start, "0x", 2) == 0 && consists_of(start + 2, HEX_DIGITS);
	int64_t number = 0;
	int r;

	if (hex || consists_of(start, DIGITS)) {
		errno = 0;
		*value = strtoull(start, NULL, hex ? 16 : 10);
		return errno ? error_set(error, -EINVAL, "'%.40s' has more than 64 bits", text) : 0;
	}
	r = parse_integer(text, 0, MAX_EXACT_DOUBLE, &number, error);
	if (r < 0 && consists_of(start, HEX_DIGITS))
		return error_set(error, r, "'%.40s' is not a number: write 0x%.40s", text, start);
	*value = (uint64_t)number;
	return r;
}

int value_byte(const char *text, uint8_t *value, struct error *error)
{
	const char *start = text + strspn(text, SPACES);

	if (strncasecmp(start, "0x", 2) == 0)
		start += 2;
	if (!consists_of(start, HEX_DIGITS) || strspn(start, HEX_DIGITS) > 2)
		return error_set(error, -EINVAL, "'%.40s' is not a hexadecimal byte, 00 to ff",
				 text);
	*value = (uint8_t)strtoul(start, NULL, 16);
	return 0;
}

int value_choice(const char *text, const char *const *choices, struct error *error)
{
	char list[128] = "";

	for (int i = 0; choices[i]; i++) {
		const char *separator = i == 0 ? "" : choices[i + 1] ? ", " : " or ";
		size_t used = strlen(list);

		if (strcasecmp(text, choices[i]) == 0)
			return i;
		snprintf(list + used, sizeof(list) - used, "%s%s", separator, choices[i]);
	}
	return error_set(error, -EINVAL, "'%.40s' is not %s", text, list);
}

static int blame_option(struct ledctl *ctl, enum option_id id, const struct error *cause)
{
	return error_set(&ctl->error, -EINVAL, "--%s: %s", option_specs[id].name, cause->text);
}

int option_integer(struct ledctl *ctl, enum option_id id, int64_t min, int64_t max, int64_t *value)
{
	const char *text = ctl->args.options[id];
	struct error cause;

	if (text && parse_integer(text, min, max, value, &cause) < 0)
		return blame_option(ctl, id, &cause);
	return 0;
}

int option_duration(struct ledctl *ctl, enum option_id id, uint64_t *ns)
{
	const char *text = ctl->args.options[id];
	struct error cause;

	if (text && parse_duration(text, SEC, ns, &cause) < 0)
		return blame_option(ctl, id, &cause);
	return 0;
}
