#include "client/output.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "common/utf8.h"
#include "proto/ledkey.h"

#define MAX_LINE_BYTES (2 * LEDKEY_MAX_TEXT_BYTES)

__attribute__((format(printf, 4, 0))) static void
print_escaped(FILE *file, const char *prefix, const char *suffix, const char *format, va_list args)
{
	char raw[MAX_LINE_BYTES], escaped[4 * MAX_LINE_BYTES];

	vsnprintf(raw, sizeof(raw), format, args);
	fprintf(file, "%s%s%s", prefix, utf8_escape(escaped, sizeof(escaped), raw), suffix);
}

void output_text(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	print_escaped(stdout, "", "", format, args);
	va_end(args);
}

void output_line(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	print_escaped(stdout, "", "\n", format, args);
	va_end(args);
}

void output_warning(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	print_escaped(stderr, "ledctl: ", "\n", format, args);
	va_end(args);
}

int output_flush(struct error *error)
{
	if (fflush(stdout) != 0 || ferror(stdout))
		return error_set(error, -EIO, "cannot write to standard output: %s",
				 strerror(errno));
	return 0;
}

static void put_string(const char *text)
{
	putchar('"');
	while (*text) {
		const char *start = text;
		uint32_t c = utf8_next(&text);

		if (c == '"' || c == '\\')
			printf("\\%c", (char)c);
		else if (c == UTF8_INVALID)
			fputs("\\ufffd", stdout);
		else if (c < 0x20 || (c >= 0x7F && c < 0xA0))
			printf("\\u%04" PRIx32, c);
		else
			fwrite(start, 1, (size_t)(text - start), stdout);
	}
	putchar('"');
}

static void put_key(struct json *json, const char *key)
{
	if (json->needs_comma)
		putchar(',');
	json->needs_comma = true;
	if (key) {
		put_string(key);
		putchar(':');
	}
}

struct json json_begin(const char *panel)
{
	struct json json = { 0 };

	json_open(&json, NULL, '{');
	if (panel)
		json_string(&json, "panel", panel);
	return json;
}

void json_end(struct json *json)
{
	json_close(json, '}');
	putchar('\n');
}

void json_open(struct json *json, const char *key, char bracket)
{
	put_key(json, key);
	putchar(bracket);
	json->needs_comma = false;
}

void json_close(struct json *json, char bracket)
{
	putchar(bracket);
	json->needs_comma = true;
}

void json_string(struct json *json, const char *key, const char *value)
{
	put_key(json, key);
	put_string(value);
}

void json_bool(struct json *json, const char *key, bool value)
{
	put_key(json, key);
	fputs(value ? "true" : "false", stdout);
}

void json_int(struct json *json, const char *key, int64_t value)
{
	put_key(json, key);
	printf("%" PRId64, value);
}

void json_double(struct json *json, const char *key, double value)
{
	put_key(json, key);
	if (isfinite(value))
		printf("%.15g", value);
	else
		fputs("null", stdout);
}

void json_strings(struct json *json, const char *key, char *const *values)
{
	json_open(json, key, '[');
	for (; values && *values; values++)
		json_string(json, NULL, *values);
	json_close(json, ']');
}

void json_bytes(struct json *json, const char *key, const uint8_t *values, size_t count)
{
	json_open(json, key, '[');
	for (size_t i = 0; i < count; i++)
		json_int(json, NULL, values[i]);
	json_close(json, ']');
}
