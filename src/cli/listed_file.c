#include "cli/listed_file.h"

#include "fs/nesting/nesting.h"
#include "host/files.h"

bool listed_file_read(const char *path, size_t limit, struct buffer *file)
{
    if (path_is_nested(path))
        return !nested_file_load(path, &(struct error_buffer){0}, &(struct fs_info){0}, file);
    return host_file_read(path, limit, file) == 0;
}
