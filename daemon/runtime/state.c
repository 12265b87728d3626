#include "runtime/state.h"

#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <unistd.h>

#include "common/utf8.h"

#define MAGIC "ledkey-state "
#define VERSION 1
#define MAX_FILE_BYTES 4096
#define CHECKSUM_FORMAT "checksum %08" PRIx32 "\n"
#define CHECKSUM_BYTES (sizeof("checksum 00000000\n") - 1)
#define MIN_BLINK_PERIOD_US 31250
#define MAX_BLINK_PERIOD_US 10000000

enum field_type {
	FIELD_BYTES,
	FIELD_STRING,
};

#define FIELD(name, member, type)                                                              \
	{                                                                                      \
		name, offsetof(struct snapshot, member), MEMBER_SIZE(struct snapshot, member), \
			type                                                                   \
	}

/* A line each, in this order: the name, a space, and the value in hexadecimal. */
static const struct field {
	const char *name;
	size_t offset, size;
	enum field_type type;
} fields[] = {
	FIELD("chip", chip, FIELD_STRING),
	FIELD("kind", kind, FIELD_BYTES),
	FIELD("text", text, FIELD_STRING),
	FIELD("segments", segments, FIELD_BYTES),
	FIELD("blinking", blinking, FIELD_BYTES),
	FIELD("leds", leds, FIELD_BYTES),
	FIELD("led-blinking", led_blinking, FIELD_BYTES),
	FIELD("blink-period-us", blink_period_us, FIELD_BYTES),
	FIELD("limit", limit, FIELD_BYTES),
	FIELD("hidden", hidden, FIELD_BYTES),
	FIELD("colon", colon, FIELD_BYTES),
	FIELD("lamp-test", lamp_test, FIELD_BYTES),
};

static const char hex_digits[] = "0123456789abcdef";

/* FNV-1a */
static uint32_t checksum(const char *bytes, size_t size)
{
	uint64_t hash = 2166136261U;

	for (size_t i = 0; i < size; i++)
		hash = (hash ^ (uint8_t)bytes[i]) * 16777619U & UINT32_MAX;
	return (uint32_t)hash;
}

/* Between the byte order of the host and that of the file, high byte first, either way. */
static void order_words(struct snapshot *snapshot)
{
	snapshot->blink_period_us = htobe32(snapshot->blink_period_us);
}

static size_t encode(char *out, struct snapshot snapshot)
{
	char *end = out + sprintf(out, MAGIC "%d\n", VERSION);

	order_words(&snapshot);
	for (const struct field *field = fields; field < fields + ARRAY_SIZE(fields); field++) {
		const uint8_t *bytes = (const uint8_t *)&snapshot + field->offset;
		size_t size =
			field->type == FIELD_STRING ? strlen((const char *)bytes) : field->size;

		end += sprintf(end, "%s ", field->name);
		for (size_t i = 0; i < size; i++) {
			*end++ = hex_digits[bytes[i] >> 4];
			*end++ = hex_digits[bytes[i] & 15];
		}
		*end++ = '\n';
	}
	end += sprintf(end, CHECKSUM_FORMAT, checksum(out, (size_t)(end - out)));
	return (size_t)(end - out);
}

/* Returns the next line, or NULL. */
static const char *decode_field(const char *line, const struct field *field,
				struct snapshot *snapshot)
{
	uint8_t *bytes = (uint8_t *)snapshot + field->offset;
	size_t name_length = strlen(field->name), size;

	if (strncmp(line, field->name, name_length) != 0 || line[name_length] != ' ')
		return NULL;
	line += name_length + 1;
	size = strspn(line, hex_digits) / 2;
	if (line[2 * size] != '\n' ||
	    (field->type == FIELD_STRING ? size >= field->size : size != field->size))
		return NULL;

	for (size_t i = 0; i < size; i++, line += 2)
		bytes[i] = (uint8_t)((strchr(hex_digits, line[0]) - hex_digits) << 4 |
				     (strchr(hex_digits, line[1]) - hex_digits));
	return line + 1;
}

static bool is_plausible(const struct snapshot *snapshot)
{
	return snapshot->kind <= CONTENT_CLOCK && utf8_is_valid(snapshot->text) &&
	       snapshot->blink_period_us >= MIN_BLINK_PERIOD_US &&
	       snapshot->blink_period_us <= MAX_BLINK_PERIOD_US && snapshot->hidden != 0xFF;
}

static int decode(const char *data, size_t size, struct snapshot *snapshot, struct error *error)
{
	char expected[CHECKSUM_BYTES + 1], *end;
	const char *line;
	long version;

	if (size < sizeof(MAGIC) + CHECKSUM_BYTES || strncmp(data, MAGIC, strlen(MAGIC)) != 0)
		return error_set(error, -EBADMSG, "it is damaged: not a state file, or cut short");
	version = strtol(data + strlen(MAGIC), &end, 10);
	if (version != VERSION || *end != '\n')
		return error_set(error, -EPROTO, "its format version, %ld, is not %d", version,
				 VERSION);

	sprintf(expected, CHECKSUM_FORMAT, checksum(data, size - CHECKSUM_BYTES));
	if (strcmp(data + size - CHECKSUM_BYTES, expected) != 0)
		return error_set(error, -EBADMSG, "it is damaged: the checksum is wrong");

	memset(snapshot, 0, sizeof(*snapshot));
	line = end + 1;
	for (size_t i = 0; i < ARRAY_SIZE(fields); i++) {
		line = decode_field(line, &fields[i], snapshot);
		if (!line)
			return error_set(error, -EBADMSG, "it is damaged: bad %s", fields[i].name);
	}
	order_words(snapshot);
	if (!is_plausible(snapshot))
		return error_set(error, -EBADMSG, "it is damaged: a value is out of range");
	return 0;
}

int state_load(const char *path, struct snapshot *snapshot, struct error *error)
{
	char data[MAX_FILE_BYTES + 1];
	int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK), r;
	ssize_t size = fd < 0 ? -1 : read(fd, data, MAX_FILE_BYTES);

	r = size < 0 ? error_set(error, -errno, "%s", strerror(errno)) : 0;
	if (fd >= 0)
		close(fd);
	if (size < 0)
		return r;
	data[size] = '\0';
	return decode(data, (size_t)size, snapshot, error);
}

int state_save(const char *path, const struct snapshot *snapshot)
{
	char data[MAX_FILE_BYTES], temporary[PATH_MAX];
	size_t size = encode(data, *snapshot);
	ssize_t written;
	int fd, r = 0;

	if (snprintf(temporary, sizeof(temporary), "%s.new", path) >= (int)sizeof(temporary))
		return -ENAMETOOLONG;
	fd = open(temporary, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOFOLLOW, 0600);
	if (fd < 0)
		return -errno;
	written = write(fd, data, size);
	if (written != (ssize_t)size)
		r = written < 0 ? -errno : -ENOSPC;
	close(fd);

	if (r == 0 && rename(temporary, path) < 0)
		r = -errno;
	if (r < 0)
		unlink(temporary);
	return r;
}
