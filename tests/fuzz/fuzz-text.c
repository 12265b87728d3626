/* Any text and any number, on any width: it stays in its cells, and a scroll comes round again. */
#include "common/macros.h"
#include "fuzz.h"
#include "panel/format.h"

static void check_text(const char *string, unsigned width, bool has_colon_led)
{
	struct cell first[LEDKEY_MAX_DIGITS], window[LEDKEY_MAX_DIGITS];
	struct text text = { .start_ns = 0 };
	uint64_t next_ns;

	text_set(&text, NULL, string, has_colon_led);
	assert(text.count <= strlen(string));
	next_ns = text_window(&text, width, 1, 0, first);
	assert((next_ns == NEVER) == (text.count <= width));
	if (next_ns == NEVER)
		return;

	/* The cells and the gap of three. */
	for (unsigned step = 0; step < text.count + 3; step++)
		next_ns = text_window(&text, width, 1, next_ns, window);
	assert(memcmp(first, window, width * sizeof(struct cell)) == 0);
}

static void check_number(const uint8_t *bytes, int decimals, unsigned width)
{
	char number[NUMBER_SIZE], *end;
	double value, shown;
	struct text text;

	memcpy(&value, bytes, sizeof(value));
	format_number(number, value, decimals, width);
	text_set(&text, NULL, number, false);
	assert(text.count >= 1 && text.count <= width);
	shown = strtod(number, &end);
	assert(*end ? strspn(number, "-") == width : shown - value <= 0.5 && value - shown <= 0.5);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char string[TEXT_SIZE];
	unsigned width;

	if (size == 0)
		return 0;
	width = 1 + data[0] % LEDKEY_MAX_DIGITS;
	string_from(string, data + 1, size - 1);
	check_text(string, width, data[0] & 0x80);
	if (size >= 2 + sizeof(double))
		check_number(data + 2, data[1] % (LEDKEY_MAX_DECIMALS + 2) - 1, width);
	return 0;
}
