/* The picture of a whole panel, as `watch` shows it. No I/O. */
#pragma once

#include "client/view/canvas.h"
#include "client/view/panel-view.h"

/* Draws from the top of the canvas, more tightly if need be. Returns the rows that it took. */
int picture_draw(struct canvas *canvas, const struct panel_view *view);
