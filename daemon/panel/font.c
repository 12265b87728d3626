#include "panel/font.h"

#include "common/macros.h"

#define DEGREE 0xB0

/* Bit 0 = a ... bit 6 = g. Where one case of a letter cannot be drawn, the other stands in. */
static const uint8_t ascii[128] = {
	// clang-format off
	['0'] = 0x3F, ['1'] = 0x06, ['2'] = 0x5B, ['3'] = 0x4F, ['4'] = 0x66,
	['5'] = 0x6D, ['6'] = 0x7D, ['7'] = 0x07, ['8'] = 0x7F, ['9'] = 0x6F,

	['A'] = 0x77, ['B'] = 0x7C, ['C'] = 0x39, ['D'] = 0x5E, ['E'] = 0x79, ['F'] = 0x71,
	['G'] = 0x3D, ['H'] = 0x76, ['I'] = 0x06, ['J'] = 0x1E, ['K'] = 0x75, ['L'] = 0x38,
	['M'] = 0x55, ['N'] = 0x37, ['O'] = 0x3F, ['P'] = 0x73, ['Q'] = 0x67, ['R'] = 0x50,
	['S'] = 0x6D, ['T'] = 0x78, ['U'] = 0x3E, ['V'] = 0x3E, ['W'] = 0x6A, ['X'] = 0x76,
	['Y'] = 0x6E, ['Z'] = 0x5B,

	['a'] = 0x77, ['b'] = 0x7C, ['c'] = 0x58, ['d'] = 0x5E, ['e'] = 0x79, ['f'] = 0x71,
	['g'] = 0x6F, ['h'] = 0x74, ['i'] = 0x04, ['j'] = 0x0E, ['k'] = 0x75, ['l'] = 0x30,
	['m'] = 0x55, ['n'] = 0x54, ['o'] = 0x5C, ['p'] = 0x73, ['q'] = 0x67, ['r'] = 0x50,
	['s'] = 0x6D, ['t'] = 0x78, ['u'] = 0x1C, ['v'] = 0x1C, ['w'] = 0x6A, ['x'] = 0x76,
	['y'] = 0x6E, ['z'] = 0x5B,

	['-'] = 0x40, ['_'] = 0x08, ['='] = 0x48, ['~'] = 0x01, ['^'] = 0x23, ['*'] = 0x63,
	['+'] = 0x46, ['/'] = 0x52, ['\\'] = 0x64, ['|'] = 0x30, ['%'] = 0x24, ['#'] = 0x49,
	['('] = 0x39, [')'] = 0x0F, ['['] = 0x39, [']'] = 0x0F, ['{'] = 0x39, ['}'] = 0x0F,
	['<'] = 0x58, ['>'] = 0x4C, ['\''] = 0x02, ['`'] = 0x20, ['"'] = 0x22, ['?'] = 0x53,
	['!'] = 0x82, [';'] = 0x0C, ['$'] = 0x6D, ['&'] = 0x7E, ['@'] = 0x5F,
	// clang-format on
};

/* The plain letters of U+00C0 to U+017F, and of U+1EA0 to U+1EF9 in pairs of capital and small. */
static const char latin[] = "AAAAAAACEEEEIIIIDNOOOOOxOUUUUYPsaaaaaaaceeeeiiiidnooooo/ouuuuypy"
			    "AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGgGgGgHhHhIiIiIiIiIiJjJjKkkLlLlLlL"
			    "lLlNnNnNnnNnOoOoOoOoRrRrRrSsSsSsSsTtTtTtUuUuUuUuUuUuWwYyYZzZzZzs";
static const char vietnamese[] = "AAAAAAAAAAAAEEEEEEEEIIOOOOOOOOOOOOUUUUUUUYYYY";
_Static_assert(sizeof(latin) == 0x180 - 0xC0 + 1, "a letter for each character");
_Static_assert(sizeof(vietnamese) == (0x1EFA - 0x1EA0) / 2 + 1, "a letter for each pair");

static const struct {
	uint32_t first, last, folded;
} ranges[] = {
	{ 0x00A0, 0x00A0, ' ' },    /* no-break space */
	{ 0x00B5, 0x00B5, 'u' },    /* micro */
	{ 0x00BA, 0x00BA, DEGREE }, /* ordinal o, often typed for it */
	{ 0x0218, 0x0219, 'S' },    /* comma below */
	{ 0x021A, 0x021B, 't' },    /* comma below */
	{ 0x02DA, 0x02DA, DEGREE }, /* ring above */
	{ 0x0300, 0x036F, 0 },	    /* combining accents */
	{ 0x2000, 0x200A, ' ' },    /* typographic spaces */
	{ 0x2010, 0x2015, '-' },    /* hyphens and dashes */
	{ 0x2018, 0x2019, '\'' },   /* single quotes */
	{ 0x201C, 0x201D, '"' },    /* double quotes */
	{ 0x202F, 0x202F, ' ' },    /* narrow no-break space */
	{ 0x2212, 0x2212, '-' },    /* minus */
	{ 0x3000, 0x3000, ' ' },    /* ideographic space */
	{ 0x3002, 0x3002, '.' },    /* ideographic full stop */
	{ 0xFEFF, 0xFEFF, 0 },	    /* byte-order mark */
};

uint32_t font_fold(uint32_t character)
{
	if (character < 0x80)
		return character;
	if (character >= 0xC0 && character < 0x180)
		return (uint32_t)latin[character - 0xC0];
	if (character >= 0x1EA0 && character < 0x1EFA)
		return (uint32_t)vietnamese[(character - 0x1EA0) / 2] + character % 2 * ('a' - 'A');
	if (character >= 0xFF01 && character <= 0xFF5E)
		return character - 0xFF01 + '!';
	for (size_t i = 0; i < ARRAY_SIZE(ranges); i++)
		if (character >= ranges[i].first && character <= ranges[i].last)
			return ranges[i].folded;
	return character;
}

uint8_t font_glyph(uint32_t character)
{
	if (character == ' ')
		return 0;
	if (character == DEGREE)
		return ascii['*'];
	return character < ARRAY_SIZE(ascii) && ascii[character] ? ascii[character] : ascii['_'];
}
