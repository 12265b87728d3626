#include "sim/board.h"

#include <errno.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/timerfd.h>
#include <unistd.h>

_Static_assert((int)MODEL_KEY == PIN_KEY && (int)MODEL_PIN_COUNT == PIN_ROLE_COUNT,
	       "roles and model pins are used as one");

void board_init(struct board *board, struct clock *clock)
{
	*board = (struct board){ .clock = clock };
	pthread_mutex_init(&board->lock, NULL);
}

void board_finish(struct board *board)
{
	pthread_mutex_destroy(&board->lock);
}

bool board_share_pin(const struct board_chip *a, const struct board_chip *b, enum pin_role role)
{
	return a == b || pin_equal(&a->pins[role], &b->pins[role]);
}

void board_drive(struct board_chip *chip, enum pin_role role, enum model_drive drive)
{
	chip->claimed |= 1U << role;
	if (role == PIN_DIO) {
		chip->dio = drive;
		/* A short beats the host. The model takes it as a pull, as nobody is to blame. */
		if (chip->stuck != MODEL_FLOAT)
			drive = chip->stuck == MODEL_HIGH ? MODEL_PULL_UP : MODEL_PULL_DOWN;
	}
	model_drive(chip->model, (enum model_pin)role, drive);
}

bool board_level(struct board_chip *chip, enum pin_role role)
{
	enum model_pin pin = (enum model_pin)role;
	enum model_drive host = chip->model->host[pin], output = MODEL_FLOAT;
	bool level, leaks = false;

	for (struct board_chip *peer = chip->board->first; peer; peer = peer->next) {
		enum model_drive drive;

		if (!board_share_pin(chip, peer, role))
			continue;
		drive = peer->model->family->output(peer->model, pin);
		if (peer->model->rising & BIT(role))
			host = MODEL_PULL_DOWN;
		if (drive == MODEL_LEAK) {
			leaks = true;
			continue;
		}
		if (drive >= MODEL_LOW && output >= MODEL_LOW)
			model_violate(peer->model, "two chips drive one line");
		output = MAX(output, drive);
	}
	if (leaks && output < MODEL_LOW)
		output = MODEL_LEAK;

	if (chip->stuck != MODEL_FLOAT && (role == PIN_MISO || role == PIN_DIO))
		level = chip->stuck == MODEL_HIGH;
	else
		level = model_resolve(host, output, chip->levels & BIT(role));
	chip->levels = (chip->levels & ~(1U << role)) | (unsigned)level << role;
	return level;
}

/* A refresh rewrites what is already there, which must not wake the main thread. */
static bool has_news(struct board_chip *chip)
{
	const struct model *model = chip->model;
	struct model_view view;

	if (model->changes == chip->seen_changes)
		return false;
	chip->seen_changes = model->changes;
	model->family->view(model, &view);
	return model->violation_count != chip->seen_violations ||
	       memcmp(&view, &chip->seen_view, sizeof(view)) != 0;
}

/* Passes on whatever the model has just done: to KEY's interrupt, the trace and the main thread. */
static void observe(struct board_chip *chip)
{
	bool key_before = chip->levels & BIT(PIN_KEY);

	model_settle(chip->model);
	if (chip->key_fd >= 0 && board_level(chip, PIN_KEY) != key_before) {
		if (!chip->lose_key_edge)
			chip->key_edge_ns = chip->model->now_ns;
		chip->lose_key_edge = false;
	}
	for (unsigned role = 0; chip->trace && role < PIN_ROLE_COUNT; role++)
		if (chip->traced & BIT(role) || role == PIN_KEY ||
		    (chip->model->host[role] != MODEL_FLOAT &&
		     !(chip->model->unclaimed & BIT(role)))) {
			chip->traced |= 1U << role;
			trace_record(chip->trace, role, board_level(chip, role),
				     chip->model->now_ns);
		}
	if (!chip->notified && has_news(chip)) {
		chip->notified = true;
		eventfd_write(chip->notify_fd, 1);
	}
}

void board_lock(struct board *board)
{
	uint64_t now_ns, next_ns;

	pthread_mutex_lock(&board->lock);
	now_ns = board->clock->now(board->clock);
	for (struct board_chip *chip = board->first; chip; chip = chip->next) {
		/* One event at a time, so that each edge is seen, at its own time. */
		while ((next_ns = model_next_event(chip->model)) <= now_ns) {
			model_advance(chip->model, next_ns);
			observe(chip);
		}
		chip->model->now_ns = now_ns;
	}
}

void board_unlock(struct board *board)
{
	for (struct board_chip *chip = board->first; chip; chip = chip->next)
		observe(chip);
	pthread_mutex_unlock(&board->lock);
}

void board_arm_key_timer(struct board_chip *chip)
{
	struct itimerspec timer = { 0 };
	uint64_t at_ns;

	if (chip->key_fd < 0)
		return;
	observe(chip);
	if (chip->key_edge_ns || chip->key_chatters || chip->board->unplugged)
		at_ns = 1;
	else
		at_ns = model_next_event(chip->model);
	if (at_ns == chip->key_timer_ns)
		return;

	/* Setting a timer also clears its readiness. */
	chip->key_timer_ns = at_ns;
	if (at_ns != MODEL_NEVER)
		timer.it_value = timespec_from_ns(at_ns);
	timerfd_settime(chip->key_fd, TFD_TIMER_ABSTIME, &timer, NULL);
}

static void free_chip(struct board_chip *chip)
{
	if (chip->notify_fd >= 0)
		close(chip->notify_fd);
	free(chip->model);
	free(chip);
}

int board_add_chip(struct board *board, const struct model_options *options, const struct pin *pins,
		   struct trace *trace, struct board_chip **result)
{
	const struct model_family *family = model_family_find(options->chip);
	struct board_chip *chip;

	if (!family)
		return -EOPNOTSUPP;
	chip = malloc(sizeof(*chip));
	if (!chip)
		return -ENOMEM;
	*chip = (struct board_chip){
		.source.request = board_request_line,
		.board = board,
		.model = calloc(1, family->size),
		.pins = pins,
		.trace = trace,
		.key_fd = -1,
		.notify_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK),
	};
	if (!chip->model || chip->notify_fd < 0) {
		int r = chip->model ? -errno : -ENOMEM;

		free_chip(chip);
		return r;
	}

	board_lock(board);
	board->call_ns = MAX(board->call_ns, (uint64_t)options->line_cost_ns);
	board->configure_ns = MAX(board->configure_ns, (uint64_t)options->line_cost_ns * 33 / 10);
	model_init(chip->model, family, options, board->clock->now(board->clock));
	/* A chip that joins a bus finds its shared wires already driven. */
	for (struct board_chip *peer = board->first; peer; peer = peer->next)
		for (unsigned role = 0; role < PIN_ROLE_COUNT; role++)
			if (board_share_pin(chip, peer, role) && peer->claimed & BIT(role))
				board_drive(chip, role,
					    role == PIN_DIO ? peer->dio : peer->model->asked[role]);
	chip->next = board->first;
	board->first = chip;
	board_unlock(board);
	*result = chip;
	return 0;
}

void board_remove_chip(struct board_chip *chip)
{
	struct board *board = chip->board;
	struct board_chip **link = &board->first;

	board_lock(board);
	while (*link != chip)
		link = &(*link)->next;
	*link = chip->next;
	board_unlock(board);
	free_chip(chip);
}

void board_look(struct board_chip *chip, struct board_look *look)
{
	const struct model *model = chip->model;

	memset(look, 0, sizeof(*look));
	board_lock(chip->board);
	model->family->view(model, &look->view);
	look->next_ns = model->family->next_event(model);
	look->violation_count = model->violation_count;
	memcpy(look->violations, model->violations, sizeof(look->violations));
	board_unlock(chip->board);
}

void board_watch(struct board_chip *chip)
{
	board_lock(chip->board);
	chip->model->family->view(chip->model, &chip->seen_view);
	chip->seen_violations = chip->model->violation_count;
	chip->notified = false;
	board_unlock(chip->board);
}

void board_set_contact(struct board_chip *chip, unsigned key, bool closed)
{
	board_lock(chip->board);
	chip->model->family->set_contact(chip->model, key, closed);
	board_arm_key_timer(chip);
	board_unlock(chip->board);
}

int board_turn(struct board_chip *chip, int detents)
{
	bool queued;

	if (!chip->model->family->turn)
		return -EOPNOTSUPP;
	board_lock(chip->board);
	queued = chip->model->family->turn(chip->model, detents);
	board_unlock(chip->board);
	return queued ? 0 : -EBUSY;
}
