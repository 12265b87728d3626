#include "families/matrix8p/contacts.h"

#include "common/macros.h"

/*
 * To fake a second change, bounce must outlast twice this. It is below the default round of 10 ms,
 * so that two samples are enough.
 */
#define STEADY_NS (8 * MSEC)
/* The datasheet's "about 20 ms", less the jitter of one round at its own rate. */
#define ARMING_NS (18 * MSEC)
/* In this time a fast hand moves the contacts by three phases, which looks like one backward. */
#define STALE_NS (25 * MSEC)

uint32_t debouncer_feed(struct debouncer *debouncer, uint32_t sample, uint64_t now_ns)
{
	uint32_t differing = sample ^ debouncer->closed;

	for (uint32_t rest = differing; rest; rest &= rest - 1) {
		unsigned contact = (unsigned)__builtin_ctz(rest);

		if (!(debouncer->changing & BIT(contact)))
			debouncer->since_ns[contact] = now_ns;
		else if (now_ns - debouncer->since_ns[contact] >= STEADY_NS)
			debouncer->closed ^= 1U << contact;
	}
	debouncer->changing = sample ^ debouncer->closed;
	return debouncer->closed;
}

/* Returns the phases that the contacts have moved, clockwise, from 0 to 3. */
static unsigned take_sample(struct encoder *encoder, bool a, bool b, uint64_t now_ns, bool *stale)
{
	unsigned phase = b ? 3 - a : a, moved = (phase - encoder->phase) & 3;

	*stale = now_ns - encoder->sampled_ns > STALE_NS;
	if (moved && encoder->sampled_ns)
		encoder->moved_ns = now_ns;
	encoder->sampled_ns = now_ns;
	encoder->phase = phase;
	return moved;
}

/* Bounce only moves the phase back and forth by one, so it needs no filter here. */
int encoder_feed(struct encoder *encoder, bool a, bool b, uint64_t now_ns)
{
	bool stale;
	unsigned moved = take_sample(encoder, a, b, now_ns, &stale);
	int offset = encoder->offset + (moved == 1) - (moved == 3);

	if (encoder->anchored && moved != 2 && !(stale && abs(offset) == 2)) {
		encoder->offset = offset % 2;
		return offset / 2;
	}
	/* Two phases could be either way round. Counting starts again at the next detent. */
	encoder->missed += encoder->anchored;
	encoder->anchored = a == b;
	encoder->offset = 0;
	return 0;
}

int encoder_feed_datasheet(struct encoder *encoder, bool a, bool b, uint64_t now_ns)
{
	bool stale;
	unsigned moved = take_sample(encoder, a, b, now_ns, &stale);
	int step = 0;

	/* The first contact to close may be the third to move, so the step waits for the second. */
	if (a != b && moved && (encoder->armed || encoder->offset)) {
		encoder->offset = a - b;
	} else if (a && b) {
		step = moved == 2 || stale ? 0 : encoder->offset;
		encoder->missed += (encoder->armed || encoder->offset) && !step;
		encoder->offset = 0;
	}

	if (a || b)
		encoder->open_since_ns = 0;
	else if (!encoder->open_since_ns)
		encoder->open_since_ns = now_ns;
	encoder->armed = encoder->open_since_ns && now_ns - encoder->open_since_ns >= ARMING_NS;
	return step;
}
