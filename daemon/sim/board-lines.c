/* The host's end of a simulated board's wires. */
#include <errno.h>
#include <string.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "sim/board.h"

struct board_line {
	struct line line;
	struct board *board;
	enum pin_role role;
	struct board_chip *owner; /* of an unnamed pin; a named one may outlive any chip on it */
};

static struct board_line *board_line_of(struct line *line)
{
	return CONTAINER_OF(line, struct board_line, line);
}

static bool reaches(const struct board_line *wire, const struct board_chip *chip)
{
	return wire->owner ? chip == wire->owner
			   : pin_equal(&chip->pins[wire->role], &wire->line.pin);
}

static struct board_chip *any_chip_on(const struct board_line *wire)
{
	struct board_chip *chip = wire->board->first;

	while (!reaches(wire, chip))
		chip = chip->next;
	return chip;
}

static enum model_drive drive_of(const struct board_chip *chip, enum pin_role role,
				 struct line_mode mode)
{
	if (mode.drive != LINE_INPUT && !mode.value)
		return MODEL_LOW;
	if (mode.drive == LINE_PUSH_PULL)
		return MODEL_HIGH;
	if (mode.bias < LINE_PULL_UP || chip->biasless & BIT(role))
		return MODEL_FLOAT;
	return mode.bias == LINE_PULL_UP ? MODEL_PULL_UP : MODEL_PULL_DOWN;
}

/* Spends the cost of a call, and locks the board. */
static int begin_call(struct board *board, uint64_t cost_ns)
{
	if (cost_ns)
		board->clock->wait_until(board->clock, board->clock->now(board->clock) + cost_ns);
	board_lock(board);
	return board->unplugged ? -ENODEV : 0;
}

static int apply(struct board_line *wire, struct line_mode mode, uint64_t cost_ns)
{
	int r = begin_call(wire->board, cost_ns);

	for (struct board_chip *chip = wire->board->first; chip && r >= 0; chip = chip->next) {
		if (!reaches(wire, chip))
			continue;
		/* A line that is let go keeps the level that it had. */
		if (mode.drive != LINE_PUSH_PULL && mode.bias < LINE_PULL_UP)
			board_level(chip, wire->role);
		board_drive(chip, wire->role, drive_of(chip, wire->role, mode));
	}
	board_unlock(wire->board);
	return r;
}

static int line_set(struct line *line, bool value)
{
	struct board_line *wire = board_line_of(line);
	struct line_mode mode = line->mode;

	mode.value = value;
	return apply(wire, mode, wire->board->call_ns);
}

static int line_configure(struct line *line, struct line_mode mode)
{
	struct board_line *wire = board_line_of(line);

	return apply(wire, mode, wire->board->configure_ns);
}

static int line_get(struct line *line)
{
	struct board_line *wire = board_line_of(line);
	int r = begin_call(wire->board, wire->board->call_ns);
	struct board_chip *first = any_chip_on(wire);

	for (struct board_chip *chip = wire->board->first; chip && r >= 0; chip = chip->next)
		if (reaches(wire, chip))
			chip->model->family->sampled(chip->model, (enum model_pin)wire->role);
	if (r >= 0 && wire->role == PIN_KEY && first->key_chatters)
		r = (int)(model_random(first->model) >> 31);
	else if (r >= 0)
		r = board_level(first, wire->role);
	board_unlock(wire->board);
	return r;
}

static int line_take_edges(struct line *line, uint64_t *edge_ns)
{
	struct board_line *wire = board_line_of(line);
	int r = begin_call(wire->board, wire->board->call_ns);
	struct board_chip *chip = any_chip_on(wire);

	if (r >= 0 && (chip->key_edge_ns || chip->key_chatters)) {
		*edge_ns = chip->key_chatters ? chip->model->now_ns : chip->key_edge_ns;
		chip->key_edge_ns = 0;
		r = 1;
	}
	board_arm_key_timer(chip);
	board_unlock(wire->board);
	return r;
}

/* Like a Raspberry Pi, the board keeps a released line as it was. */
static void line_release(struct line *line)
{
	struct board_line *wire = board_line_of(line);

	if (line->event_fd >= 0) {
		board_lock(wire->board);
		any_chip_on(wire)->key_fd = -1;
		board_unlock(wire->board);
		close(line->event_fd);
	}
	free(wire);
}

static const struct line_ops ops = {
	.set = line_set,
	.get = line_get,
	.configure = line_configure,
	.take_edges = line_take_edges,
	.release = line_release,
};

static int watch_edges(struct board_chip *chip, struct line *line)
{
	line->event_fd = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK);
	if (line->event_fd < 0)
		return -errno;

	board_lock(chip->board);
	board_level(chip, PIN_KEY);
	chip->key_fd = line->event_fd;
	chip->key_edge_ns = 0;
	chip->key_timer_ns = MODEL_NEVER;
	board_arm_key_timer(chip);
	board_unlock(chip->board);
	return 0;
}

int board_request_line(struct line_source *source, enum pin_role role, const struct pin *pin,
		       struct line_mode mode, struct line **line, struct error *error)
{
	struct board_chip *chip = CONTAINER_OF(source, struct board_chip, source);
	struct board_line *wire = malloc(sizeof(*wire));
	int r;

	if (!wire)
		return error_set(error, -ENOMEM, "out of memory");
	*wire = (struct board_line){
		.line = { .ops = &ops, .event_fd = -1, .pin = *pin },
		.board = chip->board,
		.role = role,
		.owner = pin->kind == PIN_UNNAMED ? chip : NULL,
	};

	r = line_configure(&wire->line, mode);
	if (r >= 0 && mode.edges)
		r = watch_edges(chip, &wire->line);
	if (r < 0) {
		free(wire);
		return error_set(error, r, "%s",
				 r == -ENODEV ? "its GPIO device has gone" : strerror(-r));
	}
	*line = &wire->line;
	return 0;
}
