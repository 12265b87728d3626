#include "config/options.h"

#include <string.h>

#include "common/parse.h"
#include "config/naming.h"
#include "config/suggest.h"
#include "config/value.h"
#include "config/wiring.h"

#define MINUTE (60 * SEC)
#define HOUR (60 * MINUTE)
#define MATRIX_SIZE 4
#define MAX_FIFO_PRIORITY 99

#define FIELD(member) .offset = offsetof(struct settings, member)
#define RANGE(low, high) .min = (low), .max = (high)

/* Why a key cannot apply. Each reason follows "the CHIP". */

static const char *needs_spi(const struct settings *settings)
{
	return settings->chip.type->spi ? NULL : "is no SPI chip, and is wired to GPIO lines";
}

static const char *needs_dio(const struct settings *settings)
{
	return settings->chip.type->pins & BIT(PIN_DIO) ? NULL : "is not of the SK5279 family";
}

static const char *needs_registers(const struct settings *settings)
{
	return settings->chip.type->scanned ? "has no registers to refresh" : NULL;
}

static const char *needs_scan(const struct settings *settings)
{
	return settings->chip.type->scanned ? NULL : "scans its own keys and LEDs";
}

static const char *needs_encoder(const struct settings *settings)
{
	return chip_encoder_mask(&settings->chip) ? NULL : "has no encoder";
}

static const char *needs_digits(const struct settings *settings)
{
	return settings->chip.type->digits ? NULL : "has no digits";
}

static const char *needs_keys(const struct settings *settings)
{
	if (chip_key_mask(&settings->chip))
		return NULL;
	return settings->chip.type->pins & BIT(PIN_MISO) ? "has no keys without miso"
							 : "has no keys";
}

static const char *needs_ghosts(const struct settings *settings)
{
	if (needs_keys(settings))
		return needs_keys(settings);
	return settings->chip.type->ghosts ? NULL : "has no ghost keys";
}

static const char *needs_chords(const struct settings *settings)
{
	if (needs_keys(settings))
		return needs_keys(settings);
	return settings->chip.type->chords ? NULL : "reads only one key at a time";
}

/*
 * Keys are read in this order, whatever the file's, so that each can rely on those above it. An
 * empty row ends a stage; options_read() does what lies between two.
 */
static const struct option options[] = {
	{ "chip", NULL, .type = &value_chip },
	{ "simulate", NULL, &value_boolean, FIELD(chip.simulate) },
	{ "spi", needs_spi, .type = &value_spi },
	{ "clk", NULL, &value_pin, FIELD(chip.pins[PIN_CLK]) },
	{ "mosi", NULL, &value_pin, FIELD(chip.pins[PIN_MOSI]) },
	{ "miso", NULL, &value_pin, FIELD(chip.pins[PIN_MISO]) },
	{ "cs", NULL, &value_pin, FIELD(chip.pins[PIN_CS]) },
	{ "dio", NULL, &value_pin, FIELD(chip.pins[PIN_DIO]) },
	{ "key", NULL, &value_pin, FIELD(chip.pins[PIN_KEY]) },
	{ "en", NULL, &value_pin, FIELD(chip.pins[PIN_EN]) },
	{ "ra0", NULL, &value_pin, FIELD(chip.pins[PIN_RA0]) },
	{ "ra1", NULL, &value_pin, FIELD(chip.pins[PIN_RA1]) },
	{ "ra2", NULL, &value_pin, FIELD(chip.pins[PIN_RA2]) },
	{ "col0", NULL, &value_pin, FIELD(chip.pins[PIN_COL0]) },
	{ "col1", NULL, &value_pin, FIELD(chip.pins[PIN_COL1]) },
	{ "col2", NULL, &value_pin, FIELD(chip.pins[PIN_COL2]) },
	{ "col3", NULL, &value_pin, FIELD(chip.pins[PIN_COL3]) },
	{ 0 },

	{ "speed", needs_spi, &value_frequency, FIELD(chip.speed_hz),
	  RANGE(CHIP_MIN_SPEED_HZ, CHIP_MAX_SPEED_HZ) },
	{ "stretch", needs_dio, &value_factor, FIELD(chip.stretch_percent),
	  RANGE(100, CHIP_MAX_STRETCH_PERCENT) },
	{ "refresh", needs_registers, &value_time, FIELD(chip.refresh_ns),
	  RANGE(100 * MSEC, HOUR) },
	{ "refresh-reset", needs_dio, &value_boolean, FIELD(chip.refresh_reset) },
	{ "realtime", NULL, &value_count_or_no, FIELD(realtime), RANGE(0, MAX_FIFO_PRIORITY) },

	{ "scan-steps", needs_scan, &value_scan_steps, FIELD(chip.scan_steps) },
	{ "scan-rate", needs_scan, &value_frequency, FIELD(chip.scan_rate),
	  RANGE(CHIP_MIN_SCAN_RATE, CHIP_MAX_SCAN_RATE) },
	{ "key-rows", needs_scan, &value_count, FIELD(chip.key_rows), RANGE(0, MATRIX_SIZE) },
	{ "key-columns", needs_scan, &value_count, FIELD(chip.key_columns), RANGE(0, MATRIX_SIZE) },
	{ "led-rows", needs_scan, &value_count, FIELD(chip.led_rows), RANGE(0, MATRIX_SIZE) },
	{ "led-columns", needs_scan, &value_count, FIELD(chip.led_columns), RANGE(0, MATRIX_SIZE) },
	{ "encoder", needs_encoder, .type = &value_encoder },

	{ "digits", needs_digits, .type = &value_digits },
	{ "digit-order", needs_digits, .type = &value_digit_order },
	{ "segment-order", needs_digits, .type = &value_segment_order },
	{ "upside-down", needs_digits, &value_boolean, FIELD(upside_down) },
	{ "scroll-interval", needs_digits, &value_time, FIELD(scroll_interval_ns),
	  RANGE(20 * MSEC, MINUTE) },
	{ "start-text", needs_digits, .type = &value_start_text },
	{ "stop", needs_digits, .type = &value_stop },

	{ "diodes", needs_ghosts, &value_boolean, FIELD(diodes) },
	{ "hold-time", needs_keys, &value_time, FIELD(hold_ns), RANGE(10 * MSEC, HOUR) },
	{ "repeat-interval", needs_keys, &value_time_or_none, FIELD(repeat_ns),
	  RANGE(10 * MSEC, HOUR) },
	{ "event-queue", needs_keys, &value_count_or_yes_no, FIELD(event_queue),
	  RANGE(0, LEDKEY_MAX_EVENTS) },
	{ "uinput", needs_keys, &value_boolean, FIELD(uinput) },
	{ 0 },

	{ "normally-closed", needs_chords, .type = &value_normally_closed },
	{ "bar", NULL, .type = &value_bar },
	{ 0 },
};

static const struct option *find_option(const char *key)
{
	for (size_t i = 0; i < ARRAY_SIZE(options); i++)
		if (options[i].key && key_matches(key, options[i].key))
			return &options[i];
	return NULL;
}

static void refuse_key(const struct entry *entry, struct report *report)
{
	struct suggestion suggestion = { .word = entry->key };
	struct error error;

	for (size_t i = 0; i < ARRAY_SIZE(options); i++)
		if (options[i].key)
			suggestion_offer(&suggestion, options[i].key);
	suggestion_refuse(&suggestion, "key", "ledkeyd.conf(5) lists those of [panel]", &error);
	report_error(report, entry->line, "%s", error.text);
}

static void check_keys(const struct section *section, struct report *report)
{
	unsigned lines[ARRAY_SIZE(options)] = { 0 };

	for (const struct entry *entry = section->entries; entry; entry = entry->next) {
		const struct option *option = find_option(entry->key);

		if (!option)
			refuse_key(entry, report);
		else if (lines[option - options])
			report_error(report, entry->line, "%s is already set (line %u)",
				     option->key, lines[option - options]);
		else
			lines[option - options] = entry->line;
	}
}

static const char *obstacle_to(const struct option *option, const struct settings *settings)
{
	return option->obstacle ? option->obstacle(settings) : NULL;
}

static void read_option(const struct option *option, const struct draft *draft,
			struct report *report)
{
	const struct entry *entry = section_find(draft->panel, option->key);
	struct settings *settings = draft->settings;
	struct error error;

	if (!entry || !entry->value || (option->type->needs_chip && !draft->chip_known))
		return;
	if (draft->chip_known && obstacle_to(option, settings))
		report_error(report, entry->line, "%s does not apply: the %s %s", option->key,
			     settings->chip.type->name, obstacle_to(option, settings));
	else if (!*entry->value && !entry->quoted && !option->type->may_be_empty)
		report_error(report, entry->line, "%s has no value: give one, or remove the line",
			     option->key);
	else if (option->type->read(option, entry, settings, &error) < 0)
		report_error(report, entry->line, "%s: %s", option->key, error.text);
}

/* Returns the start of the next stage. */
static const struct option *read_stage(const struct option *option, const struct draft *draft,
				       struct report *report)
{
	for (; option->key; option++)
		read_option(option, draft, report);
	return option + 1;
}

static void init_settings(struct draft *draft, struct report *report)
{
	const struct entry *chip = section_find(draft->panel, "chip");
	const struct chip_type *type = chip && chip->value ? chip_type_find(chip->value) : NULL;

	if (!chip)
		report_error(report, draft->panel->line,
			     "panel %s has no chip: add a line such as chip = %s",
			     draft->panel->name, chip_types[0]->name);
	draft->chip_known = type != NULL;
	settings_init(draft->settings, draft->panel->name, type ? type : chip_types[0]);
}

/* digit-order sets the number of digits too, and must not overrule `digits`. */
static void check_digits(const struct draft *draft, struct report *report)
{
	const struct entry *digits = section_find(draft->panel, "digits");
	const struct entry *order = section_find(draft->panel, "digit-order");
	const struct settings *settings = draft->settings;
	struct error already_reported;
	int64_t fitted = 0;

	if (!digits || !digits->value || !order ||
	    parse_integer(digits->value, 1, settings->chip.type->digits, &fitted,
			  &already_reported) < 0)
		return;
	if (fitted != settings->digits)
		report_error(report, order->line,
			     "digit-order lists %u digits, but the panel has %d (line %u)",
			     settings->digits, (int)fitted, digits->line);
}

void options_read(struct draft *draft, struct report *report)
{
	struct settings *settings = draft->settings;
	const struct option *stage = options;

	check_keys(draft->panel, report);
	init_settings(draft, report);

	stage = read_stage(stage, draft, report);
	if (draft->chip_known)
		wiring_complete(draft, report);

	stage = read_stage(stage, draft, report);
	if (!draft->chip_known)
		return;
	check_digits(draft, report);
	naming_read(draft, report);
	/* The masks may have shortened the chip's own bar. */
	memset(settings->bar, 0, sizeof(settings->bar));
	settings->bar_length = chip_bar(&settings->chip, settings->bar);

	read_stage(stage, draft, report);
}

void options_print(const struct settings *settings, FILE *out)
{
	fprintf(out, "[panel %s]\n", settings->name);
	for (const struct option *option = options; option < options + ARRAY_SIZE(options);
	     option++) {
		if (!option->key || obstacle_to(option, settings) ||
		    (option->type->is_unset && option->type->is_unset(option, settings)))
			continue;
		fprintf(out, "%s = ", option->key);
		option->type->print(option, settings, out);
		fputc('\n', out);
	}
	naming_print(settings, out);
}
