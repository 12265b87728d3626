/* A board of the kernel rig: one chip model, behind a GPIO chip and perhaps an SPI controller. */
#pragma once

#include <linux/gpio/driver.h>
#include <linux/hrtimer.h>
#include <linux/irq_work.h>
#include <linux/spi/spi.h>

#include "sim/model.h"

/* How the board is wired, and how its controllers fall short. control.c has their names. */
enum board_option {
	BOARD_SPI,
	BOARD_CS_GROUNDED,
	BOARD_OPEN_DRAIN,    /* the pins can do it themselves; without this gpiolib emulates it */
	BOARD_NO_BIAS,	     /* a bias is accepted and does nothing, as on Rockchip */
	BOARD_NO_INTERRUPT,  /* as on many expanders */
	BOARD_NO_MODE_3,     /* as the Raspberry Pi's SPI1 */
	BOARD_NO_SLOW_CLOCK, /* as Amlogic's */
	BOARD_IGNORES_SPEED, /* as spi-gpio */
	BOARD_OPTION_COUNT,
};

/* A GPIO's registers. They keep their values when the line is freed, as on a Raspberry Pi. */
struct board_line {
	bool output, high, open_drain;
	enum model_drive bias;
};

struct board {
	unsigned number;
	raw_spinlock_t lock; /* for the model and the levels */
	char chip[16];
	unsigned long options;
	struct model *model;
	struct hrtimer timer; /* the model's next event */

	struct gpio_chip gpio;
	char label[16];
	struct fwnode_handle *description;
	struct board_line lines[MODEL_PIN_COUNT];
	unsigned requests;

	int irq; /* of the KEY pin */
	unsigned irq_type, interrupts;
	struct irq_work irq_work;

	struct spi_controller *spi;
	uint64_t spi_edge_ns;

	bool level[MODEL_PIN_COUNT];
	bool plugged, irq_masked, spi_hangs;
	bool kills; /* the process that next lights a matrix's whole first LED row */
};

static inline bool board_has(const struct board *board, enum board_option option)
{
	return board->options & BIT(option);
}

void board_init(struct board *board, unsigned number);
/* Puts a new chip on an unplugged board. */
int board_fit(struct board *board, const char *chip, unsigned long options);

/* The model is touched only between these two, which bring it up to the present. */
unsigned long board_lock(struct board *board);
void board_unlock(struct board *board, unsigned long flags);

void board_drive(struct board *board, enum model_pin pin, enum model_drive drive);
bool board_sample(struct board *board, enum model_pin pin);

int board_gpio_init(struct board *board);
int board_gpio_add(struct board *board, struct device *parent);
void board_gpio_remove(struct board *board);
/* Called with the lock held. */
void board_gpio_key_changed(struct board *board, bool level);

int board_spi_add(struct board *board, struct device *parent);
void board_spi_remove(struct board *board);
