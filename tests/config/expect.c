#include "tests/config/expect.h"

#include <errno.h>
#include <string.h>

void collect_error(void *context, const char *message)
{
	struct errors *errors = context;
	size_t used = strlen(errors->text);

	snprintf(errors->text + used, sizeof(errors->text) - used, "%s\n", message);
	errors->count++;
}

static void fail_on_error(void *context, const char *message)
{
	ck_abort_msg("%s", message);
}

static char *print(const struct config *config)
{
	char *text = NULL;
	size_t size = 0;
	FILE *out = open_memstream(&text, &size);

	ck_assert_ptr_nonnull(out);
	config_print(config, out);
	ck_assert_int_eq(fclose(out), 0);
	return text;
}

void expect_equal(const struct config *a, const struct config *b)
{
	ck_assert_uint_eq(a->count, b->count);
	for (unsigned i = 0; i < a->count; i++)
		/* NOLINTNEXTLINE: settings are built in zeroed memory, padding included. */
		ck_assert_mem_eq(a->panels[i], b->panels[i], sizeof(struct settings));
}

void expect_valid(struct config *config, const void *file, size_t size)
{
	CLEANUP(config_finish) struct config again = { 0 };
	CLEANUP(freep) char *text = NULL;

	ck_assert_int_eq(config_parse(config, "f", file, size, fail_on_error, NULL), 0);
	text = print(config);
	ck_assert_int_eq(config_parse(&again, "print", text, strlen(text), fail_on_error, NULL), 0);
	expect_equal(config, &again);
}

struct settings expect_panel(const char *file)
{
	CLEANUP(config_finish) struct config config = { 0 };

	expect_valid(&config, file, strlen(file));
	ck_assert_uint_eq(config.count, 1);
	return *config.panels[0];
}

void expect_printed(const struct example *example)
{
	CLEANUP(config_finish) struct config config = { 0 };
	CLEANUP(freep) char *text = NULL;
	char lines[200];

	expect_valid(&config, example->file, strlen(example->file));
	text = print(&config);
	snprintf(lines, sizeof(lines), "\n%s\n", example->result);
	ck_assert_msg(strstr(text, lines), "no '%s' in:\n%s", example->result, text);
}

void expect_error(const struct example *example)
{
	struct config config = { 0 };
	struct errors errors = { 0 };
	int r = config_parse(&config, "f", example->file, strlen(example->file), collect_error,
			     &errors);

	ck_assert_msg(errors.count == 1 &&
			      strncmp(errors.text, example->result, strlen(example->result)) == 0,
		      "wanted '%s', got: %s", example->result, errors.text);
	ck_assert_int_eq(r, -EINVAL);
	ck_assert_uint_eq(config.count, 0);
}
