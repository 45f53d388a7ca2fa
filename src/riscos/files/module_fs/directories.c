/* Reading a directory. The module's own offsets mean nothing to us, so it is read whole, and kept. */
#include "riscos/files/module_fs/private.h"

#include <string.h>

#include "base/bytes.h"
#include "fs/names.h"
#include "riscos/guest.h"

enum {
    BATCH_SIZE = 4096,
    BATCH_ENTRIES = 64,
    MOST_ENTRIES = 65536,
    MOST_EMPTY_BATCHES = 4096, /* in a row: a system may pass over entries that it hides */
};

enum { RECORD_LOAD, RECORD_EXEC, RECORD_LENGTH, RECORD_ATTRIBUTES, RECORD_KIND, RECORD_WORDS };

static const struct os_error error_endless = {FS_ERROR_BROKEN_DIRECTORY,
                                              "Broken directory: the filing system lists it without end"};

/* A name that is not one name would lead a copy astray. */
static bool is_leaf_name(const char *name)
{
    return *name && !strchr(name, '.') && !(strlen(name) == 1 && strchr("$&@%\\^", *name));
}

static const struct os_error *read_record(const struct kernel *kernel, uint32_t *address, uint32_t end,
                                          struct fs_info *info)
{
    static const struct os_error bad_record = {FS_ERROR_BROKEN_DIRECTORY,
                                               "Broken directory: the filing system gave a bad entry"};
    uint32_t words[RECORD_WORDS], name = *address + (uint32_t)sizeof words;
    *info = (struct fs_info){FS_NOTHING};
    if (name >= end || read_words(kernel, *address, words, RECORD_WORDS) ||
        guest_read_string(&kernel->memory, name, END_AT_CONTROL, info->name, sizeof info->name) ||
        !is_leaf_name(info->name))
        return &bad_record;
    info->kind = words[RECORD_KIND] == FS_DIRECTORY ? FS_DIRECTORY : FS_FILE;
    info->load = words[RECORD_LOAD];
    info->exec = words[RECORD_EXEC];
    info->length = words[RECORD_LENGTH];
    info->attributes = (uint8_t)words[RECORD_ATTRIBUTES];
    *address = align_up(name + (uint32_t)strlen(info->name) + 1, 4);
    return NULL;
}

static const struct os_error *add_batch(const struct kernel *kernel, uint32_t block, uint32_t count,
                                        struct buffer *entries)
{
    for (uint32_t address = block; count > 0; count--) {
        struct fs_info info;
        const struct os_error *error = read_record(kernel, &address, block + BATCH_SIZE, &info);
        if (error)
            return error;
        if (entries->length / sizeof info == MOST_ENTRIES)
            return &error_endless;
        if (!buffer_append(entries, &info, sizeof info))
            return &error_no_host_memory;
    }
    return NULL;
}

static const struct os_error *read_batches(struct module_volume *volume, const char *directory,
                                           uint32_t block, struct buffer *entries)
{
    for (uint32_t offset = 0, empty = 0; offset != UINT32_MAX;) {
        struct os_call call = {.r = {FUNC_READ_ENTRIES, [2] = block, BATCH_ENTRIES, offset, BATCH_SIZE}};
        const struct os_error *error = object_call(volume, ENTRY_FUNC, directory, &call);
        if (!error)
            error = add_batch(volume->state->riscos->kernel, block, call.r[3], entries);
        if (error)
            return error;
        empty = call.r[3] == 0 ? empty + 1 : 0;
        if (empty == MOST_EMPTY_BATCHES)
            return &error_endless;
        offset = call.r[4];
    }
    return NULL;
}

/* The module may list other directories meanwhile, so what is kept changes only at the end. */
static const struct os_error *read_directory(struct module_volume *volume, const char *directory)
{
    struct module_fs *state = volume->state;
    struct buffer entries = {0};
    uint32_t block;
    const struct os_error *error = riscos_rma_claim(state->riscos, BATCH_SIZE, &block);
    if (error)
        return error;
    error = read_batches(volume, directory, block, &entries);
    riscos_rma_free(state->riscos, block);
    buffer_free(&state->listing.entries);
    state->listing.entries = entries;
    state->listing.volume = error ? NULL : volume;
    copy_text(state->listing.path, sizeof state->listing.path, directory);
    return error;
}

/* A module can change a directory unasked, so each pass through one starts by reading it. */
const struct os_error *module_volume_entry(struct volume *base, const char *directory, uint32_t index,
                                           struct fs_info *info)
{
    struct module_volume *volume = (struct module_volume *)base;
    const struct listing *listing = &volume->state->listing;
    *info = (struct fs_info){FS_NOTHING};
    if (index == 0 || listing->volume != volume || strcmp(listing->path, directory) != 0) {
        const struct os_error *error = read_directory(volume, directory);
        if (error)
            return error;
    }
    if (index < listing->entries.length / sizeof *info)
        *info = ((const struct fs_info *)listing->entries.data)[index];
    return NULL;
}
