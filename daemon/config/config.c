/* Takes a file through the passes: decode, syntax, options and names, conflicts. */
#include "config/config.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "config/conflicts.h"
#include "config/decode.h"
#include "config/options.h"
#include "config/suggest.h"
#include "config/wiring.h"

/* What an element of a D-Bus path may have. */
#define PANEL_NAME_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_"

/* The panels of one file. They join the config only if all of it is right. */
struct drafts {
	unsigned count;
	struct draft panels[LEDKEY_MAX_PANELS];
};

static bool is_kind(const struct section *section, const char *kind)
{
	return section->kind && key_matches(section->kind, kind);
}

static bool check_room(const struct config *config, unsigned pending, const char *name,
		       unsigned line, struct report *report)
{
	for (unsigned i = 0; i < config->count; i++) {
		if (strcasecmp(config->panels[i]->name, name) == 0) {
			report_error(report, line, "there is already a panel named %s", name);
			return false;
		}
	}
	if (config->count + pending == LEDKEY_MAX_PANELS) {
		report_error(report, line, "panel %s is over the limit of %d panels", name,
			     LEDKEY_MAX_PANELS);
		return false;
	}
	return true;
}

static struct draft *find_draft(struct drafts *drafts, const char *name)
{
	for (unsigned i = 0; i < drafts->count; i++)
		if (strcasecmp(drafts->panels[i].panel->name, name) == 0)
			return &drafts->panels[i];
	return NULL;
}

static void refuse_repeat(const struct section *section, const struct section *first,
			  struct report *report)
{
	report_error(report, section->line, "there is already a [%s %s] (line %u)", first->kind,
		     first->name, first->line);
}

static void add_panel(const struct config *config, struct drafts *drafts,
		      const struct section *section, struct report *report)
{
	const char *name = section->name;
	const struct draft *first = find_draft(drafts, name);
	struct settings *settings;

	/* A panel with a bad name is read all the same, for its other errors. */
	if (!*name || name[strspn(name, PANEL_NAME_CHARACTERS)] ||
	    strlen(name) > LEDKEY_MAX_NAME_BYTES)
		report_error(report, section->line,
			     "'%s' cannot name a panel: write [panel NAME], with up to %d ASCII "
			     "letters, digits and _",
			     name, LEDKEY_MAX_NAME_BYTES);
	if (first) {
		refuse_repeat(section, first->panel, report);
		return;
	}
	if (!check_room(config, drafts->count, name, section->line, report))
		return;

	settings = malloc(sizeof(*settings));
	if (!settings) {
		report_error(report, section->line, "out of memory");
		return;
	}
	drafts->panels[drafts->count++] = (struct draft){ .settings = settings, .panel = section };
}

static void attach_section(struct drafts *drafts, const struct section *section,
			   struct report *report)
{
	struct draft *draft = find_draft(drafts, section->name);
	struct suggestion suggestion = { .word = section->name };
	const struct section **slot;
	struct error error;

	if (!draft) {
		for (unsigned i = 0; i < drafts->count; i++)
			suggestion_offer(&suggestion, drafts->panels[i].panel->name);
		suggestion_refuse(
			&suggestion, "panel",
			"[keys NAME], [leds NAME] and [model NAME] take the name of a [panel NAME]",
			&error);
		report_error(report, section->line, "%s", error.text);
		return;
	}
	slot = is_kind(section, "keys")	  ? &draft->keys
	       : is_kind(section, "leds") ? &draft->leds
					  : &draft->model;
	if (*slot)
		refuse_repeat(section, *slot, report);
	else
		*slot = section;
}

static void refuse_section(const struct section *section, struct report *report)
{
	struct suggestion suggestion = { .word = section->kind };
	struct error error;

	suggestion_offer(&suggestion, "panel");
	suggestion_offer(&suggestion, "keys");
	suggestion_offer(&suggestion, "leds");
	suggestion_offer(&suggestion, "model");
	suggestion_refuse(&suggestion, "section",
			  "use [panel NAME], [keys NAME], [leds NAME] or [model NAME]", &error);
	report_error(report, section->line, "%s", error.text);
}

static void read_sections(struct config *config, const struct section *sections,
			  struct report *report)
{
	struct drafts drafts = { 0 };

	for (const struct section *section = sections; section; section = section->next)
		if (is_kind(section, "panel"))
			add_panel(config, &drafts, section, report);
	for (const struct section *section = sections; section; section = section->next) {
		if (is_kind(section, "keys") || is_kind(section, "leds") ||
		    is_kind(section, "model"))
			attach_section(&drafts, section, report);
		else if (section->kind && !is_kind(section, "panel"))
			refuse_section(section, report);
	}

	for (unsigned i = 0; i < drafts.count; i++)
		options_read(&drafts.panels[i], report);
	conflicts_check(drafts.panels, drafts.count, report);

	for (unsigned i = 0; i < drafts.count; i++) {
		if (report->count == 0)
			config->panels[config->count++] = drafts.panels[i].settings;
		else
			free(drafts.panels[i].settings);
	}
}

int config_parse(struct config *config, const char *name, const void *data, size_t size,
		 config_reporter *report, void *context)
{
	struct report errors = { .file = name, .reporter = report, .context = context };
	CLEANUP(freep) char *text = NULL;

	if (size > LEDKEY_MAX_CONFIG_BYTES) {
		report_error(&errors, 0, "the file is over the limit of %d KiB",
			     LEDKEY_MAX_CONFIG_BYTES / 1024);
		report_finish(&errors);
		return -EFBIG;
	}
	text = decode(data, size, &errors);
	if (text) {
		struct section *sections = sections_parse(text, &errors);

		read_sections(config, sections, &errors);
		sections_free(sections);
	}
	return report_finish(&errors);
}

/* Reads until the buffer is full or the file ends. It may be a pipe, whose size nobody knows. */
static ssize_t read_file(const char *path, char *buffer, size_t size)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
	ssize_t length = 0, r;

	if (fd < 0)
		return -errno;
	while ((r = TEMP_FAILURE_RETRY(read(fd, buffer + length, size - (size_t)length))) > 0)
		length += r;
	if (r < 0)
		length = -errno;
	close(fd);
	return length;
}

int config_load(struct config *config, const char *path, config_reporter *report, void *context)
{
	struct report errors = { .file = path, .reporter = report, .context = context };
	/* One byte more tells a file that is too big. Only the pages that it fills are touched. */
	const size_t size = LEDKEY_MAX_CONFIG_BYTES + 1;
	CLEANUP(freep) char *data = malloc(size);
	ssize_t length = data ? read_file(path, data, size) : -ENOMEM;

	if (length >= 0)
		return config_parse(config, path, data, (size_t)length, report, context);
	report_error(&errors, 0, "cannot be read: %s", strerror((int)-length));
	report_finish(&errors);
	return (int)length;
}

static void add_simulated(struct config *config, const struct chip_type *type,
			  struct report *report)
{
	struct settings *settings = malloc(sizeof(*settings));

	if (!settings) {
		report_error(report, 0, "out of memory");
		return;
	}
	settings_init(settings, type->name, type);
	settings->chip.simulate = true;
	config->panels[config->count++] = settings;
}

int config_add_simulated(struct config *config, const char *chip, config_reporter *report,
			 void *context)
{
	struct report errors = { .file = "--simulate", .reporter = report, .context = context };
	const struct chip_type *type = NULL;
	struct error error;

	if (wiring_find_chip(chip, &type, &error) < 0)
		report_error(&errors, 0, "%s", error.text);
	else if (check_room(config, 0, type->name, 0, &errors))
		add_simulated(config, type, &errors);
	return report_finish(&errors);
}

void config_print(const struct config *config, FILE *out)
{
	for (unsigned i = 0; i < config->count; i++) {
		fputs(i ? "\n" : "", out);
		options_print(config->panels[i], out);
	}
}

void config_finish(struct config *config)
{
	for (unsigned i = 0; i < config->count; i++)
		free(config->panels[i]);
	memset(config, 0, sizeof(*config));
}
