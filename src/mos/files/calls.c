/* OSFILE, OSARGS and OSGBPB, and the OSBYTEs that concern files. */
#include "mos/files/private.h"

#include <string.h>

#include "base/bytes.h"
#include "fs/names.h"
#include "fs/tape/tape.h"
#include "host/memory.h"
#include "mos/calls.h"
#include "mos/io/file_claims.h"

static void trace_unknown(struct mos *mos, const char *call, uint8_t action)
{
    trace_line(&mos->trace, TRACE_CALLS, "%s &%02X is unknown", call, action);
}

static void return_info(const struct fs_info *info, struct osfile *call)
{
    call->action = (uint8_t)info->kind;
    if (info->kind != FS_NOTHING)
        *call = (struct osfile){call->action, info->load, info->exec, info->length, info->attributes};
}

/* The old file is not touched unless all of the memory can be read. */
static const struct os_error *save_block(struct mos *mos, const char *name, const struct osfile *call,
                                         uint32_t length)
{
    const struct guest_memory memory = mos_tube_memory(mos);
    const struct os_error *error =
        length > FS_LARGEST_FILE ? &error_bad_address : guest_check(&memory, call->start, length);
    if (error)
        return error;
    struct buffer data = {0};
    if (!host_resize_file_buffer(&data, length))
        return &error_no_host_memory;
    error = guest_read(&memory, call->start, data.data, length);
    if (!error)
        error = files_save(mos, name, call->load, call->exec, data.data, length);
    buffer_free(&data);
    return error;
}

static const struct os_error *save_or_create(struct mos *mos, const char *name, struct osfile *call)
{
    /* DFS programs often leave the top half off the end of a block in the I/O processor. */
    uint32_t length = is_io_address(call->start) && call->end <= MOS_MEMORY_SIZE
                          ? (uint16_t)(call->end - call->start)
                          : call->end - call->start;
    const struct os_error *error = call->action == OSFILE_SAVE
                                       ? save_block(mos, name, call, length)
                                       : files_save(mos, name, call->load, call->exec, NULL, length);
    struct object object;
    if (!error)
        error = files_resolve(mos->files, name, LOOKUP_EXACT, &object);
    if (!error)
        *call = (struct osfile){FS_FILE, call->load, call->exec, length, object.info.attributes};
    return error;
}

/* The low byte of the execution address says whether to use the file's own load address. */
static const struct os_error *load_memory(struct mos *mos, const char *name, struct osfile *call)
{
    const struct guest_memory memory = mos_tube_memory(mos);
    struct buffer contents = {0};
    struct fs_info info;
    const struct os_error *error = files_load(mos, name, &contents, &info);
    bool own_address = (uint8_t)call->exec != 0;
    if (!error && own_address && info.bare)
        error = mos_error(mos, error_bad_address.number, "%s has no load address", name);
    if (!error)
        error = guest_write(&memory, own_address ? info.load : call->load, contents.data, contents.length);
    if (!error)
        return_info(&info, call);
    buffer_free(&contents);
    return error;
}

/* It is no error if there is no such object. */
static const struct os_error *write_info(struct mos *mos, const char *name, struct osfile *call)
{
    struct object object;
    const struct os_error *error = files_resolve(mos->files, name, LOOKUP_OBJECT, &object);
    if (error)
        return error;
    struct fs_info *info = &object.info;
    uint8_t action = call->action;
    call->action = (uint8_t)info->kind;
    if (action == OSFILE_WRITE_INFO || action == OSFILE_WRITE_LOAD)
        info->load = call->load;
    if (action == OSFILE_WRITE_INFO || action == OSFILE_WRITE_EXEC)
        info->exec = call->exec;
    if (action == OSFILE_WRITE_INFO || action == OSFILE_WRITE_ATTRIBUTES)
        info->attributes = (uint8_t)call->end;
    return info->kind == FS_NOTHING ? NULL : files_set_info(mos, name, info);
}

const struct os_error *mos_osfile(struct mos *mos, const char *name, struct osfile *call)
{
    if (io_has_claimed(mos, FILEV))
        return io_osfile(mos, name, call);
    struct fs_info info;
    const struct os_error *error;
    switch (call->action) {
    case OSFILE_SAVE:
    case OSFILE_CREATE: return save_or_create(mos, name, call);
    case OSFILE_LOAD: return load_memory(mos, name, call);
    case OSFILE_WRITE_INFO:
    case OSFILE_WRITE_LOAD:
    case OSFILE_WRITE_EXEC:
    case OSFILE_WRITE_ATTRIBUTES: return write_info(mos, name, call);
    case OSFILE_READ_INFO: error = files_stat(mos, name, &info); break;
    case OSFILE_DELETE: error = files_delete(mos, name, &info); break;
    case OSFILE_MAKE_DIRECTORY: call->action = FS_DIRECTORY; return files_make_directory(mos, name);
    default: trace_unknown(mos, "OSFILE", call->action); return NULL;
    }
    if (!error)
        return_info(&info, call);
    return error;
}

static const struct os_error *osargs_on_system(struct files *files, struct osargs *call)
{
    switch (call->action) {
    case OSARGS_READ_POINTER: call->action = files->system->number; return NULL;
    case OSARGS_WRITE_POINTER:
        call->value = files->command_tail;
        call->action = 0;
        return NULL;
    case OSARGS_FLUSH: call->action = 0; return files_flush(files, 0);
    default: trace_unknown(files->mos, "OSARGS", call->action); return NULL;
    }
}

static const struct os_error *ensure_size(const struct channel *channel, uint32_t size)
{
    uint32_t room = channel->writable && channel->file ? channel->file->limit : channel_extent(channel);
    return size > room ? &error_disc_full : NULL;
}

/* What only a guest's filing system can answer, if the file is on one. */
static bool is_for_provider(const struct channel *channel, uint8_t action)
{
    if (!channel->file || !channel->file->operations->control)
        return false;
    switch (action) {
    case OSARGS_READ_POINTER:
    case OSARGS_READ_EXTENT:
    case OSARGS_READ_END_OF_FILE: return channel_is_stream(channel);
    case OSARGS_WRITE_POINTER:
    case OSARGS_WRITE_EXTENT:
    case OSARGS_FLUSH: return false;
    default: return true;
    }
}

const struct os_error *mos_osargs(struct mos *mos, struct osargs *call)
{
    if (io_has_claimed(mos, ARGSV))
        return io_osargs(mos, call);
    if (call->handle == 0)
        return osargs_on_system(mos->files, call);
    struct file_status status;
    const struct os_error *error = files_status(mos, call->handle, &status);
    if (error)
        return error;
    if (is_for_provider(mos->files->channels[call->handle], call->action)) {
        error = files_control(mos, call->handle, call->action, &call->value);
        call->action = 0;
        return error;
    }
    switch (call->action) {
    case OSARGS_READ_POINTER: call->value = status.pointer; break;
    case OSARGS_WRITE_POINTER: error = files_seek(mos, call->handle, call->value); break;
    case OSARGS_READ_EXTENT:
    case OSARGS_READ_ALLOCATION: call->value = status.extent; break;
    case OSARGS_WRITE_EXTENT: error = files_set_extent(mos, call->handle, call->value); break;
    case OSARGS_READ_END_OF_FILE: call->value = status.pointer == status.extent ? UINT32_MAX : 0; break;
    case OSARGS_ENSURE_SIZE: error = ensure_size(mos->files->channels[call->handle], call->value); break;
    case OSARGS_FLUSH: error = files_flush(mos->files, call->handle); break;
    default: trace_unknown(mos, "OSARGS", call->action); return NULL;
    }
    call->action = 0;
    return error;
}

/* Moves the bytes one contiguous piece of guest memory at a time. */
static const struct os_error *transfer_bytes(struct mos *mos, struct osgbpb *call)
{
    const struct guest_memory memory = mos_tube_memory(mos);
    bool reading = call->action >= OSGBPB_READ_AT;
    bool positioned = call->action == OSGBPB_READ_AT || call->action == OSGBPB_WRITE_AT;
    struct file_status status;
    const struct os_error *error = files_status(mos, call->handle, &status);
    if (!error && positioned)
        error = files_seek(mos, call->handle, call->pointer);
    if (error)
        return error;
    files_status(mos, call->handle, &status);
    call->pointer = status.pointer;
    uint32_t left = reading ? MIN_OF(call->count, status.extent - status.pointer) : call->count;
    while (left > 0) {
        uint32_t piece = left;
        uint8_t *span =
            memory.span(memory.context, call->address, &piece, reading ? GUEST_WRITE : GUEST_READ);
        if (!span)
            return &error_bad_address;
        error = reading ? files_read(mos, call->handle, span, piece, &(size_t){0})
                        : files_write(mos, call->handle, span, piece);
        if (error)
            return error;
        left -= piece;
        call->count -= piece;
        call->address += piece;
        call->pointer += piece;
    }
    return NULL;
}

static const struct os_error *put_byte(struct mos *mos, struct osgbpb *call, uint8_t byte)
{
    const struct guest_memory memory = mos_tube_memory(mos);
    return guest_write(&memory, call->address++, &byte, 1);
}

/* A length and then the text, padded with spaces to at least `width`. */
static const struct os_error *put_string(struct mos *mos, struct osgbpb *call, const char *text, size_t width)
{
    size_t length = strlen(text);
    const struct os_error *error = put_byte(mos, call, (uint8_t)MAX_OF(length, width));
    for (size_t i = 0; i < MAX_OF(length, width) && !error; i++)
        error = put_byte(mos, call, i < length ? (uint8_t)text[i] : ' ');
    return error;
}

static size_t name_width(const struct files *files)
{
    enum { DFS_NAME_LENGTH = 7, ADFS_NAME_LENGTH = 10 };
    return files->system->is_flat ? DFS_NAME_LENGTH : ADFS_NAME_LENGTH;
}

/* While there are no discs, the root is drive 0. */
static const char *drive_name(const struct files *files, const struct drive *drive)
{
    return drive == &files->root && files->disc_count == 0 ? "0" : drive->name;
}

static const struct os_error *read_title(struct mos *mos, struct osgbpb *call)
{
    const struct drive *drive = files_directory(mos->files, mos->files->system, DIRECTORY_CURRENT).drive;
    struct volume_label label;
    const struct os_error *error = files_current_label(mos, &label);
    if (!error)
        error = put_string(mos, call, label.title, 0);
    if (!error)
        error = put_byte(mos, call, label.boot_option);
    if (error)
        return error;
    return put_byte(mos, call, drive->system == &host_system ? 0 : (uint8_t)(drive->name[0] - '0'));
}

static const struct os_error *read_directory_name(struct mos *mos, struct osgbpb *call,
                                                  enum files_directory which)
{
    enum { OWNER = 0 };
    struct files *files = mos->files;
    const struct drive *drive = files_directory(files, files->system, which).drive;
    bool dfs = drive->system->is_flat;
    char name[FS_NAME_SIZE];
    files_directory_name(mos, which, name);
    const struct os_error *error = put_string(mos, call, drive_name(files, drive), 0);
    if (!error)
        error = put_string(mos, call, name, dfs ? 0 : name_width(files));
    if (!error && !dfs)
        error = put_byte(mos, call, OWNER);
    return error;
}

static const struct os_error *read_names(struct mos *mos, struct osgbpb *call)
{
    for (; call->count > 0; call->count--, call->pointer++) {
        struct fs_info info;
        const struct os_error *error = files_read_entry(mos, "", call->pointer, &info);
        if (error || info.kind == FS_NOTHING ||
            (error = put_string(mos, call, info.name, name_width(mos->files))))
            return error;
    }
    return NULL;
}

const struct os_error *mos_osgbpb(struct mos *mos, struct osgbpb *call)
{
    if (io_has_claimed(mos, GBPBV))
        return io_osgbpb(mos, call);
    const struct os_error *error;
    bool counted = false;
    switch (call->action) {
    case OSGBPB_WRITE_AT:
    case OSGBPB_WRITE:
    case OSGBPB_READ_AT:
    case OSGBPB_READ:
        error = transfer_bytes(mos, call);
        counted = true;
        break;
    case OSGBPB_READ_TITLE: error = read_title(mos, call); break;
    case OSGBPB_READ_DIRECTORY_NAME: error = read_directory_name(mos, call, DIRECTORY_CURRENT); break;
    case OSGBPB_READ_LIBRARY_NAME: error = read_directory_name(mos, call, DIRECTORY_LIBRARY); break;
    case OSGBPB_READ_NAMES:
        error = read_names(mos, call);
        counted = true;
        break;
    default:
        trace_unknown(mos, "OSGBPB", call->action);
        call->carry = true;
        return NULL;
    }
    call->action = 0;
    call->carry = counted && call->count > 0;
    return error;
}

/* OSBYTE &7F. In: X handle. Out: X is &FF at the end of the file. */
static const struct os_error *osbyte_end_of_file(void *context, struct osbyte *call)
{
    const struct files *files = context;
    struct file_status status;
    const struct os_error *error = files_status(files->mos, call->x, &status);
    uint32_t at_end = status.pointer == status.extent;
    if (!error && channel_is_stream(files->channels[call->x]))
        error = files_control(files->mos, call->x, OSARGS_READ_END_OF_FILE, &at_end);
    call->x = at_end ? UINT8_MAX : 0;
    return error;
}

/* OSBYTE &8B, which is *OPT X,Y. */
static const struct os_error *osbyte_option(void *context, struct osbyte *call)
{
    return files_set_option(context, call->x, call->y);
}

/* OSBYTE &8C, which is *TAPE. With no tape, a loader only wants the disc system's memory, and it has that. */
static const struct os_error *osbyte_select_tape(void *context, struct osbyte *call)
{
    (void)call;
    struct files *files = context;
    if (files_find_system(files, tape_system.name))
        files->system = &tape_system;
    else
        trace_line(&files->mos->trace, TRACE_FILES, "there is no tape, so %s stays selected",
                   files->system->name);
    return NULL;
}

/* OSBYTE &8D, which is *ROM. */
static const struct os_error *osbyte_select_rom(void *context, struct osbyte *call)
{
    (void)call;
    struct files *files = context;
    trace_line(&files->mos->trace, TRACE_FILES, "there is no ROM filing system, so %s stays selected",
               files->system->name);
    return NULL;
}

/* OSBYTE &6D: the system of a prefix such as -DISC- stays selected after its command. */
static const struct os_error *osbyte_keep_system(void *context, struct osbyte *call)
{
    (void)call;
    struct files *files = context;
    files->resumed_system = files->system;
    return NULL;
}

static const struct os_error *osbyte_fast_bput(void *context, struct osbyte *call)
{
    struct files *files = context;
    return mos_bput(files->mos, call->y, call->x);
}

void file_calls_add(struct files *files)
{
    static const struct osbyte_entry osbytes[] = {
        {0x6D, "Make temporary filing system permanent", osbyte_keep_system},
        {0x7F, "Check for end of file", osbyte_end_of_file},
        {0x8B, "Set filing system option", osbyte_option},
        {0x8C, "Select tape", osbyte_select_tape},
        {0x8D, "Select ROM filing system", osbyte_select_rom},
        {0x9D, "Fast BPUT", osbyte_fast_bput},
    };
    mos_add_osbytes(files->mos, osbytes, COUNT_OF(osbytes), files);
}
