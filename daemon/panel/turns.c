/*
 * Lets the main content and the pages take turns. The start of a turn is also the start of its
 * scroll, which is why a text that changes keeps its place. Both stand still under a notice.
 */
#include "panel/display.h"

static bool main_takes_turns(const struct display *display)
{
	const struct content *content = &display->pages.list[PAGES_MAIN];

	if (content->kind != CONTENT_SEGMENTS)
		return content->kind != CONTENT_TEXT || *content->source || content->once;
	for (unsigned i = 0; i < FRAME_BYTES; i++)
		if (display->base.lit[i] & display->layout.digit_leds[i])
			return true;
	return display->colon;
}

bool turns_are_shared(const struct display *display)
{
	unsigned count = display->pages.count;

	return count > 1 || (count == 1 && main_takes_turns(display));
}

static void render(struct display *display, unsigned index, struct rendering *rendering,
		   uint64_t now_ns)
{
	if (rendering->until_ns <= now_ns)
		content_render(&display->pages.list[index], &display->layout, display->limit,
			       &display->wall, now_ns, rendering);
}

/* Returns the time on the clock of the turns, which is the real one unless they are covered. */
static uint64_t pause_while(struct display *display, bool covered, uint64_t now_ns)
{
	if (covered) {
		display->covered_ns = MIN(display->covered_ns, now_ns);
		return display->covered_ns;
	}
	if (display->covered_ns != NEVER)
		display->turn_ns += now_ns - display->covered_ns;
	display->covered_ns = NEVER;
	return now_ns;
}

/* Brings the renderings up to date, and returns how long the turn lasts. */
static uint64_t prepare_turn(struct display *display, uint64_t turn_now_ns, uint64_t now_ns)
{
	struct pages *pages = &display->pages;
	const struct text *text;
	bool once;

	if (pages->turn == PAGES_MAIN && pages->count > 0 && !main_takes_turns(display))
		pages_give_turn(pages, 1);
	if (pages->restart)
		display->turn_ns = turn_now_ns;
	pages->restart = false;
	render(display, PAGES_MAIN, &pages->main, now_ns);
	render(display, pages->turn, pages_rendering(pages), now_ns);

	text = &pages_rendering(pages)->text;
	once = pages->list[pages->turn].once;
	if (!once && !turns_are_shared(display))
		return NEVER;
	return text_scrolls(text) || pages->count == 0 ? text_pass_ns(text, &display->layout)
						       : display->settings->page_time_ns;
}

static void end_turn(struct pages *pages)
{
	unsigned index = pages->turn;
	struct content *content = &pages->list[index];

	/* Any part of a long text that stayed behind would read as the whole. */
	if (content->once && (index != PAGES_MAIN || text_scrolls(&pages->main.text))) {
		pages_remove(pages, index, OUTCOME_FINISHED);
	} else if (content->once) {
		pages_end(pages, index, OUTCOME_FINISHED);
		content->once = false;
	} else {
		pages_give_turn(pages, index + 1);
		return;
	}
	if (index == PAGES_MAIN)
		pages_give_turn(pages, index + 1);
}

struct turn turns_advance(struct display *display, bool covered, uint64_t now_ns)
{
	struct pages *pages = &display->pages;
	struct turn turn = { .due_ns = pages_keep_time(pages, now_ns) };
	uint64_t turn_now_ns = pause_while(display, covered, now_ns);
	uint64_t length_ns = prepare_turn(display, turn_now_ns, now_ns);
	const struct rendering *rendering;

	if (turn_now_ns - display->turn_ns >= length_ns) {
		end_turn(pages);
		length_ns = prepare_turn(display, turn_now_ns, now_ns);
	}
	rendering = pages_rendering(pages);
	turn.repeats = length_ns == NEVER;
	turn.elapsed_ns = turn_now_ns - display->turn_ns;

	/* Only the current lap counts, so that a text of another length goes on from this step. */
	if (turn.repeats && text_scrolls(&rendering->text)) {
		turn.elapsed_ns %= text_lap_ns(&rendering->text, &display->layout);
		display->turn_ns = turn_now_ns - turn.elapsed_ns;
	}
	if (!covered)
		turn.due_ns = MIN(turn.due_ns, rendering->until_ns);
	if (!covered && !turn.repeats)
		turn.due_ns = MIN(turn.due_ns, display->turn_ns + length_ns);
	return turn;
}
