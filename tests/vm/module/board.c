/* Keeps a board's model in step with the kernel's clock, and resolves the levels on its pins. */
#include <linux/slab.h>

#include "rig.h"

static void resolve_levels(struct board *board)
{
	struct model *model = board->model;
	bool key = board->level[MODEL_KEY];

	for (unsigned pin = 0; pin < MODEL_PIN_COUNT; pin++)
		board->level[pin] = model_resolve(
			model->host[pin], model->family->output(model, pin), board->level[pin]);
	if (board->level[MODEL_KEY] != key)
		board_gpio_key_changed(board, !key);
}

unsigned long board_lock(struct board *board)
{
	unsigned long flags;

	raw_spin_lock_irqsave(&board->lock, flags);
	model_advance(board->model, ktime_get_ns());
	return flags;
}

void board_unlock(struct board *board, unsigned long flags)
{
	uint64_t next_ns;

	model_settle(board->model);
	next_ns = model_next_event(board->model);
	resolve_levels(board);
	/* A timer that comes too early costs less than moving it at every edge. */
	if (next_ns != MODEL_NEVER &&
	    (!hrtimer_is_queued(&board->timer) || next_ns < hrtimer_get_expires_ns(&board->timer)))
		hrtimer_start(&board->timer, ns_to_ktime(next_ns), HRTIMER_MODE_ABS_HARD);
	raw_spin_unlock_irqrestore(&board->lock, flags);
}

static enum hrtimer_restart on_timer(struct hrtimer *timer)
{
	struct board *board = container_of(timer, struct board, timer);

	board_unlock(board, board_lock(board));
	return HRTIMER_NORESTART;
}

void board_drive(struct board *board, enum model_pin pin, enum model_drive drive)
{
	unsigned long flags = board_lock(board);

	model_drive(board->model, pin, drive);
	board_unlock(board, flags);
}

bool board_sample(struct board *board, enum model_pin pin)
{
	unsigned long flags = board_lock(board);
	bool level;

	board->model->family->sampled(board->model, pin);
	resolve_levels(board);
	level = board->level[pin];
	board_unlock(board, flags);
	return level;
}

void board_init(struct board *board, unsigned number)
{
	board->number = number;
	raw_spin_lock_init(&board->lock);
	hrtimer_init(&board->timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
	board->timer.function = on_timer;
}

int board_fit(struct board *board, const char *chip, unsigned long options)
{
	const struct model_family *family = model_family_find(chip);
	struct model_options model_options = {
		.chip = board->chip,
		.seed = board->number,
		.cs_grounded = options & BIT(BOARD_CS_GROUNDED),
		.bounce_ns = 3 * NSEC_PER_MSEC,
	};
	struct model *model;

	if (!family)
		return -ENODEV;
	model = kzalloc(family->size, GFP_KERNEL);
	if (!model)
		return -ENOMEM;

	hrtimer_cancel(&board->timer);
	kfree(board->model);
	strscpy(board->chip, chip, sizeof(board->chip));
	model_init(model, family, &model_options, ktime_get_ns());
	board->model = model;
	board->options = options;
	memset(board->lines, 0, sizeof(board->lines));
	memset(board->level, 0, sizeof(board->level));
	board->requests = board->interrupts = 0;
	board->spi_hangs = board->kills = false;
	return 0;
}
