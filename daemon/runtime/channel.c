#include "runtime/channel.h"

#include <errno.h>
#include <stdio.h>

#include "wire/gpio.h"

void channel_init(struct channel *channel)
{
	memset(channel, 0, sizeof(*channel));
	clock_init_monotonic(&channel->clock);
	gpio_source_init(&channel->gpio);
	circuit_init(&channel->circuit, &channel->clock);
}

void channel_finish(struct channel *channel)
{
	circuit_finish(&channel->circuit);
}

struct model_options channel_model_options(const struct settings *settings)
{
	const struct chip_config *chip = &settings->chip;

	return (struct model_options){
		.chip = chip->type->name,
		.closed = settings_keys_to_contacts(settings, settings->normally_closed),
		.chain = chip->chain,
		.address = chip->address,
		.diodes = settings->diodes,
		.oscillator_percent = settings->corner.oscillator_percent,
		.line_cost_ns = (uint32_t)settings->corner.line_cost_ns,
		.rise_ns = (uint32_t)settings->corner.rise_ns,
		.encoder_gap_ns = (uint32_t)settings->corner.encoder_gap_ns,
		.bounce_ns = (uint32_t)settings->corner.bounce_ns,
	};
}

static int open_trace(struct attachment *attachment, const struct settings *settings,
		      const char *dir, struct error *error)
{
	CLEANUP(freep) char *path = NULL;
	int r;

	if (asprintf(&path, "%s/%s.vcd", dir, settings->name) < 0) {
		path = NULL;
		return error_set(error, -ENOMEM, "out of memory");
	}
	r = trace_open(&attachment->trace, path, settings->chip.pins, clock_read(CLOCK_MONOTONIC));
	return r < 0 ? error_set(error, r, "cannot write %s: %s", path, strerror(-r)) : 0;
}

int channel_attach(struct channel *channel, const struct settings *settings, const char *trace_dir,
		   struct attachment *attachment, struct error *error)
{
	const struct chip_config *chip = &settings->chip;
	struct port port = { &channel->clock, &channel->gpio, &channel->pool, .pins = chip->pins };
	int r;

	*attachment = (struct attachment){ .channel = channel };
	worker_stop(&channel->worker);
	if (trace_dir && (chip->simulate || !*chip->device)) {
		r = open_trace(attachment, settings, trace_dir, error);
		if (r < 0)
			return r;
	}

	/* A circuit traces both sides. Real lines show only what the host does and reads. */
	if (chip->simulate) {
		struct model_options options = channel_model_options(settings);

		r = circuit_add_chip(&channel->circuit, &options, chip->pins, attachment->trace,
				     &attachment->sim);
		if (r < 0)
			return error_set(error, r, "cannot start the simulator: %s", strerror(-r));
		port.source = &attachment->sim->source;
	} else {
		port.trace = attachment->trace;
	}

	attachment->mailbox = mailbox_new(chip, &port, &channel->worker.duty);
	if (!attachment->mailbox)
		return error_set(error, -ENOMEM, "out of memory or file descriptors");
	worker_add(&channel->worker, attachment->mailbox);
	return 0;
}

int channel_detach(struct attachment *attachment)
{
	worker_stop(&attachment->channel->worker);
	worker_remove(&attachment->channel->worker, attachment->mailbox);
	mailbox_free(attachment->mailbox);
	if (attachment->sim)
		circuit_remove_chip(attachment->sim);
	return attachment->trace ? trace_close(attachment->trace) : 0;
}
