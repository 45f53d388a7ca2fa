/* Calling a module's entries. */
#include "riscos/files/module_fs/private.h"

#include <stdio.h>
#include <string.h>

#include "fs/names.h"
#include "riscos/errors.h"
#include "riscos/manager/manager.h"

enum {
    DEEPEST_ENTRY = 24,   /* an image on a disc takes two or three */
    STACK_NEEDED = 0x400, /* that the PRM promises to an entry */
};

const struct os_error error_system_removed = {FS_ERROR_BAD_FILING_SYSTEM,
                                              "The filing system has been removed"};

static bool has_stack(const struct module_fs *state)
{
    uint32_t sp = *arm_banked(state->riscos->kernel->cpu, ARM_SVC, ARM_SP);
    return state->depth < DEEPEST_ENTRY && sp - RISCOS_SVC_STACK >= STACK_NEEDED;
}

const struct os_error *system_call(struct module_system *system, enum fs_entry entry, struct os_call *call)
{
    static const struct os_error unsupported = {ERROR_UNSUPPORTED_FS_ENTRY,
                                                "Filing system does not support this operation"};
    static const struct os_error no_stack = {ERROR_NO_STACK_FOR_FS, "Not enough stack to call filing system"};
    struct riscos *riscos = system->riscos;
    struct module_fs *state = riscos->module_fs;
    if (state->is_ending || !system->is_present)
        return &error_system_removed;
    if (system->module_serial && !module_with_serial(riscos, system->module_serial))
        return mos_error(riscos->mos, FS_ERROR_BAD_FILING_SYSTEM,
                         "The module of filing system %s was killed without removing it", system->name);
    if (!system->entries[entry])
        return &unsupported;
    if (!has_stack(state))
        return &no_stack;
    state->depth++;
    const struct os_error *error =
        os_call_routine(riscos, system->entries[entry], system->primary.private_word, call);
    state->depth--;
    if (!error || error == &os_diverted)
        return error;
    /* It has to outlast the calls that tidy up after it. */
    return error_format(&state->error, error->number, "%s", error->text);
}

const struct os_error *volume_call(struct module_volume *volume, enum fs_entry entry, struct os_call *call)
{
    if (!volume->system)
        return &error_system_removed;
    volume->running++;
    const struct os_error *error = system_call(volume->system, entry, call);
    volume->running--;
    return error;
}

bool volume_has(const struct module_volume *volume, uint32_t bits)
{
    return volume->system && (volume->system->information & bits);
}

const struct os_error *name_for_module(const struct module_volume *volume, const char *path,
                                       char name[FS_PATH_SIZE])
{
    if (!volume->system)
        return &error_system_removed;
    if (volume->system->is_for_images)
        name[0] = '\0';
    else if (*volume->disc)
        snprintf(name, FS_PATH_SIZE, ":%s.$", volume->disc);
    else
        copy_text(name, FS_PATH_SIZE, "$");
    return !*path || path_append(name, path) ? NULL : &error_bad_name;
}

const struct os_error *object_call(struct module_volume *volume, enum fs_entry entry, const char *path,
                                   struct os_call *call)
{
    char name[FS_PATH_SIZE];
    const struct os_error *error = name_for_module(volume, path, name);
    if (error)
        return error;
    if (volume->system->is_for_images) {
        error = image_open(volume);
        if (error)
            return error;
        call->r[6] = volume->inner_image_handle;
    } else if (*volume->special) {
        call->string[6] = volume->special;
    }
    call->string[1] = name;
    error = volume_call(volume, entry, call);
    call->string[1] = NULL;
    return error;
}
