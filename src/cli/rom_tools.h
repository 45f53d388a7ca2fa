/* --list, for one paged ROM or one module. */
#pragma once

#include <stdbool.h>

/* False, with nothing done, if the file is neither. */
bool rom_tools_list(const char *path, int *status);
