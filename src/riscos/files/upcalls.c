/* UpCall_ModifyingFile, which goes round before each change to a file on any filing system. */
#include "riscos/files/files.h"

#include <string.h>

#include "mos/files/provider.h"
#include "riscos/commands/os_calls.h"
#include "riscos/files/module_fs/module_fs.h"
#include "riscos/vectors/vectors.h"

enum { UPCALL_MODIFYING_FILE = 3 };

/* Most runs have no listener, and are spared the work of making full names. */
static bool is_heard(const struct riscos *riscos)
{
    return vector_is_claimed(riscos, UPCALL_V) || !kernel_has_default(riscos->kernel, HANDLER_UPCALL);
}

/* Nobody can forbid the change. */
static const struct os_error *issue(struct riscos *riscos, enum file_change change,
                                    const struct filing_system *system, struct os_call *call)
{
    call->r[0] = UPCALL_MODIFYING_FILE;
    call->r[8] = module_fs_information(system);
    call->r[9] = change;
    return os_call(riscos, OS_UPCALL, call) == &os_diverted ? &os_diverted : NULL;
}

/* The parts of "System#special::Disc.$.file". */
struct full_name {
    char text[FS_PATH_SIZE];
    const struct filing_system *system; /* NULL if the name leads nowhere */
    const char *special, *path;
};

static const struct os_error *split_name(struct mos *mos, const char *name, struct full_name *full)
{
    full->system = NULL;
    const struct os_error *error = files_canonical_name(mos, name, full->text);
    char *colon = error ? NULL : strchr(full->text, ':');
    if (!colon)
        return error == &os_diverted ? error : NULL;
    *colon = '\0';
    char *hash = strchr(full->text, '#');
    if (hash)
        *hash = '\0';
    full->special = hash ? hash + 1 : NULL;
    full->path = colon + 1;
    full->system = files_system_named(mos, full->text);
    return NULL;
}

const struct os_error *announce_change(struct riscos *riscos, enum file_change change, const char *name,
                                       const uint32_t details[4])
{
    struct full_name full;
    if (!is_heard(riscos))
        return NULL;
    const struct os_error *error = split_name(riscos->mos, name, &full);
    if (error || !full.system)
        return error;
    struct os_call call = {.string[1] = full.path, .string[6] = full.special};
    if (details)
        memcpy(call.r + 2, details, 4 * sizeof *details);
    return issue(riscos, change, full.system, &call);
}

const struct os_error *announce_rename(struct riscos *riscos, const char *from, const char *to)
{
    struct full_name old, new;
    if (!is_heard(riscos))
        return NULL;
    const struct os_error *error = split_name(riscos->mos, from, &old);
    if (!error)
        error = split_name(riscos->mos, to, &new);
    if (error || !old.system || !new.system)
        return error;
    struct os_call call = {.string = {[1] = old.path, new.path, [6] = old.special, new.special}};
    return issue(riscos, CHANGE_RENAME, old.system, &call);
}

const struct os_error *announce_on_handle(struct riscos *riscos, enum file_change change, uint8_t handle,
                                          uint32_t size)
{
    struct file_status status;
    if (!is_heard(riscos) || files_status(riscos->mos, handle, &status) || status.device ||
        (change == CHANGE_CLOSE && !status.modified))
        return NULL;
    return issue(riscos, change, files_system_of_handle(riscos->mos, handle),
                 &(struct os_call){.r = {[1] = handle, size}});
}

/* The reasons that FileSwitch turns into others, with the addresses that they come to. */
const struct os_error *announce_os_file(struct riscos *riscos, const struct arm *cpu, const char *name)
{
    uint32_t reason = cpu->r[0];
    struct fs_info info = {.load = cpu->r[2], .exec = cpu->r[3]};
    uint32_t start = cpu->r[4], end = cpu->r[5];
    if (!is_heard(riscos))
        return NULL;
    uint64_t now = files_stamp_now(riscos->mos);
    if (reason == OSFILE_SAVE_STAMPED || reason == OSFILE_CREATE_STAMPED) {
        fs_set_stamp(&info, cpu->r[2], now);
        reason = reason == OSFILE_SAVE_STAMPED ? OSFILE_SAVE : OSFILE_CREATE;
    } else if (reason == OSFILE_STAMP || reason == OSFILE_SET_TYPE) {
        const struct os_error *error = files_stat(riscos->mos, name, &info);
        if (error || info.kind != FS_FILE)
            return error;
        if (reason == OSFILE_STAMP)
            restamp(&info, now);
        else
            retype(&info, cpu->r[2], now);
        reason = OSFILE_WRITE_INFO;
        end = info.attributes;
    } else if (reason == OSFILE_READ_INFO || reason > OSFILE_MAKE_DIRECTORY) {
        return NULL;
    }
    return announce_change(riscos, reason, name, (uint32_t[]){info.load, info.exec, start, end});
}
