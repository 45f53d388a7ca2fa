#include "fs/copy.h"

#include <stdlib.h>

#include "base/bytes.h"
#include "fs/names.h"

struct copy {
    struct volume *from, *to;
    const char *from_path, *to_path;
    const struct copy_rules *rules;
};

static const struct os_error *copy_bytes(const struct copy *copy, struct volume_file *from,
                                         struct volume_file *to)
{
    enum { PIECE_SIZE = 256 * 1024 };
    /* A link or a mount can hide that, and a move would go on to delete the only copy. */
    static const struct os_error onto_itself = {FS_ERROR_BAD_PARAMETERS,
                                                "A file cannot be copied onto itself"};
    if (from->inode != 0 && from->inode == to->inode && from->device == to->device)
        return &onto_itself;
    if (from->length > to->limit)
        return fs_no_room(to->limit);
    uint8_t *piece = malloc(PIECE_SIZE);
    const struct os_error *error = piece ? NULL : &error_no_host_memory;
    while (!error && to->length < from->length) {
        uint32_t length = MIN_OF(from->length - to->length, PIECE_SIZE);
        error = from->operations->read(from, to->length, piece, length);
        if (!error)
            error = to->operations->write(to, to->length, piece, length);
        if (!error && to->length < from->length && copy->rules->poll)
            error = copy->rules->poll(copy->rules->context);
    }
    free(piece);
    return error;
}

static const struct os_error *copy_file(const struct copy *copy, const struct copy_step *step)
{
    struct volume_file *from, *to;
    const struct os_error *error = copy->from->operations->open(copy->from, step->from, ACCESS_READ, &from);
    if (error)
        return error;
    error = copy->to->operations->open(copy->to, step->to, ACCESS_REPLACE, &to);
    if (error)
        return volume_file_close(from, error);
    error = copy_bytes(copy, from, to);
    if (!error)
        error = to->operations->flush(to, step->to, &step->copy);
    return volume_file_close(from, volume_file_close(to, error));
}

static const struct os_error *ensure_directory(struct volume *volume, const char *path)
{
    struct fs_info there;
    const struct os_error *error = volume->operations->find(volume, path, &there);
    if (error == &os_diverted || (!error && there.kind == FS_DIRECTORY))
        return error;
    return volume->operations->make_directory(volume, path);
}

static const struct os_error *copy_object(void *context, const char *path, const struct fs_info *info)
{
    const struct copy *copy = context;
    struct copy_step step = {.from = path, .original = info, .copy = *info};
    if (!path_moved(path, copy->from_path, copy->to_path, step.to))
        return &error_bad_name;
    const struct os_error *error = copy->rules->before(copy->rules->context, &step);
    if (error)
        return error;
    return info->kind == FS_DIRECTORY ? ensure_directory(copy->to, step.to) : copy_file(copy, &step);
}

static const struct os_error *copied(void *context, const char *path, const struct fs_info *info)
{
    const struct copy_rules *rules = ((const struct copy *)context)->rules;
    return rules->after ? rules->after(rules->context, path, info) : NULL;
}

static const struct os_error *failed(void *context, const char *path, const struct os_error *error)
{
    const struct copy_rules *rules = ((const struct copy *)context)->rules;
    return rules->recover ? rules->recover(rules->context, path, error) : error;
}

static int priority(void *context, const char *path, const struct fs_info *info)
{
    const struct copy_rules *rules = ((const struct copy *)context)->rules;
    return rules->priority(rules->context, path, info);
}

const struct os_error *volume_copy(struct volume *from, const char *from_path, struct volume *to,
                                   const char *to_path, const struct copy_rules *rules)
{
    struct copy copy = {.from = from, .to = to, .from_path = from_path, .to_path = to_path, .rules = rules};
    const struct volume_visitor visitor = {.visit = copy_object,
                                           .leave = copied,
                                           .recover = failed,
                                           .priority = rules->priority ? priority : NULL,
                                           .context = &copy};
    return volume_walk(from, from_path, &visitor);
}
