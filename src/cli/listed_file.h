/* The file that --list names: on the host, or within an archive or a disc. */
#pragma once

#include "base/buffer.h"

bool listed_file_read(const char *path, size_t limit, struct buffer *file);
