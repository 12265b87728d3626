/* What the parts of the BC727x model share: the chip (chip.c), its keys and its serial port. */
#pragma once

#include "model.h"
#include "sim/model-contacts.h"

#define NS_PER_MS 1000000

enum {
	REG_SEGMENT_BLINK = 0x10,
	REG_DIGIT_BLINK = 0x18,
	REG_DIGIT_BLINK_HIGH = 0x19,
	REG_BLINK_SPEED = 0x1A,
	REG_DECODE = 0x1B,
	REG_SEGMENT = 0x1C,
	REG_ALL_DIGITS = 0x1D,
	STORED_REGISTERS = REG_DECODE,
};

/* The minimum times, in terms of the shortest clock period T. */
enum bc727x_time {
	BC_PHASE,
	BC_OVER_HALF_PERIOD,
	BC_PERIOD,
	BC_OVER_PERIOD,
	BC_TIME_COUNT,
};

/* The least time from a rise of CLK to the next fall. */
struct bc727x_gap {
	const char *rule;
	enum bc727x_time time;
};

struct bc727x_variant {
	const char *name;
	unsigned digits;
	bool has_cs;
	bool key_starts_high; /* otherwise at either level */
	uint32_t scan_ms;     /* 0: no keys, so no MISO or KEY */
	uint32_t silence_ms;
	const struct bc727x_gap *byte_gap;
	const struct bc727x_gap *command_gap;
};

/* What the host has done, whether or not the chip followed. A time is MODEL_NEVER at first. */
struct bc727x_wire {
	uint64_t min_ns[BC_TIME_COUNT];
	bool clk, mosi, selected;
	bool claimed; /* no input is left at its pull from before, so the host answers for them */
	/*
	 * Bit n: the host may have sent n pulses of its command. There is more than one bit only
	 * after a stall, when the host may either carry on or start again.
	 */
	uint16_t positions;
	uint64_t fall_ns, rise_ns, cs_ns;
	uint64_t mosi_counted_ns, mosi_high_ns; /* the average over this low phase */
};

struct bc727x_port {
	unsigned bits;
	unsigned copies; /* how often the chip sees the pulse in progress: 1 without a fault */
	uint16_t command;
	uint16_t latched; /* as the keys below */
	bool miso;
};

/* A bit per key, 1 = closed. The wire carries the inverse. */
struct bc727x_keys {
	uint16_t last_scan, debounced;
	bool pin;
	uint64_t origin_ns, scan_ns;
};

struct bc727x {
	struct model model;
	const struct bc727x_variant *variant;
	bool powered;
	bool uses_cs;	     /* otherwise always selected */
	bool silence_resets; /* it was selected at power-up */
	struct bc727x_wire wire;
	struct bc727x_port port;
	struct bc727x_keys keys;
	struct model_contacts contacts;

	uint8_t regs[STORED_REGISTERS];
	bool dark_phase;
	uint64_t blink_ns;

	bool clock_fault;
	unsigned fault_after, fault_copies;
};

/* chip.c */
void bc727x_execute(struct bc727x *chip, unsigned reg, uint8_t value);

/* keys.c */
/* Forgets what the scans have found, as the power comes or goes. */
void bc727x_keys_reset(struct bc727x *chip);
void bc727x_keys_set_contact(struct model *model, unsigned key, bool closed);
/* Makes the scan that was due at scan_ns. */
void bc727x_keys_scan(struct bc727x *chip);

/* wire.c */
extern const struct bc727x_gap bc727x_high_phase;

void bc727x_wire_init(struct bc727x *chip);
void bc727x_wire_host_changed(struct model *model, unsigned pin, enum model_drive before);
void bc727x_wire_sampled(struct model *model, unsigned pin);
