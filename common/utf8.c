#include "common/utf8.h"

#include <stdio.h>
#include <string.h>

bool utf8_is_character(uint32_t c)
{
	bool surrogate = c >= 0xD800 && c <= 0xDFFF;
	bool noncharacter = (c >= 0xFDD0 && c <= 0xFDEF) || (c & 0xFFFE) == 0xFFFE;

	return c <= 0x10FFFF && !surrogate && !noncharacter;
}

uint32_t utf8_next(const char **text)
{
	static const uint32_t smallest[] = { 0, 0x80, 0x800, 0x10000 };
	const unsigned char *bytes = (const unsigned char *)(*text)++;
	uint32_t c = bytes[0];
	unsigned more;

	if (c < 0x80)
		return c;
	if (c < 0xC0 || c >= 0xF8)
		return UTF8_INVALID;

	more = c >= 0xF0 ? 3 : c >= 0xE0 ? 2 : 1;
	c &= 0x3FU >> more;
	for (unsigned i = 1; i <= more; i++) {
		if ((bytes[i] & 0xC0) != 0x80)
			return UTF8_INVALID;
		c = c << 6 | (bytes[i] & 0x3F);
	}
	if (c < smallest[more] || !utf8_is_character(c))
		return UTF8_INVALID;
	*text += more;
	return c;
}

char *utf8_put(char *out, uint32_t c)
{
	static const uint8_t first_byte[] = { 0x00, 0xC0, 0xE0, 0xF0 };
	unsigned more = (c >= 0x80) + (c >= 0x800) + (c >= 0x10000);

	*out++ = (char)(first_byte[more] | c >> 6 * more);
	while (more-- > 0)
		*out++ = (char)(0x80 | (c >> 6 * more & 0x3F));
	return out;
}

bool utf8_is_valid(const char *text)
{
	while (*text)
		if (utf8_next(&text) == UTF8_INVALID)
			return false;
	return true;
}

char *utf8_escape(char *out, size_t size, const char *text)
{
	size_t used = 0;

	while (*text) {
		const char *start = text;
		uint32_t c = utf8_next(&text);
		size_t length = (size_t)(text - start);
		char escape[8];

		if (c < 0x20 || (c >= 0x7F && c < 0xA0) || c == UTF8_INVALID) {
			length = (size_t)sprintf(escape, "\\x%02x", (unsigned char)text[-1]);
			start = escape;
		}
		if (used + length >= size)
			break;
		memcpy(out + used, start, length);
		used += length;
	}
	out[used] = '\0';
	return out;
}
