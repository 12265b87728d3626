/* The table of supported chips, and how a panel's chip is wired and set up. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "common/error.h"
#include "wire/pin.h"

#define CHIP_MAX_SPEED_HZ 64000 /* the BC727x's limit */
#define CHIP_MIN_SPEED_HZ 1000
#define CHIP_MIN_SCAN_RATE 10
#define CHIP_MAX_SCAN_RATE 250
#define CHIP_MAX_STRETCH_PERCENT 1000

struct chip_type {
	const char *name;
	const struct chip_family *family;
	const void *variant; /* the family's own facts about this chip */

	unsigned pins;		/* a bit per enum pin_role that the chip has */
	unsigned required_pins; /* those that must be wired */
	bool spi;		/* spidev can drive it, and several can share a bus */

	unsigned digits;
	bool right_to_left; /* address 0 is the rightmost digit */
	unsigned leds;
	unsigned keys;
	unsigned key_columns;
	bool ghosts;  /* without diodes, three corners of a rectangle close the fourth */
	bool chords;  /* several keys can be down at once */
	bool scanned; /* the host scans it: no controller, no registers */
};

/* NULL-terminated. */
extern const struct chip_type *const chip_types[];

/* The name is matched in any letter case. NULL if there is no such chip. */
const struct chip_type *chip_type_find(const char *name);

/*
 * Everything that a driver needs to know. It holds no pointer to anything that can change and is
 * built in zeroed memory, so two are compared with memcmp().
 */
struct chip_config {
	const struct chip_type *type;
	bool simulate;
	char spi[PIN_MAX_TEXT]; /* the spidev node, or "" */
	/*
	 * A bit per enum pin_role that is connected. Such a pin has an entry in pins[], unless the
	 * SPI controller provides it or a simulated panel leaves it unnamed.
	 */
	unsigned wired;
	struct pin pins[PIN_MAX_COUNT];
	bool has_keys; /* false if the chip could read some, but none are fitted */

	uint64_t refresh_ns;
	uint32_t speed_hz;	  /* BC727x */
	uint32_t stretch_percent; /* lengthens the times on the wire; 100 is the datasheet's
				     oscillator */
	bool refresh_reset;	  /* SK5279 family: each refresh starts with the reset command */

	/* matrix8p */
	unsigned scan_steps, scan_rate;
	unsigned key_rows, key_columns, led_rows, led_columns;
	bool datasheet_encoder;
};

/* Zeroes the struct and sets the defaults. Every pin is wired, and none named. */
void chip_config_init(struct chip_config *config, const struct chip_type *type);

bool chip_is_wired(const struct chip_config *config, enum pin_role role);

/* Whether the two hang on one physical bus: one SPI controller, or one clock line. */
bool chip_shares_bus(const struct chip_config *a, const struct chip_config *b);

/* Whether a pause inside a command can spoil it, so that the worker should not be preempted. */
bool chip_has_maxima(const struct chip_config *config);

/* A bit for the code of each key that can be read as wired and masked, encoder contacts too. */
uint64_t chip_key_mask(const struct chip_config *config);
/* The codes of the encoder's two contacts; 0 without an encoder. */
uint64_t chip_encoder_mask(const struct chip_config *config);
bool chip_has_led(const struct chip_config *config, unsigned code);
/* The LEDs of the chip's own bar that are not masked, lowest first. Returns how many. */
unsigned chip_bar(const struct chip_config *config, uint8_t *codes);
