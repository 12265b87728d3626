/*
 * A board is what is soldered to a chip, as a file in the configuration's own syntax. It is built
 * in, or in the folder boards/ beside the configuration file, which wins.
 */
#pragma once

#include <glob.h>

#include "config/draft.h"

struct built_in_board {
	const char *name, *text;
};

/* The build makes this from daemon/boards. It ends with a row of zeros. */
extern const struct built_in_board built_in_boards[];

const struct built_in_board *board_find_built_in(const char *name);

/* Starts out zeroed. */
struct board {
	char name[NAME_SIZE];
	char *path, *text;
	struct section *sections;
	struct report report; /* of its own file */
	struct layer layer;   /* `main` is NULL unless there is something to read */
};

/*
 * Finds the board and splits it into sections. Errors inside its file go to its own report, which
 * tells the same reporter as `parent`. Without `config_path`, only built-in boards count.
 */
int board_open(struct board *board, const char *name, const char *config_path,
	       const struct report *parent, struct error *error);
/* Tells the errors of the file, and returns -EINVAL if there were any. */
int board_close(struct board *board);

/* The user's own board files. The result is for globfree(). */
void board_list_own(const char *config_path, glob_t *paths);
/* Finds the user's own board in any letter case, and gives the name as its file spells it. */
bool board_find_own(const char *name, const char *config_path, char found[NAME_SIZE]);
/* The name of the board in that file. */
void board_name_from_path(const char *path, char name[NAME_SIZE]);
