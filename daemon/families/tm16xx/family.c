/* The TM16xx family's variants and pins. */
#include "families/tm16xx/tm16xx.h"

#define SIXTEENTHS(n) ((n)*1000 / 16)

static const uint16_t duties[] = {
	SIXTEENTHS(1),	SIXTEENTHS(2),	SIXTEENTHS(4),	SIXTEENTHS(10),
	SIXTEENTHS(11), SIXTEENTHS(12), SIXTEENTHS(13), SIXTEENTHS(14),
};

static const struct chip_type chips[] = {
	{
		.name = "tm1637",
		.family = &tm16xx_family,
		.variant = &(const struct tm16xx_variant){ &tm1637_wire, 6 },
		.pins = BIT(TWOWIRE_CLK) | BIT(TWOWIRE_DATA),
		.digits = 6,
		.digit_stride = 8,
		.leds = 48,
		.led_grid = { 8 },
		.duties = duties,
		.brightness_steps = ARRAY_SIZE(duties),
		.keys = 16,
		.key_grid = { 8 },
	},
	{ 0 },
};

static const struct pin_spec pins[] = {
	[TWOWIRE_CLK] = { "clk", PIN_REQUIRED | PIN_SHARED | PIN_CLOCK, .example_gpio = 23 },
	[TWOWIRE_DATA] = { "dio", PIN_REQUIRED | PIN_SHARED, 24, { "din", "data" } },
	{ 0 },
};

static void complete(struct chip_config *config)
{
	config->answers = true;
}

const struct chip_family tm16xx_family = {
	.chips = chips,
	.pins = pins,
	.voltage = "Power the module from 3.3 V. Its pull-ups go to its supply, so at 5 V it puts "
		   "5 V on "
		   "the GPIO pins, which can destroy the board. Blue and white LEDs need 5 V, and "
		   "then "
		   "a level shifter.",
	.complete = complete,
	.driver = &tm16xx_driver,
	.registers = &tm16xx_registers,
};
