/* What panels cost while nothing happens: wake-ups, memory and CPU time. */
#include <stdio.h>

#include "chip/chip.h"
#include "lcdd.h"
#include "stage.h"
#include "usage.h"

#define CHIP "bc7277"
#define WAKE_UP_REFRESHES 4
#define CPU_REFRESHES 2
#define MEMORY_SAMPLES 5

struct footprint {
	double resident_kib, private_kib, share;
};

static uint64_t refresh_ns(void)
{
	struct chip_config config;

	chip_config_init(&config, chip_type_find(CHIP));
	return config.refresh_ns;
}

static void show_something(struct stage *stage)
{
	stage_call(stage->bus, LEDKEY_DISPLAY, "ShowText", "s", "1234");
	stage_call(stage->bus, LEDKEY_PANEL, "Sync", "");
	stage_call_empty(stage->bus);
}

/* Ends between two refreshes, so that a window of whole periods cuts none in two. */
static void open_idle(struct stage *stage, unsigned panels)
{
	stage_open(stage, CHIP, panels);
	show_something(stage);
	time_sleep(refresh_ns() / 4);
}

void bench_idle(void)
{
	uint64_t ours, theirs, start_ns;
	struct stage stage;
	struct lcdd lcdd;
	double seconds;

	open_idle(&stage, 1);
	lcdd_start(&lcdd, &stage);
	start_ns = monotonic_ns();
	ours = usage_switches(&stage.harness.daemon);
	theirs = usage_switches(&lcdd.process);
	for (unsigned i = 0; i < WAKE_UP_REFRESHES; i++) {
		lcdd_drain(&lcdd);
		time_sleep(refresh_ns());
	}
	ours = usage_switches(&stage.harness.daemon) - ours;
	theirs = usage_switches(&lcdd.process) - theirs;
	seconds = (double)(monotonic_ns() - start_ns) / SEC;
	lcdd_stop(&lcdd);
	stage_close(&stage);

	table_add((struct row){ UNIT_PER_SECOND, (double)ours / seconds, (double)theirs / seconds,
				"LCDd", GOAL_TIMES_LESS, 20 },
		  "idle wake-ups, all threads, KEY wired");
}

/* Where the libraries happen to be mapped moves VmRSS by some percent from start to start. */
void bench_memory(void)
{
	struct samples ours = { 0 }, bare = { 0 };

	for (unsigned i = 0; i < MEMORY_SAMPLES; i++) {
		struct stage stage;

		stage_open(&stage, CHIP, 1);
		show_something(&stage);
		time_sleep(100 * MSEC);
		samples_add(&ours, usage_kib(&stage.harness.daemon, "VmRSS"));
		samples_add(&bare, usage_kib(&stage.bare, "VmRSS"));
		stage_close(&stage);
	}
	table_add((struct row){ UNIT_KIB, samples_percentile(&ours, 50),
				samples_percentile(&bare, 50), "a bare sd-bus service",
				GOAL_RATIO_AT_MOST, 1.4 },
		  "resident memory, one panel");
}

static struct footprint measure_footprint(unsigned panels)
{
	struct footprint footprint;
	struct stage stage;

	open_idle(&stage, panels);
	footprint.share = usage_share(&stage.harness.daemon, CPU_REFRESHES * refresh_ns());
	footprint.resident_kib = usage_kib(&stage.harness.daemon, "VmRSS");
	footprint.private_kib = usage_kib(&stage.harness.daemon, "RssAnon");
	stage_close(&stage);
	return footprint;
}

void bench_panels(void)
{
	static const unsigned counts[] = { 4, 40 };
	struct footprint one = measure_footprint(1);

	table_add((struct row){ UNIT_KIB, .figure = one.resident_kib }, "1 panel: resident memory");
	table_add((struct row){ UNIT_SHARE, .figure = one.share }, "1 panel: idle CPU");
	for (size_t i = 0; i < ARRAY_SIZE(counts); i++) {
		unsigned count = counts[i];
		struct footprint many = measure_footprint(count);
		char against[32];

		snprintf(against, sizeof(against), "%u times one panel's", count);
		table_add((struct row){ UNIT_KIB, many.resident_kib, count * one.resident_kib,
					against, GOAL_RATIO_AT_MOST, 1 },
			  "%u panels: resident memory", count);
		table_add((struct row){ UNIT_KIB, .figure = (many.private_kib - one.private_kib) /
							    (count - 1) },
			  "%u panels: private memory of each after the first", count);
		table_add((struct row){ UNIT_SHARE, many.share, count * one.share, against,
					GOAL_RATIO_AT_MOST, 1 },
			  "%u panels: idle CPU", count);
	}
}
