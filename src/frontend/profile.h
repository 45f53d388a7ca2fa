/* --profile: an exact count of the instructions that a guest runs, by symbol or by address. */
#pragma once

#include "machine/machine.h"

struct profile;

/* An error is bad usage. */
const struct os_error *profile_open(struct machine *machine, const char *path, struct profile **opened);

/* Writes the file, and frees the profile, which may be NULL. The guest must not run again. */
const struct os_error *profile_close(struct profile *profile);
