/* The simulated board between a host and its models: costs, pulls, slow lines and shorts. */
#include <errno.h>
#include <poll.h>

#include "sim/board.h"
#include "tests/suite.h"

#define START_NS 1000000000
#define RISE_NS 3000

static const struct line_mode released = { LINE_OPEN_DRAIN, LINE_PULL_UP, true, false };
static const struct line_mode driven_high = { LINE_PUSH_PULL, LINE_BIAS_NONE, true, false };

static uint64_t now_ns;
static struct board board;
static struct pin pins[PIN_ROLE_COUNT];
static struct line *lines[PIN_ROLE_COUNT];

static uint64_t read_clock(struct clock *clock)
{
	return now_ns;
}

static void wait_until(struct clock *clock, uint64_t deadline_ns)
{
	now_ns = MAX(now_ns, deadline_ns);
}

/* All chips on the board share DIO. */
static void set_up(void)
{
	static struct clock clock = { .now = read_clock, .wait_until = wait_until };
	struct error error;

	now_ns = START_NS;
	board_init(&board, &clock);
	ck_assert_int_eq(pin_parse("GPIO5", &pins[PIN_DIO], &error), 0);
}

static void tear_down(void)
{
	for (unsigned role = 0; role < PIN_ROLE_COUNT; role++) {
		if (lines[role])
			lines[role]->ops->release(lines[role]);
		lines[role] = NULL;
	}
	while (board.first)
		board_remove_chip(board.first);
	board_finish(&board);
}

static struct board_chip *add(struct model_options options)
{
	struct board_chip *chip;

	options.chip = "sk5279a";
	ck_assert_int_eq(board_add_chip(&board, &options, pins, NULL, &chip), 0);
	return chip;
}

static void claim(struct board_chip *chip, enum pin_role role, struct line_mode mode)
{
	struct error error;

	ck_assert_int_eq(
		chip->source.request(&chip->source, role, &pins[role], mode, &lines[role], &error),
		0);
	lines[role]->mode = mode;
}

static int get(enum pin_role role)
{
	return lines[role]->ops->get(lines[role]);
}

static void set(enum pin_role role, bool value)
{
	ck_assert_int_eq(lines[role]->ops->set(lines[role], value), 0);
}

static int inject(struct board_chip *chip, const char *kind)
{
	struct error error;

	return board_inject_fault(chip, kind, &error);
}

START_TEST(the_dearest_chip_sets_the_cost_of_a_call)
{
	struct board_chip *chip = add((struct model_options){ .line_cost_ns = 20000 });

	add((struct model_options){ .line_cost_ns = 10000 });
	claim(chip, PIN_CS, driven_high);
	ck_assert_uint_eq(now_ns, START_NS + 66000);
	set(PIN_CS, false);
	ck_assert_uint_eq(now_ns, START_NS + 86000);
}
END_TEST

START_TEST(a_pull_lasts_until_the_claim)
{
	struct model_options options = { .pulled_down = BIT(MODEL_DIO),
					 .pulled_up = BIT(MODEL_CLK) };
	struct board_chip *first = add(options), *second = add(options);

	ck_assert(board_level(second, PIN_CLK) && !board_level(second, PIN_DIO));
	ck_assert_uint_eq(second->model->unclaimed, BIT(MODEL_DIO) | BIT(MODEL_CLK));
	claim(first, PIN_DIO, released);
	ck_assert(board_level(second, PIN_DIO));
	ck_assert(board_level(add(options), PIN_DIO));
}
END_TEST

START_TEST(only_a_pull_up_is_slow)
{
	struct board_chip *chip = add((struct model_options){ .rise_ns = RISE_NS });

	claim(chip, PIN_DIO, released);
	set(PIN_DIO, false);
	set(PIN_DIO, true);
	now_ns += RISE_NS - 1;
	ck_assert_int_eq(get(PIN_DIO), 0);
	now_ns++;
	ck_assert_int_eq(get(PIN_DIO), 1);

	set(PIN_DIO, false);
	set(PIN_DIO, true);
	lines[PIN_DIO]->ops->configure(lines[PIN_DIO], driven_high);
	ck_assert_int_eq(get(PIN_DIO), 1);
	ck_assert_uint_eq(model_next_event(chip->model), MODEL_NEVER);
}
END_TEST

START_TEST(the_chip_sees_a_slow_edge_at_its_own_time)
{
	struct board_chip *chip = add((struct model_options){ .rise_ns = RISE_NS });

	claim(chip, PIN_CS, driven_high);
	claim(chip, PIN_CLK, released);
	set(PIN_CLK, false);
	now_ns += 25 * MSEC;
	set(PIN_CS, false);
	set(PIN_CLK, true);
	now_ns += MSEC;
	ck_assert_int_eq(get(PIN_CLK), 1);
	/* The breach of T1 records when the edge came. */
	ck_assert_uint_eq(chip->model->violation_count, 1);
	ck_assert_uint_eq(chip->model->violations[0].measured_ns, RISE_NS);
}
END_TEST

START_TEST(leaks_hold_a_shared_line_without_blame)
{
	struct model_options options = { .rise_ns = RISE_NS, .leaks_unpowered = true };
	struct board_chip *first = add(options), *second = add(options);

	claim(first, PIN_DIO, released);
	inject(first, "power-off");
	inject(second, "power-off");
	ck_assert_int_eq(get(PIN_DIO), 0);
	inject(second, "power-on");
	now_ns += MSEC;
	ck_assert_int_eq(get(PIN_DIO), 0);
	inject(first, "power-on");
	now_ns += RISE_NS - 1;
	ck_assert_int_eq(get(PIN_DIO), 0);
	now_ns++;
	ck_assert_int_eq(get(PIN_DIO), 1);
	ck_assert_uint_eq(first->model->violation_count + second->model->violation_count, 0);
}
END_TEST

START_TEST(a_short_comes_and_goes_while_open_drain_dio_rests)
{
	struct board_chip *first = add((struct model_options){ 0 });
	struct board_chip *second = add((struct model_options){ 0 });
	const char *kind = _i ? "stuck-high" : "stuck-low";

	ck_assert_int_eq(inject(first, kind), -EOPNOTSUPP);
	claim(first, PIN_DIO, released);
	set(PIN_DIO, !_i);
	ck_assert_int_eq(inject(first, kind), 0);
	ck_assert_int_eq(get(PIN_DIO), _i);
	ck_assert_int_eq(model_resolve(second->model->host[MODEL_DIO], MODEL_FLOAT, !_i), _i);
	ck_assert_int_eq(inject(first, "plug"), 0);
	ck_assert_int_eq(get(PIN_DIO), !_i);
}
END_TEST

static bool is_readable(int fd, int timeout_ms)
{
	return poll(&(struct pollfd){ .fd = fd, .events = POLLIN }, 1, timeout_ms) == 1;
}

START_TEST(key_chatters_until_plugged)
{
	struct board_chip *chip = add((struct model_options){ 0 });
	struct line *key;
	uint64_t edge_ns;
	int highs = 0;

	ck_assert_int_eq(inject(chip, "key-chatter"), -EOPNOTSUPP);
	claim(chip, PIN_KEY, (struct line_mode){ .drive = LINE_INPUT, .edges = true });
	key = lines[PIN_KEY];
	ck_assert_int_eq(inject(chip, "key-chatter"), 0);
	for (int i = 0; i < 64; i++) {
		now_ns++;
		ck_assert(is_readable(key->event_fd, -1));
		ck_assert_int_eq(key->ops->take_edges(key, &edge_ns), 1);
		ck_assert_uint_eq(edge_ns, now_ns);
		highs += get(PIN_KEY);
	}
	ck_assert(highs > 0 && highs < 64);

	ck_assert_int_eq(inject(chip, "plug"), 0);
	ck_assert(!is_readable(key->event_fd, 0));
	ck_assert_int_eq(key->ops->take_edges(key, &edge_ns), 0);
	ck_assert_int_eq(get(PIN_KEY), 0);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tcase;
	Suite *suite = suite_with_case("simulated board", &tcase);

	tcase_add_checked_fixture(tcase, set_up, tear_down);
	tcase_add_test(tcase, the_dearest_chip_sets_the_cost_of_a_call);
	tcase_add_test(tcase, a_pull_lasts_until_the_claim);
	tcase_add_test(tcase, only_a_pull_up_is_slow);
	tcase_add_test(tcase, the_chip_sees_a_slow_edge_at_its_own_time);
	tcase_add_test(tcase, leaks_hold_a_shared_line_without_blame);
	tcase_add_loop_test(tcase, a_short_comes_and_goes_while_open_drain_dio_rests, 0, 2);
	tcase_add_test(tcase, key_chatters_until_plugged);
	return suite;
}
