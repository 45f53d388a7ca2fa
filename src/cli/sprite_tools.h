/* --list, for a sprite file. */
#pragma once

#include <stdbool.h>

/* False, with nothing done, if the file is not one. */
bool sprite_tools_list(const char *path, int *status);
