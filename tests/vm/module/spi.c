/*
 * A board's SPI controller, /dev/spidevN.0. It is as unhelpful as real ones are allowed to be: it
 * adds no time around CS or between bytes, and ignores word_delay. The SPI core runs the delays.
 */
#include <linux/sched.h>

#include "rig.h"

#define SLOWEST_CLOCK_HZ 325000
#define UNCHECKED_CLOCK_HZ 1000000

static void put(struct board *board, enum model_pin pin, bool high)
{
	board_drive(board, pin, high ? MODEL_HIGH : MODEL_LOW);
}

static void wait_for_edge(const struct board *board, unsigned half_period_ns)
{
	while (ktime_get_ns() < board->spi_edge_ns + half_period_ns)
		barrier();
}

static void put_clock(struct board *board, bool high)
{
	put(board, MODEL_CLK, high);
	board->spi_edge_ns = ktime_get_ns();
}

static uint8_t exchange_byte(struct board *board, uint32_t mode, unsigned half_period_ns,
			     uint8_t out)
{
	bool idle = mode & SPI_CPOL, samples_late = mode & SPI_CPHA;
	uint8_t in = 0;

	for (unsigned i = 0; i < 8; i++) {
		unsigned bit = mode & SPI_LSB_FIRST ? i : 7 - i;

		if (samples_late)
			wait_for_edge(board, half_period_ns);
		put(board, MODEL_MOSI, out & BIT(bit));
		wait_for_edge(board, half_period_ns);
		put_clock(board, !idle);
		if (!samples_late)
			in |= board_sample(board, MODEL_MISO) << bit;
		wait_for_edge(board, half_period_ns);
		put_clock(board, idle);
		if (samples_late)
			in |= board_sample(board, MODEL_MISO) << bit;
	}
	return in;
}

static int transfer_one(struct spi_controller *controller, struct spi_device *device,
			struct spi_transfer *transfer)
{
	struct board *board = spi_controller_get_devdata(controller);
	unsigned hz =
		board_has(board, BOARD_IGNORES_SPEED) ? UNCHECKED_CLOCK_HZ : transfer->speed_hz;
	unsigned half_period_ns = DIV_ROUND_UP(NSEC_PER_SEC / 2, hz);
	const uint8_t *out = transfer->tx_buf;
	uint8_t *in = transfer->rx_buf;

	if (board->spi_hangs) {
		board->spi_hangs = false;
		/* Only the death of the caller's process ends it. */
		schedule_timeout_killable(MAX_SCHEDULE_TIMEOUT);
		return -EINTR;
	}
	for (unsigned i = 0; i < transfer->len; i++) {
		uint8_t byte = exchange_byte(board, device->mode, half_period_ns, out ? out[i] : 0);

		if (in)
			in[i] = byte;
	}
	return 0;
}

/* The clock takes a mode's idle level only here, so the first mode-3 message has a stray edge. */
static int prepare_message(struct spi_controller *controller, struct spi_message *message)
{
	put(spi_controller_get_devdata(controller), MODEL_CLK, message->spi->mode & SPI_CPOL);
	return 0;
}

static void set_cs(struct spi_device *device, bool high)
{
	struct board *board = spi_controller_get_devdata(device->controller);

	if (!board_has(board, BOARD_CS_GROUNDED))
		put(board, MODEL_CS, high);
}

int board_spi_add(struct board *board, struct device *parent)
{
	/* spidev binds only to the parts that it lists, and this is one. */
	struct spi_board_info info = { .modalias = "dh2228fv", .max_speed_hz = 10000000 };
	/* Linux 6.1 and 6.12 share no name for the wrapper of this. */
	struct spi_controller *controller = __spi_alloc_controller(parent, 0, false);
	int r;

	if (!controller)
		return -ENOMEM;
	spi_controller_set_devdata(controller, board);
	controller->bus_num = board->number;
	controller->num_chipselect = 1;
	controller->mode_bits = SPI_CPOL | SPI_LSB_FIRST | SPI_CS_HIGH;
	if (!board_has(board, BOARD_NO_MODE_3))
		controller->mode_bits |= SPI_CPHA;
	if (board_has(board, BOARD_NO_SLOW_CLOCK))
		controller->min_speed_hz = SLOWEST_CLOCK_HZ;
	controller->bits_per_word_mask = SPI_BPW_MASK(8);
	controller->prepare_message = prepare_message;
	controller->set_cs = set_cs;
	controller->transfer_one = transfer_one;
	put(board, MODEL_MOSI, true);
	put(board, MODEL_CLK, false);

	r = spi_register_controller(controller);
	if (r < 0) {
		spi_controller_put(controller);
		return r;
	}
	if (!spi_new_device(controller, &info)) {
		spi_unregister_controller(controller);
		return -ENODEV;
	}
	board->spi = controller;
	return 0;
}

void board_spi_remove(struct board *board)
{
	if (board->spi)
		spi_unregister_controller(board->spi);
	board->spi = NULL;
}
