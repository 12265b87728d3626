/* The main() of every Check program. */
#include "tests/suite.h"

#include <stdlib.h>

/* Only there to end a hang: no test depends on speed. */
#define HANG_TIMEOUT_S 120

Suite *suite_with_case(const char *name, TCase **tcase)
{
	Suite *suite = suite_create(name);

	*tcase = tcase_create(name);
	tcase_set_timeout(*tcase, HANG_TIMEOUT_S);
	suite_add_tcase(suite, *tcase);
	return suite;
}

uint32_t random_below(uint64_t *state, uint32_t bound)
{
	*state = *state * 6364136223846793005U + 1442695040888963407U;
	return (uint32_t)((*state >> 32) * bound >> 32);
}

int main(void)
{
	SRunner *runner = srunner_create(test_suite());
	int failed;

	srunner_set_tap(runner, "-");
	srunner_run_all(runner, CK_SILENT);
	failed = srunner_ntests_failed(runner);
	srunner_free(runner);
	return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
