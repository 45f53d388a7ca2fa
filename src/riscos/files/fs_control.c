/* OS_FSControl. In: R0 reason. The registers are those of the StrongHelp OS manual. */
#include "riscos/files/files.h"

#include <stdio.h>
#include <string.h>

#include "base/bytes.h"
#include "fs/names.h"
#include "mos/files/operations.h"
#include "riscos/files/module_fs/module_fs.h"
#include "riscos/files/mounts.h"
#include "riscos/private.h"
#include "riscos/programs/programs.h"

/* --- Directories and listings. In: R1 name. */

static const struct os_error *set_directory(struct riscos *riscos, const struct arm *cpu,
                                            enum files_directory which)
{
    char name[FS_PATH_SIZE];
    const struct os_error *error = name_from_register(riscos, cpu->r[1], name);
    if (error)
        return error;
    return files_set_directory(riscos->mos, which, *name ? name : files_home_name(riscos->mos));
}

typedef const struct os_error *lister(struct riscos *riscos, const char *name);

static const struct os_error *catalogue(struct riscos *riscos, const char *name)
{
    return files_catalogue(riscos->mos, name);
}

static const struct os_error *list_in_library(struct riscos *riscos, const char *name, lister *list)
{
    char whole[FS_PATH_SIZE];
    const struct os_error *error = name_join("%", name, whole);
    if (error)
        return error;
    return list(riscos, whole);
}

static const struct os_error *catalogue_library(struct riscos *riscos, const char *name)
{
    return *name ? list_in_library(riscos, name, catalogue) : files_catalogue_library(riscos->mos);
}

static const struct os_error *examine_library(struct riscos *riscos, const char *name)
{
    return *name ? list_in_library(riscos, name, list_directory) : list_directory(riscos, "%");
}

static const struct os_error *list_named(struct riscos *riscos, const struct arm *cpu, lister *list)
{
    char name[FS_PATH_SIZE];
    const struct os_error *error = name_from_register(riscos, cpu->r[1], name);
    if (error)
        return error;
    return list(riscos, name);
}

/* --- Programs */

/* In: R1 tail, R2 the active object, R3 the command's name. */
static const struct os_error *start_application(struct riscos *riscos, const struct arm *cpu)
{
    struct text command, tail;
    uint32_t active_object = cpu->r[2];
    const struct os_error *error = read_text(riscos->kernel, cpu->r[3], END_AT_CONTROL, &command);
    if (!error)
        error = read_text(riscos->kernel, cpu->r[1], END_AT_CONTROL, &tail);
    if (error)
        return error;
    text_printf(&command, "%s%s", command.length && tail.length ? " " : "", tail.chars);
    return programs_new_application(riscos, command.chars, active_object);
}

/* In: R1 a name, and its arguments. */
static const struct os_error *run(struct riscos *riscos, const struct arm *cpu)
{
    struct text line;
    const struct os_error *error = read_text(riscos->kernel, cpu->r[1], END_AT_LINE, &line);
    if (error)
        return error;
    return programs_run_file(riscos, line.chars);
}

/* --- Types */

/* In: R2 type. Out: R2 and R3 its name, padded with spaces. */
static const struct os_error *type_to_name(struct riscos *riscos, struct arm *cpu)
{
    char name[TYPE_NAME_SIZE], padded[TYPE_NAME_SIZE];
    const struct os_error *error = type_name(riscos, cpu->r[2], name);
    if (error)
        return error;
    snprintf(padded, sizeof padded, "%-8s", name);
    cpu->r[2] = load_le32((uint8_t *)padded);
    cpu->r[3] = load_le32((uint8_t *)padded + 4);
    return NULL;
}

/* In: R1 name. Out: R2 type. */
static const struct os_error *name_to_type(struct riscos *riscos, struct arm *cpu)
{
    struct text name;
    unsigned type;
    const struct os_error *error = read_text(riscos->kernel, cpu->r[1], END_AT_CONTROL, &name);
    if (!error)
        error = type_parse(riscos, name.chars + strspn(name.chars, " "), &type);
    if (!error)
        cpu->r[2] = type;
    return error;
}

/* In: R1 name, R2 load, R6 kind. Out: R2 type. */
static const struct os_error *info_to_type(struct riscos *riscos, struct arm *cpu)
{
    char name[FS_PATH_SIZE];
    const struct os_error *error = name_read(riscos, cpu->r[1], name);
    if (!error)
        cpu->r[2] = (uint32_t)type_of(
            &(struct fs_info){.kind = cpu->r[6], .load = cpu->r[2], .name = {*name_leaf(name)}});
    return error;
}

/* --- Objects */

static const struct os_error *leaves_scrap(struct mos *mos, const char *from, const char *to, bool *leaves)
{
    char old[FS_PATH_SIZE], new[FS_PATH_SIZE];
    const struct os_error *error = files_canonical_name(mos, from, old);
    if (!error)
        error = files_canonical_name(mos, to, new);
    *leaves = !error && path_within(old, SCRAP_DIRECTORY) && !path_within(new, SCRAP_DIRECTORY);
    return error;
}

/* Programs rename their temporary files into place: scrap was usually on the same disc as their work. */
static const struct os_error *move_from_scrap(struct riscos *riscos, const char *from, const char *to)
{
    struct fs_info info;
    const struct os_error *error = files_stat(riscos->mos, to, &info);
    if (error)
        return error;
    if (info.kind != FS_NOTHING)
        return &error_exists;
    struct tree_job job = {.riscos = riscos, .options = TREE_RECURSE | TREE_ACCESS | TREE_DELETE};
    return tree_copy(&job, from, to);
}

/* Resolves the names in R1 and R2. */
static const struct os_error *read_two_names(struct riscos *riscos, const struct arm *cpu,
                                             char from[FS_PATH_SIZE], char to[FS_PATH_SIZE])
{
    const struct os_error *error = name_from_register(riscos, cpu->r[1], from);
    if (error)
        return error;
    return name_from_register(riscos, cpu->r[2], to);
}

/* In: R1 name, R2 new name. */
static const struct os_error *rename_object(struct riscos *riscos, const struct arm *cpu)
{
    char from[FS_PATH_SIZE], to[FS_PATH_SIZE];
    const struct os_error *error = read_two_names(riscos, cpu, from, to);
    if (!error)
        error = announce_rename(riscos, from, to);
    if (error)
        return error;
    const struct os_error *failure = files_rename(riscos->mos, from, to);
    if (!failure || failure->number != FS_ERROR_BAD_RENAME)
        return failure;
    bool leaves;
    error = leaves_scrap(riscos->mos, from, to, &leaves);
    if (error)
        return error;
    return leaves ? move_from_scrap(riscos, from, to) : failure;
}

/* In: R1 pattern, R2 access as text. */
static const struct os_error *set_access(struct riscos *riscos, const struct arm *cpu)
{
    char pattern[FS_PATH_SIZE];
    struct text access;
    text_clear(&access);
    const struct os_error *error = name_from_register(riscos, cpu->r[1], pattern);
    if (!error && cpu->r[2])
        error = read_text(riscos->kernel, cpu->r[2], END_AT_CONTROL, &access);
    if (!error)
        error = announce_change(riscos, CHANGE_ACCESS, pattern, (uint32_t[4]){cpu->r[2]});
    if (error)
        return error;
    return files_set_access(riscos->mos, pattern, access.chars);
}

/* In: R3 options, R4-R5 the earliest date, R6-R7 the latest. */
static struct tree_job read_job(struct riscos *riscos, const struct arm *cpu)
{
    return (struct tree_job){
        .riscos = riscos,
        .options = cpu->r[3],
        .earliest = (uint64_t)(uint8_t)cpu->r[5] << 32 | cpu->r[4],
        .latest = (uint64_t)(uint8_t)cpu->r[7] << 32 | cpu->r[6],
    };
}

/* In: R1 pattern, R2 where the copies go. */
static const struct os_error *copy(struct riscos *riscos, const struct arm *cpu)
{
    char from[FS_PATH_SIZE], to[FS_PATH_SIZE];
    struct tree_job job = read_job(riscos, cpu);
    const struct os_error *error = read_two_names(riscos, cpu, from, to);
    if (error)
        return error;
    return tree_copy(&job, from, to);
}

/* In: R1 pattern. */
static const struct os_error *wipe(struct riscos *riscos, const struct arm *cpu)
{
    char pattern[FS_PATH_SIZE];
    struct tree_job job = read_job(riscos, cpu);
    const struct os_error *error = name_from_register(riscos, cpu->r[1], pattern);
    if (error)
        return error;
    return tree_wipe(&job, pattern);
}

/* In: R1 pattern. Out: R2 bytes, R3 files. */
static const struct os_error *count(struct riscos *riscos, struct arm *cpu)
{
    char pattern[FS_PATH_SIZE];
    struct tree_job job = read_job(riscos, cpu);
    const struct os_error *error = name_from_register(riscos, cpu->r[1], pattern);
    if (!error)
        error = tree_count(&job, pattern);
    if (error)
        return error;
    cpu->r[2] = (uint32_t)job.bytes;
    cpu->r[3] = job.files;
    return NULL;
}

/* In: R1 name, R2 buffer, R3 a path variable or 0, R4 a path or 0, R5 size. Out: R5 what is spare. */
static const struct os_error *canonicalise(struct riscos *riscos, const struct arm *cpu)
{
    char name[FS_PATH_SIZE], canonical[FS_PATH_SIZE];
    enum name_path kind = cpu->r[3] ? PATH_VARIABLE : cpu->r[4] ? PATH_STRING : PATH_NONE;
    const struct os_error *error =
        name_from_guest(riscos, cpu->r[1], kind, cpu->r[3] ? cpu->r[3] : cpu->r[4], name);
    if (!error)
        error = files_canonical_name(riscos->mos, *name ? name : "@", canonical);
    if (error)
        return error;
    return return_name(riscos->kernel, cpu->r[2], canonical);
}

static const struct os_error *shut_down(struct riscos *riscos)
{
    const struct os_error *error = mos_close(riscos->mos, 0);
    if (error)
        return error;
    return module_fs_shut_down(riscos);
}

const struct os_error *default_fs_control(struct kernel *kernel, struct arm *cpu)
{
    struct riscos *riscos = riscos_of(kernel);
    bool served;
    const struct os_error *error = module_fs_control(riscos, cpu, &served);
    if (error || served)
        return error;
    switch (cpu->r[0]) {
    case FSCONTROL_SET_DIRECTORY: return set_directory(riscos, cpu, DIRECTORY_CURRENT);
    case FSCONTROL_SET_LIBRARY: return set_directory(riscos, cpu, DIRECTORY_LIBRARY);
    case FSCONTROL_SET_USER_ROOT: return set_directory(riscos, cpu, DIRECTORY_USER_ROOT);
    case FSCONTROL_BACK: files_go_back(riscos->mos); return NULL;
    case FSCONTROL_UNSET_DIRECTORY: return files_set_directory(riscos->mos, DIRECTORY_CURRENT, "$");
    case FSCONTROL_UNSET_USER_ROOT: return files_set_directory(riscos->mos, DIRECTORY_USER_ROOT, "$");
    case FSCONTROL_UNSET_LIBRARY: return files_set_directory(riscos->mos, DIRECTORY_LIBRARY, "$");
    case FSCONTROL_START_APPLICATION: return start_application(riscos, cpu);
    case FSCONTROL_RUN: return run(riscos, cpu);
    case FSCONTROL_CATALOGUE: return list_named(riscos, cpu, catalogue);
    case FSCONTROL_CATALOGUE_LIBRARY: return list_named(riscos, cpu, catalogue_library);
    case FSCONTROL_EXAMINE: return list_named(riscos, cpu, list_directory);
    case FSCONTROL_EXAMINE_LIBRARY: return list_named(riscos, cpu, examine_library);
    case FSCONTROL_INFO:
    case FSCONTROL_FILE_INFO: return list_named(riscos, cpu, list_objects);
    case FSCONTROL_ACCESS: return set_access(riscos, cpu);
    case FSCONTROL_SET_TEMPORARY_SYSTEM: return fs_control_set_temporary_system(riscos, cpu);
    case FSCONTROL_RESTORE_CURRENT_SYSTEM: fs_control_restore_system(riscos); return NULL;
    case FSCONTROL_WRITE_DIRECTORY: return fs_control_write_directory(riscos, cpu);
    case FSCONTROL_READ_DIRECTORY: return fs_control_read_directory(riscos, cpu);
    case FSCONTROL_LOOK_UP_SYSTEM: return fs_control_look_up_system(riscos, cpu);
    case FSCONTROL_SELECT_SYSTEM: return fs_control_select_system(riscos, cpu);
    case FSCONTROL_SYSTEM_NAME: return fs_control_system_name(riscos, cpu);
    case FSCONTROL_TYPE_TO_NAME: return type_to_name(riscos, cpu);
    case FSCONTROL_NAME_TO_TYPE: return name_to_type(riscos, cpu);
    case FSCONTROL_INFO_TO_TYPE: return info_to_type(riscos, cpu);
    case FSCONTROL_SHUT: return mos_close(riscos->mos, 0);
    case FSCONTROL_SHUT_DOWN: return shut_down(riscos);
    case FSCONTROL_ADD_SYSTEM: return fs_control_add_system(riscos, cpu);
    case FSCONTROL_REMOVE_SYSTEM: return fs_control_remove_system(riscos, cpu);
    case FSCONTROL_ADD_SECONDARY: return fs_control_add_secondary(riscos, cpu);
    case FSCONTROL_ADD_IMAGE_SYSTEM: return fs_control_add_image_system(riscos, cpu);
    case FSCONTROL_REMOVE_IMAGE_SYSTEM: return fs_control_remove_image_system(riscos, cpu);
    case FSCONTROL_READ_MODULE: fs_control_read_module(riscos, cpu, false); return NULL;
    case FSCONTROL_READ_SECONDARY: fs_control_read_module(riscos, cpu, true); return NULL;
    case FSCONTROL_READ_INNER_HANDLE: fs_control_read_inner_handle(riscos, cpu); return NULL;
    case FSCONTROL_NEXT_HANDLE: fs_control_next_handle(riscos, cpu); return NULL;
    case FSCONTROL_RENAME: return rename_object(riscos, cpu);
    case FSCONTROL_COPY: return copy(riscos, cpu);
    case FSCONTROL_WIPE: return wipe(riscos, cpu);
    case FSCONTROL_COUNT: return count(riscos, cpu);
    case FSCONTROL_SET_OPTION: return fs_control_set_option(riscos, cpu);
    case FSCONTROL_READ_BOOT_OPTION: return fs_control_read_boot_option(riscos, cpu);
    case FSCONTROL_WRITE_BOOT_OPTION: return fs_control_write_boot_option(riscos, cpu);
    case FSCONTROL_NAME_DISC: return fs_control_name_disc(riscos, cpu);
    case FSCONTROL_FREE_SPACE: return fs_control_free_space(riscos, cpu, false);
    case FSCONTROL_FREE_SPACE_64: return fs_control_free_space(riscos, cpu, true);
    case FSCONTROL_CANONICALISE: return canonicalise(riscos, cpu);
    default:
        return mos_error(riscos->mos, ERROR_BAD_FS_CONTROL, "OS_FSControl %u is not implemented", cpu->r[0]);
    }
}
