/* What a chip shows, by its own addresses and outputs, but in no chip's encoding. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define FRAME_ADDRESSES 16
#define FRAME_DEFAULT_BLINK_US 500000

/* The LED with code n is bit n % 8 at address n / 8. There is no padding: see frame_equal(). */
struct frame {
	uint8_t lit[FRAME_ADDRESSES];
	uint8_t blink[FRAME_ADDRESSES]; /* single segments */
	uint16_t blink_digits;		/* a bit per address */
	uint16_t hidden;		/* a bit per address; the digit keeps its content */
	uint32_t blink_period_us;
	uint16_t test; /* the chip's own test mode is on */
	/* Some LED must stay steady, so no shortcut may pass the chip through another picture. */
	uint16_t gentle;
};

#define FRAME_BLANK ((struct frame){ .blink_period_us = FRAME_DEFAULT_BLINK_US })

static inline bool frame_equal(const struct frame *a, const struct frame *b)
{
	return memcmp(a, b, sizeof(*a)) == 0;
}

/* The segments that blink at an address, for either reason. */
static inline uint8_t frame_blinking(const struct frame *frame, unsigned address)
{
	return frame->blink_digits >> address & 1 ? 0xFF : frame->blink[address];
}

static inline bool bits_get(const uint8_t *bytes, unsigned bit)
{
	return bytes[bit / 8] >> bit % 8 & 1;
}

static inline void bits_put(uint8_t *bytes, unsigned bit, bool value)
{
	bytes[bit / 8] =
		(uint8_t)((bytes[bit / 8] & ~(1U << bit % 8)) | (unsigned)value << bit % 8);
}

/* The usual segments of a hexadecimal digit, which the chips' decoders light too. */
static inline uint8_t hex_segments(unsigned value)
{
	static const uint8_t segments[16] = { 0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07,
					      0x7F, 0x6F, 0x77, 0x7C, 0x39, 0x5E, 0x79, 0x71 };

	return segments[value];
}
