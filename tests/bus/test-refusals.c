/* Bad arguments get a named error that tells the value and what is allowed, and change nothing. */
#include <math.h>

#include "tests/bus/chips.h"

static const char *before;

/* The model is waited for, since a stall can spoil what it lights until the daemon repairs it. */
static void expect_unchanged(const char *answer)
{
	uint64_t deadline = patience();

	call("Panel.Sync", "");
	while (strcmp(all_properties(), before) != 0)
		ck_assert_msg(nap(deadline), "the panel changed with %s", answer);
}

#define refused(pattern, attempt)               \
	do {                                    \
		const char *answer = (attempt); \
		assert_match(answer, pattern);  \
		expect_unchanged(answer);       \
	} while (0)

#define invalid(pattern, ...) refused(INVALID_ARGS pattern "*", try_call(__VA_ARGS__))

/* Three chips, one of each family. */
static const struct chip *start_family(int family)
{
	static const char *const names[] = { "bc7277", "sk5279a", "matrix8p" };
	static const char *const settled[] = {
		"*{Lit 06 5b 4f 66 00 00 00 00 00} {Segments 06 5b 4f 66}*",
		"*{Lit 66 4f 5b 06 00 00 00 00} {Segments 06 5b 4f 66}*", "*{Lit 20 00 00}*"
	};
	const struct chip *chip = chips;

	while (strcmp(chip->name, names[family]) != 0)
		chip++;
	start_chip(chip, "");
	if (chip->digits) {
		call("Display.ShowText", "s", "1234");
		expect_shown(chip, "06 5b 4f 66");
	} else {
		call("Leds.SetLeds", "asb", 1, "D5", true);
		call("Panel.Sync", "");
		await("Simulator.Lit", "20 00 00");
	}
	AWAIT(matches(before = all_properties(), settled[family]));
	return chip;
}

static void refuse_blink_rates(const char *method)
{
	static const double rates[] = { 0, -1, 0.099, 20.001, 1e308, 5e-324, INFINITY, NAN };

	for (size_t i = 0; i < ARRAY_SIZE(rates); i++)
		invalid("0.1*20", method, "d", rates[i]);
}

START_TEST(display)
{
	static const uint32_t positions[] = { 4, 16, 256, INT32_MAX + 1U, UINT32_MAX };
	static const int32_t decimals[] = { -2, 16, INT32_MIN, INT32_MAX };
	static const char *const segments[] = { "", "h", "ab", "dpp", "é" };
	const char *too_long = repeat("1", LEDKEY_MAX_TEXT_BYTES + 1);

	start_family(_i);
	for (size_t i = 0; i < ARRAY_SIZE(positions); i++) {
		const char *named = format(INVALID_ARGS "%u*3*", positions[i]);

		refused(named, try_call("Display.SetDigit", "uy", positions[i], 1));
		refused(named, try_call("Display.SetSegment", "usb", positions[i], "a", true));
		refused(named, try_call("Display.BlinkDigit", "ub", positions[i], true));
		refused(named, try_call("Display.BlinkSegment", "usb", positions[i], "a", true));
	}
	for (size_t i = 0; i < ARRAY_SIZE(decimals); i++)
		refused(format(INVALID_ARGS "%d*15*", decimals[i]),
			try_call("Display.ShowNumber", "di", 1.0, decimals[i]));
	for (size_t i = 0; i < ARRAY_SIZE(segments); i++) {
		invalid("dp", "Display.SetSegment", "usb", 0, segments[i], true);
		invalid("dp", "Display.BlinkSegment", "usb", 0, segments[i], true);
	}
	invalid("16*15", "Display.SetDigit", "uy", 0, 16);
	invalid("255*15", "Display.SetDigit", "uy", 0, 255);
	invalid("up*left*right", "Display.Shift", "sb", "up", false);
	invalid("left*right", "Display.Shift", "sb", "", true);
	invalid("0*1*4", "Display.SetDigitLimit", "u", 0);
	invalid("5*1*4", "Display.SetDigitLimit", "u", 5);
	invalid("4294967295", "Display.SetDigitLimit", "u", UINT32_MAX);
	invalid("0", "Display.Dismiss", "u", 0);
	invalid("4294967295", "Display.Dismiss", "u", UINT32_MAX);
	refuse_blink_rates("Display.SetBlinkRate");
	refused(INVALID_ARGS "4*", try_bytes("Display.ShowSegments", ""));
	refused(INVALID_ARGS "5*4*", try_bytes("Display.ShowSegments", "01 02 03 04 05"));
	refused(INVALID_ARGS, try_bytes("Display.ShowSegments", repeat("ff ", 65537)));
	refused(LIMITS_EXCEEDED "1025*1024*", try_call("Display.ShowText", "s", too_long));
	refused(LIMITS_EXCEEDED "1025*1024*", try_call("Display.ShowClock", "s", too_long));
	refused(LIMITS_EXCEEDED "1025*1024*", try_call("Display.Notify", "sui", too_long, 0, 0));
	refused("org.freedesktop.DBus.Error.[IL]*",
		try_call("Display.ShowClock", "s", "%999999999Y"));
	invalid("", "Display.ShowHex", "s", "ff");
	invalid("", "Display.Clear", "u", 1);
	refused(SD_BUS_ERROR_PROPERTY_READ_ONLY ": *",
		try_call(SET, "ssv", LEDKEY_DISPLAY, "Text", "s", "9"));
}
END_TEST

START_TEST(registers)
{
	static const char *const bad[][5] = {
		[BC727X] = { "", "00", "00 00 01", "00 00 1e 00", "00 00 1a 00" },
		[SK5279] = { "", "90", "a4 90", "a4 00", "a4 b9" },
	};

	start_family(_i);
	for (size_t i = 0; i < ARRAY_SIZE(bad[_i]); i++)
		refused(INVALID_ARGS, try_bytes("Registers.SendCommands", bad[_i][i]));
	refused(LIMITS_EXCEEDED "258*256*",
		try_bytes("Registers.SendCommands",
			  repeat(_i == BC727X ? "00 00 " : "90 7f ", 129)));

	call("Display.Notify", "sui", "1234", 0, 0);
	refused(BUSY "notice*", try_bytes("Registers.SendCommands", _i == BC727X ? "1d 00" : "a4"));
}
END_TEST

static const char *try_many_leds(const char *method, unsigned count)
{
	sd_bus_message *message = new_call(harness.bus, method);

	MUST(sd_bus_message_open_container(message, 'a', "s"));
	while (count--)
		MUST(sd_bus_message_append(message, "s", "D0"));
	MUST(sd_bus_message_close_container(message));
	MUST(sd_bus_message_append(message, "b", true));
	return finish_call(message);
}

/* The long ones are cut in the message, which must stay valid UTF-8 wherever the cut falls. */
static const char *const *bad_names(void)
{
	static const char *names[] = {
		"",	"nobody", "D128", "S64",	  "S-1",	 "99,0",
		"0,99", "0,",	  ",",	  "4294967296,0", "D4294967296", "S18446744073709551616",
		"%n%s", NULL,	  NULL,	  NULL,		  NULL,
	};

	for (size_t i = 0; i < 3; i++)
		names[ARRAY_SIZE(names) - 2 - i] =
			format("%s%s", repeat("x", i), repeat("€", 5000));
	return names;
}

START_TEST(leds)
{
	static const char *const methods[] = { "Leds.SetLeds", "Leds.BlinkLeds" };
	const struct chip *chip = start_family(_i);

	for (size_t i = 0; i < ARRAY_SIZE(methods); i++) {
		for (const char *const *name = bad_names(); *name; name++)
			invalid("D0", methods[i], "asb", 2, "D0", *name, true);
		refused(INVALID_ARGS "256*", try_many_leds(methods[i], 0));
		refused(LIMITS_EXCEEDED "256*", try_many_leds(methods[i], LEDKEY_MAX_NAMES + 1));
	}
	invalid("nobody*D0", "Leds.LookUpLed", "s", "nobody");
	refuse_blink_rates("Leds.SetBlinkRate");
	if (chip->family == MATRIX) {
		invalid("", "Leds.SetLedMask", "tb", BIT(23) | 1, true);
		invalid("", "Leds.SetLedMask", "tb", UINT64_MAX, false);
		invalid("8*7", "Leds.SetBar", "u", 8);
		invalid("4294967295*7", "Leds.SetBar", "u", UINT32_MAX);
	} else {
		refused(NOT_SUPPORTED "bar*", try_call("Leds.SetBar", "u", 1));
	}
	assert_match(try_many_leds("Leds.SetLeds", LEDKEY_MAX_NAMES), "");
}
END_TEST

START_TEST(keypad_and_simulator)
{
	static const int32_t turns[] = { 0, 257, -257, INT32_MAX, INT32_MIN };
	const struct chip *chip = start_family(_i);

	for (const char *const *name = bad_names(); *name; name++) {
		invalid("S0", "Keypad.LookUpKey", "s", *name);
		invalid("S0", "Keypad.InjectKey", "sb", *name, true);
		invalid("S0", "Simulator.PressKey", "s", *name);
		invalid("S0", "Simulator.ReleaseKey", "s", *name);
		invalid("unplug", "Simulator.InjectFault", "s", *name);
	}
	for (size_t i = 0; i < ARRAY_SIZE(turns); i++) {
		refused(format(INVALID_ARGS "%d*256*", turns[i]),
			try_call("Keypad.InjectTurn", "i", turns[i]));
		if (chip->family == MATRIX)
			invalid("256", "Simulator.Turn", "i", turns[i]);
	}
	if (chip->family == MATRIX) {
		invalid("CHA*turn", "Keypad.InjectKey", "sb", "CHA", true);
		refused(NOT_SUPPORTED, try_call("Simulator.InjectFault", "s", "lose-clock"));
	} else {
		refused(NOT_SUPPORTED "encoder*", try_call("Simulator.Turn", "i", 1));
	}
	assert_match(call("Keypad.TakeEvent", ""), " ");
	assert_match(call("Keypad.TakeTurns", ""), "0 0");
}
END_TEST

START_TEST(what_a_panel_lacks)
{
	start_config(SIMULATED("a", "bc7277") "event-queue = no\n" SIMULATED("b", "bc7275"));
	assert_match(try_call("Keypad.TakeEvent", ""), NOT_SUPPORTED "event-queue*");
	use("b");
	assert_match(try_call("Simulator.PressKey", "s", "S0"), NOT_SUPPORTED "no keys*");
}
END_TEST

static void assert_printable(const char *text)
{
	ck_assert_msg(!strpbrk(text, "\a\b\r\x1b\x7f") && !strstr(text, "\xc2\x9b") &&
			      !strstr(text, "\nforged"),
		      "a control character got through");
}

START_TEST(control_characters_never_come_out_raw)
{
	static const char nasty[] = "\x1b[2J\a\b\r\x7f\xc2\x9b\nforged";

	start("--simulate", "bc7277", "--verbose");
	call("Display.ShowText", "s", nasty);
	call("Display.ShowClock", "s", nasty);
	call("Display.Notify", "sui", nasty, 1, 0);
	assert_printable(try_call("Keypad.InjectKey", "sb", nasty, true));
	assert_printable(try_call("Leds.LookUpLed", "s", nasty));
	assert_printable(try_call("Display.Shift", "sb", nasty, true));
	assert_printable(try_call("Display.SetSegment", "usb", 0, nasty, true));
	assert_printable(try_call("Simulator.InjectFault", "s", nasty));
	stop();
	assert_printable(daemon_log());

	MUST(file_write(CONFIG_FILE, format("[panel a]\nchip = %s\n", nasty)));
	assert_printable(run(78, "--check", "--config", CONFIG_FILE));
	assert_printable(run(78, "--check", "--config", nasty));
	assert_printable(run(2, nasty));
	assert_printable(
		run(1, "--user", "--simulate", "bc7277", "--trace", format("no/%s", nasty)));
}
END_TEST

Suite *test_suite(void)
{
	TCase *tcase;
	Suite *suite = bus_suite("refusals", &tcase);

	tcase_add_loop_test(tcase, display, BC727X, SK5279 + 1);
	tcase_add_loop_test(tcase, registers, BC727X, SK5279 + 1);
	tcase_add_loop_test(tcase, leds, BC727X, MATRIX + 1);
	tcase_add_loop_test(tcase, keypad_and_simulator, BC727X, MATRIX + 1);
	tcase_add_test(tcase, what_a_panel_lacks);
	tcase_add_test(tcase, control_characters_never_come_out_raw);
	return suite;
}
