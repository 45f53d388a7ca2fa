#include "riscos/commands/os_calls.h"

#include <string.h>

#include "mos/timers.h"

/* Fills in `r`. The caller frees the copies, even after an error. */
static const struct os_error *copy_strings(struct riscos *riscos, const struct os_call *call,
                                           uint32_t r[SWI_REGISTERS], uint32_t copies[SWI_REGISTERS])
{
    const struct os_error *error = NULL;
    for (unsigned n = 0; n < SWI_REGISTERS && !error; n++) {
        const char *string = call->string[n];
        if (string)
            error = riscos_rma_copy(riscos, string, strlen(string) + 1, &copies[n]);
        r[n] = string ? copies[n] : call->r[n];
    }
    return error;
}

static void free_strings(struct riscos *riscos, const uint32_t copies[SWI_REGISTERS])
{
    for (unsigned n = 0; n < SWI_REGISTERS; n++) {
        if (copies[n])
            riscos_rma_free(riscos, copies[n]);
    }
}

const struct os_error *os_call(struct riscos *riscos, uint32_t swi, struct os_call *call)
{
    struct swi_registers registers = {0};
    uint32_t copies[SWI_REGISTERS] = {0};
    const struct os_error *error = copy_strings(riscos, call, registers.r, copies);
    if (!error)
        error = riscos_swi(riscos, swi, &registers);
    free_strings(riscos, copies);
    memcpy(call->r, registers.r, sizeof call->r);
    call->carry = registers.flags & ARM_C;
    return error;
}

const struct os_error *os_call_routine(struct riscos *riscos, uint32_t address, uint32_t r12,
                                       struct os_call *call)
{
    struct guest_call routine = {.address = address, .psr = ARM_SVC, .r[12] = r12};
    uint32_t copies[SWI_REGISTERS] = {0};
    const struct os_error *error = copy_strings(riscos, call, routine.r, copies);
    if (!error)
        error = riscos_call(riscos, &routine);
    free_strings(riscos, copies);
    memcpy(call->r, routine.r, sizeof call->r);
    call->carry = routine.psr & ARM_C;
    return error;
}

const struct os_error *os_fs_control(struct riscos *riscos, enum fs_control_reason reason, const char *name)
{
    return os_call(riscos, OS_FSCONTROL, &(struct os_call){.r[0] = reason, .string[1] = name});
}

/* --- Open files */

const struct os_error *os_open_on_path(struct riscos *riscos, uint8_t mode, const char *name,
                                       const char *path, uint32_t *handle)
{
    struct os_call call = {
        .r[0] = mode | OPEN_NOT_DIRECTORY | (path ? PATH_VARIABLE : PATH_FILE_PATH),
        .string[1] = name,
        .string[2] = path,
    };
    const struct os_error *error = os_call(riscos, OS_FIND, &call);
    *handle = error ? 0 : call.r[0];
    /* Beside another second processor the file calls are that one's, and know no such flag. */
    if (!error && *handle == 0 && mode & OPEN_MUST_EXIST)
        return files_not_found(riscos->mos, name);
    return error;
}

const struct os_error *os_open(struct riscos *riscos, uint8_t mode, const char *name, uint32_t *handle)
{
    return os_open_on_path(riscos, mode, name, NULL, handle);
}

const struct os_error *os_close(struct riscos *riscos, uint32_t handle, const struct os_error *earlier)
{
    if (handle == 0)
        return earlier;
    if (earlier == &os_diverted) {
        /* No claimant may run any more. At the end of a run, files_finish() can report a failure. */
        if (!riscos->mos->stopped)
            mos_close(riscos->mos, (uint8_t)handle);
        return earlier;
    }
    struct error_buffer kept; /* the close may make an error of its own in the same place */
    if (earlier && earlier != &error_escape)
        earlier = error_format(&kept, earlier->number, "%s", earlier->text);
    const struct os_error *failure =
        os_call(riscos, OS_FIND, &(struct os_call){.r[0] = OSFIND_CLOSE, .r[1] = handle});
    if (failure == &os_diverted)
        return failure;
    if (earlier == &error_escape)
        return &error_escape;
    if (earlier)
        return mos_error(riscos->mos, earlier->number, "%s", earlier->text);
    return failure && failure->number == FS_ERROR_CHANNEL ? NULL : failure;
}

const struct os_error *os_read_extent(struct riscos *riscos, uint32_t handle, uint32_t *extent)
{
    struct os_call call = {.r = {OSARGS_READ_EXTENT, handle}};
    const struct os_error *error = os_call(riscos, OS_ARGS, &call);
    *extent = call.r[2];
    return error;
}

const struct os_error *os_seek(struct riscos *riscos, uint32_t handle, uint32_t pointer)
{
    return os_call(riscos, OS_ARGS, &(struct os_call){.r = {OSARGS_WRITE_POINTER, handle, pointer}});
}

const struct os_error *os_seek_to_end(struct riscos *riscos, uint32_t handle)
{
    uint32_t extent;
    const struct os_error *error = os_read_extent(riscos, handle, &extent);
    if (error)
        return error;
    return os_seek(riscos, handle, extent);
}

const struct os_error *os_write(struct riscos *riscos, uint32_t handle, const uint8_t *bytes, size_t length)
{
    uint32_t block;
    const struct os_error *error = riscos_rma_copy(riscos, bytes, length, &block);
    if (error)
        return error;
    error = os_call(riscos, OS_GBPB, &(struct os_call){.r = {OSGBPB_WRITE, handle, block, (uint32_t)length}});
    riscos_rma_free(riscos, block);
    return error;
}

enum { READ_SIZE = 4096 };

/* By way of the guest's block. */
static const struct os_error *read_through(struct riscos *riscos, uint32_t handle, uint32_t block,
                                           struct buffer *contents)
{
    struct os_call call = {.r = {OSGBPB_READ, handle, block, READ_SIZE}};
    const struct os_error *error = os_call(riscos, OS_GBPB, &call);
    if (error || call.r[3] >= READ_SIZE)
        return error;
    size_t start = contents->length, count = READ_SIZE - call.r[3];
    if (start + count > FS_LARGEST_FILE)
        return &error_file_too_big;
    if (!buffer_resize(contents, start + count))
        return &error_no_host_memory;
    return guest_read(&riscos->kernel->memory, block, contents->data + start, count);
}

const struct os_error *os_read_more(struct riscos *riscos, uint32_t handle, struct buffer *contents,
                                    bool *ended)
{
    const struct os_error *error = mos_check_escape(riscos->mos);
    if (error)
        return error;
    uint32_t block;
    error = riscos_rma_claim(riscos, READ_SIZE, &block);
    if (error)
        return error;
    size_t before = contents->length;
    error = read_through(riscos, handle, block, contents);
    riscos_rma_free(riscos, block);
    *ended = contents->length == before;
    return error;
}

const struct os_error *os_read_rest(struct riscos *riscos, uint32_t handle, struct buffer *contents)
{
    const struct os_error *error = NULL;
    for (bool ended = false; !ended && !error;)
        error = os_read_more(riscos, handle, contents, &ended);
    return error;
}

/* --- Whole files */

const struct os_error *os_read_file(struct riscos *riscos, const char *name, const char *path,
                                    struct buffer *contents)
{
    uint32_t handle;
    const struct os_error *error = os_open_on_path(riscos, OPEN_INPUT | OPEN_MUST_EXIST, name, path, &handle);
    if (error)
        return error;
    return os_close(riscos, handle, os_read_rest(riscos, handle, contents));
}

const struct os_error *os_save_file(struct riscos *riscos, const char *name, unsigned type,
                                    const struct buffer *contents)
{
    uint32_t block;
    const struct os_error *error = riscos_rma_copy(riscos, contents->data, contents->length, &block);
    if (error)
        return error;
    struct os_call call = {
        .r[0] = OSFILE_SAVE_STAMPED,
        .string[1] = name,
        .r[2] = type,
        .r[4] = block,
        .r[5] = block + (uint32_t)contents->length,
    };
    error = os_call(riscos, OS_FILE, &call);
    riscos_rma_free(riscos, block);
    return error;
}
