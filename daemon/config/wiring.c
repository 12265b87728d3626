#include "config/wiring.h"

#include <errno.h>
#include <string.h>
#include <strings.h>

#include "common/text.h"
#include "config/suggest.h"
#include "config/value.h"
#include "config/words.h"

#define CONTROLLER_PINS (BIT(PIN_CLK) | BIT(PIN_MOSI) | BIT(PIN_MISO) | BIT(PIN_CS))

int wiring_find_chip(const char *name, const struct chip_type **type, struct error *error)
{
	const struct chip_type *found = chip_type_find(name);
	struct suggestion suggestion = { .word = name };
	char chips[200] = "", advice[sizeof(chips) + 16];

	if (found) {
		*type = found;
		return 0;
	}
	for (size_t i = 0; chip_types[i]; i++) {
		suggestion_offer(&suggestion, chip_types[i]->name);
		append(chips, sizeof(chips), ", ", chip_types[i]->name);
	}
	snprintf(advice, sizeof(advice), "use one of %s", chips);
	return suggestion_refuse(&suggestion, "chip", advice, error);
}

/* The chip is looked up before the settings are made. Its turn here only says why that failed. */
static int read_chip(const struct option *option, const struct entry *entry,
		     struct settings *settings, struct error *error)
{
	return wiring_find_chip(entry->value, &settings->chip.type, error);
}

static void print_chip(const struct option *option, const struct settings *settings, FILE *out)
{
	fputs(settings->chip.type->name, out);
}

const struct value_type value_chip = { .read = read_chip, .print = print_chip };

static int read_spi(const struct option *option, const struct entry *entry,
		    struct settings *settings, struct error *error)
{
	size_t length = strlen(entry->value);

	if (entry->value[0] != '/' || !is_plain_word(entry->value) ||
	    length >= sizeof(settings->chip.spi))
		return error_set(error, -EINVAL,
				 "'%.40s' is not a path such as /dev/spidev0.0: one word of up to "
				 "%zu bytes",
				 entry->value, sizeof(settings->chip.spi) - 1);
	memcpy(settings->chip.spi, entry->value, length + 1);
	return 0;
}

static void print_spi(const struct option *option, const struct settings *settings, FILE *out)
{
	fputs(settings->chip.spi, out);
}

static bool spi_is_unset(const struct option *option, const struct settings *settings)
{
	return !settings->chip.spi[0];
}

const struct value_type value_spi = {
	.read = read_spi,
	.print = print_spi,
	.is_unset = spi_is_unset,
};

static enum pin_role role_of(const struct option *option)
{
	return (option->offset - offsetof(struct settings, chip.pins)) / sizeof(struct pin);
}

static int read_pin(const struct option *option, const struct entry *entry,
		    struct settings *settings, struct error *error)
{
	enum pin_role role = role_of(option);

	/* Almost any text could name a line, so a slip would come out only on the hardware. */
	if (!entry->quoted && !is_plain_word(entry->value))
		return error_set(error, -EINVAL,
				 "'%.40s' is not one word: put a space before a comment, or quote "
				 "a name that has a space, comma, # or ;",
				 entry->value);
	if (strcasecmp(entry->value, "none") != 0)
		return pin_parse(entry->value, &settings->chip.pins[role], error);
	settings->chip.wired &= ~BIT(role);
	return 0;
}

static void print_pin(const struct option *option, const struct settings *settings, FILE *out)
{
	enum pin_role role = role_of(option);

	print_word(chip_is_wired(&settings->chip, role) ? settings->chip.pins[role].text : "none",
		   out);
}

static bool pin_is_unset(const struct option *option, const struct settings *settings)
{
	const struct chip_config *chip = &settings->chip;
	enum pin_role role = role_of(option);

	return !(chip->type->pins & BIT(role)) ||
	       (chip_is_wired(chip, role) && chip->pins[role].kind == PIN_UNNAMED);
}

const struct value_type value_pin = {
	.read = read_pin,
	.print = print_pin,
	.is_unset = pin_is_unset,
};

struct pin_list {
	char text[PIN_ROLE_COUNT * sizeof("reset, ")];
};

static struct pin_list list_pins(unsigned roles)
{
	struct pin_list list = { "" };

	for (enum pin_role role = 0; role < PIN_ROLE_COUNT; role++)
		if (roles & BIT(role))
			append(list.text, sizeof(list.text), ", ", pin_role_name(role));
	return list;
}

static void check_given_pin(struct chip_config *chip, enum pin_role role, unsigned provided,
			    unsigned line, struct report *report)
{
	const struct chip_type *type = chip->type;
	const char *name = pin_role_name(role);

	if (chip->pins[role].kind == PIN_UNNAMED) {
		if (type->required_pins & ~chip->wired & BIT(role))
			report_error(report, line, "%s cannot be none: the %s needs it", name,
				     type->name);
		return;
	}
	if (!(type->pins & BIT(role)))
		report_error(report, line, "the %s has no %s pin: it has %s", type->name, name,
			     list_pins(type->pins).text);
	else if (provided & BIT(role))
		report_error(report, line,
			     "with spi, %s is the controller's: remove this line, or remove spi "
			     "and name a GPIO for every pin",
			     name);
	else
		return;
	/* One error is enough: keep the pin out of the search for conflicts. */
	chip->pins[role].kind = PIN_UNNAMED;
}

/* KEY only says that something changed. The keys themselves come over MISO. */
static void check_key_pin(const struct draft *draft, struct report *report)
{
	struct chip_config *chip = &draft->settings->chip;

	if (chip->has_keys &&
	    (!(chip->type->pins & BIT(PIN_MISO)) || chip_is_wired(chip, PIN_MISO)))
		return;
	if (chip->pins[PIN_KEY].kind != PIN_UNNAMED)
		report_error(
			report, section_find(draft->panel, "key")->line, "%s",
			chip->has_keys
				? "key is of no use without miso, which carries the keys: wire "
				  "miso, or remove this line"
				: "key is of no use with keys = no: remove one of the two lines");
	chip->wired &= ~BIT(PIN_KEY);
}

void wiring_complete(const struct draft *draft, struct report *report)
{
	struct chip_config *chip = &draft->settings->chip;
	bool spi = chip->type->spi && section_find(draft->panel, "spi");
	unsigned provided = spi ? CONTROLLER_PINS : 0, left_out = 0, missing;

	for (enum pin_role role = 0; role < PIN_ROLE_COUNT; role++) {
		const struct entry *entry = section_find(draft->panel, pin_role_name(role));

		if (entry)
			check_given_pin(chip, role, provided, entry->line, report);
		else if (!chip->simulate && !(provided & BIT(role)))
			left_out |= BIT(role);
	}

	missing = left_out & chip->type->required_pins;
	if (missing)
		report_error(report, draft->panel->line, "panel %s needs a pin for %s%s",
			     draft->settings->name, list_pins(missing).text,
			     chip->type->spi ? "; or give spi = /dev/spidevB.C" : "");
	chip->wired &= ~(left_out & ~missing);
	check_key_pin(draft, report);
	for (enum pin_role role = 0; role < PIN_ROLE_COUNT; role++)
		chip->pins[role].wired = chip_is_wired(chip, role) && chip->pins[role].role;
}
