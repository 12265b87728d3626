/* A grid of character cells to draw on. What falls outside it is dropped. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define CANVAS_MAX_ROWS 112
#define CANVAS_MAX_COLUMNS 160

enum style {
	STYLE_PLAIN,
	STYLE_TITLE,
	STYLE_FAINT,
	STYLE_GOOD,
	STYLE_BAD,
	STYLE_ACCENT,
	STYLE_LIT,
	STYLE_UNLIT,
	STYLE_KEY,
	STYLE_KEY_SHADED,
	STYLE_KEY_EDGE,
	STYLE_KEY_DOWN,
};

/* What the output can show. */
struct terminal_features {
	bool unicode, colour;
};

struct cell {
	uint32_t character; /* 0 is blank */
	uint32_t style;
};

struct canvas {
	struct terminal_features features;
	int rows, columns;
	struct cell cells[CANVAS_MAX_ROWS][CANVAS_MAX_COLUMNS];
};

/* Looks at standard output, the locale, TERM and NO_COLOR. Only a terminal gets more than ASCII. */
struct terminal_features terminal_features_detect(void);

/* Blanks the canvas. A size beyond the maximum is cut down to it. */
void canvas_init(struct canvas *canvas, struct terminal_features features, int rows, int columns);

/* Draws one character that is one column wide. */
void canvas_put(struct canvas *canvas, int row, int column, enum style style, uint32_t character);

/* Draws at most `width` columns of UTF-8, with '?' for what cannot be shown. Returns the end. */
int canvas_text(struct canvas *canvas, int row, int column, int width, enum style style,
		const char *text);

/* The columns that canvas_text() needs. */
int canvas_text_width(const char *text);

/* Prints a row on standard output, without its trailing blanks and without a newline. */
void canvas_print_row(const struct canvas *canvas, int row);
