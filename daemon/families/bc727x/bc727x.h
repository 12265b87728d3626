/* The BC7275, BC7276, BC7277 and BC7278. */
#pragma once

#include "chip/driver.h"

struct bc727x_variant {
	uint64_t key_scan_ns;
	uint64_t silence_ns; /* without a clock edge for this long, a port without CS resets */
	unsigned byte_gap_halves;
};

extern const struct chip_family bc727x_family;

/* From bc727x-registers.c. The bits of `unknown` are the registers' addresses. */
uint32_t bc727x_all_registers(const struct chip_type *type);
/* The first of the fewest commands that bring the chip from the shadow to what is wanted. */
struct command bc727x_plan(const struct driver *driver);
bool bc727x_can_blink(const struct chip_type *type, const struct frame *frame);
int bc727x_interpret(const struct chip_type *type, struct frame *frame, const uint8_t *bytes,
		     size_t size, struct error *error);
size_t bc727x_registers(const struct chip_type *type, const struct frame *frame,
			uint8_t out[DRIVER_MAX_REGISTERS]);
