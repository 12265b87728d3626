/* Leds: by name and by mask, blinking, indicators and the bar. */
#include "tests/bus/chips.h"

/* On every chip, bit n of Simulator.Lit is the LED with code n. */
static void await_leds(const struct chip *chip, const char *first_two_bytes)
{
	await("Simulator.Lit", lit_bytes(chip, first_two_bytes));
}

START_TEST(leds_light_and_blink)
{
	const struct chip *chip = &chips[_i];

	simulate_chip(chip);
	expect("Leds.Names", "D0 D1 D2 *");
	call("Leds.SetLeds", "asb", 3, "D0", "d9", "0,2", true);
	await_leds(chip, "05 02");
	expect("Leds.Lit", "D0 D2 D9");
	call("Leds.SetLedMask", "tb", BIT(1) | BIT(8), true);
	call("Leds.SetLedMask", "tb", BIT(0), false);
	call("Leds.SetLeds", "asb", 1, "D2", false);
	await_leds(chip, "02 03");
	assert_match(call("Leds.LookUpLed", "s", "d9"), chip->wide_grids ? "9 D9 0 9 true"
							: chip->digits	 ? "9 D9 1 1 true"
									 : "9 D9 2 1 true");
	assert_match(call("Leds.LookUpLed", "s", "0,3"), "3 D3 0 3 false");

	call("Leds.SetBlinkRate", "d", 8.0);
	expect("Leds.BlinkRate", "8");
	call("Leds.BlinkLeds", "asb", 2, "D9", "D3", true);
	expect("Leds.Blinking", "D3 D9");
	await_leds(chip, "02 01");
	expect("Leds.Lit", "D1 D8 D9");
	await_leds(chip, "02 03");
	call("Leds.BlinkLeds", "asb", 1, "D9", false);
	expect("Leds.Blinking", "D3");

	call("Panel.Reset", "");
	await_leds(chip, "00 00");
	expect("Leds.Blinking", "");
	expect("Simulator.Violations", "");
}
END_TEST

START_TEST(text_and_notices_leave_indicators_alone)
{
	const struct chip *chip = &chips[_i];

	start_chip(chip, "bar = low high\n[leds front]\ncolon = 1.dp\nlow = 3.a\nhigh = 3.b\n");
	expect("Leds.Bar", "low high");
	expect("Leds.BarLength", "2");
	expect("Leds.Indicators", is_right_to_left(chip) ? "low high colon" : "colon low high");
	call("Display.ShowText", "s", "12:38");
	await_lit(chip, "06 db 4f 7c");
	await("Simulator.Indicators", "colon");
	call("Leds.SetBar", "u", 1);
	call("Display.ShowText", "s", "1");
	await_lit(chip, "06 00 00 01");
	call("Display.Notify", "sui", "7", 0, 0);
	call("Leds.SetLeds", "asb", 1, "HIGH", true);
	await_lit(chip, "07 00 00 03");
	await("Simulator.Indicators", "low high");
}
END_TEST

START_TEST(the_matrix_bar_grows_as_the_component_does)
{
	static const char *const levels[] = { "00", "40", "60", "70", "74", "76", "77", "7f" };

	start("--simulate", "matrix8p");
	expect("Leds.BarLength", "7");
	expect("Leds.Bar", "D22 D21 D20 D18 D17 D16 D19");
	expect("Leds.Indicators", get("Leds.Names"));
	for (unsigned level = ARRAY_SIZE(levels); level-- > 0;) {
		call("Leds.SetBar", "u", level);
		await("Simulator.Lit", format("00 00 %s", levels[level]));
	}
	call("Leds.SetLeds", "asb", 2, "D12R", "D13", true);
	await("Simulator.Indicators", "D12R D13");
	call("Panel.SetLampTest", "b", true);
	await("Simulator.Lit", "ff ff 7f");
	expect("Simulator.Violations", "");
}
END_TEST

Suite *test_suite(void)
{
	TCase *tcase;
	Suite *suite = bus_suite("leds", &tcase);

	add_chip_test(tcase, leds_light_and_blink, ANY_CHIP);
	add_chip_test(tcase, text_and_notices_leave_indicators_alone, WITH_DIGITS);
	tcase_add_test(tcase, the_matrix_bar_grows_as_the_component_does);
	return suite;
}
