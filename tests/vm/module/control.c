/*
 * The rig's controls: /sys/kernel/debug/ledkey-rig/N for board N. Reading gives its state, a line
 * an item. Writing gives it a command:
 *
 *   plug CHIP [OPTION...]   power up a new chip, and register the controllers
 *   unplug                  take the controllers away, whoever is using them
 *   press KEY, release KEY  work the contact with that code
 *   turn DETENTS            turn the encoder, clockwise if positive
 *   power-cycle             make the chip lose its registers
 *   kill                    kill the process that next lights all of a matrix's first LED row
 *   hang                    never finish the next SPI transfer
 *
 * The module cannot be unloaded: it lives as long as the virtual machine.
 */
#include <linux/debugfs.h>
#include <linux/irq.h>
#include <linux/module.h>
#include <linux/seq_file.h>
#include <linux/slab.h>

#include "rig.h"

#define BOARD_COUNT 8
#define KEY_COUNT 64
#define MAX_COMMAND_BYTES 128

static const char *const option_names[BOARD_OPTION_COUNT] = {
	[BOARD_SPI] = "spi",
	[BOARD_CS_GROUNDED] = "cs-grounded",
	[BOARD_OPEN_DRAIN] = "open-drain",
	[BOARD_NO_BIAS] = "no-bias",
	[BOARD_NO_INTERRUPT] = "no-interrupt",
	[BOARD_NO_MODE_3] = "no-mode-3",
	[BOARD_NO_SLOW_CLOCK] = "no-slow-clock",
	[BOARD_IGNORES_SPEED] = "ignores-speed",
};

static struct board boards[BOARD_COUNT];
static struct device *parent;
static DEFINE_MUTEX(control_mutex);

static void unplug(struct board *board)
{
	if (!board->plugged)
		return;
	board->plugged = false;
	board_spi_remove(board);
	board_gpio_remove(board);
}

static int plug(struct board *board, char *words)
{
	const char *chip = strsep(&words, " ");
	unsigned long options = 0;
	int r;

	if (board->plugged)
		return -EBUSY;
	while (words) {
		r = match_string(option_names, BOARD_OPTION_COUNT, strsep(&words, " "));
		if (r < 0)
			return r;
		options |= BIT(r);
	}

	r = board_fit(board, chip, options);
	if (r < 0)
		return r;
	r = board_gpio_add(board, parent);
	if (r < 0)
		return r;
	board->plugged = true;
	if (board_has(board, BOARD_SPI))
		r = board_spi_add(board, parent);
	if (r < 0)
		unplug(board);
	return r;
}

static int operate(struct board *board, const char *verb, int number)
{
	struct model *model = board->model;
	bool press = !strcmp(verb, "press"), done = false;
	unsigned long flags = board_lock(board);

	if ((press || !strcmp(verb, "release")) && number >= 0 && number < KEY_COUNT) {
		model->family->set_contact(model, number, press);
		done = true;
	} else if (!strcmp(verb, "turn") && model->family->turn) {
		done = model->family->turn(model, number);
	} else if (!strcmp(verb, "power-cycle") && model->family->fault) {
		done = model->family->fault(model, MODEL_POWER_OFF, 0) &&
		       model->family->fault(model, MODEL_POWER_ON, 0);
	}
	board_unlock(board, flags);
	return done ? 0 : -EINVAL;
}

static int run_command(struct board *board, char *words)
{
	const char *verb = strsep(&words, " ");
	int number;

	if (!strcmp(verb, "unplug")) {
		unplug(board);
		return 0;
	}
	if (!strcmp(verb, "hang")) {
		board->spi_hangs = true;
		return 0;
	}
	if (!strcmp(verb, "kill")) {
		board->kills = true;
		return 0;
	}
	if (!words)
		return -EINVAL;
	if (!strcmp(verb, "plug"))
		return plug(board, words);
	if (!board->plugged || kstrtoint(words, 10, &number) < 0)
		return -EINVAL;
	return operate(board, verb, number);
}

static ssize_t control_write(struct file *file, const char __user *data, size_t size,
			     loff_t *offset)
{
	char *command;
	int r;

	if (size > MAX_COMMAND_BYTES)
		return -E2BIG;
	command = memdup_user_nul(data, size);
	if (IS_ERR(command))
		return PTR_ERR(command);
	mutex_lock(&control_mutex);
	r = run_command(file_inode(file)->i_private, strim(command));
	mutex_unlock(&control_mutex);
	kfree(command);
	return r < 0 ? r : (ssize_t)size;
}

static void show_model(struct seq_file *out, const struct model *model)
{
	static const char drive_letters[] = {
		[MODEL_FLOAT] = 'z', [MODEL_PULL_DOWN] = 'd', [MODEL_PULL_UP] = 'u',
		[MODEL_LOW] = '0',   [MODEL_HIGH] = '1',
	};
	struct model_view view = { 0 };

	model->family->view(model, &view);
	seq_printf(out, "lit %*ph\nsteady %*ph\nblinking %*ph\n", view.size, view.lit, view.size,
		   view.steady, view.size, view.blinking);

	seq_puts(out, "pins ");
	for (unsigned pin = 0; pin < MODEL_PIN_COUNT; pin++)
		seq_putc(out, drive_letters[model->host[pin]]);
	seq_printf(out, "\noverruns %u\nviolations %u\n", model->overruns, model->violation_count);
	for (unsigned i = 0; i < model->violation_count && i < MODEL_KEPT_VIOLATIONS; i++) {
		const struct model_violation *violation = &model->violations[i];

		seq_printf(out, "violation %s at %llu ns: %llu ns, limit %llu ns\n",
			   violation->rule, violation->at_ns, violation->measured_ns,
			   violation->limit_ns);
	}
}

static int control_show(struct seq_file *out, void *unused)
{
	struct board *board = out->private;

	mutex_lock(&control_mutex);
	if (board->plugged) {
		unsigned long flags = board_lock(board);

		show_model(out, board->model);
		board_unlock(board, flags);
		seq_printf(out, "requests %u\ninterrupts %u\n", board->requests, board->interrupts);
	}
	mutex_unlock(&control_mutex);
	return 0;
}

static int control_open(struct inode *inode, struct file *file)
{
	return single_open(file, control_show, inode->i_private);
}

static const struct file_operations control_operations = {
	.owner = THIS_MODULE,
	.open = control_open,
	.read = seq_read,
	.write = control_write,
	.release = single_release,
};

static int __init rig_init(void)
{
	struct dentry *directory;

	parent = root_device_register("ledkey-rig");
	if (IS_ERR(parent))
		return PTR_ERR(parent);
	for (unsigned i = 0; i < BOARD_COUNT; i++) {
		int r;

		board_init(&boards[i], i);
		r = board_gpio_init(&boards[i]);
		if (r < 0) {
			while (i--)
				irq_free_desc(boards[i].irq);
			root_device_unregister(parent);
			return r;
		}
	}

	directory = debugfs_create_dir("ledkey-rig", NULL);
	for (unsigned i = 0; i < BOARD_COUNT; i++) {
		char name[] = { '0' + i, '\0' };

		debugfs_create_file(name, 0600, directory, &boards[i], &control_operations);
	}
	return 0;
}
module_init(rig_init);

MODULE_DESCRIPTION("Models of LED and keypad chips behind GPIO and SPI, for testing ledkeyd");
/* The GPIO and SPI cores export their symbols only to GPL-compatible modules. */
MODULE_LICENSE("Dual MIT/GPL");
