/* Files that a module reads and writes only in whole blocks, within the space that it has allocated. */
#include "riscos/files/module_fs/private.h"

#include <string.h>

#include "base/bytes.h"

/* Some bytes of a file, the whole blocks that hold them, and room for those in the RMA. */
struct piece {
    struct module_file *file;
    uint32_t offset, length;
    uint32_t start, end;
    uint32_t memory;
};

static struct riscos *riscos_of_file(const struct module_file *file)
{
    return file->volume->state->riscos;
}

static uint32_t block_start(const struct module_file *file, uint32_t offset)
{
    return offset - offset % file->block_size;
}

/* As much as one call can move. The caller frees `memory`, unless this fails. */
static const struct os_error *begin_piece(struct module_file *file, uint32_t offset, size_t length,
                                          struct piece *piece)
{
    uint32_t start = block_start(file, offset);
    uint32_t count = (uint32_t)MIN_OF(length, TRANSFER_SIZE - (offset - start));
    *piece = (struct piece){
        .file = file,
        .offset = offset,
        .length = count,
        .start = start,
        .end = align_up(offset + count, file->block_size),
    };
    return riscos_rma_claim(riscos_of_file(file), piece->end - start, &piece->memory);
}

static const struct os_error *move_blocks(const struct piece *piece, enum fs_entry entry, uint32_t start,
                                          uint32_t end)
{
    struct os_call call = {
        .r = {[1] = piece->file->handle, piece->memory + (start - piece->start), end - start, start}};
    return volume_call(piece->file->volume, entry, &call);
}

static const struct os_error *read_file(struct volume_file *base, uint32_t offset, void *to, size_t length)
{
    struct module_file *file = (struct module_file *)base;
    struct riscos *riscos = riscos_of_file(file);
    const struct os_error *error = file_check_readable(file);
    struct piece piece;
    for (size_t done = 0; !error && done < length; done += piece.length) {
        error = begin_piece(file, offset + (uint32_t)done, length - done, &piece);
        if (error)
            return error;
        error = move_blocks(&piece, ENTRY_GET, piece.start, piece.end);
        if (!error)
            error = guest_read(&riscos->kernel->memory, piece.memory + (piece.offset - piece.start),
                               (uint8_t *)to + done, piece.length);
        riscos_rma_free(riscos, piece.memory);
    }
    return error;
}

const struct os_error *file_allocate(struct module_file *file, uint32_t *size)
{
    if (*size > file->allocated) {
        if (file->file.read_only)
            return &error_access;
        if (*size > file->file.limit)
            return &error_file_too_long;
        uint32_t wanted = align_up(*size, file->block_size), given = wanted;
        const struct os_error *error = file_args(file, ARGS_ENSURE_SIZE, &given);
        if (error)
            return error;
        file->allocated = MAX_OF(given, wanted);
    }
    *size = file->allocated;
    return NULL;
}

/* For a block that is to be written only in part: what the file has of it, or zeros. */
static const struct os_error *fetch_block(const struct piece *piece, uint32_t start)
{
    static const uint8_t zeros[LARGEST_BLOCK] = {0};
    struct module_file *file = piece->file;
    if (start < file->file.length)
        return move_blocks(piece, ENTRY_GET, start, start + file->block_size);
    return guest_write(&riscos_of_file(file)->kernel->memory, piece->memory + (start - piece->start), zeros,
                       file->block_size);
}

static const struct os_error *write_piece(const struct piece *piece, const uint8_t *from)
{
    struct module_file *file = piece->file;
    uint32_t last = piece->end - file->block_size;
    bool has_head = piece->offset > piece->start, has_tail = piece->offset + piece->length < piece->end;
    const struct os_error *error = has_head ? fetch_block(piece, piece->start) : NULL;
    if (!error && has_tail && !(has_head && last == piece->start))
        error = fetch_block(piece, last);
    if (!error)
        error = guest_write(&riscos_of_file(file)->kernel->memory,
                            piece->memory + (piece->offset - piece->start), from, piece->length);
    if (error)
        return error;
    return move_blocks(piece, ENTRY_PUT, piece->start, piece->end);
}

static void note_length(struct module_file *file, uint32_t length)
{
    file->modified = true;
    file->length_changed |= length != file->file.length;
    file->file.length = length;
}

static const struct os_error *write_file(struct volume_file *base, uint32_t offset, const void *from,
                                         size_t length)
{
    struct module_file *file = (struct module_file *)base;
    const struct os_error *error = file_allocate(file, &(uint32_t){offset + (uint32_t)length});
    struct piece piece;
    for (size_t done = 0; !error && done < length; done += piece.length) {
        error = begin_piece(file, offset + (uint32_t)done, length - done, &piece);
        if (error)
            return error;
        error = write_piece(&piece, (const uint8_t *)from + done);
        riscos_rma_free(riscos_of_file(file), piece.memory);
        if (!error)
            note_length(file, MAX_OF(base->length, piece.offset + piece.length));
    }
    return error;
}

/* The rest of the last block is ours to clear. The module clears whole ones. */
static const struct os_error *extend(struct module_file *file, uint32_t length)
{
    static const uint8_t zeros[LARGEST_BLOCK] = {0};
    uint32_t old = file->file.length, boundary = align_up(old, file->block_size);
    const struct os_error *error = file_allocate(file, &(uint32_t){length});
    if (!error && old < boundary)
        error = write_file(&file->file, old, zeros, MIN_OF(length, boundary) - old);
    if (error || length <= boundary)
        return error;
    struct os_call call = {
        .r = {ARGS_WRITE_ZEROS, file->handle, boundary, align_up(length, file->block_size) - boundary}};
    return volume_call(file->volume, ENTRY_ARGS, &call);
}

static const struct os_error *set_length(struct volume_file *base, uint32_t length)
{
    struct module_file *file = (struct module_file *)base;
    const struct os_error *error = length > base->length ? extend(file, length) : NULL;
    if (!error)
        note_length(file, length);
    return error;
}

const struct file_operations buffered_file_operations = {
    .read = read_file,
    .close = module_file_close,
    .write = write_file,
    .set_length = set_length,
    .flush = module_file_flush,
    .control = module_file_control,
};
