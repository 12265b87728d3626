/* The doctor's verdicts on counts that no simulated fault gives reliably. */
#include "doctor/checks.h"
#include "tests/suite.h"

struct wanted {
	const char *check;
	int verdict; /* -1 until the check is seen */
};

static void take(void *context, const struct finding *finding)
{
	struct wanted *wanted = context;

	if (strcmp(finding->check, wanted->check) == 0)
		wanted->verdict = (int)finding->verdict;
}

static int verdict_on(const struct mailbox_status *status, const char *check)
{
	struct wanted wanted = { check, -1 };

	doctor_check_counters(&(struct findings){ .take = take, .context = &wanted }, status);
	return wanted.verdict;
}

static const struct {
	const char *check;
	enum statistic errors, traffic;
} kinds[] = {
	{ "bad-reads", STAT_BAD_READS, STAT_KEY_READS },
	{ "lost-acks", STAT_LOST_ACKS, STAT_COMMANDS },
	{ "corruptions", STAT_CORRUPTIONS, STAT_REFRESHES },
	{ "overruns", STAT_OVERRUNS, STAT_COMMANDS },
	{ "late-steps", STAT_LATE_STEPS, STAT_ROUNDS },
};

static int verdict_for(int kind, uint64_t errors, uint64_t traffic)
{
	struct mailbox_status status = { 0 };

	/* Old trouble must not count. */
	status.earlier[kinds[kind].errors] = status.earlier[kinds[kind].traffic] = 5000;
	status.statistics[kinds[kind].errors] = 5000 + errors;
	status.statistics[kinds[kind].traffic] = 5000 + traffic;
	return verdict_on(&status, kinds[kind].check);
}

START_TEST(errors_are_judged_against_the_traffic)
{
	ck_assert_int_eq(verdict_for(_i, 0, 100), -1);
	ck_assert_int_eq(verdict_for(_i, 1, 2), VERDICT_OK);
	ck_assert_int_eq(verdict_for(_i, 60, 100000), VERDICT_OK);
	ck_assert_int_eq(verdict_for(_i, 60, 600), VERDICT_WARNING);
	ck_assert_int_eq(verdict_for(_i, 60, 30), VERDICT_PROBLEM);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tcase;
	Suite *suite = suite_with_case("doctor", &tcase);

	tcase_add_loop_test(tcase, errors_are_judged_against_the_traffic, 0, ARRAY_SIZE(kinds));
	return suite;
}
