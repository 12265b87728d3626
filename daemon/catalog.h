/* --boards and --example: what ledkeyd can drive, and how to wire it. Both return the exit status.
 */
#pragma once

#include "arguments.h"

int catalog_print_boards(const struct arguments *arguments, const struct log *log);
int catalog_print_example(const struct arguments *arguments, const struct log *log);
