/* What the parts of the SK5279 model share: the chip (chip.c), its display, keys and port. */
#pragma once

#include "model.h"
#include "sim/model-contacts.h"

#define SK_DIGITS 8
#define SK_KEYS 64

enum sk_action {
	SK_RESET,
	SK_TEST,
	SK_SHIFT_LEFT,
	SK_SHIFT_RIGHT,
	SK_ROTATE_LEFT,
	SK_ROTATE_RIGHT,
	SK_LIMIT,
	/* From here on a second byte follows. */
	SK_DECODE_BCD,
	SK_DECODE_HEX,
	SK_RAW,
	SK_BLINK,
	SK_BLANK,
	SK_SEGMENT_ON,
	SK_SEGMENT_OFF,
	SK_READ_KEY,
};

/* `count` consecutive opcodes; the offset from `first` is an address or a number of digits. */
struct sk_instruction {
	uint8_t first;
	uint8_t count;
	enum sk_action action;
};

/* The datasheet's T1 to T8. */
enum sk_time {
	SK_T1_SELECT,
	SK_T2_HIGH,
	SK_T3_LOW,
	SK_T4_DATA,
	SK_T5_ANSWER,
	SK_T6_VALID,
	SK_T7_READ_HIGH,
	SK_T8_RELEASE,
	SK_TIME_COUNT,
};

struct sk_times {
	uint16_t min_us[SK_TIME_COUNT];
	uint16_t max_us[SK_TIME_COUNT];
	bool has_crystal; /* the figures are for 4 MHz, and SK_FAST_CRYSTAL applies */
};

enum sk_key_pin {
	SK_KEY_ABSENT,
	SK_KEY_RISES, /* the datasheet can be read in four ways: see enum sk_reading */
	SK_KEY_LOW_IF_DOWN,
};

struct sk_variant {
	const char *name;
	const struct sk_instruction *instructions; /* the key read comes last */
	unsigned instruction_count;
	const struct sk_times *times;
	enum sk_key_pin key_pin;
	bool has_blank_mask; /* in place of a limit on the number of digits */
};

/* The command on the wire, as the chip has counted it. */
struct sk_command {
	unsigned bits;
	uint8_t opcode;
	uint8_t data;				  /* from the host, or the answer to a key read */
	const struct sk_instruction *instruction; /* NULL before the eighth fall, or if unknown */
	uint8_t noise; /* not 0 after an overrun: the answer's wrong bits */
	bool misread;  /* an overrun hit what the host was sending */
};

struct sk_wire {
	uint64_t min_ns[SK_TIME_COUNT];
	uint64_t max_ns[SK_TIME_COUNT];

	bool selected;
	bool clocked;	  /* there has been a rise since CS fell */
	bool in_pulse;	  /* between a rise and its fall */
	uint64_t edge_ns; /* the last CLK edge, or the CS fall before the first */
	uint64_t bit_ns;  /* the rise that asked for the latest key bit, or MODEL_NEVER */
	bool ignoring;	  /* there has been an unknown opcode since CS fell */
	struct sk_command command;

	enum model_drive dio;
	enum model_drive dio_next;
	uint64_t dio_next_ns;

	unsigned lose_in; /* this and extra_in: pulses up to and including the faulty one, or 0 */
	unsigned extra_in;
	bool pulse_lost;
	bool misaligned;  /* a clock fault has left chip and host counting differently */
	bool dio_excused; /* the chip still drives DIO from such a time */
};

struct sk_display {
	uint8_t digits[SK_DIGITS]; /* in the raw format: DP A B C D E F G */
	uint8_t steady_mask;	   /* the blink register, in which 0 blinks */
	uint8_t shown_mask;
	bool test;
	bool dark_phase;
	uint64_t phase_end_ns;
};

struct sk_keypad {
	struct model_contacts contacts;
	uint64_t debounced;
	uint64_t settle_ns[SK_KEYS]; /* valid for the keys whose contact differs from that */
	uint64_t next_settle_ns;

	uint8_t code;	/* of the key reported last */
	bool held;	/* that key is still down */
	bool unread;	/* its code has yet to reach the host */
	bool answering; /* the latest read began after that report */
};

struct sk_chip {
	struct model model;
	const struct sk_variant *variant;
	bool powered;
	uint64_t ready_ns; /* MODEL_NEVER without power, and while RESET is low */
	struct sk_wire wire;
	struct sk_display display;
	struct sk_keypad keypad;
};

static inline struct sk_chip *sk_chip_of(struct model *model)
{
	return (struct sk_chip *)model;
}

static inline const struct sk_chip *sk_const_chip_of(const struct model *model)
{
	return (const struct sk_chip *)model;
}

static inline bool sk_reads_as(const struct sk_chip *chip, enum sk_reading reading)
{
	return chip->model.options.readings & reading;
}

static inline bool sk_is_running(const struct sk_chip *chip)
{
	return chip->ready_ns != MODEL_NEVER;
}

/* chip.c */
const struct sk_instruction *sk_chip_decode(const struct sk_chip *chip, uint8_t opcode);
void sk_chip_execute_random(struct sk_chip *chip);

/* display.c */
void sk_chip_execute(struct sk_chip *chip, const struct sk_instruction *instruction, uint8_t opcode,
		     uint8_t data);
void sk_display_reset(struct sk_chip *chip);
void sk_display_scramble(struct sk_chip *chip);
/* Ends the blink phase that was due to end at phase_end_ns. */
void sk_display_blink(struct sk_chip *chip);
void sk_display_view(const struct model *model, struct model_view *view);
unsigned sk_display_registers(const struct model *model, uint8_t out[MODEL_MAX_REGISTERS]);

/* keys.c */
uint8_t sk_chip_begin_read(struct sk_chip *chip);
void sk_chip_finish_read(struct sk_chip *chip);
/* Forgets all but the contacts, and debounces those afresh. */
void sk_keys_reset(struct sk_chip *chip);
void sk_keys_set_contact(struct model *model, unsigned key, bool closed);
/* Accepts the contacts that have been still for long enough, and sets next_settle_ns. */
void sk_keys_settle(struct sk_chip *chip);
enum model_drive sk_keys_output(const struct sk_chip *chip);

/* wire.c */
void sk_wire_init(struct sk_chip *chip, const struct sk_times *times);
/* Forgets the transfer in progress and lets go of DIO. */
void sk_wire_reset(struct sk_chip *chip);
void sk_wire_host_changed(struct sk_chip *chip, unsigned pin, enum model_drive before);
void sk_wire_dio_sampled(struct sk_chip *chip);
/* Makes the change of DIO that was due at dio_next_ns. */
void sk_wire_update_dio(struct sk_chip *chip);
