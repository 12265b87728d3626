/* Notices: how several programs share one panel. */
#include "tests/bus/fixture.h"

static uint32_t notify(sd_bus *bus, const char *text, uint32_t timeout_ms, int32_t priority)
{
	return (uint32_t)strtoul(
		call_from(bus, "Display.Notify", "sui", text, timeout_ms, priority), NULL, 10);
}

static void dismiss_and_expect(uint32_t id, const char *text)
{
	call("Display.Dismiss", "u", id);
	expect("Display.Text", text);
}

START_TEST(the_highest_and_newest_shows)
{
	uint32_t high, older, newer, low;

	start("--simulate", "bc7278");
	older = notify(harness.bus, "2", 0, 0);
	high = notify(harness.bus, "1", 0, INT32_MAX);
	newer = notify(harness.bus, "3", 0, 0);
	low = notify(harness.bus, "4", 0, INT32_MIN);
	call("Display.ShowText", "s", "5");
	call("Display.BlinkDigit", "ub", 0, true);
	expect("Display.Text", "1");
	expect("Display.Blinking", "00 00 00 00");
	dismiss_and_expect(high, "3");
	dismiss_and_expect(high, "3");
	dismiss_and_expect(older, "3");
	dismiss_and_expect(newer, "4");
	dismiss_and_expect(low, "5");
	expect("Display.Blinking", "ff 00 00 00");
	assert_match(try_call("Display.Dismiss", "u", low + 1), INVALID_ARGS);
}
END_TEST

START_TEST(a_notice_ends_by_itself_but_not_early)
{
	uint64_t start_ns;

	start("--simulate", "bc7278");
	call("Display.ShowText", "s", "1");
	start_ns = monotonic_ns();
	notify(harness.bus, "2", 150, 0);
	await("Display.Text", "1");
	ck_assert_uint_ge(monotonic_ns() - start_ns, 150 * MSEC);
	await("Simulator.Lit", "06 00 00 00");
}
END_TEST

START_TEST(only_untimed_notices_leave_with_their_owner)
{
	sd_bus *leaver = connect_client(), *stayer = connect_client();
	uint32_t timed;

	start("--simulate", "bc7278");
	notify(stayer, "1", 0, 1);
	timed = notify(leaver, "2", UINT32_MAX, 2);
	notify(leaver, "3", 0, 3);
	notify(leaver, "4", 0, 4);
	dismiss_and_expect(notify(leaver, "5", 0, 5), "4");
	sd_bus_flush_close_unref(leaver);
	await("Display.Text", "2");
	dismiss_and_expect(timed, "1");
	sd_bus_flush_close_unref(stayer);
	await("Display.Text", "");
	await("Simulator.Lit", "00 00 00 00");
}
END_TEST

START_TEST(an_owner_may_be_gone_before_its_call_is_read)
{
	sd_bus *client = connect_client();
	struct replies ignored = { 0 };
	const char *name;

	start("--simulate", "bc7278");
	MUST(sd_bus_get_unique_name(client, &name));
	name = format("%s", name);
	MUST(kill(harness.daemon.pid, SIGSTOP));
	post(client, &ignored, "Display.Notify", "sui", "2", 0, 0);
	post(client, &ignored, "Display.ShowText", "s", "1");
	sd_bus_flush_close_unref(client);
	AWAIT(harness_has_owner(&harness, name) == 0);
	MUST(kill(harness.daemon.pid, SIGCONT));
	await("Display.Text", "1");
}
END_TEST

/* More notices than the 512 match rules that the bus allows a connection. */
START_TEST(every_panel_can_hold_all_its_notices)
{
	const unsigned panels = 18;
	const char *config = "";
	sd_bus *client = connect_client();

	for (unsigned i = 0; i < panels; i++)
		config = format("%s" SIMULATED("p%u", "bc7275"), config, i);
	start_config(config);
	for (unsigned i = 0; i < panels * LEDKEY_MAX_NOTICES; i++) {
		use(format("p%u", i % panels));
		call_from(client, "Display.Notify", "sui", "1", 0, 0);
	}
	expect("Display.Text", "1");
	sd_bus_flush_close_unref(client);
	await("Display.Text", "");
}
END_TEST

Suite *test_suite(void)
{
	TCase *tcase;
	Suite *suite = bus_suite("notices", &tcase);

	tcase_add_test(tcase, the_highest_and_newest_shows);
	tcase_add_test(tcase, a_notice_ends_by_itself_but_not_early);
	tcase_add_test(tcase, only_untimed_notices_leave_with_their_owner);
	tcase_add_test(tcase, an_owner_may_be_gone_before_its_call_is_read);
	tcase_add_test(tcase, every_panel_can_hold_all_its_notices);
	return suite;
}
