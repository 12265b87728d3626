/* A board's GPIO chip, "rig-N": a line for each pin of the model, "RIGN_CLK" and so on. */
#include <linux/irq.h>
#include <linux/pinctrl/pinconf-generic.h>
#include <linux/property.h>
#include <linux/sched/signal.h>

#include "rig.h"

static const char *const pin_names[MODEL_PIN_COUNT] = {
	[MODEL_CLK] = "CLK",   [MODEL_MOSI] = "MOSI", [MODEL_MISO] = "MISO",
	[MODEL_CS] = "CS",     [MODEL_DIO] = "DIO",   [MODEL_KEY] = "KEY",
	[MODEL_EN] = "EN",     [MODEL_RA0] = "RA0",   [MODEL_RA1] = "RA1",
	[MODEL_RA2] = "RA2",   [MODEL_COL0] = "COL0", [MODEL_COL1] = "COL1",
	[MODEL_COL2] = "COL2", [MODEL_COL3] = "COL3", [MODEL_RESET] = "RESET",
};

static bool lights_first_row(const enum model_drive *host)
{
	for (unsigned pin = MODEL_EN; pin <= MODEL_COL3; pin++)
		if (host[pin] != (pin == MODEL_EN || pin == MODEL_RA2 ? MODEL_HIGH : MODEL_LOW))
			return false;
	return true;
}

static void apply(struct board *board, unsigned pin)
{
	const struct board_line *line = &board->lines[pin];

	if (!line->output || (line->high && line->open_drain))
		board_drive(board, pin, line->bias);
	else
		board_drive(board, pin, line->high ? MODEL_HIGH : MODEL_LOW);

	if (board->kills && lights_first_row(board->model->host)) {
		board->kills = false;
		send_sig(SIGKILL, current, 1);
	}
}

static int line_request(struct gpio_chip *gpio, unsigned pin)
{
	struct board *board = gpiochip_get_data(gpio);

	board->requests++;
	return 0;
}

static int line_get_direction(struct gpio_chip *gpio, unsigned pin)
{
	struct board *board = gpiochip_get_data(gpio);

	return board->lines[pin].output ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int line_direction_input(struct gpio_chip *gpio, unsigned pin)
{
	struct board *board = gpiochip_get_data(gpio);

	board->lines[pin].output = false;
	apply(board, pin);
	return 0;
}

static void line_set(struct gpio_chip *gpio, unsigned pin, int value)
{
	struct board *board = gpiochip_get_data(gpio);

	board->lines[pin].high = value;
	apply(board, pin);
}

static int line_direction_output(struct gpio_chip *gpio, unsigned pin, int value)
{
	struct board *board = gpiochip_get_data(gpio);

	board->lines[pin].output = true;
	line_set(gpio, pin, value);
	return 0;
}

static int line_get(struct gpio_chip *gpio, unsigned pin)
{
	return board_sample(gpiochip_get_data(gpio), pin);
}

static int line_set_config(struct gpio_chip *gpio, unsigned pin, unsigned long config)
{
	struct board *board = gpiochip_get_data(gpio);
	struct board_line *line = &board->lines[pin];
	enum pin_config_param parameter = pinconf_to_config_param(config);

	switch (parameter) {
	case PIN_CONFIG_BIAS_DISABLE:
		line->bias = MODEL_FLOAT;
		break;
	case PIN_CONFIG_BIAS_PULL_UP:
	case PIN_CONFIG_BIAS_PULL_DOWN:
		if (board_has(board, BOARD_NO_BIAS))
			return -ENOTSUPP;
		line->bias = parameter == PIN_CONFIG_BIAS_PULL_UP ? MODEL_PULL_UP : MODEL_PULL_DOWN;
		break;
	case PIN_CONFIG_DRIVE_OPEN_DRAIN:
	case PIN_CONFIG_DRIVE_PUSH_PULL:
		if (!board_has(board, BOARD_OPEN_DRAIN))
			return -ENOTSUPP;
		line->open_drain = parameter == PIN_CONFIG_DRIVE_OPEN_DRAIN;
		break;
	default:
		return -ENOTSUPP;
	}
	apply(board, pin);
	return 0;
}

static int line_to_irq(struct gpio_chip *gpio, unsigned pin)
{
	struct board *board = gpiochip_get_data(gpio);

	return pin == MODEL_KEY && !board_has(board, BOARD_NO_INTERRUPT) ? board->irq : -ENXIO;
}

static void key_mask(struct irq_data *data)
{
	struct board *board = irq_data_get_irq_chip_data(data);

	board->irq_masked = true;
}

static void key_unmask(struct irq_data *data)
{
	struct board *board = irq_data_get_irq_chip_data(data);

	board->irq_masked = false;
}

static int key_set_type(struct irq_data *data, unsigned type)
{
	struct board *board = irq_data_get_irq_chip_data(data);

	if (type & ~IRQ_TYPE_EDGE_BOTH)
		return -EINVAL;
	board->irq_type = type;
	return 0;
}

static const struct irq_chip key_irq_chip = {
	.name = "ledkey-rig",
	.irq_mask = key_mask,
	.irq_unmask = key_unmask,
	.irq_set_type = key_set_type,
};

static void key_interrupt(struct irq_work *work)
{
	struct board *board = container_of(work, struct board, irq_work);

	board->interrupts++;
	generic_handle_irq(board->irq);
}

void board_gpio_key_changed(struct board *board, bool level)
{
	unsigned edge = level ? IRQ_TYPE_EDGE_RISING : IRQ_TYPE_EDGE_FALLING;

	if (board->plugged && !board->irq_masked && (board->irq_type & edge))
		irq_work_queue(&board->irq_work);
}

/*
 * The names come as a device tree gives them. With gpio_chip.names, Linux 6.1 crashes on adding a
 * chip after another was removed while in use.
 */
static struct fwnode_handle *describe_lines(unsigned number)
{
	char names[MODEL_PIN_COUNT][16];
	const char *list[MODEL_PIN_COUNT];
	const struct property_entry properties[] = {
		PROPERTY_ENTRY_STRING_ARRAY("gpio-line-names", list),
		{ 0 },
	};

	for (unsigned pin = 0; pin < MODEL_PIN_COUNT; pin++) {
		snprintf(names[pin], sizeof(names[pin]), "RIG%u_%s", number, pin_names[pin]);
		list[pin] = names[pin];
	}
	return fwnode_create_software_node(properties, NULL);
}

/* The interrupt outlives the GPIO chip: Linux 6.1 frees it only when the line's holder lets go. */
int board_gpio_init(struct board *board)
{
	snprintf(board->label, sizeof(board->label), "rig-%u", board->number);
	board->description = describe_lines(board->number);
	if (IS_ERR(board->description))
		return PTR_ERR(board->description);

	board->irq = irq_alloc_desc(NUMA_NO_NODE);
	if (board->irq < 0)
		return board->irq;
	board->irq_masked = true;
	init_irq_work(&board->irq_work, key_interrupt);
	irq_set_chip_data(board->irq, board);
	irq_set_chip_and_handler(board->irq, &key_irq_chip, handle_simple_irq);
	irq_modify_status(board->irq, IRQ_NOREQUEST | IRQ_NOAUTOEN, IRQ_NOPROBE);
	return 0;
}

int board_gpio_add(struct board *board, struct device *parent)
{
	board->gpio = (struct gpio_chip){
		.label = board->label,
		.parent = parent,
		.owner = THIS_MODULE,
		.base = -1,
		.ngpio = MODEL_PIN_COUNT,
		.fwnode = board->description,
		.request = line_request,
		.get_direction = line_get_direction,
		.direction_input = line_direction_input,
		.direction_output = line_direction_output,
		.get = line_get,
		.set = line_set,
		.set_config = line_set_config,
		.to_irq = line_to_irq,
	};
	return gpiochip_add_data(&board->gpio, board);
}

void board_gpio_remove(struct board *board)
{
	gpiochip_remove(&board->gpio);
	irq_work_sync(&board->irq_work);
}
