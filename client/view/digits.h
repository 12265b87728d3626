/* Seven-segment digits in a frame, as large as the canvas allows. */
#pragma once

#include "client/view/canvas.h"

int digits_width(const struct canvas *canvas, unsigned count);

/* Draws a digit for each byte of segments, and returns the row below the frame. */
int digits_draw(struct canvas *canvas, int top, int left, const uint8_t *segments, unsigned count);
