/* What no two pins or panels may share, and what panels on one bus must. */
#pragma once

#include "config/draft.h"

/* Each conflict is reported at one of its places, and names the other. */
void conflicts_check(const struct draft *drafts, unsigned count, struct report *report);
