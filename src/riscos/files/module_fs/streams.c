/* Files that a module does not want buffered, such as pipes and devices. It keeps the pointer and extent. */
#include "riscos/files/module_fs/private.h"

#include <string.h>

#include "base/bytes.h"

/* One call of the GBPB entry, by way of the RMA. One of `from` and `to` is NULL. */
static const struct os_error *move_block(struct module_file *file, const uint8_t *from, uint8_t *to,
                                         uint32_t length, uint32_t *moved)
{
    struct riscos *riscos = file->volume->state->riscos;
    uint32_t block;
    const struct os_error *error =
        from ? riscos_rma_copy(riscos, from, length, &block) : riscos_rma_claim(riscos, length, &block);
    if (error)
        return error;
    struct os_call call = {.r = {from ? OSGBPB_WRITE : OSGBPB_READ, file->handle, block, length}};
    error = volume_call(file->volume, ENTRY_GBPB, &call);
    *moved = length - MIN_OF(call.r[3], length);
    if (!error && to)
        error = guest_read(&riscos->kernel->memory, block, to, *moved);
    riscos_rma_free(riscos, block);
    return error;
}

static const struct os_error *get_byte(struct module_file *file, uint8_t *to, uint32_t *moved)
{
    struct os_call call = {.r[1] = file->handle};
    const struct os_error *error = volume_call(file->volume, ENTRY_GET, &call);
    *moved = !call.carry;
    if (!error && *moved)
        *to = (uint8_t)call.r[0];
    return error;
}

/* A lone byte goes to the entry for bytes, as OS_BGet's and OS_BPut's do. */
static uint32_t piece_length(const struct module_file *file, size_t left)
{
    return file->information & FILE_TAKES_BLOCKS ? (uint32_t)MIN_OF(left, TRANSFER_SIZE) : 1;
}

static const struct os_error *read_stream(struct volume_file *base, uint8_t *to, size_t length, size_t *got)
{
    struct module_file *file = (struct module_file *)base;
    const struct os_error *error = file_check_readable(file);
    *got = 0;
    for (bool ended = false; !error && !ended && *got < length;) {
        uint32_t wanted = piece_length(file, length - *got), moved = 0;
        error = wanted > 1 ? move_block(file, NULL, to + *got, wanted, &moved)
                           : get_byte(file, to + *got, &moved);
        *got += error ? 0 : moved;
        ended = moved < wanted;
    }
    return error;
}

static const struct os_error *write_stream(struct volume_file *base, const uint8_t *from, size_t length)
{
    static const struct os_error refused = {FS_ERROR_DISC_FULL, "The filing system takes no more"};
    struct module_file *file = (struct module_file *)base;
    file->modified = true;
    for (size_t done = 0; done < length;) {
        uint32_t wanted = piece_length(file, length - done), moved = 1;
        /* R2 is -1 so that a system with one entry for both kinds of file can tell them apart. */
        struct os_call byte = {.r = {from[done], file->handle, UINT32_MAX}};
        const struct os_error *error = wanted > 1 ? move_block(file, from + done, NULL, wanted, &moved)
                                                  : volume_call(file->volume, ENTRY_PUT, &byte);
        if (error)
            return error;
        if (moved == 0)
            return &refused;
        done += moved;
    }
    return NULL;
}

/* --- A stream as a whole file, which is read or written once, from its start */

static const struct os_error *read_file(struct volume_file *file, uint32_t offset, void *to, size_t length)
{
    static const struct os_error ended = {FS_ERROR_END_OF_FILE, "The stream ended before its extent"};
    (void)offset;
    size_t got;
    const struct os_error *error = read_stream(file, to, length, &got);
    if (error)
        return error;
    return got == length ? NULL : &ended;
}

static const struct os_error *write_file(struct volume_file *file, uint32_t offset, const void *from,
                                         size_t length)
{
    file->length = offset + (uint32_t)length;
    return write_stream(file, from, length);
}

static const struct os_error *set_length(struct volume_file *base, uint32_t length)
{
    struct module_file *file = (struct module_file *)base;
    file->modified = true;
    return file_args(file, OSARGS_WRITE_EXTENT, &length);
}

const struct file_operations stream_operations = {
    .read = read_file,
    .close = module_file_close,
    .write = write_file,
    .set_length = set_length,
    .flush = module_file_flush,
    .control = module_file_control,
    .read_stream = read_stream,
    .write_stream = write_stream,
};
