#include "probe.h"

static void tap_host_changed(struct model *model, unsigned pin, enum model_drive before)
{
	struct tap *tap = CONTAINER_OF(model->family, struct tap, family);
	struct capture *capture = &tap->capture;
	bool is_clk = (int)pin == tap->clk;

	if (is_clk || (int)pin == tap->cs) {
		if (!capture->first_ns)
			capture->first_ns = model->now_ns;
		else if (is_clk && tap->cs >= 0 && model->host[tap->cs] == MODEL_LOW)
			capture->longest_ns =
				MAX(capture->longest_ns, model->now_ns - capture->last_ns);
		capture->last_ns = model->now_ns;
		capture->bits += is_clk && model->host[pin] == MODEL_HIGH;
	}
	tap->real->host_changed(model, pin, before);
}

void tap_attach(struct tap *tap, struct model *model)
{
	*tap = (struct tap){
		.family = *model->family,
		.real = model->family,
		.clk = model_pin_find(model->family, "clk"),
		.cs = model_pin_find(model->family, "cs"),
	};
	tap->family.host_changed = tap_host_changed;
	model->family = &tap->family;
}

static uint64_t stopwatch_step(struct driver *driver)
{
	struct stopwatch *watch = CONTAINER_OF(driver->config->type, struct stopwatch, type);
	uint64_t start_ns = port_now(driver->port);

	/* A call before the deadline is for new content, and no step of the scan. */
	if (watch->lateness && watch->due_ns && start_ns >= watch->due_ns)
		samples_add(watch->lateness, (double)(start_ns - watch->due_ns));
	watch->due_ns = watch->real->step(driver);
	watch->busy_ns += port_now(driver->port) - start_ns;
	return watch->due_ns;
}

void stopwatch_attach(struct stopwatch *watch, struct chip_config *config, struct samples *lateness)
{
	*watch = (struct stopwatch){
		.type = *config->type,
		.family = *config->type->family,
		.driver = *config->type->family->driver,
		.real = config->type->family->driver,
		.lateness = lateness,
	};
	watch->driver.step = stopwatch_step;
	watch->family.driver = &watch->driver;
	watch->type.family = &watch->family;
	config->type = &watch->type;
}
