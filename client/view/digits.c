#include "client/view/digits.h"

#include <string.h>

#include "common/utf8.h"

#define MAX_FONT_ROWS 5
#define SEGMENT_LETTERS "abcdefgp"

/* Each row is drawn twice: what its cells look like, and which segment each belongs to. */
struct font {
	int rows, columns;
	struct {
		const char *glyphs, *segments;
	} lines[MAX_FONT_ROWS];
};

/* clang-format off */
static const struct font wide = { 5, 8, {
	{ "▄▀▀▀▀▄  ", "faaaab  " },
	{ "█    █  ", "f    b  " },
	{ "▄▀▀▀▀▄  ", "eggggc  " },
	{ "█    █  ", "e    c  " },
	{ " ▀▀▀▀ ▀ ", " dddd p " },
} };

static const struct font narrow = { 5, 4, {
	{ "▗▀▖ ", "fab " },
	{ "▐ ▌ ", "f b " },
	{ "▗▀▖ ", "egc " },
	{ "▐ ▌ ", "e c " },
	{ " ▀ ▘", " d p" },
} };

static const struct font ascii = { 3, 4, {
	{ " _  ", " a  " },
	{ "|_| ", "fgb " },
	{ "|_|.", "edcp" },
} };
/* clang-format on */

/* The width includes the frame, and a blank column on either side. */
static int framed_width(const struct font *font, unsigned count)
{
	return font->columns * (int)count + 4;
}

static const struct font *choose_font(const struct canvas *canvas, unsigned count)
{
	if (!canvas->features.unicode)
		return &ascii;
	return framed_width(&wide, count) <= canvas->columns ? &wide : &narrow;
}

int digits_width(const struct canvas *canvas, unsigned count)
{
	return framed_width(choose_font(canvas, count), count);
}

static void draw_digit(struct canvas *canvas, const struct font *font, int top, int left,
		       uint8_t segments)
{
	static const char letters[] = SEGMENT_LETTERS;

	for (int row = 0; row < font->rows; row++) {
		const char *glyphs = font->lines[row].glyphs;

		for (int column = 0; column < font->columns; column++) {
			const char *letter = strchr(letters, font->lines[row].segments[column]);
			uint32_t glyph = utf8_next(&glyphs);

			if (letter && (segments >> (letter - letters) & 1))
				canvas_put(canvas, top + row, left + column, STYLE_LIT, glyph);
			else if (canvas->features.colour)
				canvas_put(canvas, top + row, left + column, STYLE_UNLIT, glyph);
		}
	}
}

/* In colour the frame is a dark window, whatever the background. Without colour it is a line. */
static void draw_frame(struct canvas *canvas, int top, int left, int height, int width)
{
	static const uint32_t frames[3][3][4] = {
		{ U"+-+", U"| |", U"+-+" },
		{ U"╭─╮", U"│ │", U"╰─╯" },
		{ U"   ", U"   ", U"   " },
	};
	const uint32_t(*frame)[4] = frames[canvas->features.colour ? 2 : canvas->features.unicode];

	for (int row = 0; row < height; row++)
		for (int column = 0; column < width; column++)
			canvas_put(canvas, top + row, left + column, STYLE_UNLIT,
				   frame[(row > 0) + (row == height - 1)]
					[(column > 0) + (column == width - 1)]);
}

int digits_draw(struct canvas *canvas, int top, int left, const uint8_t *segments, unsigned count)
{
	const struct font *font = choose_font(canvas, count);
	int height = font->rows + 2, first = left + 2 + (font == &wide);

	draw_frame(canvas, top, left, height, framed_width(font, count));
	for (unsigned i = 0; i < count; i++)
		draw_digit(canvas, font, top + 1, first + (int)i * font->columns, segments[i]);
	return top + height;
}
