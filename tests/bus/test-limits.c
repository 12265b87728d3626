/* Each limit is reached, and one more is refused, by a daemon with little memory and CPU time. */
#include <unistd.h>

#include "tests/bus/fixture.h"

#define MIB ((size_t)1 << 20)
#define CPU_SECONDS 30

/* A sanitizer reserves terabytes of address space. */
static void cap(size_t memory_bytes)
{
	/* Else glibc reserves 64 MiB for each thread that allocates. */
	static const char *const variables[] = { "MALLOC_ARENA_MAX=1", NULL };

	launch = (struct launch){ variables, SANITIZED ? 0 : memory_bytes, CPU_SECONDS, false };
}

static void start_capped(const char *more)
{
	cap(96 * MIB);
	start_config(format(SIMULATED("front", "bc7277") "%s", more));
}

START_TEST(text)
{
	const char *longest = repeat("é", LEDKEY_MAX_TEXT_BYTES / 2);
	/* sd-bus reallocates at each read, and a sanitizer then copies the whole message. */
	const char *huge = repeat("8", SANITIZED ? MIB : 10 * MIB);

	start_capped("");
	call("Display.ShowText", "s", longest);
	assert_match(try_call("Display.ShowText", "s", format("1%s", longest)), LIMITS_EXCEEDED);
	assert_match(try_call("Display.ShowText", "s", huge), LIMITS_EXCEEDED "1024*");
	assert_match(try_call("Display.ShowClock", "s", huge), LIMITS_EXCEEDED "1024*");
	assert_match(try_call("Display.Notify", "sui", huge, 0, 0), LIMITS_EXCEEDED "1024*");
	assert_match(try_call("Keypad.LookUpKey", "s", huge), INVALID_ARGS);
	expect("Display.Text", longest);
}
END_TEST

START_TEST(notices)
{
	const char *id = "";

	start_capped("");
	for (int i = 1; i <= LEDKEY_MAX_NOTICES; i++)
		id = call("Display.Notify", "sui", format("%d", i), i % 2 ? 0 : UINT32_MAX, 0);
	assert_match(try_call("Display.Notify", "sui", "33", 0, 9), LIMITS_EXCEEDED "32*");
	expect("Display.Text", "32");
	call("Display.Dismiss", "u", (uint32_t)strtoul(id, NULL, 10));
	call("Display.Notify", "sui", "33", 0, 9);
	expect("Display.Text", "33");
}
END_TEST

/* At 1 kHz each of these calls takes the wire two seconds, so the backlog outlasts the test. */
START_TEST(command_batches_and_syncs)
{
	const char *longest = repeat("00 00 ", LEDKEY_MAX_COMMAND_BYTES / 2), *answer;
	struct replies syncs = { 0 };
	unsigned accepted = 0;

	start_capped("speed = 1kHz\n");
	while (!*(answer = try_bytes("Registers.SendCommands", longest)))
		ck_assert_uint_lt(accepted++, 2 * LEDKEY_MAX_COMMAND_BATCHES);
	assert_match(answer, BUSY "64*");
	ck_assert_uint_ge(accepted, LEDKEY_MAX_COMMAND_BATCHES);

	for (int i = 0; i < LEDKEY_MAX_SYNCS; i++)
		post(harness.bus, &syncs, "Panel.Sync", "");
	assert_match(try_call("Panel.Sync", ""), LIMITS_EXCEEDED "256*");
	pump(harness.bus);
	ck_assert_uint_eq(syncs.awaited, LEDKEY_MAX_SYNCS);

	call("Simulator.InjectFault", "s", "unplug");
	AWAIT(pump(harness.bus) && syncs.awaited == 0);
	ck_assert_uint_eq(syncs.failed, LEDKEY_MAX_SYNCS);
	assert_match(syncs.last_error, OFFLINE);
}
END_TEST

START_TEST(a_full_queue_drops_the_oldest)
{
	start_capped("");
	call("Keypad.InjectKey", "sb", "S0", true);
	call("Keypad.InjectTurn", "i", LEDKEY_MAX_EVENTS - 1);
	ck_assert_uint_eq(statistic("events-dropped"), 0);
	call("Keypad.InjectKey", "sb", "S0", false);
	ck_assert_uint_eq(statistic("events-dropped"), 1);
	for (int i = 0; i < LEDKEY_MAX_EVENTS - 1; i++)
		assert_match(call("Keypad.TakeEvent", ""), "turn clockwise");
	assert_match(call("Keypad.TakeEvent", ""), "release S0");
	assert_match(call("Keypad.TakeEvent", ""), " ");
}
END_TEST

START_TEST(panels)
{
	const char *config = "";

	cap(1024 * MIB);
	for (int i = 1; i <= LEDKEY_MAX_PANELS; i++)
		config = format("%s" SIMULATED("p%d", "bc7275"), config, i);
	start_config(config);
	use("p64");
	call("Display.ShowText", "s", "64");
	await("Simulator.Lit", "7d 66 00 00 00");

	assert_match(run(78, "--check", "--config", CONFIG_FILE, "--simulate", "bc7277"), "*64*");
	reload(format("%s" SIMULATED("more", "bc7275"), config));
	assert_match(daemon_log(), "*" CONFIG_FILE ":193:*64*refused*");
}
END_TEST

START_TEST(configuration_size)
{
	static const char panel[] = SIMULATED("front", "bc7277");
	const char *largest =
		format("%s%s", repeat("\n", LEDKEY_MAX_CONFIG_BYTES - strlen(panel)), panel);

	cap(64 * MIB);
	MUST(file_write(CONFIG_FILE, largest));
	assert_match(run(0, "--check", "--config", CONFIG_FILE), "*bc7277*");
	MUST(file_write(CONFIG_FILE, format("\n%s", largest)));
	assert_match(run(78, "--check", "--config", CONFIG_FILE), "*256 KiB*");
	MUST(truncate(CONFIG_FILE, 100 * MIB));
	assert_match(run(78, "--user", "--config", CONFIG_FILE), "*256 KiB*");
}
END_TEST

Suite *test_suite(void)
{
	TCase *tcase;
	Suite *suite = bus_suite("limits", &tcase);

	tcase_add_test(tcase, text);
	tcase_add_test(tcase, notices);
	tcase_add_test(tcase, command_batches_and_syncs);
	tcase_add_test(tcase, a_full_queue_drops_the_oldest);
	tcase_add_test(tcase, panels);
	tcase_add_test(tcase, configuration_size);
	return suite;
}
