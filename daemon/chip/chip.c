#include "chip/chip.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "families/bc727x/bc727x.h"
#include "families/matrix8p/matrix8p.h"
#include "families/sk5279/sk5279.h"

#define DEFAULT_REFRESH_NS (2 * SEC)
/* The BC727x's limit comes from its own oscillator, which may be a quarter slow. */
#define DEFAULT_SPEED_HZ 48000
#define DEFAULT_SCAN_RATE 100

#define BC_OUTPUTS (BIT(PIN_CLK) | BIT(PIN_MOSI))
#define BC_KEYS (BIT(PIN_MISO) | BIT(PIN_KEY))
#define SK_PINS (BIT(PIN_CS) | BIT(PIN_CLK) | BIT(PIN_DIO))
#define MATRIX_PINS (BIT(PIN_ROLE_COUNT) - BIT(PIN_EN))

#define BC727X(name_, digits_, keys_, pins_, ...)                                              \
	&(const struct chip_type)                                                              \
	{                                                                                      \
		.name = (name_), .family = &bc727x_family,                                     \
		.variant = &(const struct bc727x_variant){ __VA_ARGS__ },                      \
		.pins = BC_OUTPUTS | (pins_), .required_pins = BC_OUTPUTS, .spi = true,        \
		.digits = (digits_), .leds = 8 * (digits_), .keys = (keys_), .key_columns = 4, \
		.ghosts = (keys_) > 0, .chords = (keys_) > 0,                                  \
	}

#define SK5279(name_, keys_, ...)                                                         \
	&(const struct chip_type)                                                         \
	{                                                                                 \
		.name = (name_), .family = &sk5279_family,                                \
		.variant = &(const struct sk5279_variant){ __VA_ARGS__ },                 \
		.pins = SK_PINS | BIT(PIN_RESET) | ((keys_) ? BIT(PIN_KEY) : 0),          \
		.required_pins = SK_PINS, .digits = 8, .right_to_left = true, .leds = 64, \
		.keys = (keys_), .key_columns = 8,                                        \
	}

/* The BC7276's key scan and silence are taken to be the BC7277's. */
const struct chip_type *const chip_types[] = {
	/* name, digits, keys, optional pins; key scan, silence, byte gap in half periods */
	BC727X("bc7275", 5, 0, BIT(PIN_CS), 15 * MSEC, 30 * MSEC, 2),
	BC727X("bc7276", 16, 16, BIT(PIN_CS) | BC_KEYS, 15 * MSEC, 30 * MSEC, 2),
	BC727X("bc7277", 9, 16, BIT(PIN_CS) | BC_KEYS, 15 * MSEC, 30 * MSEC, 2),
	BC727X("bc7278", 4, 16, BC_KEYS, 28 * MSEC, 28 * MSEC, 1),

	/*
	 * name, keys; opcodes, KEY is active high; in us, T1, T2, T4 and T6 as they typically are,
	 * the rest between commands, the maximum, and T7's. The SK5279's T2 is one more than
	 * typical, which a slow part would only just meet. No sheet gives the rest, or any time for
	 * the ZLG7289: those follow the makers' own drivers, the ZLG7289's at its slowest crystal.
	 */
	SK5279("sk5279", 0, &sk5279_opcodes, true, 25, 11, 25, 0, 75, 100, 0),
	SK5279("sk5279a", 64, &sk5279_opcodes, true, 30, 15, 25, 10, 75, 100, 500),
	SK5279("hd7279a", 64, &hd7279_opcodes, false, 50, 8, 25, 8, 150, 250, 250),
	SK5279("zlg7289", 64, &hd7279_opcodes, false, 190, 33, 222, 24, 412, 1000, 1000),

	&(const struct chip_type){
		.name = "matrix8p",
		.family = &matrix8p_family,
		.pins = MATRIX_PINS,
		.required_pins = MATRIX_PINS,
		.leds = 23,
		.keys = 24,
		.key_columns = MATRIX_SIZE,
		.chords = true,
		.scanned = true,
	},
	NULL,
};

const struct chip_type *chip_type_find(const char *name)
{
	const struct chip_type *const *type = chip_types;

	while (*type && strcasecmp((*type)->name, name) != 0)
		type++;
	return *type;
}

void chip_config_init(struct chip_config *config, const struct chip_type *type)
{
	memset(config, 0, sizeof(*config));
	config->type = type;
	config->wired = type->pins;
	for (unsigned role = 0; role < PIN_ROLE_COUNT; role++) {
		config->pins[role].wired = type->pins & BIT(role);
		config->pins[role].role = config->pins[role].wired ? pin_role_name(role) : NULL;
	}
	config->has_keys = true;
	config->refresh_ns = DEFAULT_REFRESH_NS;
	config->speed_hz = DEFAULT_SPEED_HZ;
	config->stretch_percent = 100;
	config->scan_steps = MATRIX_LONG_SCAN;
	config->scan_rate = DEFAULT_SCAN_RATE;
	config->key_rows = config->key_columns = MATRIX_SIZE;
	config->led_rows = config->led_columns = MATRIX_SIZE;
}

bool chip_is_wired(const struct chip_config *config, enum pin_role role)
{
	return config->wired & BIT(role);
}

bool chip_shares_bus(const struct chip_config *a, const struct chip_config *b)
{
	/* spidevB.C is chip select C on controller B. Under other names only the kernel knows. */
	const char *dot = strstr(a->spi, "spidev") ? strrchr(a->spi, '.') : NULL;

	if (a->simulate != b->simulate)
		return false;
	if (*a->spi && *b->spi)
		return dot ? strncmp(a->spi, b->spi, (size_t)(dot - a->spi) + 1) == 0
			   : strcmp(a->spi, b->spi) == 0;
	return pin_equal(&a->pins[PIN_CLK], &b->pins[PIN_CLK]);
}

bool chip_has_maxima(const struct chip_config *config)
{
	return config->type->family == &sk5279_family ||
	       (config->type->family == &bc727x_family && !chip_is_wired(config, PIN_CS));
}

uint64_t chip_key_mask(const struct chip_config *config)
{
	const struct chip_type *type = config->type;

	if (!config->has_keys)
		return 0;
	if (type->scanned)
		return matrix8p_mask(config->key_rows, config->key_columns, type->keys);
	if (type->keys == 0 || !(config->wired & (BIT(PIN_MISO) | BIT(PIN_DIO))))
		return 0;
	return UINT64_MAX >> (64 - type->keys);
}

uint64_t chip_encoder_mask(const struct chip_config *config)
{
	return config->type->scanned && config->has_keys ? BIT(MATRIX_CHA) | BIT(MATRIX_CHB) : 0;
}

bool chip_has_led(const struct chip_config *config, unsigned code)
{
	const struct chip_type *type = config->type;

	return code < type->leds &&
	       (!type->scanned ||
		matrix8p_mask(config->led_rows, config->led_columns, type->leds) & BIT(code));
}

unsigned chip_bar(const struct chip_config *config, uint8_t *codes)
{
	static const uint8_t module_bar[] = { 22, 21, 20, 18, 17, 16, 19 };
	unsigned count = 0;

	for (size_t i = 0; config->type->scanned && i < ARRAY_SIZE(module_bar); i++)
		if (chip_has_led(config, module_bar[i]))
			codes[count++] = module_bar[i];
	return count;
}
