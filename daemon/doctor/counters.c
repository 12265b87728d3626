/* Errors on a wire, as a share of the traffic. A few are normal, and the drivers repair them. */
#include <inttypes.h>

#include "doctor/checks.h"

/* Fewer errors than these may be chance, however little traffic there was. */
#define LEAST_FOR_WARNING 3
#define LEAST_FOR_PROBLEM 10

#define CURE_NOISE "check the chip's power and ground, shorten its wires, or raise stretch"
#define CURE_LOAD "set realtime = 20, or take load off the computer"

struct rate {
	const char *check;
	enum statistic errors;
	uint64_t traffic; /* a bit for each counter that adds to it */
	unsigned warning_percent, problem_percent;
	const char *unit, *cure;
};

#define TRANSFERS (BIT(STAT_COMMANDS) | BIT(STAT_KEY_READS))

/* Preemption causes the last two on any busy host, so they get room. A round has many steps. */
static const struct rate rates[] = {
	{ "bad-reads", STAT_BAD_READS, BIT(STAT_KEY_READS), 1, 20, "key reads",
	  "look for a short on the line that carries the keys, " CURE_NOISE },
	{ "lost-acks", STAT_LOST_ACKS, TRANSFERS, 1, 20, "transfers", CURE_NOISE },
	{ "corruptions", STAT_CORRUPTIONS, BIT(STAT_REFRESHES), 1, 20, "refreshes",
	  "check the chip's power, and that no other program writes to its address" },
	{ "overruns", STAT_OVERRUNS, TRANSFERS, 5, 50, "transfers", CURE_LOAD },
	{ "late-steps", STAT_LATE_STEPS, BIT(STAT_ROUNDS), 10, 200, "rounds",
	  "lower scan-rate, " CURE_LOAD },
};

static uint64_t count_recent(const struct mailbox_status *status, uint64_t counters)
{
	uint64_t sum = 0;

	for (unsigned i = 0; i < STAT_COUNT; i++)
		if (counters & BIT(i))
			sum += status->statistics[i] - status->earlier[i];
	return sum;
}

static enum verdict judge(const struct rate *rate, uint64_t errors, uint64_t traffic)
{
	if (errors >= LEAST_FOR_PROBLEM && 100 * errors >= rate->problem_percent * traffic)
		return VERDICT_PROBLEM;
	if (errors >= LEAST_FOR_WARNING && 100 * errors >= rate->warning_percent * traffic)
		return VERDICT_WARNING;
	return VERDICT_OK;
}

void doctor_check_counters(struct findings *findings, const struct mailbox_status *status)
{
	uint64_t faults = status->statistics[STAT_FAULTS];
	bool clean = true;

	/* Most chips cannot have most kinds of error, so a count of 0 vouches for nothing. */
	for (const struct rate *rate = rates; rate < rates + ARRAY_SIZE(rates); rate++) {
		uint64_t errors = count_recent(status, BIT(rate->errors));
		uint64_t traffic = count_recent(status, rate->traffic);

		if (errors == 0)
			continue;
		clean = false;
		findings_add(findings, rate->check, judge(rate, errors, traffic), rate->cure,
			     "%" PRIu64 " in the last %" PRIu64 " %s", errors, traffic, rate->unit);
	}
	findings_add(findings, "traffic", VERDICT_INFO, NULL,
		     "%" PRIu64 " commands, %" PRIu64 " key reads and %" PRIu64 " rounds lately%s",
		     count_recent(status, BIT(STAT_COMMANDS)),
		     count_recent(status, BIT(STAT_KEY_READS)),
		     count_recent(status, BIT(STAT_ROUNDS)), clean ? ", with no error seen" : "");

	/* A device that appears after the daemon, as at boot, makes one outage. */
	if (faults > 0)
		findings_add(findings, "outages", faults > 1 ? VERDICT_WARNING : VERDICT_INFO,
			     "journalctl -u ledkeyd gives each cause",
			     "the panel has been offline %" PRIu64 " time%s", faults,
			     faults > 1 ? "s" : "");
}
