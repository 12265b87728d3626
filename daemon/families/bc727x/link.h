/* The BC727x's 16-bit commands in SPI mode 3, and the check that a controller is slow enough. */
#pragma once

#include "wire/spi.h"

/* A command that the chips ignore. */
#define BC727X_DUMMY 0xFFFF

struct bc727x_link {
	/* Set by the driver before it opens the link. */
	struct spi spi;
	uint32_t max_hz; /* the chip's limit: a controller may exceed speed_hz, but not this */

	uint64_t max_idle_ns; /* after longer, the next transfer may begin with a stray edge */
	uint64_t command_ns;  /* on spidev, the least that a command has been seen to take */
};

/* Opens the spidev node, or for NULL claims the GPIO lines. */
void bc727x_link_open(struct bc727x_link *link, const char *node);
/* `reply` may be NULL. Returns false if a stall may have made the chip take something else. */
bool bc727x_link_transfer(struct bc727x_link *link, uint16_t command, uint16_t *reply);
