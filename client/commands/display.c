/* The commands that make one change to the digits. */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "client/call.h"
#include "client/commands/table.h"
#include "client/state.h"
#include "client/values.h"
#include "common/parse.h"

#define HEX_DIGITS "0123456789ABCDEFabcdef"
#define WORD_DIGITS 4

static const char *skip_hex_prefix(const char *text)
{
	return text + (strncasecmp(text, "0x", 2) == 0 ? 2 : 0);
}

static int show_segment_words(struct ledctl *ctl)
{
	uint16_t words[LEDKEY_MAX_DIGITS];

	if (ctl->args.count > LEDKEY_MAX_DIGITS)
		return error_set(&ctl->error, -EINVAL, "%d words are too many: the limit is %d",
				 ctl->args.count, LEDKEY_MAX_DIGITS);
	for (int i = 0; i < ctl->args.count; i++) {
		const char *digits = skip_hex_prefix(ctl->args.words[i]);
		size_t length = strspn(digits, HEX_DIGITS);

		if (length == 0 || length > WORD_DIGITS || digits[length])
			return error_set(&ctl->error, -EINVAL,
					 "'%.40s' is not a hexadecimal word, from 0000 to 7fff",
					 ctl->args.words[i]);
		words[i] = (uint16_t)strtoul(digits, NULL, 16);
	}
	return call_change_words(ctl, LEDKEY_DISPLAY, "ShowSegments14", words,
				 (size_t)ctl->args.count);
}

/* Bytes mean the same on every panel, so it takes four digits to make all the numbers words. */
int cmd_segments(struct ledctl *ctl)
{
	for (int i = 0; i < ctl->args.count; i++)
		if (strspn(skip_hex_prefix(ctl->args.words[i]), HEX_DIGITS) >= WORD_DIGITS)
			return show_segment_words(ctl);
	return call_change_bytes(ctl, LEDKEY_DISPLAY, "ShowSegments");
}

int cmd_digit(struct ledctl *ctl)
{
	const char *digit = ctl->args.words[1];
	uint32_t position = 0;
	int64_t value = 0;
	int r = value_unsigned(ctl->args.words[0], &position, &ctl->error);

	if (r < 0)
		return r;
	if (isxdigit((unsigned char)digit[0]) && !digit[1])
		value = strtol(digit, NULL, 16);
	else if (parse_integer(digit, 0, 15, &value, &ctl->error) < 0)
		return error_set(&ctl->error, -EINVAL, "'%.40s' is not a digit from 0 to F", digit);
	return call_change(ctl, LEDKEY_DISPLAY, "SetDigit", "uy", position, (int)value);
}

static int change_segment(struct ledctl *ctl, const char *member, const char *position_text,
			  const char *segment, bool on)
{
	uint32_t position = 0;
	int r = value_unsigned(position_text, &position, &ctl->error);

	if (r >= 0)
		r = value_text(segment, &ctl->error);
	return r < 0 ? r : call_change(ctl, LEDKEY_DISPLAY, member, "usb", position, segment, on);
}

int cmd_segment(struct ledctl *ctl)
{
	char **words = ctl->args.words;
	bool on = false;
	int r = parse_boolean(words[2], &on, &ctl->error);

	return r < 0 ? r : change_segment(ctl, "SetSegment", words[0], words[1], on);
}

static int blink_all(struct ledctl *ctl, bool on)
{
	CLEANUP(state_finish) struct state state = { 0 };
	int r = state_read(ctl, &state, LEDKEY_DISPLAY);

	for (uint32_t position = 0; r >= 0 && position < state.display.digits; position++)
		r = call_method(ctl, NULL, LEDKEY_DISPLAY, "BlinkDigit", "ub", position, on);
	return r < 0 ? r : call_sync(ctl);
}

int cmd_blink(struct ledctl *ctl)
{
	char *target = ctl->args.words[0], *dot = strchr(target, '.');
	uint32_t position = 0;
	bool on = false;
	int r = parse_boolean(ctl->args.words[1], &on, &ctl->error);

	if (r < 0)
		return r;
	if (strcasecmp(target, "all") == 0)
		return blink_all(ctl, on);
	if (dot) {
		*dot = '\0';
		return change_segment(ctl, "BlinkSegment", target, dot + 1, on);
	}
	r = value_unsigned(target, &position, &ctl->error);
	return r < 0 ? r : call_change(ctl, LEDKEY_DISPLAY, "BlinkDigit", "ub", position, on);
}

int cmd_shift(struct ledctl *ctl)
{
	static const char *const directions[] = { "left", "right", NULL };
	bool rotate = ctl->args.options[OPTION_ROTATE];
	int r = value_choice(ctl->args.words[0], directions, &ctl->error);

	return r < 0 ? r : call_change(ctl, LEDKEY_DISPLAY, "Shift", "sb", directions[r], rotate);
}

int cmd_limit(struct ledctl *ctl)
{
	uint32_t digits = 0;
	int r = value_unsigned(ctl->args.words[0], &digits, &ctl->error);

	return r < 0 ? r : call_change(ctl, LEDKEY_DISPLAY, "SetDigitLimit", "u", digits);
}

int cmd_clear(struct ledctl *ctl)
{
	const char *page = ctl->args.options[OPTION_PAGE];
	int r;

	if (!page)
		return call_change(ctl, LEDKEY_DISPLAY, "Clear", "");
	r = value_text(page, &ctl->error);
	return r < 0 ? r : call_change(ctl, LEDKEY_DISPLAY, "ClearPage", "s", page);
}
