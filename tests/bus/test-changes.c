/* PropertiesChanged: every change is told, but no more than 50 times a second. */
#include "tests/bus/fixture.h"

#define SIGNALS_PER_SECOND 50
/* One change can touch each of a panel's interfaces, and those signals leave together. */
#define BURST 6

static void await_change(const char *interface, const char *entry)
{
	const char *pattern =
		format("front PropertiesChanged org.ledkey1.%s *{%s}*", interface, entry);

	AWAIT(count_signals(pattern) > 0);
}

START_TEST(every_changing_property_is_announced)
{
	start_config(SIMULATED("front", "bc7278") "[leds front]\nalarm = 3.dp\n");
	listen_to_signals();
	call("Display.ShowText", "s", "1");
	call("Leds.SetLeds", "asb", 1, "alarm", true);
	await_change("Display", "Text 1");
	await_change("Display", "Segments 06 00 00 *");
	await_change("Leds", "Lit D1 D2 alarm");
	await_change("Registers", "Shadow f9 ff ff 7f *");
	await_change("Simulator", "Lit 06 00 00 80");
	await_change("Simulator", "Segments 06 00 00 80");
	await_change("Simulator", "Indicators alarm");

	call("Display.BlinkSegment", "usb", 0, "b", true);
	call("Display.SetBlinkRate", "d", 4.0);
	call("Display.SetDigitLimit", "u", 3);
	call("Simulator.PressKey", "s", "S4");
	await_change("Display", "Blinking 02 00 00 00");
	await_change("Display", "BlinkRate 4");
	await_change("Display", "DigitLimit 3");
	await_change("Leds", "Blinking D1");
	await_change("Leds", "BlinkRate 4");
	await_change("Keypad", "Pressed S4");
	await_change("Keypad", "KeyMap 16");
	await_change("Simulator", "Lit 04 00 00 80");

	call("Panel.SetLampTest", "b", true);
	call("Simulator.InjectFault", "s", "unplug");
	await_change("Panel", "LampTest true");
	await_change("Panel", "Online false");
	await_change("Panel", "Fault ?*");
	ck_assert_uint_eq(count_signals("*{Statistics *"), 0);
}
END_TEST

START_TEST(a_flood_is_coalesced_and_its_end_is_told)
{
	uint64_t start_ns;
	unsigned calls = 0, signals;

	start_config(SIMULATED("front", "bc7277"));
	start_ns = monotonic_ns();
	listen_to_signals();
	while (calls < 1000 || monotonic_ns() - start_ns < SEC)
		call("Display.ShowNumber", "di", (double)calls++, 0);
	call("Display.ShowText", "s", "-1-");
	await_change("Display", "Text -1-");
	await_change("Simulator", "Lit 40 06 40 00 00 00 00 00 00");
	assert_match(last_signal("* " LEDKEY_DISPLAY " *"), "*{Text -1-}*");

	signals = count_signals("front PropertiesChanged *");
	ck_assert_uint_le(signals, (monotonic_ns() - start_ns) * SIGNALS_PER_SECOND / SEC + BURST);
}
END_TEST

START_TEST(what_did_not_change_is_not_announced)
{
	start_config(SIMULATED("front", "bc7277") "start-text = 12\n");
	call("Panel.Sync", "");
	listen_to_signals();
	call("Display.ShowText", "s", "12");
	call("Keypad.InjectKey", "sb", "S0", true);
	await_change("Keypad", "Pressed S0");
	ck_assert_uint_eq(count_signals("* " LEDKEY_DISPLAY " *"), 0);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tcase;
	Suite *suite = bus_suite("changes", &tcase);

	tcase_add_test(tcase, every_changing_property_is_announced);
	tcase_add_test(tcase, a_flood_is_coalesced_and_its_end_is_told);
	tcase_add_test(tcase, what_did_not_change_is_not_announced);
	return suite;
}
