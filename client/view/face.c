#include "client/view/face.h"

#include <string.h>

#include "common/macros.h"
#include "common/segments.h"

#define BRAILLE 0x2800

/* Segments go by their letters, with 1 and 2 for the halves of g, and p for the dot. */
static bool is_among(char letter, uint16_t segments)
{
	static const char letters[] = "abcdef12hijklmp";

	if (letter == 'g')
		return segments & (BIT(SEGMENT14_G1) | BIT(SEGMENT14_G2));
	return letter != ' ' && segments >> (strchr(letters, letter) - letters) & 1;
}

static uint32_t from_lines(const struct face *face, int row, int column, uint16_t segments)
{
	return is_among(face->lines[row].segments[column], segments)
		       ? face->lines[row].characters[column]
		       : 0;
}

/* Fourteen segments as pixels. A capital is a joint, which any segment that ends there lights. */
static bool pixel(int y, int x, uint16_t segments)
{
	static const char pixels[][9] = {
		/* clang-format off */
		"AaaBaaC ",
		"fh i jb ",
		"fh i jb ",
		"f hij b ",
		"D11E22F ",
		"e klm c ",
		"ek l mc ",
		"ek l mc ",
		"GddHddI ",
		"       p",
		/* clang-format on */
	};
	static const char *const joints[] = {
		"afh", "ai", "abj", "ef1", "12hijklm", "bc2", "dek", "dl", "cdm",
	};
	char letter;

	if (y >= (int)ARRAY_SIZE(pixels) || x >= (int)strlen(*pixels))
		return false;
	letter = pixels[y][x];
	if (letter < 'A' || letter > 'Z')
		return is_among(letter, segments);
	for (const char *end = joints[letter - 'A']; *end; end++)
		if (is_among(*end, segments))
			return true;
	return false;
}

static uint32_t from_half_blocks(const struct face *face, int row, int column, uint16_t segments)
{
	static const uint32_t blocks[2][2] = { { 0, U'▄' }, { U'▀', U'█' } };

	return blocks[pixel(2 * row, column, segments)][pixel(2 * row + 1, column, segments)];
}

static uint32_t from_braille(const struct face *face, int row, int column, uint16_t segments)
{
	static const uint8_t bits[4][2] = { { 0, 3 }, { 1, 4 }, { 2, 5 }, { 6, 7 } };
	uint32_t dots = 0;

	for (int y = 0; y < 4; y++)
		for (int x = 0; x < 2; x++)
			if (pixel(4 * row + y, 2 * column + x, segments))
				dots |= BIT(bits[y][x]);
	return dots ? BRAILLE + dots : 0;
}

/* clang-format off */
static const struct face large7 = { 5, 8, 1, 0, { 1, 3 }, from_lines, {
	{ U"▄▀▀▀▀▄  ", "faaaab  " },
	{ U"█    █  ", "f    b  " },
	{ U"▄▀▀▀▀▄  ", "eggggc  " },
	{ U"█    █  ", "e    c  " },
	{ U" ▀▀▀▀ ▀ ", " dddd p " },
} };

static const struct face narrow7 = { 5, 4, 0, 0, { 1, 3 }, from_lines, {
	{ U"▗▀▖ ", "fab " },
	{ U"▐ ▌ ", "f b " },
	{ U"▗▀▖ ", "egc " },
	{ U"▐ ▌ ", "e c " },
	{ U" ▀ ▘", " d p" },
} };

static const struct face ascii7 = { 3, 4, 0, 0, { 1, 2 }, from_lines, {
	{ U" _  ", " a  " },
	{ U"|_| ", "fgb " },
	{ U"|_|.", "edcp" },
} };

static const struct face ascii14 = { 5, 6, 0, 1, { 1, 3 }, from_lines, {
	{ U" ---  ",  " aaa  " },
	{ U"|\\|/| ", "fhijb " },
	{ U" - -  ",  " 1 2  " },
	{ U"|/|\\| ", "eklmc " },
	{ U" --- .",  " ddd p" },
} };

static const struct face large14 = { 5, 9, 1, 1, { 1, 3 }, .character = from_half_blocks };
static const struct face small14 = { 3, 4, 0, 0, { 0, 1 }, .character = from_braille };
/* clang-format on */

const struct face *face_find(struct terminal_features features, bool fourteen, enum face_size size)
{
	if (!features.unicode)
		return fourteen ? &ascii14 : &ascii7;
	/* Braille is hard to read, so fourteen segments wrap for as long as there is room. */
	if (fourteen)
		return size == FACE_SMALL ? &small14 : &large14;
	return size == FACE_LARGE ? &large7 : size == FACE_NARROW ? &narrow7 : &ascii7;
}
