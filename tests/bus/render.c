/* Turns the values of a D-Bus message into the text that tests compare. */
#include <inttypes.h>

#include "tests/bus/fixture.h"

static void render_basic(FILE *out, sd_bus_message *message, char type)
{
	union {
		uint8_t y;
		uint16_t q;
		int32_t i;
		uint32_t u;
		uint64_t t;
		double d;
		const char *s;
	} value;

	MUST(sd_bus_message_read_basic(message, type, &value));
	if (type == 'y')
		fprintf(out, "%02x", value.y);
	else if (type == 'q')
		fprintf(out, "%04x", value.q);
	else if (type == 'b')
		fputs(value.i ? "true" : "false", out);
	else if (type == 'i')
		fprintf(out, "%" PRId32, value.i);
	else if (type == 'u')
		fprintf(out, "%" PRIu32, value.u);
	else if (type == 't')
		fprintf(out, "%" PRIu64, value.t);
	else if (type == 'd')
		fprintf(out, "%g", value.d);
	else if (type == 's' || type == 'o')
		fputs(value.s, out);
	else
		ck_abort_msg("the interface has no value of type %c", type);
}

char *render(sd_bus_message *message)
{
	char *text = NULL, type, open[16];
	size_t size, depth = 0;
	FILE *out = open_memstream(&text, &size);
	const char *contents;
	bool first = true;

	for (;;) {
		if (sd_bus_message_peek_type(message, &type, &contents) <= 0) {
			if (depth == 0)
				break;
			MUST(sd_bus_message_exit_container(message));
			if (open[--depth] == SD_BUS_TYPE_DICT_ENTRY)
				fputc('}', out);
			first = false;
			continue;
		}
		if (!first)
			fputc(' ', out);
		first = contents != NULL;
		if (!contents) {
			render_basic(out, message, type);
			continue;
		}
		if (type == SD_BUS_TYPE_DICT_ENTRY)
			fputc('{', out);
		if (depth == sizeof(open))
			ck_abort_msg("the message is nested too deeply");
		open[depth++] = type;
		MUST(sd_bus_message_enter_container(message, type, contents));
	}
	fclose(out);
	return text;
}
