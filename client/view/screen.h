/* The terminal, taken over and given back. Only rows that changed are sent, so nothing flickers. */
#pragma once

#include <termios.h>

#include "client/view/canvas.h"

struct screen {
	struct terminal_features features;
	int rows, columns;
	bool taken;
	bool has_keyboard;
	struct termios saved;

	struct canvas shown;
	int shown_rows; /* 0 if what the terminal shows is unknown */
};

/* Takes the terminal over. Call it again after a resize, or when the process is continued. */
void screen_take(struct screen *screen);
void screen_give_back(struct screen *screen);

/* Gives the terminal back and stops the process, as Ctrl-Z would. */
void screen_suspend(struct screen *screen);

/* Sets up a canvas to draw the next frame on. */
void screen_prepare(const struct screen *screen, struct canvas *canvas);

/* Shows the first rows of the canvas, centred. */
void screen_show(struct screen *screen, const struct canvas *canvas, int rows);
