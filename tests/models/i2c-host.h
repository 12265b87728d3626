/* A small I2C host on a simulated circuit, in virtual time, for the tests of the I2C models. */
#pragma once

#include <stdio.h>
#include <string.h>

#include "common/macros.h"
#include "inspect.h"
#include "sim/circuit.h"
#include "sim/model-i2c.h"
#include "tests/suite.h"

#define SCL MODEL_I2C_SCL
#define SDA MODEL_I2C_SDA

/* The first byte is the address with its direction. */
#define TRY(...) send((const uint8_t[]){ __VA_ARGS__ }, sizeof((uint8_t[]){ __VA_ARGS__ }))
#define SEND(...) ck_assert(TRY(__VA_ARGS__))

static struct clock host_clock;
static struct circuit circuit;
static uint64_t host_now_ns;
static struct model_i2c_times times;
/* The chip under test, which is the first on the bus. */
static struct sim_chip *chip;

static inline uint64_t read_clock(struct clock *clock)
{
	return host_now_ns;
}

static inline void pass(uint64_t ns)
{
	host_now_ns += ns;
	circuit_lock(&circuit);
	circuit_unlock(&circuit);
}

static inline void drive(unsigned pin, enum model_drive how)
{
	net_drive(chip->pins[pin].net, how);
	pass(0);
}

static inline void set(unsigned pin, bool high, uint64_t then_ns)
{
	drive(pin, high ? MODEL_PULL_UP : MODEL_LOW);
	pass(then_ns);
}

static inline bool level(unsigned pin)
{
	return net_level(chip->pins[pin].net);
}

static inline struct sim_chip *add_chip(struct model_options options)
{
	struct pin pins[PIN_MAX_COUNT] = { { .role = "scl", .wired = true },
					   { .role = "sda", .wired = true } };
	struct sim_chip *added;
	struct error error;

	for (unsigned i = 0; i < 2; i++)
		ck_assert_int_eq(pin_parse(pins[i].role, &pins[i], &error), 0);
	ck_assert_int_eq(circuit_add_chip(&circuit, &options, pins, NULL, &added), 0);
	return added;
}

static inline void power_down(void)
{
	if (!chip)
		return;
	while (circuit.first)
		circuit_remove_chip(circuit.first);
	circuit_finish(&circuit);
	chip = NULL;
}

static inline void power_up(struct model_options options, uint64_t then_ns)
{
	power_down();
	host_now_ns = 0;
	host_clock.now = read_clock;
	times = (struct model_i2c_times){ .low = 5000,
					  .high = 5000,
					  .data_setup = 4000,
					  .start_setup = 5000,
					  .start_hold = 5000,
					  .stop_setup = 5000,
					  .bus_free = 5000 };
	circuit_init(&circuit, &host_clock);
	chip = add_chip(options);
	model = chip->model;
	set(SCL, true, 0);
	set(SDA, true, then_ns);
}

/* From a fall of SCL to its rise. */
static inline void low_phase(bool bit, uint64_t then_ns)
{
	set(SCL, false, times.low - times.data_setup);
	set(SDA, bit, times.data_setup);
	set(SCL, true, then_ns);
}

/* Clocks bits, the highest first. Returns what SDA was at the end of each high phase. */
static inline unsigned clock_bits(unsigned bits, unsigned count)
{
	unsigned seen = 0;

	while (count--) {
		low_phase(bits >> count & 1, times.high);
		seen = seen << 1 | level(SDA);
	}
	return seen;
}

static inline void start(void)
{
	set(SDA, false, times.start_hold);
}

static inline void restart(void)
{
	low_phase(true, times.start_setup);
	start();
}

static inline void stop(void)
{
	low_phase(false, times.stop_setup);
	set(SDA, true, times.bus_free);
}

/* Frees the bus of a chip that is out of step. */
static inline void recover(void)
{
	for (unsigned i = 0; i < 18 && !level(SDA); i++)
		clock_bits(1, 1);
	start();
	stop();
}

static inline bool put_byte(unsigned byte)
{
	return !(clock_bits(byte << 1 | 1, 9) & 1);
}

static inline uint8_t get_byte(bool last)
{
	return clock_bits(0x1FE | last, 9) >> 1 & 0xFF;
}

/* Whether every byte was acknowledged. */
static inline bool send(const uint8_t *bytes, size_t size)
{
	bool acknowledged = true;

	start();
	for (size_t i = 0; i < size && acknowledged; i++)
		acknowledged = put_byte(bytes[i]);
	stop();
	return acknowledged;
}

static inline struct model_view view(void)
{
	struct model_view seen;

	model->family->view(model, &seen);
	return seen;
}

static inline const char *lit(void)
{
	struct model_view seen = view();

	return hex(seen.lit, seen.size);
}

static inline void contact(unsigned key, bool closed, uint64_t then_ns)
{
	circuit_set_contact(chip, key, closed);
	pass(then_ns);
}

static inline void fault(enum model_fault kind, unsigned after)
{
	ck_assert(model->family->fault(model, kind, after));
	pass(0);
}

/* There are violations and all are of that rule, or there is none if it is NULL. */
static inline void expect_violations(const char *rule)
{
	ck_assert_pstr_eq(model->violations[0].rule, rule);
	for (unsigned i = 0; i < MIN(model->violation_count, MODEL_KEPT_VIOLATIONS); i++)
		ck_assert_pstr_eq(model->violations[i].rule, rule);
}

/* Gives each time its minimum, and then one of them a nanosecond less. Returns that one's rule. */
static inline const char *shorten(struct model_i2c_times minima, unsigned which)
{
	static const char *const rules[] = {
		NULL,
		"SCL period",
		"SCL low",
		"SCL high",
		"SDA set-up before SCL rises",
		"set-up of a repeated start",
		"hold of a start",
		"set-up of a stop",
		"bus free before a start",
	};

	times = minima;
	times.low = which == 3 ? minima.period : minima.low - (which == 2);
	times.high = which == 3 ? minima.high - 1 : minima.period - times.low - (which == 1);
	times.data_setup -= which == 4;
	times.start_setup -= which == 5;
	times.start_hold -= which == 6;
	times.stop_setup -= which == 7;
	times.bus_free -= which == 8;
	return rules[which];
}

#define SHORTEN_CASES 9
