/* Titan's command set: what a command does to a frame, and which one to send next. */
#include <errno.h>

#include "families/tm16xx/tm16xx.h"

#define DISPLAY_ON 0x08
#define BRIGHTEST 7

/* The byte of a frame's modes that says that a raw command has switched the display off. */
#define MODE_OFF 0

static unsigned ram_bytes(const struct chip_config *config)
{
	return ((const struct tm16xx_variant *)config->type->variant)->ram_bytes;
}

uint64_t tm16xx_all_registers(const struct chip_config *config)
{
	return (BIT(ram_bytes(config)) - 1) | TM16XX_CONTROL_BIT;
}

static uint8_t control_byte(const struct frame *frame)
{
	return TM16XX_CONTROL | (frame->modes[MODE_OFF] ? 0 : DISPLAY_ON) |
	       (BRIGHTEST - MIN(frame->dimming, BRIGHTEST));
}

static size_t encode(const struct chip_config *config, const struct frame *frame,
		     uint8_t out[FAMILY_MAX_REGISTERS])
{
	memcpy(out, frame->lit, ram_bytes(config));
	out[ram_bytes(config)] = control_byte(frame);
	return ram_bytes(config) + 1;
}

/* A list of bytes does not show where a frame ends, so here an address takes one byte of data. */
static int interpret(const struct chip_config *config, struct frame *frame, const uint8_t *bytes,
		     size_t size, struct error *error)
{
	unsigned op = bytes[0], address = op - TM16XX_ADDRESS;

	if (op == TM16XX_WRITE_MODE || op == TM16XX_FIXED_MODE ||
	    (op == TM16XX_READ_KEYS && config->type->keys > 0))
		return 1;
	if ((op & 0xF0) == TM16XX_CONTROL) {
		frame->modes[MODE_OFF] = !(op & DISPLAY_ON);
		frame->dimming = BRIGHTEST - (op & BRIGHTEST);
		return 1;
	}
	if (address >= ram_bytes(config))
		return error_set(error, -EINVAL,
				 "a %s has no command %02X: use 40, %s44, 80-8F, or C0-%02X with "
				 "one byte of data",
				 config->type->name, op, config->type->keys ? "42, " : "",
				 TM16XX_ADDRESS + ram_bytes(config) - 1);
	if (size < 2)
		return error_set(error, -EINVAL, "command %02X lacks its data byte", op);
	frame->lit[address] = bytes[1];
	return 2;
}

static bool apply_modes(const struct chip_config *config, struct frame *frame)
{
	if (frame->modes[MODE_OFF])
		memset(frame->lit, 0, sizeof(frame->lit));
	return false;
}

static void end_modes(const struct chip_config *config, struct frame *frame, enum mode_kind kind)
{
	if (kind == MODE_HIDING)
		frame->modes[MODE_OFF] = false;
}

/* The RAM goes first, since it is random at power-up and the control byte makes it show. */
struct command tm16xx_plan(const struct driver *driver)
{
	const struct frame *wanted = &driver->wanted, *shadow = &driver->shadow;
	uint64_t due = driver->unknown & ~TM16XX_CONTROL_BIT;
	struct command command = { 0 };
	unsigned first, count;

	for (unsigned address = 0; address < ram_bytes(driver->config); address++)
		if (wanted->lit[address] != shadow->lit[address])
			due |= BIT(address);
	if (!due && (driver->unknown || control_byte(wanted) != control_byte(shadow)))
		return (struct command){ { control_byte(wanted) }, 1, TM16XX_CONTROL_BIT };
	if (!due)
		return command;

	/* One frame from the first change to the last, so that no half of a new value shows for
	 * long. */
	first = (unsigned)__builtin_ctzll(due);
	count = 64 - (unsigned)__builtin_clzll(due) - first;
	command.bytes[0] = (uint8_t)(TM16XX_ADDRESS + first);
	memcpy(command.bytes + 1, wanted->lit + first, count);
	command.size = 1 + count;
	command.settles = due;
	return command;
}

const struct register_ops tm16xx_registers = {
	.command_unit = 1,
	.interpret = interpret,
	.encode = encode,
	.apply_modes = apply_modes,
	.end_modes = end_modes,
};
