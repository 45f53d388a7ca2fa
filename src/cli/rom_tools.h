/* --list, for one paged ROM or one module. */
#pragma once

#include "base/buffer.h"

/* Reads a host file, or one within an archive or a disc. */
bool rom_tools_read(const char *path, size_t limit, struct buffer *file);

/* False, with nothing done, if the file is neither. */
bool rom_tools_list(const char *path, int *status);
