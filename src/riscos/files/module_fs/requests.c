/* The calls that FileSwitch passes to a module as they are, and the service calls that it answers. */
#include "riscos/files/module_fs/private.h"

#include <string.h>

#include "base/bytes.h"
#include "fs/names.h"
#include "riscos/files/files.h"
#include "riscos/guest.h"

static const struct os_error *find_object(struct riscos *riscos, const char *name,
                                          struct module_volume **volume, char path[FS_PATH_SIZE])
{
    struct volume *found;
    const struct os_error *error = files_find_provided(riscos->mos, name, &found, path);
    *volume = (struct module_volume *)found;
    return error;
}

/* --- OS_FSControl. In: R1 a name. R2 to R5 go to the Func entry, and some registers come back. */

static const struct request {
    uint8_t reason, func;
    uint8_t results;             /* a bit for each register */
    uint32_t information, extra; /* bits that the system must have */
} requests[] = {
    {FSCONTROL_CATALOGUE, FUNC_CAT, .extra = SYSTEM_DOES_CAT},
    {FSCONTROL_EXAMINE, FUNC_EX, .extra = SYSTEM_DOES_EX},
    {FSCONTROL_INFO, FUNC_INFO, .extra = SYSTEM_DOES_EX},
    {FSCONTROL_FILE_INFO, FUNC_FILE_INFO, .information = SYSTEM_HAS_FILE_INFO},
    {FSCONTROL_ACCESS, FUNC_ACCESS, .information = SYSTEM_PARSES_ACCESS},
    {FSCONTROL_READ_DEFECTS, FUNC_READ_DEFECTS},
    {FSCONTROL_ADD_DEFECT, FUNC_ADD_DEFECT},
    {FSCONTROL_USED_SPACE_MAP, FUNC_USED_SPACE_MAP},
    {FSCONTROL_READ_BOOT_OPTION, FUNC_READ_BOOT_OPTION, .results = 1 << 2},
    {FSCONTROL_WRITE_BOOT_OPTION, FUNC_WRITE_BOOT_OPTION},
    {FSCONTROL_FREE_SPACE, FUNC_FREE_SPACE, .results = 0x07},
    {FSCONTROL_NAME_DISC, FUNC_NAME_DISC},
    {FSCONTROL_STAMP_IMAGE, FUNC_STAMP_IMAGE},
    {FSCONTROL_OBJECT_AT_OFFSET, FUNC_OBJECT_AT_OFFSET, .results = 1 << 2},
    {FSCONTROL_FREE_SPACE_64, FUNC_FREE_SPACE_64, .results = 0x1F},
    {FSCONTROL_READ_DEFECTS_64, FUNC_READ_DEFECTS_64, .results = 1 << 1},
    {FSCONTROL_ADD_DEFECT_64, FUNC_ADD_DEFECT_64},
};

static bool takes(const struct module_system *system, const struct request *request)
{
    return system && (system->information & request->information) == request->information &&
           (system->extra & request->extra) == request->extra;
}

static bool any_takes(const struct module_fs *state, const struct request *request)
{
    for (size_t i = 0; i < MOST_MODULE_SYSTEMS; i++)
        if (state->systems[i].is_present && takes(&state->systems[i], request))
            return true;
    return false;
}

static const struct os_error *pass_on(struct riscos *riscos, struct arm *cpu, const struct request *request,
                                      bool *served)
{
    char name[FS_PATH_SIZE], path[FS_PATH_SIZE];
    struct module_volume *volume;
    const struct os_error *error = name_from_register(riscos, cpu->r[1], name);
    if (!error)
        error = find_object(riscos, name, &volume, path);
    if (error || !volume || !takes(volume->system, request))
        return error;
    *served = true;
    if (request->func == FUNC_NAME_DISC) {
        error = guest_read_string(&riscos->kernel->memory, cpu->r[2], END_AT_CONTROL, name, FS_NAME_SIZE);
        if (error)
            return error;
        return volume_name_disc(volume, name);
    }
    struct os_call call = {.r = {request->func, [2] = cpu->r[2], cpu->r[3], cpu->r[4], cpu->r[5]}};
    if (request->func == FUNC_USED_SPACE_MAP)
        error = guest_fill(&riscos->kernel->memory, cpu->r[2], 0, cpu->r[5]);
    if (!error)
        error = object_call(volume, ENTRY_FUNC, path, &call);
    for (unsigned n = 0; !error && request->results >> n; n++)
        if (request->results >> n & 1)
            cpu->r[n] = call.r[n];
    return error;
}

/* These concern the current system. *Opt 1 is FileSwitch's own. */
static const struct os_error *ask_current(struct module_fs *state, const struct arm *cpu, bool *served)
{
    enum { OPTION_MESSAGES = 1, OPTION_BOOT = 4 };
    const struct filing_system *current = files_current_system(state->riscos->mos);
    if (!current->is_provided)
        return NULL;
    struct module_system *system = &state->systems[(const struct module_system *)current - state->systems];
    if (cpu->r[0] == FSCONTROL_BOOT) {
        *served = true;
        return system_call(system, ENTRY_FUNC, &(struct os_call){.r[0] = FUNC_BOOT});
    }
    *served = cpu->r[1] != OPTION_MESSAGES &&
              !(cpu->r[1] == OPTION_BOOT && system->information & SYSTEM_HAS_IMAGE_EXTENSIONS);
    return *served ? system_call(system, ENTRY_FUNC, &(struct os_call){.r = {FUNC_OPT, cpu->r[1], cpu->r[2]}})
                   : NULL;
}

const struct os_error *module_fs_control(struct riscos *riscos, struct arm *cpu, bool *served)
{
    struct module_fs *state = riscos->module_fs;
    *served = false;
    if (!state)
        return NULL;
    if (cpu->r[0] == FSCONTROL_BOOT || cpu->r[0] == FSCONTROL_SET_OPTION)
        return ask_current(state, cpu, served);
    for (size_t i = 0; i < COUNT_OF(requests); i++)
        if (requests[i].reason == cpu->r[0] && any_takes(state, &requests[i]))
            return pass_on(riscos, cpu, &requests[i], served);
    return NULL;
}

const struct os_error *module_fs_block_size(struct riscos *riscos, const char *name, uint32_t *size)
{
    enum { FILE_READ_BLOCK_SIZE = 10 };
    char path[FS_PATH_SIZE];
    struct module_volume *volume;
    const struct os_error *error = find_object(riscos, name, &volume, path);
    if (error || !volume || !*path || !volume_has(volume, SYSTEM_HAS_IMAGE_EXTENSIONS))
        return error;
    struct os_call call = {.r[0] = FILE_READ_BLOCK_SIZE};
    error = object_call(volume, ENTRY_FILE, path, &call);
    if (!error)
        *size = call.r[2];
    return error;
}

/* One that has nothing to do may say so with an error. */
const struct os_error *module_fs_shut_down(struct riscos *riscos)
{
    for (size_t i = 0; riscos->module_fs && i < MOST_MODULE_SYSTEMS; i++) {
        struct module_system *system = &riscos->module_fs->systems[i];
        if (system->is_present && !system->is_for_images &&
            system_call(system, ENTRY_FUNC, &(struct os_call){.r[0] = FUNC_SHUT_DOWN}) == &os_diverted)
            return &os_diverted;
    }
    return NULL;
}

/* --- Service calls. In: R2 a full name. */

/* The name is such as "RAM::Disc", with no root. */
static void leave_disc(struct module_fs *state, char name[FS_PATH_SIZE])
{
    path_append(name, "$");
    for (size_t i = 0; i < MOST_MODULE_VOLUMES && state->volumes[i]; i++)
        if (name_compare(state->volumes[i]->root_name, name) == 0)
            files_leave_volume(state->riscos->mos, &state->volumes[i]->volume);
}

const struct os_error *module_fs_service(struct riscos *riscos, uint32_t r[SWI_REGISTERS])
{
    char name[FS_PATH_SIZE];
    if (!riscos->module_fs || (r[1] != SERVICE_CLOSE_FILE && r[1] != SERVICE_DISC_DISMOUNTED) ||
        guest_read_string(&riscos->kernel->memory, r[2], END_AT_CONTROL, name, sizeof name) || !*name)
        return NULL;
    if (r[1] == SERVICE_CLOSE_FILE)
        return images_release(riscos->module_fs, name, &r[3]);
    leave_disc(riscos->module_fs, name);
    return NULL;
}
