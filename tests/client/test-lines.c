/* Cutting a stream into lines, wherever the reads happen to end. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "client/lines.h"
#include "tests/suite.h"

#define LIMIT LEDKEY_MAX_TEXT_BYTES

/* Feeds the input through a pipe in pieces. Each line is noted as "[text]", a bad one as "!". */
static void cut(const char *input, size_t size, size_t piece, char *out)
{
	struct lines lines = { 0 };
	struct error error;
	int fds[2], r;

	*out = '\0';
	ck_assert_int_eq(pipe(fds), 0);
	for (size_t sent = 0; !lines.ended; sent += piece) {
		size_t count = sent < size ? MIN(piece, size - sent) : 0;

		if (count > 0)
			ck_assert_int_eq(write(fds[1], input + sent, count), count);
		else
			close(fds[1]);
		ck_assert_int_eq(lines_fill(&lines, fds[0], &error), 0);
		while ((r = lines_take(&lines, &error)) != 0)
			out += r < 0 ? sprintf(out, "!") : sprintf(out, "[%s]", lines.line);
	}
	close(fds[0]);
}

START_TEST(line_ends_and_bad_bytes)
{
	static const char input[] =
		"\xEF\xBB\xBFone\r\n\n21°C\na\0b\n\xC2\n\r\n10%\r20%\r\r\n\r30%\nlast";
	char out[128];

	cut(input, sizeof(input) - 1, (size_t)_i, out);
	ck_assert_str_eq(out, "[one][][21°C]!![][10%][20%][30%][last]");
}
END_TEST

START_TEST(the_limit_is_exact)
{
	static const char *const ends[] = { "\n", "\r\n", "\r", "" };
	char input[LIMIT + 16], out[LIMIT + 16];

	for (size_t length = LIMIT - 1; length <= LIMIT + 3; length++) {
		memset(input, 'x', length);
		snprintf(input + length, 3, "%s", ends[_i]);
		cut(input, strlen(input), 100, out);
		ck_assert_uint_eq(strlen(out), length <= LIMIT ? length + 2 : 1);
	}
}
END_TEST

Suite *test_suite(void)
{
	TCase *tcase;
	Suite *suite = suite_with_case("lines", &tcase);

	tcase_add_loop_test(tcase, line_ends_and_bad_bytes, 1, 8);
	tcase_add_loop_test(tcase, the_limit_is_exact, 0, 4);
	return suite;
}
