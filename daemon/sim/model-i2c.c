#include "model-i2c.h"

#define BYTE_CLOCKS 8
#define ACK_CLOCK 9

enum model_drive model_i2c_output(const struct model *model, unsigned pin)
{
	const struct model_i2c *bus = (const struct model_i2c *)model;

	if (!bus->powered)
		return bus->clamps_unpowered ? MODEL_LEAK : MODEL_FLOAT;
	if (pin == MODEL_I2C_SDA && bus->pulls)
		return MODEL_LOW;
	return bus->device->has_pull_ups ? MODEL_PULL_UP : MODEL_FLOAT;
}

static bool level_of(const struct model_i2c *bus, unsigned pin, bool last)
{
	return model_resolve(bus->model.host[pin], model_i2c_output(&bus->model, pin), last);
}

void model_i2c_blame(struct model_i2c *bus, const char *rule)
{
	if (!bus->excused)
		model_violate(&bus->model, rule);
}

static void require(struct model_i2c *bus, const char *rule, uint64_t since_ns, uint32_t limit_ns)
{
	if (!bus->excused)
		model_require(&bus->model, rule, since_ns, limit_ns);
}

/* The bits of a byte that was not complete are lost. */
static void set_phase(struct model_i2c *bus, enum model_i2c_phase phase)
{
	bus->phase = phase;
	bus->clocks = bus->bytes = 0;
	bus->pulls = bus->will_pull = bus->pulse_lost = false;
	bus->pull_ns = bus->fall_ns = MODEL_NEVER;
}

static void start(struct model_i2c *bus)
{
	const struct model_i2c_times *times = &bus->device->times;

	if (bus->phase == MODEL_I2C_FREE)
		require(bus, "bus free before a start", bus->stop_ns, times->bus_free);
	else
		require(bus, "set-up of a repeated start", bus->rise_ns, times->start_setup);
	if (times->longest_rise && bus->model.options.rise_ns > times->longest_rise)
		bus->model.overruns++;
	set_phase(bus, MODEL_I2C_ADDRESS);
	bus->frame_ns = bus->model.now_ns;
	bus->rise_ns = MODEL_NEVER;
}

static void stop(struct model_i2c *bus)
{
	if (bus->phase != MODEL_I2C_FREE)
		require(bus, "set-up of a stop", bus->rise_ns, bus->device->times.stop_setup);
	set_phase(bus, MODEL_I2C_FREE);
	bus->stop_ns = bus->excused ? MODEL_NEVER : bus->model.now_ns;
}

static void sense_sda(struct model_i2c *bus)
{
	enum model_drive asked = bus->model.asked[MODEL_I2C_SDA];
	bool by_stranger;

	if (asked == MODEL_LOW)
		bus->holder = MODEL_I2C_HOST;
	else if (bus->pulls)
		bus->holder = MODEL_I2C_SELF;
	else if (asked == MODEL_PULL_DOWN)
		bus->holder = MODEL_I2C_STRANGER;

	if (level_of(bus, MODEL_I2C_SDA, bus->sda) == bus->sda)
		return;
	bus->sda = !bus->sda;
	bus->sda_ns = bus->model.now_ns;
	if (!bus->scl || bus->holder == MODEL_I2C_SELF)
		return;

	by_stranger = bus->holder == MODEL_I2C_STRANGER;
	bus->excused |= by_stranger;
	if (bus->sda)
		stop(bus);
	else
		start(bus);
	bus->excused = by_stranger && !bus->sda;
}

/* Called as either side starts to drive, so that one overlap is one violation. */
static void check_contention(struct model_i2c *bus)
{
	if (bus->pulls && bus->model.host[MODEL_I2C_SDA] == MODEL_HIGH)
		model_violate(&bus->model, "SDA driven high while the chip pulls it low");
}

void model_i2c_update_sda(struct model_i2c *bus)
{
	bus->pull_ns = MODEL_NEVER;
	if (bus->pulls == bus->will_pull)
		return;
	bus->pulls = bus->will_pull;
	check_contention(bus);
	/* A slow rise has to begin before the chip looks at the line. */
	model_settle(&bus->model);
	sense_sda(bus);
}

static void put_sda(struct model_i2c *bus, bool level)
{
	if (bus->will_pull == !level)
		return;
	bus->will_pull = !level;
	bus->pull_ns = bus->model.now_ns + bus->device->times.output_delay;
}

static void count_rise(struct model_i2c *bus)
{
	if (bus->clocks++ < BYTE_CLOCKS)
		bus->byte = (bus->byte << 1 | bus->sda) & 0xFF;
	else if (bus->phase == MODEL_I2C_READ)
		bus->acknowledged = !bus->sda;
}

static void end_byte(struct model_i2c *bus)
{
	if (bus->phase == MODEL_I2C_READ) {
		bus->device->given(bus);
		put_sda(bus, !bus->acknowledges_own_bytes);
		return;
	}
	bus->acknowledged = bus->phase == MODEL_I2C_ADDRESS ? bus->device->addressed(bus, bus->byte)
							    : bus->device->take(bus, bus->byte);
	put_sda(bus, !bus->acknowledged);
	if (!bus->acknowledged)
		bus->phase = MODEL_I2C_ASIDE;
}

static void begin_byte(struct model_i2c *bus)
{
	int answer;

	bus->clocks = 0;
	if (bus->phase == MODEL_I2C_ADDRESS)
		bus->phase = bus->byte & 1 ? MODEL_I2C_READ : MODEL_I2C_WRITE;
	else
		bus->bytes++;
	if (bus->phase != MODEL_I2C_READ)
		return;
	answer = bus->acknowledged ? bus->device->give(bus) : -1;
	if (answer < 0)
		bus->phase = MODEL_I2C_ASIDE;
	else
		bus->byte = answer & 0xFF;
}

static void count_fall(struct model_i2c *bus)
{
	if (bus->clocks == BYTE_CLOCKS) {
		end_byte(bus);
		return;
	}
	if (bus->clocks == ACK_CLOCK)
		begin_byte(bus);
	put_sda(bus, bus->phase != MODEL_I2C_READ || bus->byte >> 7);
}

static bool fault_strikes(struct model_i2c *bus, unsigned *countdown)
{
	if (!*countdown || --*countdown > 0)
		return false;
	bus->excused = true;
	return true;
}

static void clock_rose(struct model_i2c *bus)
{
	const struct model_i2c_times *times = &bus->device->times;

	/* No host pulls SDA down, so this is a short or a chip that is out of step. */
	if (bus->model.asked[MODEL_I2C_SDA] == MODEL_PULL_DOWN)
		bus->excused = true;
	require(bus, "SCL low", bus->fall_ns, times->low);
	require(bus, "SCL period", bus->rise_ns, times->period);
	if (bus->model.rising >> MODEL_I2C_SDA & 1)
		model_i2c_blame(bus, "SDA still rising when SCL rose");
	else
		require(bus, "SDA set-up before SCL rises", bus->sda_ns, times->data_setup);

	if (fault_strikes(bus, &bus->extra_in)) {
		count_rise(bus);
		count_fall(bus);
	}
	bus->pulse_lost = fault_strikes(bus, &bus->lose_in);
	if (!bus->pulse_lost)
		count_rise(bus);
}

static void clock_fell(struct model_i2c *bus)
{
	if (bus->rise_ns == MODEL_NEVER)
		require(bus, "hold of a start", bus->frame_ns, bus->device->times.start_hold);
	else
		require(bus, "SCL high", bus->rise_ns, bus->device->times.high);
	if (!bus->pulse_lost)
		count_fall(bus);
}

static void sense_scl(struct model_i2c *bus)
{
	/* A chip without power may clamp the line. */
	if (bus->model.asked[MODEL_I2C_SCL] == MODEL_PULL_DOWN && bus->phase != MODEL_I2C_FREE)
		bus->excused = true;
	if (level_of(bus, MODEL_I2C_SCL, bus->scl) == bus->scl)
		return;
	bus->scl = !bus->scl;
	if (bus->phase >= MODEL_I2C_ADDRESS)
		(bus->scl ? clock_rose : clock_fell)(bus);
	*(bus->scl ? &bus->rise_ns : &bus->fall_ns) = bus->model.now_ns;
}

void model_i2c_host_changed(struct model *model, unsigned pin, enum model_drive before)
{
	struct model_i2c *bus = (struct model_i2c *)model;

	if (!bus->powered)
		return;
	if (pin == MODEL_I2C_SCL) {
		sense_scl(bus);
	} else {
		check_contention(bus);
		sense_sda(bus);
	}
}

void model_i2c_set_power(struct model_i2c *bus, bool on)
{
	set_phase(bus, MODEL_I2C_FREE);
	bus->powered = on;
	bus->excused = true;
	model_settle(&bus->model);
	/* Whatever the lines did as they settled was no start. */
	set_phase(bus, MODEL_I2C_FREE);
	bus->scl = level_of(bus, MODEL_I2C_SCL, true);
	bus->sda = level_of(bus, MODEL_I2C_SDA, true);
	bus->holder = MODEL_I2C_STRANGER;
	bus->excused = false;
	bus->rise_ns = bus->sda_ns = bus->stop_ns = MODEL_NEVER;
}

/* An early read breaks no rule, since a host may watch a line rise. It finds the old level. */
void model_i2c_sampled(struct model *model, unsigned pin)
{
}

bool model_i2c_fault(struct model *model, enum model_fault fault, unsigned after)
{
	struct model_i2c *bus = (struct model_i2c *)model;

	switch (fault) {
	case MODEL_LOSE_CLOCK:
		bus->lose_in = after + 1;
		return true;
	case MODEL_EXTRA_CLOCK:
		bus->extra_in = after + 1;
		return true;
	case MODEL_SCRAMBLE:
		if (bus->powered)
			bus->device->scramble(bus);
		return true;
	case MODEL_POWER_OFF:
	case MODEL_POWER_ON:
		if (bus->powered != (fault == MODEL_POWER_ON))
			bus->device->switch_power(bus, !bus->powered);
		return true;
	}
	return false;
}
