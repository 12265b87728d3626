#include "chip/contacts.h"

#include "common/macros.h"

/*
 * To fake a second change, bounce must outlast twice this. It is below the default round of 10 ms,
 * so that two samples are enough.
 */
#define STEADY_NS (8 * MSEC)
/* The datasheet's "about 20 ms", less the jitter of one round at its own rate. */
#define ARMING_NS (18 * MSEC)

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

/* Bounce only moves the phase back and forth by one, so it needs no filter here. */
int encoder_feed(struct encoder *encoder, bool a, bool b)
{
	unsigned phase = b ? 3 - a : a, moved = (phase - encoder->phase) & 3;

	encoder->phase = phase;
	if (!encoder->anchored) {
		encoder->anchored = a == b;
		return 0;
	}

	/* Two phases between samples could be either way round: the knob has most likely gone on.
	 */
	if (moved == 2)
		encoder->offset += 2 * (encoder->offset ? encoder->offset : encoder->direction);
	else if (moved)
		encoder->offset += moved == 1 ? 1 : -1;
	if (abs(encoder->offset) < 2)
		return 0;

	encoder->direction = encoder->offset > 0 ? 1 : -1;
	encoder->offset -= 2 * encoder->direction;
	return encoder->direction;
}

int encoder_feed_datasheet(struct encoder *encoder, bool a, bool b, uint64_t now_ns)
{
	int step = encoder->armed ? a - b : 0;

	if (a || b)
		encoder->open_since_ns = 0;
	else if (!encoder->open_since_ns)
		encoder->open_since_ns = now_ns;
	encoder->armed = encoder->open_since_ns && now_ns - encoder->open_since_ns >= ARMING_NS;
	return step;
}
