#include "config/conflicts.h"

#include <string.h>

#define BUS_PINS (BIT(PIN_CLK) | BIT(PIN_MOSI) | BIT(PIN_MISO))

static const struct chip_config *chip_of(const struct draft *draft)
{
	return &draft->settings->chip;
}

static unsigned line_of(const struct draft *draft, const char *key)
{
	const struct entry *entry = section_find(draft->panel, key);

	return entry ? entry->line : draft->panel->line;
}

/* The line that puts the panel on its bus. */
static unsigned bus_line(const struct draft *draft)
{
	return line_of(draft, chip_of(draft)->spi[0] ? "spi" : "clk");
}

static bool can_meet(const struct draft *a, const struct draft *b)
{
	return a->chip_known && b->chip_known && chip_of(a)->simulate == chip_of(b)->simulate;
}

static bool share_bus(const struct draft *a, const struct draft *b)
{
	return a != b && can_meet(a, b) && chip_shares_bus(chip_of(a), chip_of(b));
}

static bool check_can_share(const struct draft *draft, const struct draft *other,
			    struct report *report)
{
	const struct chip_type *type = chip_of(draft)->type;
	const char *cause;

	if (!type->spi)
		cause = "its chip needs a clock line of its own";
	else if (!(type->pins & BIT(PIN_CS)))
		cause = "its chip has no CS pin, and needs a bus of its own";
	else if (!chip_is_wired(chip_of(draft), PIN_CS))
		cause = "its CS is grounded, and every chip on a shared bus needs a cs of its own";
	else
		return true;
	report_error(report, bus_line(draft),
		     "panel %s (%s) cannot share a bus with panel %s (line %u): %s",
		     draft->settings->name, type->name, other->settings->name, bus_line(other),
		     cause);
	return false;
}

static bool check_same_pin(const struct draft *draft, const struct draft *other, enum pin_role role,
			   struct report *report)
{
	const struct pin *ours = &chip_of(draft)->pins[role], *theirs = &chip_of(other)->pins[role];
	const char *key = pin_role_name(role);

	if (ours->kind == PIN_UNNAMED || theirs->kind == PIN_UNNAMED || pin_equal(ours, theirs))
		return true;
	report_error(report, line_of(draft, key),
		     "panel %s shares clk with panel %s, so its %s must be %s too (line %u)",
		     draft->settings->name, other->settings->name, key, theirs->text,
		     line_of(other, key));
	return false;
}

static bool check_own_node(const struct draft *draft, const struct draft *other,
			   struct report *report)
{
	const char *node = chip_of(draft)->spi;

	if (!*node || strcmp(node, chip_of(other)->spi) != 0)
		return true;
	report_error(report, bus_line(draft),
		     "%s is also used by panel %s (line %u): each panel needs a node of its own",
		     node, other->settings->name, bus_line(other));
	return false;
}

/* Each check ends at its first finding, so that one mistake on a big bus is told once. */
static void check_bus(const struct draft *drafts, unsigned count, const struct draft *draft,
		      struct report *report)
{
	for (const struct draft *other = drafts; other < drafts + count; other++)
		if (share_bus(draft, other) && !check_can_share(draft, other, report))
			return;

	for (const struct draft *other = drafts; other < draft; other++) {
		bool same_mosi, same_miso;

		if (can_meet(draft, other) && !check_own_node(draft, other, report))
			return;
		if (!share_bus(draft, other))
			continue;
		same_mosi = check_same_pin(draft, other, PIN_MOSI, report);
		same_miso = check_same_pin(draft, other, PIN_MISO, report);
		if (!same_mosi || !same_miso)
			return;
	}
}

/* The job that `other` has already given to the line of this pin, or PIN_ROLE_COUNT. */
static enum pin_role find_rival(const struct draft *draft, enum pin_role role,
				const struct draft *other)
{
	for (enum pin_role rival = 0; rival < (other == draft ? role : PIN_ROLE_COUNT); rival++)
		if (pin_equal(&chip_of(draft)->pins[role], &chip_of(other)->pins[rival]) &&
		    !(rival == role && BUS_PINS & BIT(role) && share_bus(draft, other)))
			return rival;
	return PIN_ROLE_COUNT;
}

static void check_pin(const struct draft *drafts, const struct draft *draft, enum pin_role role,
		      struct report *report)
{
	for (const struct draft *other = drafts; other <= draft; other++) {
		enum pin_role rival = find_rival(draft, role, other);

		if (rival == PIN_ROLE_COUNT || !can_meet(draft, other))
			continue;
		report_error(report, line_of(draft, pin_role_name(role)),
			     "%s cannot be both %s of panel %s and %s of panel %s (line %u)",
			     chip_of(draft)->pins[role].text, pin_role_name(role),
			     draft->settings->name, pin_role_name(rival), other->settings->name,
			     line_of(other, pin_role_name(rival)));
		return;
	}
}

void conflicts_check(const struct draft *drafts, unsigned count, struct report *report)
{
	for (const struct draft *draft = drafts; draft < drafts + count; draft++) {
		check_bus(drafts, count, draft, report);
		for (enum pin_role role = 0; role < PIN_ROLE_COUNT; role++)
			check_pin(drafts, draft, role, report);
	}
}
