#include "families/bc727x/slip.h"

/* Whether `map` fits between its neighbours better when rotated by a bit than as it stands. */
static bool looks_slipped(uint16_t map, uint16_t before, uint16_t after)
{
	const uint16_t rotated[2] = { (uint16_t)(map << 1 | map >> 15),
				      (uint16_t)(map >> 1 | map << 15) };
	unsigned strangers = (uint16_t) ~(before | after);

	for (unsigned i = 0; i < 2; i++)
		if (rotated[i] == before || rotated[i] == after ||
		    __builtin_popcount(rotated[i] & strangers) <
			    __builtin_popcount(map & strangers))
			return true;
	return false;
}

unsigned slip_filter_feed(struct slip_filter *filter, struct key_sample sample,
			  struct key_sample out[2])
{
	unsigned count = 0;
	bool doubt = false;

	if (filter->waiting) {
		doubt = filter->pending.closed != sample.closed &&
			(filter->contested ||
			 looks_slipped(filter->pending.closed, filter->believed, sample.closed));
		if (!doubt) {
			filter->believed = filter->pending.closed;
			out[count++] = filter->pending;
		}
	}

	filter->waiting = sample.closed != filter->believed && sample.closed != 0;
	filter->contested = doubt && !filter->contested;
	filter->pending = sample;
	if (sample.closed == 0 && filter->believed != 0) {
		filter->believed = 0;
		out[count++] = sample;
	}
	return count;
}
