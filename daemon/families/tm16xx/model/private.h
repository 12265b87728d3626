/* What the parts of the TM16xx model share: the chip (chip.c), its commands, keys and wire. */
#pragma once

#include "model.h"
#include "sim/model-contacts.h"

#define TM_MAX_RAM_BYTES 6

struct tm_variant {
	const char *name;
	unsigned ram_bytes;
};

/* What the next byte of a frame is. */
enum tm_expecting {
	TM_COMMAND,
	TM_DATA,
	TM_ANSWER, /* the chip sends it */
	TM_NOTHING,
};

/* All that the commands set. */
struct tm_state {
	uint8_t ram[TM_MAX_RAM_BYTES];
	uint8_t control; /* as the command that sets it */
	unsigned address;
	bool fixed_address, read_mode, test_mode;
};

struct tm_keys {
	struct model_contacts contacts;
	uint8_t reported; /* the last answer, unless a contact or a command has come since */
};

/* A time is MODEL_NEVER until the frame has had such an edge. */
struct tm_twowire {
	bool clk, dio; /* the levels that the chip has seen */
	bool in_frame;
	uint64_t rise_ns, fall_ns, dio_ns;

	unsigned clocks; /* the rises of this byte, the ninth being the acknowledgement's */
	uint8_t byte;
	bool answering; /* the chip sends this byte */

	bool pulls, will_pull; /* DIO low */
	uint64_t pull_ns;      /* when `pulls` becomes will_pull */
	bool own_rise;	       /* the chip let go while CLK was high, so that rise is no stop */

	unsigned lose_in, extra_in; /* the pulses up to and including the faulty one, or 0 */
	bool pulse_lost;
};

struct tm_chip {
	struct model model;
	const struct tm_variant *variant;
	bool powered;
	bool excused; /* a fault has spoilt this frame, so the host is not to blame for its bytes */
	enum tm_expecting expecting;
	struct tm_state state;
	struct tm_keys keys;
	struct tm_twowire wire;
};

static inline struct tm_chip *tm_chip_of(struct model *model)
{
	return (struct tm_chip *)model;
}

static inline const struct tm_chip *tm_const_chip_of(const struct model *model)
{
	return (const struct tm_chip *)model;
}

static inline bool tm_reads_as(const struct tm_chip *chip, enum tm_reading reading)
{
	return chip->model.options.readings & reading;
}

static inline void tm_blame(struct tm_chip *chip, const char *rule)
{
	if (!chip->excused)
		model_violate(&chip->model, rule);
}

/* commands.c */
void tm_commands_reset(struct tm_chip *chip);
void tm_commands_scramble(struct tm_chip *chip);
/* Acts on a whole byte from the host, and sets `expecting`. */
void tm_commands_take(struct tm_chip *chip, uint8_t byte);
bool tm_display_is_on(const struct tm_chip *chip);
void tm_display_view(const struct model *model, struct model_view *view);
unsigned tm_display_registers(const struct model *model, uint8_t out[MODEL_MAX_REGISTERS]);

/* keys.c */
void tm_keys_set_contact(struct model *model, unsigned key, bool closed);
/* Lets a held key be reported again. */
void tm_keys_rearm(struct tm_chip *chip);
uint8_t tm_keys_read(struct tm_chip *chip);

/* twowire.c */
/* Forgets the frame and lets go of DIO, as the power comes or goes. */
void tm_twowire_reset(struct tm_chip *chip);
void tm_twowire_host_changed(struct model *model, unsigned pin, enum model_drive before);
enum model_drive tm_twowire_output(const struct model *model, unsigned pin);
/* Makes the change of DIO that was due at pull_ns. */
void tm_twowire_update_dio(struct tm_chip *chip);
