/* From the datasheets' times to those that the driver runs at. */
#include "families/sk5279/sk5279.h"

#define DIO_LEAST_RISE_US 8
#define DIO_USUAL_RISE_US 12
/* The rest of the maximum is for two GPIO calls on a slow host. */
#define LONGEST_WAIT_PERCENT 45

/*
 * A wait grows with `stretch` until it nears a nominal chip's maximum, since `stretch` may be set
 * out of caution. From there on it only stays a tenth above the stretched minimum.
 */
static uint64_t stretched_wait_ns(const struct chip_config *config, struct sk5279_time time)
{
	const struct sk5279_variant *variant = config->type->variant;
	uint64_t us = USEC * config->stretch_percent / 100;
	uint64_t cap_ns = variant->max_us * USEC * LONGEST_WAIT_PERCENT / 100;

	return MAX(MIN(time.usual_us * us, cap_ns), time.least_us * us * 11 / 10);
}

/*
 * The share of the datasheet's maxima that the driver relies on. An oscillator may be a fifth fast.
 * `stretch` is trusted only by half, which still leaves room for the longer waits.
 */
static unsigned maximum_percent(unsigned stretch_percent)
{
	return MAX(MIN(stretch_percent * 4 / 5, 100U), stretch_percent / 2);
}

struct threewire_timing sk5279_timing(const struct chip_config *config)
{
	const struct sk5279_variant *variant = config->type->variant;
	uint64_t us = USEC * config->stretch_percent / 100;
	uint64_t max_us = USEC * maximum_percent(config->stretch_percent) / 100;

	return (struct threewire_timing){
		.setup_ns = stretched_wait_ns(config, variant->setup),
		.phase_ns = stretched_wait_ns(config, variant->phase),
		.gap_ns = stretched_wait_ns(config, variant->gap),
		/* A chip too slow for this is also too slow for the writes, and so is noticed. */
		.valid_ns = variant->valid_us * us * 3 / 2,
		.rest_ns = variant->rest_us * us,
		.rise_ns = stretched_wait_ns(
			config, (struct sk5279_time){ DIO_LEAST_RISE_US, DIO_USUAL_RISE_US }),
		.max_ns = variant->max_us * max_us,
		.read_max_ns = variant->read_max_us * max_us,
	};
}
