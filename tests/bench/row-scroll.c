/* The fastest scroll on the longest panel, in real time. */
#include <stdio.h>

#include "stage.h"
#include "usage.h"

#define STEP_NS (20 * MSEC)
#define TEXT_CELLS 1000
/* A scroll rests for a few steps before it moves. */
#define WARM_UP_NS (10 * STEP_NS)

struct scroll {
	struct samples share, shown, due;
};

/* Each step changes every digit, and the text outlasts the window. */
static void measure_scroll(struct scroll *scroll, unsigned chain)
{
	char lines[64], text[TEXT_CELLS + 1] = "";
	uint64_t frames, start_ns, due;
	struct stage stage;

	for (unsigned i = 0; i < TEXT_CELLS; i++)
		text[i] = (char)('0' + i % 10);
	snprintf(lines, sizeof(lines), "max7219\nchain = %u\nscroll-interval = %ums", chain,
		 (unsigned)(STEP_NS / MSEC));
	stage_open(&stage, lines, 1);
	stage_show(stage.bus, text);
	time_sleep(WARM_UP_NS);

	frames = stage_statistic(stage.bus, "frames");
	start_ns = monotonic_ns();
	samples_add(&scroll->share, usage_share(&stage.harness.daemon, SEC + STEP_NS / 2));
	due = (monotonic_ns() - start_ns) / STEP_NS;
	frames = stage_statistic(stage.bus, "frames") - frames;
	stage_close(&stage);

	/* The frames were counted over a little more than the window. */
	samples_add(&scroll->shown, (double)MIN(frames, due));
	samples_add(&scroll->due, (double)due);
}

void bench_scroll(void)
{
	struct scroll longest = { 0 }, single = { 0 };

	for (unsigned round = 0; round < ROUNDS; round++) {
		measure_scroll(&longest, 8);
		measure_scroll(&single, 1);
	}
	table_add(samples_compare((struct row){ UNIT_SHARE, .against = "on 8 digits",
						GOAL_RATIO_AT_MOST, 8, .in_summary = true },
				  &longest.share, &single.share, 50),
		  "scroll on 64 digits at 20 ms a step: CPU");
	table_add(samples_compare((struct row){ UNIT_COUNT, .against = "steps due",
						GOAL_RATIO_AT_LEAST, 1 },
				  &longest.shown, &longest.due, 50),
		  "scroll on 64 digits at 20 ms a step: steps shown");
}
