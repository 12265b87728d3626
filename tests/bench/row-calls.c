/* What a caller waits for: one update, many updates, and a whole ledctl process. */
#include <spawn.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lcdd.h"
#include "stage.h"

#define LATENCY_SAMPLES 41
#define MIN_PAUSE_NS (10 * MSEC)
#define BATCHES 21
#define BATCH_CALLS 1000
#define PROCESS_SAMPLES 201

void bench_latency(void)
{
	struct samples ours = { 0 }, theirs = { 0 };
	struct stage stage;
	struct lcdd lcdd;
	char text[16];

	stage_open(&stage, "bc7277", 1);
	stage_call(stage.bus, LEDKEY_DISPLAY, "ShowText", "s", "1234");
	lcdd_start(&lcdd, &stage);
	for (unsigned i = 0; i < LATENCY_SAMPLES; i++) {
		/* Both get the same rest. It sweeps, so that LCDd is met evenly across its period.
		 */
		uint64_t pause_ns = MIN_PAUSE_NS + (uint64_t)LCDD_FRAME_NS * i / LATENCY_SAMPLES;
		uint64_t start_ns;

		snprintf(text, sizeof(text), "123%u", i % 10);
		time_sleep(pause_ns);
		start_ns = monotonic_ns();
		stage_call(stage.bus, LEDKEY_DISPLAY, "ShowText", "s", text);
		stage_call(stage.bus, LEDKEY_PANEL, "Sync", "");
		samples_add(&ours, (double)(monotonic_ns() - start_ns));

		time_sleep(pause_ns);
		samples_add(&theirs, (double)lcdd_show(&lcdd, text));
	}
	stage_expect_digits(stage.bus, text);
	lcdd_stop(&lcdd);
	stage_close(&stage);

	table_add((struct row){ UNIT_NS, samples_percentile(&ours, 50),
				samples_percentile(&theirs, 50), "LCDd, command to frame",
				GOAL_TIMES_LESS, 70 },
		  "ShowText of one digit until Sync returns, median");
}

static double rate_since(uint64_t start_ns)
{
	return (double)BATCH_CALLS * SEC / (double)(monotonic_ns() - start_ns);
}

void bench_calls(void)
{
	struct samples ours = { 0 }, empty = { 0 };
	struct stage stage;
	char text[16];

	stage_open(&stage, "bc7277", 1);
	for (unsigned batch = 0; batch < BATCHES; batch++) {
		uint64_t start_ns = monotonic_ns();

		for (unsigned i = 0; i < BATCH_CALLS; i++) {
			snprintf(text, sizeof(text), "%9u", batch * BATCH_CALLS + i);
			stage_call(stage.bus, LEDKEY_DISPLAY, "ShowText", "s", text);
		}
		stage_call(stage.bus, LEDKEY_PANEL, "Sync", "");
		samples_add(&ours, rate_since(start_ns));
		stage_expect_digits(stage.bus, text);

		start_ns = monotonic_ns();
		for (unsigned i = 0; i < BATCH_CALLS; i++)
			stage_call_empty(stage.bus);
		samples_add(&empty, rate_since(start_ns));
	}
	stage_close(&stage);

	table_add((struct row){ UNIT_PER_SECOND, samples_percentile(&ours, 50),
				samples_percentile(&empty, 50), "an empty sd-bus method",
				GOAL_RATIO_AT_LEAST, 0.8 },
		  "ShowText calls, the last one shown");
}

/* Not by fork(), which would add a cost of this process's to both sides. */
static double time_process(struct stage *stage, const char *const *argv)
{
	uint64_t start_ns, end_ns;
	int status = -1;
	pid_t pid;

	stage_call(stage->bus, LEDKEY_DISPLAY, "ShowText", "s", "1230");
	stage_call(stage->bus, LEDKEY_PANEL, "Sync", "");
	start_ns = monotonic_ns();
	require(posix_spawnp(&pid, argv[0], NULL, NULL, (char *const *)argv, environ) == 0,
		"cannot run %s", argv[0]);
	waitpid(pid, &status, 0);
	end_ns = monotonic_ns();
	require(status == 0, "%s failed", argv[0]);

	stage_call(stage->bus, LEDKEY_PANEL, "Sync", "");
	stage_expect_digits(stage->bus, "1234");
	return (double)(end_ns - start_ns);
}

void bench_ledctl(void)
{
	const char *path = STAGE_PATH;
	const char *ledctl[] = { LEDCTL_PATH, "--no-wait", "show", "1234", NULL };
	const char *busctl[] = { "busctl",   "call", LEDKEY_BUS_NAME, path, LEDKEY_DISPLAY,
				 "ShowText", "s",    "1234",	      NULL };
	struct samples ours = { 0 }, theirs = { 0 };
	struct stage stage;

	unsetenv("LEDCTL_PANEL");
	stage_open(&stage, "bc7277", 1);
	for (unsigned i = 0; i < PROCESS_SAMPLES; i++) {
		samples_add(&ours, time_process(&stage, ledctl));
		samples_add(&theirs, time_process(&stage, busctl));
	}
	stage_close(&stage);

	table_add((struct row){ UNIT_NS, samples_percentile(&ours, 50),
				samples_percentile(&theirs, 50), "busctl call", GOAL_RATIO_AT_MOST,
				0.45 },
		  "ledctl --no-wait show 1234, whole process, median");
}
