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

static const char *needs_oscillator(const struct settings *settings)
{
	return settings->chip.type->scanned ? "has no oscillator" : NULL;
}

static const char *needs_key_inputs(const struct settings *settings)
{
	return settings->chip.type->keys ? NULL : "has no keys";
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
	if (!settings->chip.has_keys)
		return "has no keys fitted, since keys = no";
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
	{ "keys", needs_key_inputs, &value_boolean, FIELD(chip.has_keys) },
	{ "clk", NULL, &value_pin, FIELD(chip.pins[PIN_CLK]) },
	{ "mosi", NULL, &value_pin, FIELD(chip.pins[PIN_MOSI]) },
	{ "miso", NULL, &value_pin, FIELD(chip.pins[PIN_MISO]) },
	{ "cs", NULL, &value_pin, FIELD(chip.pins[PIN_CS]) },
	{ "dio", NULL, &value_pin, FIELD(chip.pins[PIN_DIO]) },
	{ "key", NULL, &value_pin, FIELD(chip.pins[PIN_KEY]) },
	{ "reset", NULL, &value_pin, FIELD(chip.pins[PIN_RESET]) },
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
	{ "stretch", needs_oscillator, &value_factor, FIELD(chip.stretch_percent),
	  RANGE(100, CHIP_MAX_STRETCH_PERCENT) },
	{ "refresh", needs_registers, &value_time, FIELD(chip.refresh_ns),
	  RANGE(100 * MSEC, HOUR) },
	{ "refresh-reset", needs_dio, &value_boolean, FIELD(chip.refresh_reset) },
	{ "realtime", NULL, &value_priority, FIELD(realtime), RANGE(0, MAX_FIFO_PRIORITY) },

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

static const struct option model_options[] = {
	{ "oscillator", needs_oscillator, &value_factor, FIELD(corner.oscillator_percent),
	  RANGE(10, CHIP_MAX_STRETCH_PERCENT) },
	{ "line-cost", NULL, &value_time_or_none, FIELD(corner.line_cost_ns),
	  RANGE(USEC / 10, 10 * MSEC) },
	{ "rise-time", NULL, &value_time_or_none, FIELD(corner.rise_ns),
	  RANGE(USEC / 100, 100 * MSEC) },
	{ "encoder-gap", needs_encoder, &value_time_or_none, FIELD(corner.encoder_gap_ns),
	  RANGE(100 * USEC, 50 * MSEC) },
	{ "bounce", needs_scan, &value_time_or_none, FIELD(corner.bounce_ns), RANGE(USEC, SEC) },
};

/* The keys of one kind of section. */
struct key_table {
	const char *section;
	const struct option *first, *end;
};

static const struct key_table panel_keys = { "panel", options, options + ARRAY_SIZE(options) };
static const struct key_table model_keys = { "model", model_options,
					     model_options + ARRAY_SIZE(model_options) };

static const struct option *find_option(const struct key_table *table, const char *key)
{
	for (const struct option *option = table->first; option < table->end; option++)
		if (option->key && key_matches(key, option->key))
			return option;
	return NULL;
}

static void refuse_key(const struct key_table *table, const struct entry *entry,
		       struct report *report)
{
	struct suggestion suggestion = { .word = entry->key };
	struct error error;
	char advice[64];

	for (const struct option *option = table->first; option < table->end; option++)
		if (option->key)
			suggestion_offer(&suggestion, option->key);
	snprintf(advice, sizeof(advice), "ledkeyd.conf(5) lists those of [%s]", table->section);
	suggestion_refuse(&suggestion, "key", advice, &error);
	report_error(report, entry->line, "%s", error.text);
}

static void check_keys(const struct key_table *table, const struct section *section,
		       struct report *report)
{
	for (const struct entry *entry = section->entries; entry; entry = entry->next) {
		const struct option *option = find_option(table, entry->key);
		const struct entry *first = option ? section_find(section, option->key) : NULL;

		if (!option)
			refuse_key(table, entry, report);
		else if (first != entry)
			report_error(report, entry->line, "%s is already set (line %u)",
				     option->key, first->line);
	}
}

static const char *obstacle_to(const struct option *option, const struct settings *settings)
{
	return option->obstacle ? option->obstacle(settings) : NULL;
}

static void read_option(const struct option *option, const struct section *section,
			const struct draft *draft, struct report *report)
{
	const struct entry *entry = section_find(section, option->key);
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
		read_option(option, draft->panel, draft, report);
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

static void read_model(const struct draft *draft, struct report *report)
{
	struct settings *settings = draft->settings;

	settings->corner.oscillator_percent = settings->chip.stretch_percent;
	if (!draft->model)
		return;
	if (!settings->chip.simulate)
		report_error(report, draft->model->line,
			     "panel %s is not simulated: remove [model %s], or set simulate = yes",
			     settings->name, settings->name);
	check_keys(&model_keys, draft->model, report);
	for (size_t i = 0; i < ARRAY_SIZE(model_options); i++)
		read_option(&model_options[i], draft->model, draft, report);
}

void options_read(struct draft *draft, struct report *report)
{
	struct settings *settings = draft->settings;
	const struct option *stage = options;

	check_keys(&panel_keys, draft->panel, report);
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
	read_model(draft, report);
}

static void print_section(const struct key_table *table, const struct settings *settings, FILE *out)
{
	fprintf(out, "[%s %s]\n", table->section, settings->name);
	for (const struct option *option = table->first; option < table->end; option++) {
		if (!option->key || obstacle_to(option, settings) ||
		    (option->type->is_unset && option->type->is_unset(option, settings)))
			continue;
		fprintf(out, "%s = ", option->key);
		option->type->print(option, settings, out);
		fputc('\n', out);
	}
}

void options_print(const struct settings *settings, FILE *out)
{
	print_section(&panel_keys, settings, out);
	naming_print(settings, out);
	if (settings->chip.simulate) {
		fputc('\n', out);
		print_section(&model_keys, settings, out);
	}
}
