/* --state-dir: the content outlives the process. */
#include <sys/stat.h>
#include <unistd.h>

#include "tests/bus/fixture.h"

#define STATE_FILE "state/front.state"
#define FRONT \
	SIMULATED("front", "bc7277") "digits = 4\nstart-text = 0\n[leds front]\nalarm = 3.dp\n"

static void start_with_state(const char *config)
{
	MUST(file_write(CONFIG_FILE, config));
	start("--config", CONFIG_FILE, "--state-dir", "state");
}

static void plant_state(const char *content)
{
	MUST(mkdir("state", 0700));
	MUST(file_write(STATE_FILE, content));
}

/* This is what format-1.state holds too. */
static void expect_the_content(void)
{
	expect("Display.Text", "1.234");
	expect("Display.Blinking", "00 ff 00 00");
	expect("Display.BlinkRate", "4");
	expect("Display.DigitLimit", "3");
	expect("Leds.Lit", "* alarm");
	await("Simulator.Lit", "86 00 4f 80 00 00 00 00 00");
	await("Simulator.Lit", "86 5b 4f 80 00 00 00 00 00");
}

START_TEST(content_comes_back_after_a_stop_or_a_kill)
{
	start_with_state(FRONT);
	expect("Display.Text", "0");
	call("Display.ShowText", "s", "1.234");
	call("Display.BlinkDigit", "ub", 1, true);
	call("Display.SetBlinkRate", "d", 4.0);
	call("Display.SetDigitLimit", "u", 3);
	call("Leds.SetLeds", "asb", 1, "alarm", true);
	call("Display.Notify", "sui", "9", UINT32_MAX, 0);
	if (_i) {
		call("Panel.Sync", "");
		end_daemon(SIGKILL, 128 + SIGKILL);
	} else {
		stop();
	}
	start_with_state(FRONT);
	expect_the_content();
}
END_TEST

/* Never regenerate that file: an upgrade must not lose what a panel shows. */
START_TEST(format_1_opens)
{
	plant_state(read_text(environment("STATE_FIXTURE")));
	start_with_state(FRONT);
	expect_the_content();
}
END_TEST

START_TEST(a_clock_runs_on_and_a_stop_text_is_not_content)
{
	static const char config[] = SIMULATED("front", "bc7277") "stop = OFF\n";
	const char *first;

	start_with_state(config);
	call("Display.ShowClock", "s", "%M%S");
	stop();
	start_with_state(config);
	first = get("Display.Text");
	assert_match(first, "[0-5][0-9][0-6][0-9]");
	AWAIT(strcmp(get("Display.Text"), first) != 0);
}
END_TEST

START_TEST(leds_are_saved_without_a_sync_too)
{
	start_with_state(SIMULATED("front", "matrix8p"));
	call("Leds.SetLeds", "asb", 2, "D1", "D22", true);
	AWAIT(access(STATE_FILE, F_OK) == 0);
	end_daemon(SIGKILL, 128 + SIGKILL);
	start_with_state(SIMULATED("front", "matrix8p"));
	await("Simulator.Lit", "02 00 40");
}
END_TEST

START_TEST(a_failed_save_is_tried_again)
{
	start_with_state(FRONT);
	MUST(mkdir(STATE_FILE ".new", 0700));
	call("Display.ShowText", "s", "22");
	call("Panel.Sync", "");
	assert_match(daemon_log(), "*cannot write*");
	MUST(rmdir(STATE_FILE ".new"));
	call("Panel.Sync", "");
	end_daemon(SIGKILL, 128 + SIGKILL);
	start_with_state(FRONT);
	expect("Display.Text", "22");
}
END_TEST

enum damage {
	EMPTY,
	CUT_SHORT,
	ONE_BIT,
	FROM_THE_FUTURE,
	HUGE,
	DAMAGE_COUNT
};

START_TEST(a_damaged_file_is_reported_and_ignored)
{
	char *content = keep(strdup(read_text(environment("STATE_FIXTURE"))));

	if (_i == EMPTY || _i == CUT_SHORT)
		content[_i == EMPTY ? 0 : strlen(content) / 2] = '\0';
	else if (_i == ONE_BIT)
		strstr(content, "text 31")[6] ^= 1;
	else if (_i == FROM_THE_FUTURE)
		strchr(content, '\n')[-1] = '9';
	plant_state(_i == HUGE ? repeat(content, 10000) : content);

	start_with_state(FRONT);
	expect("Display.Text", "0");
	ck_assert_uint_eq(count_of(daemon_log(), STATE_FILE), 1);
	call("Display.ShowText", "s", "5");
	stop();
	start_with_state(FRONT);
	expect("Display.Text", "5");
	ck_assert_uint_eq(count_of(daemon_log(), STATE_FILE), 0);
}
END_TEST

START_TEST(a_file_that_cannot_be_written_is_one_warning)
{
	start_with_state(FRONT);
	MUST(mkdir(STATE_FILE, 0700));
	for (int i = 1; i <= 3; i++) {
		call("Display.ShowText", "s", repeat("1", (size_t)i));
		call("Panel.Sync", "");
	}
	expect("Simulator.Lit", "06 06 06 00 *");
	ck_assert_uint_eq(count_of(daemon_log(), STATE_FILE), 1);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tcase;
	Suite *suite = bus_suite("state", &tcase);

	tcase_add_loop_test(tcase, content_comes_back_after_a_stop_or_a_kill, 0, 2);
	tcase_add_test(tcase, format_1_opens);
	tcase_add_test(tcase, a_clock_runs_on_and_a_stop_text_is_not_content);
	tcase_add_test(tcase, leds_are_saved_without_a_sync_too);
	tcase_add_loop_test(tcase, a_damaged_file_is_reported_and_ignored, 0, DAMAGE_COUNT);
	tcase_add_test(tcase, a_file_that_cannot_be_written_is_one_warning);
	tcase_add_test(tcase, a_failed_save_is_tried_again);
	return suite;
}
