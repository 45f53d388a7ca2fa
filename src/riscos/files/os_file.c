/* OS_File: whole objects. In: R0 reason, R1 name. */
#include "riscos/files/files.h"

#include <string.h>

#include "mos/files/devices.h"
#include "riscos/files/module_fs/module_fs.h"
#include "riscos/private.h"

enum { WANTED_DIRECTORY = 0x100, BLOCK_SIZE = 1024 };

const struct os_error *name_from_guest(struct riscos *riscos, uint32_t address, enum name_path kind,
                                       uint32_t path, char resolved[FS_PATH_SIZE])
{
    char name[FS_PATH_SIZE];
    struct text list;
    const struct os_error *error = name_read(riscos, address, name);
    if (!error && (kind == PATH_STRING || kind == PATH_VARIABLE))
        error = read_text(riscos->kernel, path, END_AT_CONTROL, &list);
    if (error)
        return error;
    switch (kind) {
    case PATH_FILE_PATH: return name_search_variable(riscos, name, "File$Path", resolved);
    case PATH_STRING: return name_search(riscos, name, list.chars, resolved);
    case PATH_VARIABLE: return name_search_variable(riscos, name, list.chars, resolved);
    default: return name_resolve(riscos, name, resolved);
    }
}

const struct os_error *name_from_register(struct riscos *riscos, uint32_t address,
                                          char resolved[FS_PATH_SIZE])
{
    *resolved = '\0';
    return address ? name_from_guest(riscos, address, PATH_NONE, 0, resolved) : NULL;
}

static enum name_path path_of(uint32_t reason)
{
    switch (reason) {
    case OSFILE_LOAD:
    case OSFILE_READ_INFO:
    case OSFILE_READ_TYPED: return PATH_FILE_PATH;
    case OSFILE_LOAD_PATH:
    case OSFILE_READ_PATH:
    case OSFILE_READ_TYPED_PATH: return PATH_STRING;
    case OSFILE_LOAD_PATH_VARIABLE:
    case OSFILE_READ_PATH_VARIABLE:
    case OSFILE_READ_TYPED_PATH_VARIABLE: return PATH_VARIABLE;
    default: return PATH_NONE;
    }
}

/* Out: R0 kind; and if there is an object, R2 load, R3 exec, R4 length, R5 attributes. */
static void return_info(struct arm *cpu, const struct fs_info *info)
{
    cpu->r[0] = info->kind;
    if (info->kind == FS_NOTHING)
        return;
    cpu->r[2] = info->load;
    cpu->r[3] = info->exec;
    cpu->r[4] = info->length;
    cpu->r[5] = info->attributes;
}

/* For a reason that the MOS has too. In: R2 to R5 as its block's words. */
static const struct os_error *call_mos(struct mos *mos, const struct arm *cpu, const char *name)
{
    struct osfile call = {
        .action = (uint8_t)cpu->r[0],
        .load = cpu->r[2],
        .exec = cpu->r[3],
        .start = cpu->r[4],
        .end = cpu->r[5],
    };
    return mos_osfile(mos, name, &call);
}

/* In: R2 and R3 the addresses, or R2 the type; R4 start, R5 end. */
static const struct os_error *save(struct kernel *kernel, const struct arm *cpu, const char *name)
{
    if (cpu->r[0] == OSFILE_SAVE && is_io_address(cpu->r[4]))
        return call_mos(kernel->mos, cpu, name);
    struct fs_info info = {.load = cpu->r[2], .exec = cpu->r[3]};
    struct buffer data = {0};
    if (cpu->r[0] == OSFILE_SAVE_STAMPED)
        fs_set_stamp(&info, cpu->r[2], files_stamp_now(kernel->mos));
    const struct os_error *error = read_block(kernel, cpu->r[4], cpu->r[5] - cpu->r[4], &data);
    if (!error)
        error = files_save(kernel->mos, name, info.load, info.exec, data.data, data.length);
    buffer_free(&data);
    return error;
}

/* Paged ROMs load their files with *Load, so &FFFFxxxx is the I/O processor's. */
static const struct os_error *place_in_memory(struct kernel *kernel, const struct arm *cpu, const char *name,
                                              const struct fs_info *info, const struct buffer *data)
{
    static const struct os_error no_memory = {ERROR_NO_WRITABLE_MEMORY, "No writable memory at this address"};
    bool at_own_address = (uint8_t)cpu->r[3];
    if (at_own_address && (info->bare || fs_is_typed(info)))
        return mos_error(kernel->mos, ERROR_NO_WRITABLE_MEMORY, "%s has no load address", name);
    uint32_t address = at_own_address ? info->load : cpu->r[2];
    const struct guest_memory memory = is_io_address(address) ? mos_tube_memory(kernel->mos) : kernel->memory;
    return guest_write(&memory, address, data->data, data->length) ? &no_memory : NULL;
}

/* In: R2 where, if the low byte of R3 is 0; otherwise the file's own address is used. */
static const struct os_error *load(struct kernel *kernel, struct arm *cpu, const char *name)
{
    struct fs_info info;
    struct buffer data = {0};
    const struct os_error *error = files_load(kernel->mos, name, &data, &info);
    if (!error)
        error = place_in_memory(kernel, cpu, name, &info, &data);
    if (!error)
        return_info(cpu, &info);
    buffer_free(&data);
    return error;
}

static const struct os_error *describe(struct riscos *riscos, struct arm *cpu, const char *name)
{
    struct mos *mos = riscos->mos;
    struct fs_info info;
    const struct os_error *error =
        cpu->r[0] == OSFILE_DELETE ? files_delete(mos, name, &info) : files_stat(mos, name, &info);
    if (error)
        return error;
    if (cpu->r[0] >= OSFILE_READ_TYPED)
        cpu->r[6] = (uint32_t)(info.kind == FS_NOTHING ? TYPE_UNTYPED : type_of(&info));
    return_info(cpu, &info);
    cpu->r[0] = module_fs_kind(riscos, &info);
    return NULL;
}

/* Out: R2 size. */
static const struct os_error *read_block_size(struct riscos *riscos, struct arm *cpu, const char *name)
{
    uint32_t size = BLOCK_SIZE;
    const struct os_error *error = module_fs_block_size(riscos, name, &size);
    if (!error)
        cpu->r[2] = size;
    return error;
}

/* In: R2 what was found. */
static const struct os_error *make_error(struct riscos *riscos, const struct arm *cpu)
{
    char name[FS_PATH_SIZE];
    const struct os_error *error = name_read(riscos, cpu->r[1], name);
    if (error)
        return error;
    name[word_length(name)] = '\0';
    if (cpu->r[2] == WANTED_DIRECTORY)
        return mos_error(riscos->mos, FS_ERROR_NOT_FOUND, "Directory '%s' not found", name);
    return file_wrong_kind(riscos->mos, name, cpu->r[2] <= FS_DIRECTORY ? cpu->r[2] : FS_FILE);
}

/* A device is an empty text file that no call changes: C libraries look at a file before they open it. */
static const struct os_error *on_device(struct kernel *kernel, struct arm *cpu, const struct device *device)
{
    uint32_t reason = cpu->r[0];
    if (reason == OSFILE_SAVE || reason == OSFILE_SAVE_STAMPED) {
        struct buffer data = {0};
        const struct os_error *error = read_block(kernel, cpu->r[4], cpu->r[5] - cpu->r[4], &data);
        if (!error)
            error = device_write(kernel->mos, device, data.data, data.length);
        buffer_free(&data);
        return error;
    }
    struct fs_info info = {.kind = FS_FILE, .attributes = FS_USUAL_ACCESS};
    fs_set_stamp(&info, FILE_TYPE_TEXT, files_stamp_now(kernel->mos));
    if (path_of(reason) != PATH_NONE || reason == OSFILE_LOAD_NO_PATH || reason == OSFILE_READ_NO_PATH ||
        reason == OSFILE_READ_TYPED_NO_PATH)
        return_info(cpu, &info);
    if (reason >= OSFILE_READ_TYPED && reason <= OSFILE_READ_TYPED_NO_PATH)
        cpu->r[6] = FILE_TYPE_TEXT;
    return NULL;
}

const struct os_error *default_file(struct kernel *kernel, struct arm *cpu)
{
    struct mos *mos = kernel->mos;
    uint32_t reason = cpu->r[0];
    char name[FS_PATH_SIZE];
    if (reason == OSFILE_MAKE_ERROR)
        return make_error(riscos_of(kernel), cpu);
    const struct os_error *error =
        name_from_guest(riscos_of(kernel), cpu->r[1], path_of(reason), cpu->r[4], name);
    if (error)
        return error;
    const struct device *device = device_named(mos, name);
    if (device)
        return on_device(kernel, cpu, device);
    error = announce_os_file(riscos_of(kernel), cpu, name);
    if (error)
        return error;
    switch (reason) {
    case OSFILE_SAVE:
    case OSFILE_SAVE_STAMPED: return save(kernel, cpu, name);
    case OSFILE_WRITE_INFO:
    case OSFILE_WRITE_LOAD:
    case OSFILE_WRITE_EXEC:
    case OSFILE_WRITE_ATTRIBUTES:
    case OSFILE_CREATE: return call_mos(mos, cpu, name);
    case OSFILE_MAKE_DIRECTORY: return file_make_directory(mos, name);
    case OSFILE_STAMP: return file_stamp(mos, name);
    case OSFILE_CREATE_STAMPED: return file_create(mos, name, cpu->r[2], cpu->r[5] - cpu->r[4]);
    case OSFILE_SET_TYPE: return file_set_type(mos, name, cpu->r[2]);
    case OSFILE_LOAD:
    case OSFILE_LOAD_PATH:
    case OSFILE_LOAD_PATH_VARIABLE:
    case OSFILE_LOAD_NO_PATH: return load(kernel, cpu, name);
    case OSFILE_READ_BLOCK_SIZE: return read_block_size(riscos_of(kernel), cpu, name);
    default:
        if (reason > OSFILE_READ_BLOCK_SIZE)
            return mos_error(mos, ERROR_BAD_OS_FILE, "Bad OS_File call %u", reason);
        return describe(riscos_of(kernel), cpu, name);
    }
}
