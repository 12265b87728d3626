/* The command line of ledkeyd. */
#include <sys/stat.h>
#include <sysexits.h>
#include <unistd.h>

#include "tests/bus/fixture.h"

#define BAD_USAGE 2

START_TEST(help_and_version)
{
	assert_match(run(0, "--help"), "Usage: ledkeyd*--config*--simulate*--user*--trace*"
				       "--state-dir*--check*--park*--verbose*bc7275*matrix8p*");
	assert_match(run(0, "--version"), "ledkeyd " LEDKEY_VERSION "\n");
}
END_TEST

START_TEST(bad_usage_names_the_argument)
{
	const char *many[2 * (LEDKEY_MAX_PANELS + 1) + 1] = { 0 };

	assert_match(run(BAD_USAGE, "--user", "--colour"), "*'--colour'*--help*");
	assert_match(run(BAD_USAGE, "--user", "--config"), "*'--config'*--help*");
	assert_match(run(BAD_USAGE, "--user=yes"), "*'--user=yes'*--help*");
	assert_match(run(BAD_USAGE, "--user", "bc7277"), "*'bc7277'*--help*");
	for (size_t i = 0; i + 1 < ARRAY_SIZE(many); i++)
		many[i] = i % 2 ? "bc7277" : "--simulate";
	assert_match(run_with(BAD_USAGE, many), "*too many*");
}
END_TEST

START_TEST(a_bad_configuration_has_its_own_status)
{
	const char *mode = _i ? "--check" : "--user";

	MUST(file_write(CONFIG_FILE, SIMULATED("front", "bc7277") "digits = 10\nrefersh = 1s\n"));
	assert_match(run(EX_CONFIG, mode, "--config", CONFIG_FILE), "*" CONFIG_FILE ":4:*");
	assert_match(run(EX_CONFIG, mode, "--config", CONFIG_FILE), "*" CONFIG_FILE ":5:*refresh*");
	assert_match(run(EX_CONFIG, mode, "--config", "absent.conf"), "*absent.conf*");
	assert_match(run(EX_CONFIG, mode, "--simulate", "bc7727"), "*bc7727*");
	assert_match(run(EX_CONFIG, mode, "--simulate", "bc7277", "--simulate", "bc7277"),
		     "*bc7277*");
}
END_TEST

START_TEST(check_needs_no_bus_and_no_device)
{
	MUST(process_end(&harness.broker, SIGKILL));
	MUST(file_write(CONFIG_FILE,
			format("[panel front]\nchip = BC7277\nspi = %s/spidev0.0\n", harness.dir)));
	assert_match(run(0, "--check", "--config", CONFIG_FILE, "--state-dir", "state"),
		     "*panel front*bc7277*spidev0.0*refresh = 2s*");
	ck_assert_int_lt(access("state", F_OK), 0);
	MUST(file_write(CONFIG_FILE, ""));
	assert_match(run(0, "--check", "--config", CONFIG_FILE), "*no panel*");
}
END_TEST

START_TEST(park_opens_every_matrix_and_nothing_else)
{
	static const char *const pins[] = { "en",   "ra0",  "ra1",  "ra2",
					    "col0", "col1", "col2", "col3" };
	const char *config = format("%s[panel digits]\nchip = bc7277\nspi = %s/spidev0.0\n"
				    "[panel module]\nchip = matrix8p\n",
				    SIMULATED("model", "matrix8p"), harness.dir),
		   *output;

	for (size_t i = 0; i < ARRAY_SIZE(pins); i++)
		config = format("%s%s = %s/gpiochip0:%zu\n", config, pins[i], harness.dir, i);
	MUST(file_write(CONFIG_FILE, config));
	MUST(process_end(&harness.broker, SIGKILL));
	output = run(0, "--park", "--config", CONFIG_FILE);
	assert_match(output, "*panel module*gpiochip0*");
	ck_assert_uint_eq(count_of(output, "\n"), 1);
}
END_TEST

START_TEST(a_folder_that_cannot_be_used_is_named)
{
	assert_match(run(1, "--user", "--simulate", "bc7277", "--trace", "no/such"), "*no/such*");
	assert_match(run(1, "--user", "--simulate", "bc7277", "--state-dir", "no/such"),
		     "*no/such*");
	MUST(mkdir("bc7277.vcd", 0700));
	assert_match(
		run(1, "--user", "--simulate", "bc7278", "--simulate", "bc7277", "--trace", "."),
		"*bc7277.vcd*");
}
END_TEST

Suite *test_suite(void)
{
	TCase *tcase;
	Suite *suite = bus_suite("arguments", &tcase);

	tcase_add_test(tcase, help_and_version);
	tcase_add_test(tcase, bad_usage_names_the_argument);
	tcase_add_loop_test(tcase, a_bad_configuration_has_its_own_status, 0, 2);
	tcase_add_test(tcase, check_needs_no_bus_and_no_device);
	tcase_add_test(tcase, park_opens_every_matrix_and_nothing_else);
	tcase_add_test(tcase, a_folder_that_cannot_be_used_is_named);
	return suite;
}
