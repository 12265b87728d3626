/* What the parts of the TM1650 model share: the chip with its commands (chip.c), and its keys. */
#pragma once

#include "model.h"
#include "sim/model-contacts.h"

#define TM1650_DIGITS 4

#define TM1650_DISPLAY_ON 0x01
#define TM1650_STANDBY 0x04

/* The masks have a bit per key code. */
struct tm1650_keys {
	struct model_contacts contacts;
	uint64_t sample; /* of the last scan */
	uint64_t held;	 /* as two scans in a row last agreed */
	uint8_t code;
	bool unread;	     /* there has been a press since the last read */
	uint64_t started_ns; /* when the display came on, from which the scans count */
	uint64_t scan_ns;    /* the next scan, unless it can change nothing */
};

struct tm1650_chip {
	struct model_i2c bus;
	bool is_fd650;
	uint64_t ready_ns;

	uint8_t command; /* the first byte of this frame */
	uint8_t digits[TM1650_DIGITS];
	uint8_t control;
	struct tm1650_keys keys;
};

static inline struct tm1650_chip *tm1650_chip_of(struct model *model)
{
	return (struct tm1650_chip *)model;
}

static inline bool tm1650_reads_as(const struct tm1650_chip *chip, enum tm1650_reading reading)
{
	return chip->bus.model.options.readings & reading;
}

/* keys.c */
void tm1650_keys_reset(struct tm1650_chip *chip);
/* Sets scan_ns. Call it after the control byte has changed. */
void tm1650_keys_plan(struct tm1650_chip *chip);
void tm1650_keys_scan(struct tm1650_chip *chip);
void tm1650_keys_set_contact(struct model *model, unsigned key, bool closed);
