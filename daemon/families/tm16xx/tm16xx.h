/* Titan Micro's LED drivers, which share one command set over several kinds of wire. */
#pragma once

#include "chip/poller.h"
#include "wire/twowire.h"

#define TM16XX_MAX_RAM 16

enum {
	TM16XX_WRITE_MODE = 0x40, /* the address goes up after each byte */
	TM16XX_READ_KEYS = 0x42,
	TM16XX_FIXED_MODE = 0x44,
	TM16XX_CONTROL = 0x80,
	TM16XX_ADDRESS = 0xC0,
};

/* The bits of driver.unknown: one for each byte of the RAM, and this. */
#define TM16XX_CONTROL_BIT BIT(TM16XX_MAX_RAM)

enum tm16xx_answer {
	TM16XX_GOOD,
	TM16XX_NONE,	   /* the chip did not acknowledge */
	TM16XX_IMPOSSIBLE, /* its reply is one that no key can give */
};

struct tm16xx {
	struct driver driver;
	const struct tm16xx_variant *variant;
	struct twowire twowire;
	struct poller poller;
	unsigned failed_writes, failed_reads; /* in a row */
	bool repairing;
};

/* How a variant's frames travel. A frame is one command with its data. */
struct tm16xx_wire {
	void (*open)(struct tm16xx *chip);
	/* Before a refresh, and after a failure. */
	void (*prepare)(struct tm16xx *chip);
	/* False if the chip did not acknowledge. */
	bool (*write)(struct tm16xx *chip, const uint8_t *frame, size_t size);
	enum tm16xx_answer (*read_keys)(struct tm16xx *chip, uint64_t *closed);
};

struct tm16xx_variant {
	const struct tm16xx_wire *wire;
	unsigned ram_bytes;
};

extern const struct chip_family tm16xx_family;
extern const struct driver_ops tm16xx_driver;
extern const struct register_ops tm16xx_registers;
extern const struct tm16xx_wire tm1637_wire;

uint64_t tm16xx_all_registers(const struct chip_config *config);
/* The next frame that brings the chip from the shadow to what is wanted. */
struct command tm16xx_plan(const struct driver *driver);
