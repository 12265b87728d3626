/* Boards on the real daemon, the options that list them, and LEDs that are kept by name. */
#include <sys/stat.h>

#include "tests/bus/fixture.h"

#define PANEL "[panel front]\nboard = mine\nsimulate = yes\n"
#define BOARD "[board]\ndescription = My own\nchip = bc7278\n"
#define FRONT SIMULATED("front", "bc7278")
#define NAMES "[leds front]\nalarm = 0.dp\npower = 3.dp\n"

static void put_board(const char *text)
{
	mkdir("boards", 0700);
	MUST(file_write("boards/mine.conf", text));
}

START_TEST(a_transposed_board_shows_text_and_has_its_own_names)
{
	put_board(BOARD "bar = low high\n[digits]\n0 = D0 D4 D8 D12 D16 D20 D24\n"
			"1 = D1 D5 D9 D13 D17 D21 D25\n[leds]\nlow = D31\nhigh = D30\n"
			"[keys]\nS9 = up\nS2 = down\n");
	start_config(PANEL);
	expect("Panel.Board", "mine");
	expect("Panel.Chip", "bc7278");
	expect("Display.SegmentCount", "7");
	call("Display.ShowText", "s", "17");
	call("Leds.SetBar", "u", 1);
	await("Simulator.Lit", "32 03 00 80");
	expect("Leds.Lit", "* low");
	expect("Simulator.Segments", "06 07");
	assert_match(try_call("Display.ShowSegments14", "aq", 1, 0x100), NOT_SUPPORTED);

	listen_to_signals();
	call("Simulator.PressKey", "s", "2,1");
	await_signal("front KeyChanged up true *");
	assert_match(try_call("Keypad.InjectKey", "sb", "S9", true), INVALID_ARGS);
}
END_TEST

START_TEST(fourteen_segments_take_words_and_bytes)
{
	put_board(BOARD "[digits]\n0 = D0 D1 D2 D3 D4 D5 D6 D7 D8 D9 D10 D11 D12 D13 D14\n"
			"1 = D16 D17 D18 D19 D20 D21 D22 D23 D24 D25 D26 D27 D28 D29 D30\n");
	start_config(PANEL);
	expect("Display.SegmentCount", "14");
	call("Display.ShowSegments14", "aq", 2, 0x1209, 0x4080);
	await("Simulator.Lit", "09 12 80 40");
	expect("Display.Segments14", "1209 4080");
	expect("Simulator.Segments14", "1209 4080");
	expect("Display.Segments", "09 c0");
	assert_match(try_call("Display.ShowSegments14", "aq", 1, 0x8000), INVALID_ARGS);
	call_bytes("Display.ShowSegments", "40 81");
	await("Simulator.Lit", "c0 00 01 40");
}
END_TEST

START_TEST(a_reload_reads_the_board_again_and_refuses_a_wrong_one)
{
	put_board(BOARD);
	start_config(PANEL);
	call("Display.ShowText", "s", "12");
	put_board(BOARD "digit-order = reversed\n");
	reload(PANEL);
	await("Simulator.Lit", "00 00 5b 06");
	put_board(BOARD "digits = 5\n");
	reload(PANEL);
	assert_match(daemon_log(), "*boards/mine.conf:4: digits: *refused*");
	expect("Simulator.Lit", "00 00 5b 06");
}
END_TEST

/* One LED is lit, and then the configuration or the board changes. */
static const struct {
	const char *before, *led, *after, *lit, *board_before, *board_after;
} changes[] = {
	// clang-format off
	{ FRONT NAMES, "alarm", FRONT "digit-order = reversed\n" NAMES, "00 00 00 80", "", "" },
	{ FRONT NAMES, "alarm", FRONT "[leds front]\nalarm = 1.a\n", "00 01 00 00", "", "" },
	{ FRONT NAMES, "alarm", FRONT "[leds front]\nsiren = 0.dp\n", "00 00 00 00", "", "" },
	{ FRONT NAMES, "alarm", SIMULATED("front", "bc7275") NAMES, "80 00 00 00 00", "", "" },
	{ FRONT "bar = 0.a 1.a\n", "0.a", FRONT "bar = 2.a 1.a\n", "00 00 01 00", "", "" },
	{ PANEL, "a", PANEL, "00 00 00 02", "a = D24\nb = D25\n", "a = D25\nb = D24\n" },
	{ PANEL, "a", PANEL, "00 00 00 00", "a = D24\n", "b = D24\n" },
	{ PANEL, "a", PANEL "[leds front]\nx = a\n", "00 00 00 01", "a = D24\n", "a = D24\n" },
	{ PANEL "[leds front]\nx = a\n", "x", PANEL, "00 00 00 01", "a = D24\n", "a = D24\n" },
	{ PANEL "[leds front]\nx = a\n", "x", PANEL "[leds front]\nx = b\n", "00 00 00 02",
	  "a = D24\nb = D25\n", "a = D24\nb = D25\n" },
	// clang-format on
};

static void start_with_state(const char *config)
{
	MUST(file_write(CONFIG_FILE, config));
	start("--config", CONFIG_FILE, "--state-dir", "state");
}

START_TEST(an_led_follows_its_name_over_a_reload_and_a_restart)
{
	bool restart = _i % 2;
	int row = _i / 2;

	put_board(format(BOARD "digits = 3\n[leds]\n%s", changes[row].board_before));
	start_with_state(changes[row].before);
	call("Leds.SetLeds", "asb", 1, changes[row].led, true);
	put_board(format(BOARD "digits = 3\n[leds]\n%s", changes[row].board_after));
	if (restart) {
		stop();
		start_with_state(changes[row].after);
	} else {
		reload(changes[row].after);
	}
	call("Panel.Sync", "");
	expect("Simulator.Lit", changes[row].lit);
}
END_TEST

START_TEST(a_state_of_format_1_is_written_back_as_format_2)
{
	static const char config[] =
		SIMULATED("front", "bc7277") "digits = 4\n[leds front]\nalarm = 3.dp\n";

	MUST(mkdir("state", 0700));
	MUST(file_write("state/front.state", read_text(environment("STATE_FIXTURE"))));
	start_with_state(config);
	call("Display.SetBlinkRate", "d", 2.0);
	stop();
	assert_match(read_text("state/front.state"), "ledkey-state 2\n*");
	start_with_state(config);
	expect("Display.Text", "1.234");
	expect("Display.Blinking", "00 ff 00 00");
	expect("Leds.Lit", "* alarm");
}
END_TEST

START_TEST(every_listed_name_has_an_example_that_passes_the_check)
{
	unsigned count = 0;
	char *list, *line;

	put_board(BOARD);
	list = keep(strdup(run(0, "--boards", "--config", CONFIG_FILE)));
	assert_match(list, "*\nbc7277 *\nmine *My own (your own)\n");
	while ((line = strsep(&list, "\n"))) {
		const char *name = strsep(&line, " ");

		if (*name < 'a')
			continue;
		MUST(file_write(CONFIG_FILE, run(0, "--example", name, "--config", CONFIG_FILE)));
		assert_match(run(0, "--check", "--config", CONFIG_FILE), format("* = %s\n*", name));
		count++;
	}
	ck_assert_uint_ge(count, 11);
	assert_match(run(78, "--example", "bc7727"), "*unknown chip 'bc7727'*");
	assert_match(run(78, "--example", "tm1637clock"), "*did you mean 'tm1637-clock'*");
	assert_match(run(78, "--example", "sk5279-a"), "*did you mean 'sk5279a'*");
	assert_match(run(78, "--example", "mien", "--config", CONFIG_FILE), "*mean 'mine'*");
}
END_TEST

START_TEST(a_board_is_simulated_by_its_name)
{
	put_board(BOARD);
	MUST(rename("boards/mine.conf", "boards/my-own.conf"));
	MUST(file_write(CONFIG_FILE, ""));
	start("--config", CONFIG_FILE, "--simulate", "my-own", "--simulate", "bc7277");
	use("my_own");
	expect("Panel.Board", "my-own");
	use("bc7277");
	expect("Panel.Board", "");
}
END_TEST

Suite *test_suite(void)
{
	TCase *tcase;
	Suite *suite = bus_suite("boards", &tcase);

	tcase_add_test(tcase, a_transposed_board_shows_text_and_has_its_own_names);
	tcase_add_test(tcase, fourteen_segments_take_words_and_bytes);
	tcase_add_test(tcase, a_reload_reads_the_board_again_and_refuses_a_wrong_one);
	tcase_add_loop_test(tcase, an_led_follows_its_name_over_a_reload_and_a_restart, 0,
			    2 * ARRAY_SIZE(changes));
	tcase_add_test(tcase, a_state_of_format_1_is_written_back_as_format_2);
	tcase_add_test(tcase, every_listed_name_has_an_example_that_passes_the_check);
	tcase_add_test(tcase, a_board_is_simulated_by_its_name);
	return suite;
}
