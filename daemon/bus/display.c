/* org.ledkey1.Display */
#include <errno.h>
#include <strings.h>

#include "bus/handlers.h"
#include "bus/owners.h"
#include "panel/format.h"
#include "panel/names.h"

static int read_text(sd_bus_message *call, const char **text, sd_bus_error *error)
{
	int r = sd_bus_message_read(call, "s", text);

	if (r >= 0 && strnlen(*text, TEXT_SIZE) == TEXT_SIZE)
		return refusef(error, -E2BIG, "a text of %zu bytes is too long: the limit is %d",
			       strlen(*text), LEDKEY_MAX_TEXT_BYTES);
	return r;
}

/* Returns the position. */
static int read_position(sd_bus_message *call, const struct panel *panel, sd_bus_error *error)
{
	const struct settings *settings = panel->settings;
	uint32_t position;
	int r = sd_bus_message_read(call, "u", &position);

	if (r < 0)
		return r;
	if (position >= settings->digits)
		return refusef(error, -EINVAL, "position %u is out of range: panel %s has 0 to %u",
			       position, settings->name, settings->digits - 1);
	return (int)position;
}

static int method_show_text(sd_bus_message *call, void *userdata, sd_bus_error *error)
{
	struct panel *panel = panel_of(userdata);
	const char *text;
	int r = read_text(call, &text, error);

	if (r < 0)
		return r;
	display_show_text(&panel->display, text, timer_now());
	return commit_and_reply(call, panel);
}

static int method_show_number(sd_bus_message *call, void *userdata, sd_bus_error *error)
{
	struct panel *panel = panel_of(userdata);
	char number[NUMBER_SIZE];
	int32_t decimals;
	double value;
	int r = sd_bus_message_read(call, "di", &value, &decimals);

	if (r < 0)
		return r;
	if (decimals < -1 || decimals > LEDKEY_MAX_DECIMALS)
		return refusef(error, -EINVAL,
			       "%d decimals is out of range: use 0 to %d, or -1 for as many as fit",
			       decimals, LEDKEY_MAX_DECIMALS);
	format_number(number, value, decimals, panel->settings->digits);
	display_show_number(&panel->display, number);
	return commit_and_reply(call, panel);
}

static int method_show_hex(sd_bus_message *call, void *userdata, sd_bus_error *error)
{
	struct panel *panel = panel_of(userdata);
	char number[NUMBER_SIZE];
	uint64_t value;
	int r = sd_bus_message_read(call, "t", &value);

	if (r < 0)
		return r;
	format_hex(number, value, panel->settings->digits);
	display_show_number(&panel->display, number);
	return commit_and_reply(call, panel);
}

static int method_show_clock(sd_bus_message *call, void *userdata, sd_bus_error *error)
{
	struct panel *panel = panel_of(userdata);
	char trial[TEXT_SIZE];
	const char *format;
	int r = read_text(call, &format, error);

	if (r < 0)
		return r;
	if (!format_time(trial, format, time(NULL)))
		return refusef(error, -E2BIG,
			       "the format '%.40s' gives more than the limit of %d bytes", format,
			       LEDKEY_MAX_TEXT_BYTES);
	display_show_clock(&panel->display, format, timer_now());
	return commit_and_reply(call, panel);
}

/* Takes an array of 'y', which are segment bytes, or of 'q', which have all fourteen segments. */
static int show_segments(sd_bus_message *call, struct panel *panel, char type, sd_bus_error *error)
{
	uint16_t segments[LEDKEY_MAX_DIGITS];
	const void *array;
	size_t count;
	int r = sd_bus_message_read_array(call, type, &array, &count);

	if (r < 0)
		return r;
	count /= type == 'q' ? sizeof(uint16_t) : 1;
	if (count == 0 || count > panel->settings->digits)
		return refusef(error, -EINVAL,
			       "%zu segment %s is out of range: panel %s takes 1 to %u", count,
			       type == 'q' ? "words" : "bytes", panel->settings->name,
			       panel->settings->digits);
	for (size_t i = 0; i < count; i++) {
		segments[i] = type == 'q' ? ((const uint16_t *)array)[i]
					  : segments_widen(((const uint8_t *)array)[i]);
		if (segments[i] >= BIT(SEGMENT14_COUNT))
			return refusef(error, -EINVAL,
				       "the segments 0x%04x are out of range: bit 14, the dot, is "
				       "the last",
				       segments[i]);
		if (!panel->display.layout.fourteen &&
		    segments[i] != segments_widen(segments_narrow(segments[i])))
			return refusef(error, -EOPNOTSUPP,
				       "panel %s has seven segments, and cannot show 0x%04x",
				       panel->settings->name, segments[i]);
	}
	display_show_segments(&panel->display, segments, count);
	return commit_and_reply(call, panel);
}

static int method_show_segments(sd_bus_message *call, void *userdata, sd_bus_error *error)
{
	return show_segments(call, panel_of(userdata), 'y', error);
}

static int method_show_segments14(sd_bus_message *call, void *userdata, sd_bus_error *error)
{
	return show_segments(call, panel_of(userdata), 'q', error);
}

static int method_set_digit(sd_bus_message *call, void *userdata, sd_bus_error *error)
{
	struct panel *panel = panel_of(userdata);
	int position = read_position(call, panel, error);
	uint8_t value = 0;
	int r = position < 0 ? position : sd_bus_message_read(call, "y", &value);

	if (r < 0)
		return r;
	if (value > 15)
		return refusef(error, -EINVAL, "digit value %u is out of range: use 0 to 15",
			       value);
	display_set_digit(&panel->display, (unsigned)position, value);
	return commit_and_reply(call, panel);
}

static int change_segment(sd_bus_message *call, struct panel *panel, sd_bus_error *error,
			  void (*change)(struct display *display, unsigned code, bool on))
{
	int position = read_position(call, panel, error), on = false;
	const char *segment = NULL;
	bool both;
	int first;
	struct error cause;
	int r = position < 0 ? position : sd_bus_message_read(call, "sb", &segment, &on);

	if (r < 0)
		return r;
	/* On fourteen segments, g is both middle bars. */
	both = panel->display.layout.fourteen && strcasecmp(segment, "g") == 0;
	first = led_find_segment(panel->settings, (unsigned)position, both ? "g1" : segment,
				 &cause);
	r = both && first >= 0 ? led_find_segment(panel->settings, (unsigned)position, "g2", &cause)
			       : first;
	if (r < 0)
		return refuse(error, r, &cause);
	change(&panel->display, (unsigned)first, on);
	change(&panel->display, (unsigned)r, on);
	return commit_and_reply(call, panel);
}

static int method_set_segment(sd_bus_message *call, void *userdata, sd_bus_error *error)
{
	return change_segment(call, panel_of(userdata), error, display_set_led);
}

static int method_blink_segment(sd_bus_message *call, void *userdata, sd_bus_error *error)
{
	return change_segment(call, panel_of(userdata), error, display_blink_led);
}

static int method_blink_digit(sd_bus_message *call, void *userdata, sd_bus_error *error)
{
	struct panel *panel = panel_of(userdata);
	int position = read_position(call, panel, error), on = false;
	int r = position < 0 ? position : sd_bus_message_read(call, "b", &on);

	if (r < 0)
		return r;
	display_blink_digit(&panel->display, (unsigned)position, on);
	return commit_and_reply(call, panel);
}

static int method_shift(sd_bus_message *call, void *userdata, sd_bus_error *error)
{
	struct panel *panel = panel_of(userdata);
	const char *direction;
	int rotate, r = sd_bus_message_read(call, "sb", &direction, &rotate);
	bool left;

	if (r < 0)
		return r;
	left = strcasecmp(direction, "left") == 0;
	if (!left && strcasecmp(direction, "right") != 0)
		return refusef(error, -EINVAL, "no direction '%.40s': use left or right",
			       direction);
	display_shift(&panel->display, left, rotate);
	return commit_and_reply(call, panel);
}

static int method_set_digit_limit(sd_bus_message *call, void *userdata, sd_bus_error *error)
{
	struct panel *panel = panel_of(userdata);
	uint32_t digits;
	int r = sd_bus_message_read(call, "u", &digits);

	if (r < 0)
		return r;
	if (digits == 0 || digits > panel->settings->digits)
		return refusef(error, -EINVAL,
			       "a limit of %u is out of range: panel %s takes 1 to %u", digits,
			       panel->settings->name, panel->settings->digits);
	display_set_limit(&panel->display, digits);
	return commit_and_reply(call, panel);
}

static int method_clear(sd_bus_message *call, void *userdata, sd_bus_error *error)
{
	struct panel *panel = panel_of(userdata);

	display_show_segments(&panel->display, NULL, 0);
	return commit_and_reply(call, panel);
}

static bool dismiss(struct object *object, uint32_t id)
{
	bool known = notices_dismiss(&object->panel->display.notices, id);

	owners_forget(object, false);
	panel_update(object->panel);
	return known;
}

static int method_notify(sd_bus_message *call, void *userdata, sd_bus_error *error)
{
	struct panel *panel = panel_of(userdata);
	struct notices *notices = &panel->display.notices;
	uint64_t now_ns = timer_now();
	uint32_t timeout_ms = 0, id;
	int32_t priority = 0;
	const char *text;
	int r = read_text(call, &text, error);

	if (r >= 0)
		r = sd_bus_message_read(call, "ui", &timeout_ms, &priority);
	if (r < 0)
		return r;

	/* A covered notice has no timer, so its place is freed only now. */
	notices_top(notices, now_ns);
	r = notices_add(notices, text, priority, timeout_ms ? now_ns + timeout_ms * MSEC : NEVER,
			&id);
	if (r == -ENOSPC)
		return refusef(error, -E2BIG,
			       "panel %s already holds %d notices, which is the limit",
			       panel->settings->name, LEDKEY_MAX_NOTICES);
	if (r < 0)
		return r;

	r = timeout_ms ? 0 : owners_add(userdata, call, id);
	if (r < 0) {
		dismiss(userdata, id);
		return r;
	}
	panel_update(panel);
	return sd_bus_reply_method_return(call, "u", id);
}

static int method_dismiss(sd_bus_message *call, void *userdata, sd_bus_error *error)
{
	uint32_t id;
	int r = sd_bus_message_read(call, "u", &id);

	if (r < 0)
		return r;
	if (!dismiss(userdata, id))
		return refusef(error, -EINVAL, "there never was a notice %u: use an id from Notify",
			       id);
	return sd_bus_reply_method_return(call, NULL);
}

static int get_digits(GETTER_PARAMETERS)
{
	return sd_bus_message_append(reply, "u", panel_of(userdata)->settings->digits);
}

static int get_text(GETTER_PARAMETERS)
{
	return sd_bus_message_append(reply, "s", display_text(&panel_of(userdata)->display));
}

static int get_segments(GETTER_PARAMETERS)
{
	const struct display *display = &panel_of(userdata)->display;

	return append_positions(reply, &display->layout, display->lit);
}

static int get_blinking(GETTER_PARAMETERS)
{
	const struct display *display = &panel_of(userdata)->display;

	return append_positions(reply, &display->layout, display->blinking);
}

static int get_segments14(GETTER_PARAMETERS)
{
	const struct display *display = &panel_of(userdata)->display;

	return append_positions14(reply, &display->layout, display->lit);
}

static int get_blinking14(GETTER_PARAMETERS)
{
	const struct display *display = &panel_of(userdata)->display;

	return append_positions14(reply, &display->layout, display->blinking);
}

static int get_segment_count(GETTER_PARAMETERS)
{
	return sd_bus_message_append(reply, "u", panel_of(userdata)->settings->digit_map.segments);
}

static int get_digit_outputs(GETTER_PARAMETERS)
{
	const struct settings *settings = panel_of(userdata)->settings;
	const struct digit_map *map = &settings->digit_map;
	int r = sd_bus_message_open_container(reply, 'a', "ai");

	for (unsigned address = 0; r >= 0 && address < map->count; address++) {
		int32_t codes[SEGMENT14_COUNT];

		for (unsigned i = 0; i <= map->segments; i++) {
			codes[i] = map->outputs[address][i];
			if (codes[i] != NO_LED &&
			    !bits_get(settings->chip.outputs, (unsigned)codes[i]))
				codes[i] = NO_LED;
		}
		r = sd_bus_message_append_array(reply, 'i', codes,
						(map->segments + 1) * sizeof(*codes));
	}
	return r < 0 ? r : sd_bus_message_close_container(reply);
}

static int get_fitted14(GETTER_PARAMETERS)
{
	const struct layout *layout = &panel_of(userdata)->display.layout;
	uint8_t fitted[FRAME_BYTES];

	memcpy(fitted, layout->all, sizeof(fitted));
	if (layout->colon != NO_LED)
		bits_put(fitted, (unsigned)layout->colon, false);
	return append_positions14(reply, layout, fitted);
}

static int get_colon_after(GETTER_PARAMETERS)
{
	return sd_bus_message_append(reply, "i", panel_of(userdata)->display.layout.colon_after);
}

static int get_digit_limit(GETTER_PARAMETERS)
{
	return sd_bus_message_append(reply, "u", panel_of(userdata)->display.limit);
}

static const sd_bus_vtable vtable[] = {
	SD_BUS_VTABLE_START(0),
	SD_BUS_METHOD_WITH_ARGS("ShowText", SD_BUS_ARGS("s", text), SD_BUS_NO_RESULT,
				method_show_text, ANY_CALLER),
	SD_BUS_METHOD_WITH_ARGS("ShowNumber", SD_BUS_ARGS("d", value, "i", decimals),
				SD_BUS_NO_RESULT, method_show_number, ANY_CALLER),
	SD_BUS_METHOD_WITH_ARGS("ShowHex", SD_BUS_ARGS("t", value), SD_BUS_NO_RESULT,
				method_show_hex, ANY_CALLER),
	SD_BUS_METHOD_WITH_ARGS("ShowClock", SD_BUS_ARGS("s", format), SD_BUS_NO_RESULT,
				method_show_clock, ANY_CALLER),
	SD_BUS_METHOD_WITH_ARGS("ShowSegments", SD_BUS_ARGS("ay", segments), SD_BUS_NO_RESULT,
				method_show_segments, ANY_CALLER),
	SD_BUS_METHOD_WITH_ARGS("ShowSegments14", SD_BUS_ARGS("aq", segments), SD_BUS_NO_RESULT,
				method_show_segments14, ANY_CALLER),
	SD_BUS_METHOD_WITH_ARGS("SetDigit", SD_BUS_ARGS("u", position, "y", value),
				SD_BUS_NO_RESULT, method_set_digit, ANY_CALLER),
	SD_BUS_METHOD_WITH_ARGS("SetSegment", SD_BUS_ARGS("u", position, "s", segment, "b", lit),
				SD_BUS_NO_RESULT, method_set_segment, ANY_CALLER),
	SD_BUS_METHOD_WITH_ARGS("BlinkDigit", SD_BUS_ARGS("u", position, "b", on), SD_BUS_NO_RESULT,
				method_blink_digit, ANY_CALLER),
	SD_BUS_METHOD_WITH_ARGS("BlinkSegment", SD_BUS_ARGS("u", position, "s", segment, "b", on),
				SD_BUS_NO_RESULT, method_blink_segment, ANY_CALLER),
	SD_BUS_METHOD_WITH_ARGS("SetBlinkRate", SD_BUS_ARGS("d", hertz), SD_BUS_NO_RESULT,
				method_set_blink_rate, ANY_CALLER),
	SD_BUS_METHOD_WITH_ARGS("Shift", SD_BUS_ARGS("s", direction, "b", rotate), SD_BUS_NO_RESULT,
				method_shift, ANY_CALLER),
	SD_BUS_METHOD_WITH_ARGS("SetDigitLimit", SD_BUS_ARGS("u", digits), SD_BUS_NO_RESULT,
				method_set_digit_limit, ANY_CALLER),
	SD_BUS_METHOD("Clear", "", "", method_clear, ANY_CALLER),
	SD_BUS_METHOD_WITH_ARGS("Notify", SD_BUS_ARGS("s", text, "u", timeout_ms, "i", priority),
				SD_BUS_RESULT("u", id), method_notify, ANY_CALLER),
	SD_BUS_METHOD_WITH_ARGS("Dismiss", SD_BUS_ARGS("u", id), SD_BUS_NO_RESULT, method_dismiss,
				ANY_CALLER),
	CONSTANT("Digits", "u", get_digits),
	CONSTANT("SegmentCount", "u", get_segment_count),
	CONSTANT("Fitted14", "aq", get_fitted14),
	CONSTANT("ColonAfter", "i", get_colon_after),
	CONSTANT("DigitOutputs", "aai", get_digit_outputs),
	CHANGING("Text", "s", get_text),
	CHANGING("Segments", "ay", get_segments),
	CHANGING("Blinking", "ay", get_blinking),
	CHANGING("Segments14", "aq", get_segments14),
	CHANGING("Blinking14", "aq", get_blinking14),
	CHANGING("BlinkRate", "d", get_blink_rate),
	CHANGING("DigitLimit", "u", get_digit_limit),
	SD_BUS_VTABLE_END,
};

static bool has_digits(const struct settings *settings)
{
	return settings->digits > 0;
}

const struct interface display_interface = { LEDKEY_DISPLAY, vtable, has_digits };
