/* Reading the words of a command. Each function fails with -EINVAL and says what is allowed. */
#pragma once

#include "client/ledctl.h"

/* Checks that D-Bus can carry the text, and that it is not too long for the daemon. */
int value_text(const char *text, struct error *error);

/* Reads a position, a count or an id. The daemon checks it against the panel's own limit. */
int value_unsigned(const char *text, uint32_t *value, struct error *error);

/* Reads a whole number with all its 64 bits, which a double cannot hold. */
int value_uint64(const char *text, uint64_t *value, struct error *error);

/* Reads a hexadecimal byte, such as "3f" or "0x3F". */
int value_byte(const char *text, uint8_t *value, struct error *error);

/* Returns the index of the text, in any letter case, among NULL-terminated choices. */
int value_choice(const char *text, const char *const *choices, struct error *error);

/* These leave the value alone if the option is not given. A bare time is in seconds. */
int option_integer(struct ledctl *ctl, enum option_id id, int64_t min, int64_t max, int64_t *value);
int option_duration(struct ledctl *ctl, enum option_id id, uint64_t *ns);
