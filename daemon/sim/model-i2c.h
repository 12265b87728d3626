/*
 * The I2C side of a model: start and stop, bits, acknowledgements, their times, and clock faults.
 * The family sees whole bytes. The clock is never stretched, and no input is filtered, so a
 * spike counts as a pulse.
 */
#pragma once

#include "model.h"

/* A family's table of pins starts with these. */
enum {
	MODEL_I2C_SCL,
	MODEL_I2C_SDA,
};

/* In ns. They belong to the interface, so no oscillator scales them. */
struct model_i2c_times {
	uint32_t period, low, high, data_setup, start_setup, start_hold, stop_setup, bus_free;
	uint32_t longest_rise; /* 0 if there is none */
	uint32_t output_delay; /* from a fall of SCL, at its longest */
};

struct model_i2c;

struct model_i2c_device {
	struct model_i2c_times times;
	bool has_pull_ups;
	/* These two say whether to acknowledge. The first byte has the direction in bit 0. */
	bool (*addressed)(struct model_i2c *bus, uint8_t byte);
	bool (*take)(struct model_i2c *bus, uint8_t byte);
	/* The next byte for the host, or -1 if the chip has none. */
	int (*give)(struct model_i2c *bus);
	/* All eight bits of that byte have gone out. */
	void (*given)(struct model_i2c *bus);
	/* A fault gives the powered chip's registers random values. */
	void (*scramble)(struct model_i2c *bus);
	/* A fault brings the power, or takes it away. */
	void (*switch_power)(struct model_i2c *bus, bool on);
};

enum model_i2c_phase {
	MODEL_I2C_FREE,
	MODEL_I2C_ASIDE, /* the bus is busy, but the chip takes no part */
	MODEL_I2C_ADDRESS,
	MODEL_I2C_WRITE,
	MODEL_I2C_READ,
};

/* Who held SDA low last. */
enum model_i2c_holder {
	MODEL_I2C_STRANGER, /* another chip, a short, or a pull before the claim */
	MODEL_I2C_HOST,
	MODEL_I2C_SELF,
};

/* The first member of the family's own struct. */
struct model_i2c {
	struct model model;
	/* The family sets these three before the first model_i2c_set_power(). */
	const struct model_i2c_device *device;
	bool clamps_unpowered, acknowledges_own_bytes;

	bool powered;
	bool excused;	   /* a fault has spoilt this frame, so the host is not to blame for it */
	unsigned bytes;	   /* how many whole bytes have followed the address */
	uint64_t frame_ns; /* the last start */
	uint64_t pull_ns;  /* when to call model_i2c_update_sda(), or MODEL_NEVER */

	bool scl, sda; /* the levels that the chip has seen */
	bool pulls, will_pull, acknowledged, pulse_lost;
	uint8_t byte;
	enum model_i2c_phase phase;
	enum model_i2c_holder holder;
	unsigned clocks; /* the rises of this byte, the ninth being the acknowledgement's */
	unsigned lose_in, extra_in; /* the pulses up to and including the faulty one, or 0 */
	uint64_t rise_ns, fall_ns, sda_ns, stop_ns;
};

/* Forgets the frame and lets go of SDA, as the power comes or goes. */
void model_i2c_set_power(struct model_i2c *bus, bool on);
/* These four serve SCL and SDA as the members of struct model_family do. */
void model_i2c_host_changed(struct model *model, unsigned pin, enum model_drive before);
enum model_drive model_i2c_output(const struct model *model, unsigned pin);
void model_i2c_sampled(struct model *model, unsigned pin);
bool model_i2c_fault(struct model *model, enum model_fault fault, unsigned after);
void model_i2c_update_sda(struct model_i2c *bus);
/* Records a violation, unless the frame is excused. */
void model_i2c_blame(struct model_i2c *bus, const char *rule);
