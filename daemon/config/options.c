#include "config/options.h"

#include "config/suggest.h"
#include "config/wiring.h"

static bool option_matches(const struct option *option, const char *key)
{
	for (size_t i = 0; option->pin && i < ARRAY_SIZE(option->pin->aliases); i++)
		if (option->pin->aliases[i] && key_matches(key, option->pin->aliases[i]))
			return true;
	return key_matches(key, option->key);
}

const struct entry *option_find_entry(const struct option *option, const struct section *section)
{
	const struct entry *entry = section->entries;

	while (entry && !option_matches(option, entry->key))
		entry = entry->next;
	return entry;
}

static const struct option *find_option(const struct options *options, bool of_model,
					const char *key)
{
	for (const struct option *option = options->list; option < options->list + options->count;
	     option++)
		if ((option->stage == STAGE_MODEL) == of_model && option_matches(option, key))
			return option;
	return NULL;
}

static bool is_misplaced(const struct option *option, const struct layer *layer)
{
	return layer->is_board ? option->panel_only : option->board_only;
}

static void refuse_key(const struct options *options, const struct layer *layer, bool of_model,
		       const struct entry *entry)
{
	struct suggestion suggestion = { .word = entry->key };
	struct error error;
	char advice[64];

	for (const struct option *option = options->list; option < options->list + options->count;
	     option++)
		if ((option->stage == STAGE_MODEL) == of_model && !is_misplaced(option, layer))
			suggestion_offer(&suggestion, option->key);
	snprintf(advice, sizeof(advice), "ledkeyd.conf(5) lists those of [%s]",
		 of_model	   ? "model"
		 : layer->is_board ? "board"
				   : "panel");
	suggestion_refuse(&suggestion, "key", advice, &error);
	report_error(layer->report, entry->line, "%s", error.text);
}

void options_check_keys(const struct options *options, const struct layer *layer,
			const struct section *section)
{
	bool of_model = section == layer->model;

	for (const struct entry *entry = section->entries; entry; entry = entry->next) {
		const struct option *option = find_option(options, of_model, entry->key);
		const struct entry *first = option ? option_find_entry(option, section) : NULL;

		if (!option)
			refuse_key(options, layer, of_model, entry);
		else if (is_misplaced(option, layer))
			report_error(layer->report, entry->line, "%s belongs in %s", option->key,
				     layer->is_board ? "the [panel] that uses this board"
						     : "a board's file");
		else if (first->line != entry->line)
			report_error(layer->report, entry->line, "%s is already set (line %u)",
				     option->key, first->line);
	}
}

static struct obstacle obstacle_to(const struct option *option, const struct settings *settings)
{
	struct obstacle obstacle = { "" };

	if (option->lacking)
		snprintf(obstacle.text, sizeof(obstacle.text), "%s", option->lacking);
	return option->obstacle ? option->obstacle(settings) : obstacle;
}

static void read_option(const struct option *option, const struct entry *entry,
			const struct draft *draft, struct report *report)
{
	struct settings *settings = draft->settings;
	struct obstacle obstacle = obstacle_to(option, settings);
	struct error error;

	if (!draft->chip_known && (!option->type || option->type->needs_chip))
		return;
	if (draft->chip_known && *obstacle.text)
		report_error(report, entry->line, "%s does not apply: the %s %s", option->key,
			     settings->chip.type->name, obstacle.text);
	else if (!option->type)
		wiring_refuse_pin(&settings->chip, entry, report);
	else if (!*entry->value && !entry->quoted && !option->type->may_be_empty)
		report_error(report, entry->line, "%s has no value: give one, or remove the line",
			     option->key);
	else if (option->type->read(option, entry, settings, &error) < 0)
		report_error(report, entry->line, "%s: %s", option->key, error.text);
}

void options_read(const struct options *options, enum stage stage, const struct layer *layer,
		  const struct draft *draft)
{
	bool of_model = stage == STAGE_MODEL;

	for (const struct option *option = options->list; option < options->list + options->count;
	     option++) {
		const struct entry *entry;

		if (option->stage != stage || is_misplaced(option, layer))
			continue;
		entry = option_find_entry(option, of_model ? layer->model : layer->main);
		/* One family's name for a pin may be another's alias. */
		if (entry && entry->value && find_option(options, of_model, entry->key) == option)
			read_option(option, entry, draft, layer->report);
	}
}

void options_print(const struct options *options, enum stage first, enum stage last,
		   const struct settings *settings, FILE *out)
{
	for (const struct option *option = options->list; option < options->list + options->count;
	     option++) {
		const struct value_type *type = option->type;

		if (option->stage < first || option->stage > last || !type || !type->print ||
		    *obstacle_to(option, settings).text ||
		    (type->is_unset && type->is_unset(option, settings)))
			continue;
		fprintf(out, "%s = ", option->key);
		type->print(option, settings, out);
		fputc('\n', out);
	}
}
