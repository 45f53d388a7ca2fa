#include "fs/volume.h"

#include "host/memory.h"

const struct os_error *volume_file_close(struct volume_file *file, const struct os_error *error)
{
    return first_error(error, file->operations->close(file));
}

const struct os_error *volume_read_whole(struct volume *volume, const char *path, struct buffer *contents)
{
    struct volume_file *file;
    const struct os_error *error = volume->operations->open(volume, path, ACCESS_READ, &file);
    if (error)
        return error;
    if (file->length > FS_LARGEST_FILE)
        error = fs_too_big(volume->errors, path);
    else if (!host_resize_file_buffer(contents, file->length))
        error = &error_no_host_memory;
    else if (file->length > 0)
        error = file->operations->read(file, 0, contents->data, file->length);
    return volume_file_close(file, error);
}

const struct os_error *volume_write_whole(struct volume *volume, const char *path, const struct fs_info *info,
                                          const uint8_t *data)
{
    struct volume_file *file;
    const struct os_error *error = volume->operations->open(volume, path, ACCESS_REPLACE, &file);
    if (error)
        return error;
    if (info->length > 0 && data)
        error = file->operations->write(file, 0, data, info->length);
    else if (info->length > 0)
        error = file->operations->set_length(file, info->length);
    if (!error)
        error = file->operations->flush(file, path, info);
    return volume_file_close(file, error);
}

const struct os_error *volume_load(struct volume *volume, const char *path, struct buffer *contents)
{
    if (volume->operations->load)
        return volume->operations->load(volume, path, contents);
    return volume_read_whole(volume, path, contents);
}

const struct os_error *volume_save(struct volume *volume, const char *path, const struct fs_info *info,
                                   const uint8_t *data)
{
    if (volume->operations->save)
        return volume->operations->save(volume, path, info, data);
    return volume_write_whole(volume, path, info, data);
}
