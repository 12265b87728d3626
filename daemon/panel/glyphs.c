#include "panel/glyphs.h"

#include "common/utf8.h"
#include "panel/font.h"

unsigned glyphs_from_string(const struct settings *settings, const char *string,
			    struct glyph *glyphs)
{
	unsigned count = 0;

	while (*string) {
		uint32_t character = font_fold(utf8_next(&string));

		if (character == '.' || character == ',')
			glyphs[count++] = (struct glyph){ GLYPH_POINT, 0 };
		else if (character == ':')
			glyphs[count++] = (struct glyph){ GLYPH_COLON, 0 };
		else if (character)
			glyphs[count++] =
				(struct glyph){ GLYPH_CELL, segments_widen(font_glyph(character)) };
	}
	return count;
}

uint16_t glyph_segments(const struct settings *settings, char character)
{
	return segments_widen(font_glyph((unsigned char)character));
}
