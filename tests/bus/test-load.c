/* Whatever some clients do, the others are served. */
#include "tests/bus/flood.h"

static void expect_service(void)
{
	call("Display.ShowText", "s", "12");
	await("Display.Text", "12");
	call("Panel.Sync", "");
	expect("Simulator.Lit", "06 5b 00 00 00 00 00 00 00");
	expect("Simulator.Violations", "");
}

START_TEST(keys_get_through_a_flood)
{
	struct flood flood;
	unsigned changes = 0;

	start("--simulate", "bc7277");
	listen_to_signals();
	flood_init(&flood);
	while (changes < 20 || flood.sent < 5000) {
		const char *key = format("S%u", changes / 2 % 16);
		bool press = changes++ % 2 == 0;

		call(press ? "Simulator.PressKey" : "Simulator.ReleaseKey", "s", key);
		AWAIT(flood_step(&flood) && count_signals("* KeyChanged *") == changes);
		assert_match(last_signal("* KeyChanged *"),
			     format("* %s %s *", key, press ? "true" : "false"));
	}
	flood_finish(&flood);
	for (unsigned i = 0; i < FLOOD_CLIENTS; i++)
		ck_assert_uint_gt(flood.replies[i].succeeded, 0);
	expect_service();
}
END_TEST

/* About a megabyte of signals: several times what its socket holds. */
START_TEST(a_subscriber_that_never_reads_holds_nobody_up)
{
	const unsigned turns = 6000;
	sd_bus *deaf = connect_deaf_subscriber();
	struct replies replies = { 0 };

	start("--simulate", "bc7277");
	listen_to_signals();
	for (unsigned i = 0; i < turns; i++)
		post(harness.bus, &replies, "Keypad.InjectTurn", "i", 1);
	ck_assert_uint_eq(count_signals("* Turned 1"), turns);
	ck_assert_uint_eq(replies.succeeded, turns);
	expect_service();
	stop();
	sd_bus_close_unref(deaf);
}
END_TEST

/* The bus's quotas are scaled down from 127 MiB, so that they can be reached. */
START_TEST(a_bus_that_stops_reading_ends_the_daemon)
{
	sd_bus *deaf, *caller = connect_client();

	MUST(file_write("limits.conf",
			"<busconfig><limit name='max_incoming_bytes'>100000</limit>"
			"<limit name='max_outgoing_bytes'>100000</limit></busconfig>"));
	MUST(sd_bus_call_method(harness.bus, "org.freedesktop.DBus", "/", "org.freedesktop.DBus",
				"ReloadConfig", NULL, NULL, NULL));
	deaf = connect_deaf_subscriber();
	start("--simulate", "bc7277");
	/* Once the queue is full, each call times out. */
	MUST(sd_bus_set_method_call_timeout(caller, SEC / USEC));
	for (uint64_t deadline = patience(); process_is_running(&harness.daemon);) {
		sd_bus_call_method(caller, LEDKEY_BUS_NAME, LEDKEY_PANEL_PATH_PREFIX "bc7277",
				   LEDKEY_KEYPAD, "InjectTurn", NULL, NULL, "i", 1);
		ck_assert_uint_lt(monotonic_ns(), deadline);
	}
	sd_bus_close_unref(caller);
	end_daemon(0, 1);
	assert_match(daemon_log(), "*stopped reading*subscriber*");

	/* The subscriber is still there, and the next daemon is not held up by it. */
	MUST(harness_spawn(&harness, &harness.daemon,
			   STRINGS(environment("LEDKEYD"), "--user", "--simulate", "bc7277"),
			   NULL));
	AWAIT(strstr(daemon_log(), "online"));
	for (unsigned i = 0; i < 2000; i++)
		call("Keypad.InjectTurn", "i", 1);
	expect_service();
	stop();
	sd_bus_close_unref(deaf);
}
END_TEST

/* More of them than there is room for notices or Syncs, so that a leak of either would show. */
START_TEST(clients_that_die_leave_nothing_behind)
{
	start("--simulate", "bc7277");
	for (unsigned i = 1; i <= LEDKEY_MAX_SYNCS + LEDKEY_MAX_NOTICES; i++) {
		come_and_die();
		if (i % (LEDKEY_MAX_NOTICES / 2) == 0)
			expect_service();
	}
}
END_TEST

Suite *test_suite(void)
{
	TCase *tcase;
	Suite *suite = bus_suite("load", &tcase);

	tcase_add_test(tcase, keys_get_through_a_flood);
	tcase_add_test(tcase, a_subscriber_that_never_reads_holds_nobody_up);
	tcase_add_test(tcase, a_bus_that_stops_reading_ends_the_daemon);
	tcase_add_test(tcase, clients_that_die_leave_nothing_behind);
	return suite;
}
