/* What the parts of the HT16K33 model share: the chip (chip.c), its commands and its keys. */
#pragma once

#include "model.h"
#include "sim/model-contacts.h"

#define HT_RAM_BYTES 16
#define HT_KEY_BYTES 6

/* The commands that set something, each of which is kept as its byte. */
enum ht_setting {
	HT_SYSTEM,
	HT_DISPLAY,
	HT_ROW_INT,
	HT_DIMMING,
	HT_SETTING_COUNT,
};

#define HT_OSCILLATOR_ON 0x01
#define HT_INT_USED 0x01
#define HT_INT_ACTIVE_HIGH 0x02

/* The masks have a bit per key code. */
struct ht_keys {
	struct model_contacts contacts;
	uint64_t sample; /* of the last scan */
	uint64_t held;	 /* debounced, and not seen open since */
	uint64_t ram;
	uint64_t sent;	     /* the part of `ram` that this read has passed on */
	uint64_t started_ns; /* the oscillator, from which the scans count */
	uint64_t scan_ns;    /* the next scan, unless it can change nothing */
};

struct ht_chip {
	struct model_i2c bus;
	uint64_t ready_ns;
	bool power_cycled; /* the host cannot know when the reset ends */

	uint8_t ram[HT_RAM_BYTES];
	uint8_t settings[HT_SETTING_COUNT];
	uint8_t pointer;
	bool storing; /* the frame's command was a display address */
	bool dark_phase;
	uint64_t phase_end_ns;
	struct ht_keys keys;
};

static inline struct ht_chip *ht_chip_of(struct model *model)
{
	return (struct ht_chip *)model;
}

static inline const struct ht_chip *ht_const_chip_of(const struct model *model)
{
	return (const struct ht_chip *)model;
}

static inline bool ht_reads_as(const struct ht_chip *chip, enum ht_reading reading)
{
	return chip->bus.model.options.readings & reading;
}

static inline bool ht_is_awake(const struct ht_chip *chip)
{
	return chip->settings[HT_SYSTEM] & HT_OSCILLATOR_ON;
}

static inline bool ht_uses_int(const struct ht_chip *chip)
{
	return chip->settings[HT_ROW_INT] & HT_INT_USED;
}

/* commands.c */
void ht_commands_reset(struct ht_chip *chip);
void ht_commands_scramble(struct ht_chip *chip);
/* Takes the bits of `value` that the setting has. */
void ht_set(struct ht_chip *chip, enum ht_setting setting, uint8_t value);
bool ht_commands_take(struct model_i2c *bus, uint8_t byte);
int ht_commands_give(struct model_i2c *bus);
void ht_commands_given(struct model_i2c *bus);
void ht_display_blink(struct ht_chip *chip);
void ht_display_view(const struct model *model, struct model_view *view);
unsigned ht_display_registers(const struct model *model, uint8_t out[MODEL_MAX_REGISTERS]);

/* keys.c */
/* Forgets every key, as the oscillator starts or stops. */
void ht_keys_restart(struct ht_chip *chip);
/* Sets scan_ns. Call it after anything that a scan depends on has changed. */
void ht_keys_plan(struct ht_chip *chip);
void ht_keys_scan(struct ht_chip *chip);
void ht_keys_set_contact(struct model *model, unsigned key, bool closed);
uint8_t ht_keys_give(struct ht_chip *chip, unsigned index);
void ht_keys_given(struct ht_chip *chip, unsigned index);
