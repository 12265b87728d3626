/* Which events set off `ledctl on`. */
#include "client/commands/trigger.h"
#include "tests/suite.h"

#define A BIT(0)
#define B BIT(1)

/*
 * In a script, a capital presses that key and a small letter releases it; '0' and '1' are the hold
 * of key A and its first repeat; '>' and '<' turn; 'x' stops the daemon. '^' marks what fires.
 */
static const struct {
	struct trigger trigger;
	const char *script, *fires;
} cases[] = {
	{ { .kind = TRIGGER_PRESS, .keys = A }, "AaBbAa", " ^   ^" },
	{ { .kind = TRIGGER_PRESS, .keys = A }, "A01aAa", "     ^" },
	{ { .kind = TRIGGER_PRESS, .keys = A | B }, "AB0ba", "   ^ " },
	{ { .kind = TRIGGER_PRESS, .keys = A }, "aAxa", "    " },
	{ { .kind = TRIGGER_HOLD, .keys = A }, "AaA01a", "   ^  " },
	{ { .kind = TRIGGER_HOLD, .keys = A, .repeat = true }, "A01a", " ^^ " },
	{ { .kind = TRIGGER_HOLD, .keys = A }, "0a", "  " },
	{ { .kind = TRIGGER_HOLD, .keys = B }, "BA0", "   " },
	{ { .kind = TRIGGER_DOWN, .keys = A }, "A0aB", "^   " },
	{ { .kind = TRIGGER_UP, .keys = A }, "A0aBb", "  ^  " },
	{ { .kind = TRIGGER_CHORD, .keys = A | B }, "AaBAC0aA", "   ^   ^" },
	{ { .kind = TRIGGER_TURN, .keys = A }, "><Aa", "^^  " },
	{ { .kind = TRIGGER_TURN, .direction = -1 }, "><", " ^" },
	{ { .kind = TRIGGER_DOWN, .keys = A }, "><", "  " },
};

static struct event event_for(char step, uint64_t *key_map)
{
	static const char *const names[] = { "A", "B", "C" };
	bool pressed = step < 'a';
	uint32_t code = (uint32_t)(step - (pressed ? 'A' : 'a'));

	if (step == 'x')
		return (struct event){ .kind = EVENT_GONE };
	if (step == '<' || step == '>')
		return (struct event){ .kind = EVENT_TURN, .steps = step == '>' ? 1 : -1 };
	if (step == '0' || step == '1')
		return (struct event){ .kind = EVENT_HOLD, .key = "A", .repeat = step == '1' };
	*key_map = pressed ? *key_map | BIT(code) : *key_map & ~BIT(code);
	return (struct event){ .kind = pressed ? EVENT_PRESS : EVENT_RELEASE,
			       .key = names[code],
			       .code = code,
			       .key_map = *key_map };
}

START_TEST(scripts)
{
	struct trigger trigger = cases[_i].trigger;
	uint64_t key_map = 0;
	char fires[16] = "";

	for (size_t i = 0; cases[_i].script[i]; i++) {
		struct event event = event_for(cases[_i].script[i], &key_map);

		fires[i] = trigger_feed(&trigger, &event) ? '^' : ' ';
	}
	ck_assert_str_eq(fires, cases[_i].fires);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tcase;
	Suite *suite = suite_with_case("trigger", &tcase);

	tcase_add_loop_test(tcase, scripts, 0, ARRAY_SIZE(cases));
	return suite;
}
