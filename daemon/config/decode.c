#include "config/decode.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "common/utf8.h"

#define BYTE_ORDER_MARK 0xFEFF
#define HIGH_SURROGATE 0xD800
#define LOW_SURROGATE 0xDC00
#define SURROGATE_BITS 10
#define LAST_CHARACTER 0x10FFFF
#define DOS_END_OF_FILE 0x1A

struct input {
	const uint8_t *bytes;
	size_t left;
	unsigned width; /* of a code unit, in bytes */
	bool big_endian;
};

/* The next code unit, or 0 if there is no whole one. */
static uint32_t peek(const struct input *input)
{
	uint32_t unit = 0;

	for (unsigned i = 0; input->left >= input->width && i < input->width; i++)
		unit = unit << 8 | input->bytes[input->big_endian ? i : input->width - 1 - i];
	return unit;
}

static uint32_t take(struct input *input)
{
	uint32_t unit = peek(input);
	size_t length = MIN(input->width, input->left);

	input->bytes += length;
	input->left -= length;
	return unit;
}

/* A valid file starts with the mark or with ASCII, so its first unit gives the encoding away. */
static struct input detect(const uint8_t *bytes, size_t size)
{
	const struct input wide[] = {
		{ bytes, size, 4, false },
		{ bytes, size, 4, true },
		{ bytes, size, 2, false },
		{ bytes, size, 2, true },
	};

	for (size_t i = 0; i < ARRAY_SIZE(wide); i++) {
		uint32_t first = peek(&wide[i]);

		if (first == BYTE_ORDER_MARK || (first > 0 && first < 0x80))
			return wide[i];
	}
	return (struct input){ bytes, size, 1, false };
}

static bool is_surrogate(uint32_t unit, uint32_t half)
{
	return unit >> SURROGATE_BITS == half >> SURROGATE_BITS;
}

static uint32_t take_character(struct input *input)
{
	uint32_t c = take(input);

	if (is_surrogate(c, HIGH_SURROGATE) && is_surrogate(peek(input), LOW_SURROGATE))
		return 0x10000 + ((c - HIGH_SURROGATE) << SURROGATE_BITS) +
		       (take(input) - LOW_SURROGATE);
	if (c == '\r' && peek(input) == '\n')
		return take(input);
	if (c == '\r' || (c == DOS_END_OF_FILE && input->left == 0))
		return '\n';
	return c;
}

char *decode(const uint8_t *bytes, size_t size, struct report *report)
{
	struct input input = detect(bytes, size);
	char *text, *end;
	unsigned line = 1;

	/* Two bytes of UTF-16 can become three. */
	text = end = malloc(size + size / 2 + 1);
	if (!text) {
		report_error(report, 0, "out of memory");
		return NULL;
	}
	while (input.left > 0) {
		uint32_t c = take_character(&input);

		if (c == 0 || c > LAST_CHARACTER) {
			report_error(report, line,
				     "this is not text: the file is binary, damaged or in "
				     "mixed encodings; save it as UTF-8");
			free(text);
			return NULL;
		}
		line += c == '\n';
		if (input.width == 1)
			*end++ = (char)c;
		else
			end = utf8_put(end, c);
	}
	*end = '\0';
	return text;
}

/* Reads until the buffer is full or the file ends, and counts the bytes in *length. */
static int read_file(const char *path, uint8_t *buffer, size_t size, size_t *length)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY), status;
	ssize_t r;

	if (fd < 0)
		return -errno;
	while ((r = read(fd, buffer + *length, size - *length)) > 0 || (r < 0 && errno == EINTR))
		*length += (size_t)MAX(r, 0);
	status = r < 0 ? -errno : 0;
	close(fd);
	return status;
}

int decode_file(const char *path, char **text, struct report *report)
{
	/* One byte more tells a file that is too big. Only the pages that it fills are touched. */
	const size_t size = LEDKEY_MAX_CONFIG_BYTES + 1;
	CLEANUP(freep) uint8_t *data = malloc(size);
	size_t length = 0;
	int r = data ? read_file(path, data, size, &length) : -ENOMEM;

	if (r < 0)
		return r;
	if (length > LEDKEY_MAX_CONFIG_BYTES)
		return -EFBIG;
	*text = decode(data, length, report);
	return 0;
}
