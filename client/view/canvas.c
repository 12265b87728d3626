#include "client/view/canvas.h"

#include <langinfo.h>
#include <locale.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <wchar.h>

#include "common/macros.h"
#include "common/utf8.h"

/* This marks the cell that the right half of a wide character covers. */
#define COVERED UINT32_MAX

static const char *const colours[] = {
	[STYLE_PLAIN] = "",
	[STYLE_TITLE] = ";1",
	[STYLE_FAINT] = ";38;5;244",
	[STYLE_GOOD] = ";38;5;71",
	[STYLE_BAD] = ";1;38;5;203",
	[STYLE_ACCENT] = ";38;5;214",
	[STYLE_LIT] = ";38;5;196;48;5;232",
	[STYLE_UNLIT] = ";38;5;235;48;5;232",
	[STYLE_KEY] = ";38;5;252;48;5;238",
	[STYLE_KEY_SHADED] = ";38;5;252;48;5;236",
	[STYLE_KEY_EDGE] = ";38;5;238",
	[STYLE_KEY_DOWN] = ";1;38;5;16;48;5;214",
};

struct terminal_features terminal_features_detect(void)
{
	const char *no_colour = getenv("NO_COLOR"), *term = getenv("TERM");

	if (!isatty(STDOUT_FILENO))
		return (struct terminal_features){ 0 };
	/* LC_ALL would change the decimal point of JSON and of arguments too. */
	setlocale(LC_CTYPE, "");
	return (struct terminal_features){
		.unicode = strcmp(nl_langinfo(CODESET), "UTF-8") == 0,
		.colour = !(no_colour && *no_colour) && term && strcmp(term, "dumb") != 0,
	};
}

void canvas_init(struct canvas *canvas, struct terminal_features features, int rows, int columns)
{
	canvas->features = features;
	canvas->rows = MIN(rows, CANVAS_MAX_ROWS);
	canvas->columns = MIN(columns, CANVAS_MAX_COLUMNS);
	memset(canvas->cells, 0, sizeof(canvas->cells));
}

void canvas_put(struct canvas *canvas, int row, int column, enum style style, uint32_t character)
{
	if (row >= 0 && row < canvas->rows && column >= 0 && column < canvas->columns)
		canvas->cells[row][column] = (struct cell){ character, style };
}

/* Takes a character from *text and returns its width: 0 for an accent, which is left out. */
static int take_character(const char **text, uint32_t *character)
{
	int width;

	*character = utf8_next(text);
	width = *character == UTF8_INVALID ? -1 : wcwidth((wchar_t)*character);
	if (width >= 0)
		return width;
	*character = '?';
	return 1;
}

int canvas_text(struct canvas *canvas, int row, int column, int width, enum style style,
		const char *text)
{
	int end = MIN(column + width, canvas->columns);

	while (*text) {
		uint32_t character;
		int columns = take_character(&text, &character);

		if (column + columns > end)
			break;
		if (columns > 0)
			canvas_put(canvas, row, column++, style, character);
		if (columns > 1)
			canvas_put(canvas, row, column++, style, COVERED);
	}
	return column;
}

int canvas_text_width(const char *text)
{
	uint32_t character;
	int width = 0;

	while (*text)
		width += take_character(&text, &character);
	return width;
}

static bool is_blank(const struct canvas *canvas, const struct cell *cell)
{
	return cell->character == 0 || (cell->character == ' ' && !canvas->features.colour);
}

void canvas_print_row(const struct canvas *canvas, int row)
{
	const struct cell *cells = canvas->cells[row];
	uint32_t style = STYLE_PLAIN;
	int end = canvas->columns;

	while (end > 0 && is_blank(canvas, &cells[end - 1]))
		end--;
	for (const struct cell *cell = cells; cell < cells + end; cell++) {
		if (canvas->features.colour && cell->style != style) {
			style = cell->style;
			printf("\033[0%sm", colours[style]);
		}
		if (cell->character != COVERED)
			printf("%lc", (wint_t)(cell->character ? cell->character : ' '));
	}
	if (style != STYLE_PLAIN)
		fputs("\033[0m", stdout);
}
