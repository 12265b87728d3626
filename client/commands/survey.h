/*
 * Finds any wiring. Each row of the chip's outputs lights in turn, and then each column; an LED's
 * output is where the row and the column that lit it cross. Only where the answers contradict each
 * other do outputs light one by one.
 */
#pragma once

#include "client/commands/board.h"
#include "client/commands/interview.h"

/* Fills in the board, which starts zeroed. */
int survey_run(struct interview *interview, const struct outputs *outputs, struct board *board);

/* Asks which way up the lit digits are. Returns 1 if they are upside down. */
int survey_ask_upside_down(struct interview *interview, const char *question);

int survey_refuse_darkness(struct error *error);
