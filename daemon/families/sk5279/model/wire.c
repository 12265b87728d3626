/*
 * The serial port of the SK5279 model: framing, the times T1 to T8, who drives DIO, and clock
 * faults. Where the datasheet is silent it takes the view that is hardest on the host.
 */
#include "private.h"

static const char *const rules[SK_TIME_COUNT] = {
	[SK_T1_SELECT] = "T1: CS fall to first CLK rise",
	[SK_T2_HIGH] = "T2: CLK high",
	[SK_T3_LOW] = "T3: CLK low",
	[SK_T4_DATA] = "T4: command to data byte",
	[SK_T5_ANSWER] = "T5: command to answer",
	[SK_T6_VALID] = "T6: CLK rise to reading DIO",
	[SK_T7_READ_HIGH] = "T7: CLK high while reading",
	[SK_T8_RELEASE] = "T8: host drives DIO before the chip has released it",
};

static bool drives(enum model_drive drive)
{
	return drive == MODEL_LOW || drive == MODEL_HIGH;
}

static bool is_read(const struct sk_command *command)
{
	return command->instruction && command->instruction->action == SK_READ_KEY;
}

static bool is_answering(const struct sk_command *command)
{
	return is_read(command) && command->bits > 8;
}

/* Called as either side starts to drive, so that one overlap is one violation. */
static void check_contention(struct sk_chip *chip)
{
	const struct sk_wire *wire = &chip->wire;

	if (!drives(wire->dio) || !drives(chip->model.host[SK_MODEL_DIO]))
		return;
	if (wire->misaligned || wire->dio_excused)
		return;
	model_violate(&chip->model,
		      is_read(&wire->command) ? "DIO driven by both sides" : rules[SK_T8_RELEASE]);
}

void sk_wire_update_dio(struct sk_chip *chip)
{
	struct sk_wire *wire = &chip->wire;
	bool was_driving = drives(wire->dio);

	wire->dio = wire->dio_next;
	wire->dio_next_ns = MODEL_NEVER;
	if (!drives(wire->dio))
		wire->dio_excused = false;
	else if (!was_driving)
		check_contention(chip);
}

static void schedule_dio(struct sk_chip *chip, enum model_drive drive, uint64_t at_ns)
{
	chip->wire.dio_next = drive;
	chip->wire.dio_next_ns = at_ns;
	if (at_ns <= chip->model.now_ns)
		sk_wire_update_dio(chip);
}

/* No source says what passing a maximum does, so it spoils the command: see end_command(). */
static void check_maximum(struct sk_chip *chip, enum sk_time time)
{
	struct sk_wire *wire = &chip->wire;

	if (chip->model.now_ns - wire->edge_ns <= wire->max_ns[time])
		return;
	chip->model.overruns++;
	wire->command.noise = 1 + model_random(&chip->model) % 0xFF;
	if (!is_read(&wire->command))
		wire->command.misread = true;
}

static void check_minimum(struct sk_chip *chip, enum sk_time time)
{
	const struct sk_wire *wire = &chip->wire;

	/*
	 * Out of step, the chip cannot tell where the host's bytes begin. The high time still
	 * holds, since T2 and T7 have the same minimum.
	 */
	if (!wire->misaligned || time == SK_T2_HIGH || time == SK_T7_READ_HIGH)
		model_require(&chip->model, rules[time], wire->edge_ns, wire->min_ns[time]);
}

/* The time that has been running since edge_ns. Between commands there is none: SK_TIME_COUNT. */
static enum sk_time running_time(const struct sk_wire *wire)
{
	const struct sk_command *command = &wire->command;

	if (!wire->clocked)
		return SK_T1_SELECT;
	if (wire->in_pulse)
		return is_answering(command) ? SK_T7_READ_HIGH : SK_T2_HIGH;
	if (command->bits == 0)
		return SK_TIME_COUNT;
	if (command->bits == 8)
		return is_read(command) ? SK_T5_ANSWER : SK_T4_DATA;
	return SK_T3_LOW;
}

static void time_clock_edge(struct sk_chip *chip)
{
	enum sk_time time = running_time(&chip->wire);

	if (time != SK_TIME_COUNT) {
		check_minimum(chip, time);
		check_maximum(chip, time);
	}
	chip->wire.edge_ns = chip->model.now_ns;
}

/*
 * A misread command is lost or runs as another, complete or not. It keeps the length of the real
 * one, or else the host would be blamed for framing that it could not know of.
 */
static void end_command(struct sk_chip *chip, bool complete)
{
	struct sk_command *command = &chip->wire.command;

	if (command->misread && model_random(&chip->model) & 0x100)
		sk_chip_execute_random(chip);
	if (complete && !command->noise && command->instruction) {
		if (is_read(command))
			sk_chip_finish_read(chip);
		else
			sk_chip_execute(chip, command->instruction, command->opcode, command->data);
	}
	*command = (struct sk_command){ 0 };
}

static void send_bit(struct sk_chip *chip)
{
	struct sk_wire *wire = &chip->wire;
	const struct sk_command *command = &wire->command;
	bool bit = (command->data ^ command->noise) >> (16 - command->bits) & 1;

	/* A host that is too quick does not put off the change that it failed to wait for. */
	if (wire->dio_next_ns != MODEL_NEVER)
		sk_wire_update_dio(chip);
	wire->bit_ns = chip->model.now_ns;
	schedule_dio(chip, bit ? MODEL_HIGH : MODEL_LOW,
		     chip->model.now_ns + wire->min_ns[SK_T6_VALID]);
}

static void begin_bit(struct sk_chip *chip)
{
	struct sk_command *command = &chip->wire.command;
	bool bit = model_resolve(chip->model.host[SK_MODEL_DIO], chip->wire.dio, false);

	command->bits++;
	if (command->bits <= 8)
		command->opcode = command->opcode << 1 | bit;
	else if (is_read(command))
		send_bit(chip);
	else
		command->data = command->data << 1 | bit;
}

/* The last high phase has a maximum too, so a command runs at its last fall (inferred). */
static void end_bit(struct sk_chip *chip)
{
	struct sk_wire *wire = &chip->wire;
	struct sk_command *command = &wire->command;
	uint64_t now_ns = chip->model.now_ns;

	if (command->bits == 16) {
		if (is_read(command))
			schedule_dio(chip, MODEL_FLOAT, now_ns + wire->max_ns[SK_T8_RELEASE]);
		end_command(chip, true);
	} else if (command->bits == 8) {
		command->instruction =
			wire->ignoring ? NULL : sk_chip_decode(chip, command->opcode);
		/*
		 * An unknown command may have data, so nothing more counts until CS rises
		 * (inferred). A chip that is out of step goes on, which is harder on the host.
		 */
		if (!command->instruction && !wire->misaligned)
			wire->ignoring = true;
		if (!command->instruction || command->instruction->action < SK_DECODE_BCD) {
			end_command(chip, true);
		} else if (is_read(command)) {
			/*
			 * The pin table turns DIO around at this fall, the text at the next rise:
			 * allow the host the shortest T5. The level is wrong until T6 has passed.
			 */
			command->data = sk_chip_begin_read(chip);
			schedule_dio(chip, command->data & 0x80 ? MODEL_LOW : MODEL_HIGH,
				     now_ns + wire->min_ns[SK_T5_ANSWER]);
		}
	}
}

static bool fault_strikes(unsigned *countdown)
{
	return *countdown && --*countdown == 0;
}

static void clock_rose(struct sk_chip *chip)
{
	struct sk_wire *wire = &chip->wire;

	time_clock_edge(chip);
	wire->clocked = true;
	wire->in_pulse = true;

	if (fault_strikes(&wire->extra_in)) {
		wire->misaligned = true;
		begin_bit(chip);
		end_bit(chip);
	}
	wire->pulse_lost = fault_strikes(&wire->lose_in);
	if (wire->pulse_lost)
		wire->misaligned = true;
	else
		begin_bit(chip);
}

static void clock_fell(struct sk_chip *chip)
{
	struct sk_wire *wire = &chip->wire;

	/* CLK was already high when CS fell. */
	if (!wire->in_pulse)
		return;
	time_clock_edge(chip);
	wire->in_pulse = false;
	if (!wire->pulse_lost)
		end_bit(chip);
}

static void cs_fell(struct sk_chip *chip)
{
	struct sk_wire *wire = &chip->wire;

	/* A chip that wakes with CS low waits for the next fall (inferred). */
	wire->selected = chip->model.now_ns >= chip->ready_ns;
	wire->clocked = false;
	wire->ignoring = false;
	wire->in_pulse = false;
	wire->edge_ns = chip->model.now_ns;
}

/* That this abandons a partial command is inferred. */
static void cs_rose(struct sk_chip *chip)
{
	struct sk_wire *wire = &chip->wire;
	uint64_t release_ns = wire->in_pulse ? chip->model.now_ns : wire->edge_ns;

	if (wire->command.bits)
		check_maximum(chip, running_time(wire));
	if (is_read(&wire->command)) {
		if (drives(wire->dio))
			schedule_dio(chip, MODEL_FLOAT, release_ns + wire->max_ns[SK_T8_RELEASE]);
		else
			wire->dio_next_ns = MODEL_NEVER;
	}
	end_command(chip, false);

	if (wire->misaligned && drives(wire->dio))
		wire->dio_excused = true;
	wire->misaligned = false;
	wire->bit_ns = MODEL_NEVER;
	wire->selected = false;
}

void sk_wire_host_changed(struct sk_chip *chip, unsigned pin, enum model_drive before)
{
	bool idle = pin == SK_MODEL_CS;
	bool high = model_resolve(chip->model.host[pin], MODEL_FLOAT, idle);

	if (pin == SK_MODEL_DIO && !drives(before))
		check_contention(chip);
	if (high == model_resolve(before, MODEL_FLOAT, idle))
		return;

	if (pin == SK_MODEL_CS && !high)
		cs_fell(chip);
	else if (!chip->wire.selected)
		return;
	else if (pin == SK_MODEL_CS)
		cs_rose(chip);
	else if (pin == SK_MODEL_CLK && high)
		clock_rose(chip);
	else if (pin == SK_MODEL_CLK)
		clock_fell(chip);
}

void sk_wire_dio_sampled(struct sk_chip *chip)
{
	const struct sk_wire *wire = &chip->wire;

	/* T6 can be longer than T7, so it runs on after the fall. */
	if (!wire->misaligned)
		model_require(&chip->model, rules[SK_T6_VALID], wire->bit_ns,
			      wire->min_ns[SK_T6_VALID]);
}

void sk_wire_reset(struct sk_chip *chip)
{
	struct sk_wire *wire = &chip->wire;

	wire->selected = false;
	wire->misaligned = false;
	wire->bit_ns = MODEL_NEVER;
	wire->command = (struct sk_command){ 0 };
	schedule_dio(chip, MODEL_FLOAT, chip->model.now_ns);
}

void sk_wire_init(struct sk_chip *chip, const struct sk_times *times)
{
	const struct model *model = &chip->model;
	uint32_t ns_per_us =
		times->has_crystal && sk_reads_as(chip, SK_FAST_CRYSTAL) ? 1000 * 4 / 16 : 1000;
	unsigned i;

	for (i = 0; i < SK_TIME_COUNT; i++) {
		/* T8 is the chip's own delay. The other maxima hold whatever the crystal. */
		uint32_t max_ns = times->max_us[i] * (i == SK_T8_RELEASE ? ns_per_us : 1000);

		chip->wire.min_ns[i] = model_scale(model, times->min_us[i] * ns_per_us);
		chip->wire.max_ns[i] = model_scale(model, max_ns);
	}
}
