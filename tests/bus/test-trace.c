/* An outside witness: sigrok's decoders read --trace, and must find the datasheets' bytes. */
#include "tests/bus/fixture.h"

#define MODE_3 "spi:clk=clk:mosi=mosi:miso=miso:cpol=1:cpha=1"
#define LINE_PREFIX "spi-1: "
#define BC7277_DIGITS 9

static void start_tracing(const char *config)
{
	MUST(file_write(CONFIG_FILE, config));
	start("--config", CONFIG_FILE, "--trace", "traces");
}

/* A line for each annotation. Long silences are cut, which only saves time. */
static char *decode_stack(const char *decoders, const char *annotations)
{
	struct process sigrok;
	const char *output;
	int status;

	MUST(harness_spawn(&harness, &sigrok,
			   STRINGS("sigrok-cli", "-I", "vcd:compress=20", "-i", "traces/front.vcd",
				   "-P", decoders, "-A", annotations),
			   NULL));
	status = process_end(&sigrok, 0);
	output = read_text(sigrok.log_path);
	ck_assert_msg(status == 0 && strstr(output, "-1: "), "sigrok-cli gave %d: %.500s", status,
		      output);
	return keep(strdup(output));
}

static char *decode(const char *decoder, const char *annotation)
{
	return decode_stack(decoder,
			    format("%.*s=%s", (int)strcspn(decoder, ":"), decoder, annotation));
}

/*
 * The 16-bit words of a BC727x, as " 00FC 0173 ", in the direction "mosi" or "miso". A stall cuts a
 * command short, and the chip then drops it. With CS such a command is left out, and without CS it
 * puts the decoder out of step from there on.
 */
static const char *decode_words(bool has_cs, const char *direction)
{
	char *lines = has_cs ? decode(MODE_3 ":cs=cs", format("%s-transfer", direction))
			     : decode(MODE_3 ":wordsize=16", format("%s-data", direction));
	char *words = keep(malloc(strlen(lines))), *end = words, *line;

	while ((line = strsep(&lines, "\n"))) {
		const char *bytes = line + strlen(LINE_PREFIX);

		if (has_cs && matches(line, LINE_PREFIX "?? ??"))
			end += sprintf(end, " %.2s%.2s", bytes, bytes + 3);
		else if (!has_cs && matches(line, LINE_PREFIX "?*"))
			end += sprintf(end, " %04lX", strtoul(bytes, NULL, 16));
	}
	sprintf(end, " ");
	return words;
}

/*
 * No decoder, and no command for one segment, gives these: each takes a plain write.
 * Returns the number of overruns.
 */
static uint64_t show_and_press(void)
{
	uint64_t overruns;

	call_bytes("Display.ShowSegments", "03 8c 30 49");
	call("Panel.Sync", "");
	call("Simulator.PressKey", "s", "S6");
	await_signal("* KeyChanged S6 true *");
	expect("Simulator.Violations", "");
	overruns = statistic("overruns");
	stop();
	return overruns;
}

static void assert_has(const char *decoded, const char *const *pieces)
{
	for (; *pieces; pieces++)
		ck_assert_msg(strstr(decoded, *pieces), "no '%s' in %.1500s", *pieces, decoded);
}

START_TEST(bc727x)
{
	bool has_cs = _i == 0;
	uint64_t deadline = patience();

	listen_to_signals();
	/* Without CS, a command that a stall cut short would put the decoder out of step. */
	do {
		ck_assert(nap(deadline));
		start_tracing(format(SIMULATED("front", "%s") "refresh = 1h\n",
				     has_cs ? "bc7277" : "bc7278"));
	} while (show_and_press() > 0);
	assert_has(decode_words(has_cs, "mosi"),
		   STRINGS(" 00FC ", " 0173 ", " 02CF ", " 03B6 ", " 1A10 "));
	assert_match(decode_words(has_cs, "miso"), "* FFFF *FFBF *");
}
END_TEST

/*
 * An overrun cuts a transfer short, and the daemon then sends that write or read again. So each of
 * these is in the trace whole at least once, however busy the machine is.
 */
START_TEST(sk5279a)
{
	static const char decoder[] = "spi:clk=clk:mosi=dio:cs=cs:cpol=0";
	char *at_rise, *at_fall;
	bool answered = false;

	start_tracing(SIMULATED("front", "sk5279a") "digits = 4\nstretch = 10\n");
	listen_to_signals();
	show_and_press();
	at_rise = decode(format("%s:cpha=0", decoder), "mosi-transfer");
	assert_has(at_rise, STRINGS(": A4\n", ": 93 60\n", ": 92 98\n", ": 91 06\n", ": 90 49\n"));

	/* The chip reads at the rise, but its own bits are valid only after it. */
	at_fall = decode(format("%s:cpha=1", decoder), "mosi-transfer");
	while (at_rise && at_fall) {
		const char *command = strsep(&at_rise, "\n"), *answer = strsep(&at_fall, "\n");

		answered |= matches(command, LINE_PREFIX "9F ??") &&
			    matches(answer, LINE_PREFIX "?? 06");
	}
	ck_assert(answered);
}
END_TEST

/* What a BC7277 lights after these commands, by its datasheet. */
static const char *replay(const char *words)
{
	static const uint8_t glyphs[] = { 0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07,
					  0x7f, 0x6f, 0x77, 0x7c, 0x39, 0x5e, 0x79, 0x71 };
	uint8_t lit[16] = { 0 };
	const char *text = "";

	for (char *end; words[1]; words = end) {
		unsigned word = strtoul(words, &end, 16), address = word >> 8, value = word & 0xff;

		if (address < BC7277_DIGITS)
			lit[address] = ~value;
		else if (address == 0x1b)
			lit[value >> 4] = (lit[value >> 4] & 0x80) | glyphs[value & 15];
		else if (address == 0x1c && value & 0x80)
			lit[value >> 3 & 15] &= ~BIT(value & 7);
		else if (address == 0x1c)
			lit[value >> 3] |= BIT(value & 7);
		else if (address == 0x1d)
			memset(lit, (uint8_t)~value, sizeof(lit));
	}
	for (unsigned i = 0; i < BC7277_DIGITS; i++)
		text = format("%s%s%02x", text, i ? " " : "", lit[i]);
	return text;
}

static const char *const stops[][2] = {
	{ "keep", "06 5b 4f 00 00 00 00 00 00" },
	{ "blank", "00 00 00 00 00 00 00 00 00" },
	{ "0FF.", "3f 71 f1 00 00 00 00 00 00" },
};

START_TEST(what_stays_lit_after_a_stop)
{
	start_tracing(
		format(SIMULATED("front", "bc7277") "start-text = 123\nstop = %s\n", stops[_i][0]));
	expect("Display.Text", "123");
	await("Simulator.Lit", "06 5b 4f 00 *");
	call("Display.Notify", "sui", "8888", 0, 0);
	call("Panel.Sync", "");
	stop();
	assert_match(replay(decode_words(true, "mosi")), stops[_i][1]);
}
END_TEST

/* The TM1637 sends the low bit first, so an I2C decoder gives each byte mirrored. */
START_TEST(tm1637)
{
	start_tracing("[panel front]\nboard = tm1637-clock\nsimulate = yes\nkeys = no\n"
		      "start-text = 12:34\n");
	call("Panel.Sync", "");
	expect("Simulator.Violations", "");
	stop();
	/* 40; C0 06 DB 4F 66 00 00; 8F */
	assert_match(decode("i2c:scl=clk:sda=dio:address_format=unshifted",
			    "address-read:address-write:data-read:data-write:nack"),
		     "*: 02\n*: 03\n*: 60\n*: DB\n*: F2\n*: 66\n*: 00\n*: 00\n*: F1\n*");
}
END_TEST

START_TEST(max7219)
{
	start_tracing("[panel front]\nboard = max7219-8\nsimulate = yes\nstart-text = 1234567.8\n");
	call("Panel.Sync", "");
	expect("Simulator.Violations", "");
	stop();
	assert_match(
		decode_stack("spi:clk=clk:mosi=mosi:cs=cs,max7219", "max7219"),
		"*Scan limit: 8\n*Decode: 0b00000000\n*Digit 1: 7F\n*Digit 2: F0\n*Digit 3: 5F\n"
		"*Digit 4: 5B\n*Digit 5: 33\n*Digit 6: 79\n*Digit 7: 6D\n*Digit 8: 30\n"
		"*Intensity: max\n*Display test: off\n*Shutdown: off\n*");
}
END_TEST

/* The max7219 decoder knows only one chip. The farthest chip's word goes first. */
START_TEST(max7219_chain_with_no_lower_scan_limit)
{
	const char *words;

	start_tracing(SIMULATED("front", "max7219") "chain = 3\n");
	call("Panel.Sync", "");
	assert_match(try_bytes("Registers.SendUnchecked", "01 01 0b 02"), INVALID_ARGS "*burn*");
	call_bytes("Registers.SendUnchecked", "12 55");
	call("Panel.Sync", "");
	call("Display.ShowText", "s", "1");
	call("Panel.Sync", "");
	stop();
	words = decode("spi:clk=clk:mosi=mosi:cs=cs", "mosi-transfer");
	assert_has(words, STRINGS(": 0B 07 0B 07 0B 07\n", ": 00 00 02 55 00 00\n",
				  ": 08 30 08 00 08 00\n"));
	ck_assert_ptr_null(strstr(words, "0B 02"));
}
END_TEST

static const struct {
	const char *board, *key, *frames;
} three_wires[] = {
	{ "board = tm1638-led-key", "S6",
	  "*: 40\n*: C0 06 00 5B 00 4F 00 66 00 00 00 00 00 00 00 00 00\n*: 8F\n*: 42 00 10 00 "
	  "00\n*" },
	{ "chip = tm1628", "S19",
	  "*: 03\n*: 40\n*: C0 06 00 5B 00 4F 00 66 00 00 00 00 00 00 00\n*: 8F\n*: 42 00 00 00 00 "
	  "10\n*" },
};

START_TEST(tm1638_and_tm1628)
{
	start_tracing(format("[panel front]\n%s\nsimulate = yes\nstart-text = 1234\n",
			     three_wires[_i].board));
	listen_to_signals();
	call("Simulator.PressKey", "s", three_wires[_i].key);
	await_signal("* KeyChanged * true *");
	expect("Simulator.Violations", "");
	stop();
	assert_match(decode("spi:clk=clk:mosi=dio:cs=stb:cpol=1:cpha=1:bitorder=lsb-first",
			    "mosi-transfer"),
		     three_wires[_i].frames);
}
END_TEST

#define I2C_DECODER "i2c:scl=scl:sda=sda"
#define I2C_BYTES "address-read:address-write:data-read:data-write:nack"

/* The transfers, as " W70 21 W70 40 R70 00 NACK". */
static const char *decode_transfers(void)
{
	char *lines = decode(I2C_DECODER, I2C_BYTES), *line;
	char *transfers = keep(calloc(1, strlen(lines))), *end = transfers;

	while ((line = strsep(&lines, "\n"))) {
		const char *kind = matches(line, "*Address write*")  ? "W"
				   : matches(line, "*Address read*") ? "R"
								     : "";

		if (matches(line, "*: [0-9A-F][0-9A-F]") || matches(line, "*NACK"))
			end += sprintf(end, " %s%s", kind, strrchr(line, ' ') + 1);
	}
	return transfers;
}

static void press_and_stop(const char *key)
{
	listen_to_signals();
	call("Panel.Sync", "");
	call("Simulator.PressKey", "s", key);
	await_signal(format("* KeyChanged %s true *", key));
	expect("Simulator.Violations", "");
	stop();
}

START_TEST(ht16k33)
{
	const char *ram = "06 00 5B 00 02 00 4F 00 66 00 00 00 00 00 00 00";

	start_tracing("[panel front]\nboard = adafruit-7seg\nsimulate = yes\naddress = 72\n"
		      "keys = yes\nstart-text = 12:34\n");
	press_and_stop("S22");
	/* S22 is K10 on KS1. */
	assert_has(decode_transfers(),
		   STRINGS(format(" W72 21 W72 A1 W72 EF W72 00 %s W72 81 W72 00 R72 %s NACK", ram,
				  ram),
			   " W72 40 R72 00 00 00 02 00 00 00 00 NACK"));
}
END_TEST

START_TEST(tm1650)
{
	start_tracing(SIMULATED("front", "tm1650") "start-text = 12.34\n");
	press_and_stop("S17");
	/* S17 is KI5 on DIG2. */
	assert_has(decode_transfers(),
		   STRINGS(" R27 2E NACK W34 06 W35 DB W36 4F W37 66 W24 01", " R27 65 NACK"));
}
END_TEST

Suite *test_suite(void)
{
	TCase *tcase;
	Suite *suite = bus_suite("trace", &tcase);

	tcase_add_loop_test(tcase, bc727x, 0, 2);
	tcase_add_test(tcase, sk5279a);
	tcase_add_test(tcase, tm1637);
	tcase_add_test(tcase, tm1650);
	tcase_add_test(tcase, ht16k33);
	tcase_add_test(tcase, max7219);
	tcase_add_test(tcase, max7219_chain_with_no_lower_scan_limit);
	tcase_add_loop_test(tcase, tm1638_and_tm1628, 0, ARRAY_SIZE(three_wires));
	tcase_add_loop_test(tcase, what_stays_lit_after_a_stop, 0, ARRAY_SIZE(stops));
	return suite;
}
