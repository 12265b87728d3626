#include "panel/glyphs.h"

#include "panel/fold.h"
#include "panel/font.h"
#include "panel/terminal.h"

static const struct own_glyph *find_own(const struct settings *settings, uint32_t character)
{
	for (unsigned i = 0; settings && i < settings->glyph_count; i++)
		if (settings->glyphs[i].character == character)
			return &settings->glyphs[i];
	return NULL;
}

static struct glyph glyph_of(const struct settings *settings, uint32_t character)
{
	const struct own_glyph *own = find_own(settings, character);
	bool fourteen = settings && settings->digit_map.segments == 14;

	if (character == '.' || character == ',')
		return (struct glyph){ GLYPH_POINT, 0 };
	if (character == ':')
		return (struct glyph){ GLYPH_COLON, 0 };
	return (struct glyph){ GLYPH_CELL, own ? own->segments : font_glyph(character, fourteen) };
}

unsigned glyphs_from_string(const struct settings *settings, const char *string,
			    struct glyph *glyphs)
{
	uint32_t characters[LEDKEY_MAX_TEXT_BYTES];
	unsigned length = terminal_print(string, characters), count = 0;

	for (unsigned i = 0; i < length; i++) {
		uint32_t folded[FOLD_MAX] = { characters[i] };
		unsigned parts = find_own(settings, *folded) ? 1 : fold(*folded, folded);

		for (unsigned part = 0; part < parts; part++)
			glyphs[count++] = glyph_of(settings, folded[part]);
	}
	return count;
}

uint16_t glyph_segments(const struct settings *settings, char character)
{
	return glyph_of(settings, (unsigned char)character).segments;
}
