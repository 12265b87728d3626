/* Printing for people and as JSON. No control character in a text gets through either way. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "common/error.h"

/* Like printf(), but escapes every control character. The caller prints the newline itself. */
PRINTF(1) void output_text(const char *format, ...);

/* The same, as a whole line. */
PRINTF(1) void output_line(const char *format, ...);

/* A line on standard error, after the program's name. */
PRINTF(1) void output_warning(const char *format, ...);

/* Fails if anything printed so far could not be written. */
int output_flush(struct error *error);

/* Writes one object as one line. A `key` is NULL inside an array. */
struct json {
	bool needs_comma;
};

/* Opens the object, with the member "panel" unless that is NULL. */
struct json json_begin(const char *panel);
void json_end(struct json *json);

/* A nested object or array, by its bracket. */
void json_open(struct json *json, const char *key, char bracket);
void json_close(struct json *json, char bracket);

void json_string(struct json *json, const char *key, const char *value);
void json_bool(struct json *json, const char *key, bool value);
void json_int(struct json *json, const char *key, int64_t value);
void json_double(struct json *json, const char *key, double value);
void json_strings(struct json *json, const char *key, char *const *values);
void json_bytes(struct json *json, const char *key, const uint8_t *values, size_t count);
