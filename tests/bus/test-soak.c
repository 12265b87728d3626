/* Memory stays flat over a million calls, from clients that flood, die, and never read. */
#include "tests/bus/flood.h"

#define CALLS_PER_DEATH 1000
/* Room for the heap's high-water mark; a leak of the smallest block in 100 calls is more. */
#define SLACK_KIB 256
#define HANG_TIMEOUT_S 850

static long memory_after(struct flood *flood, unsigned calls)
{
	long kib;

	while (flood->sent < calls) {
		unsigned next_death = flood->sent + CALLS_PER_DEATH;

		come_and_die();
		while (flood->sent < next_death)
			flood_step(flood);
	}
	flood_settle(flood);
	MUST(kib = process_status_field(&harness.daemon, "RssAnon"));
	fprintf(stderr, "%u calls: %ld KiB of anonymous memory\n", flood->sent, kib);
	return kib;
}

START_TEST(memory_is_flat)
{
	sd_bus *deaf = connect_deaf_subscriber();
	struct flood flood;
	long early_kib, late_kib;

	start("--simulate", "bc7277");
	flood_init(&flood);
	early_kib = memory_after(&flood, 100000);
	late_kib = memory_after(&flood, 1000000);
	ck_assert_int_le(late_kib, early_kib + SLACK_KIB);
	flood_finish(&flood);
	sd_bus_close_unref(deaf);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tcase;
	Suite *suite = bus_suite("soak", &tcase);

	tcase_set_timeout(tcase, HANG_TIMEOUT_S);
	tcase_add_test(tcase, memory_is_flat);
	return suite;
}
