/* Filing systems, drives, and the directories that each system has selected. */
#include "mos/files/private.h"

#include <string.h>

#include "base/bytes.h"
#include "fs/names.h"

const struct os_error error_bad_drive = {FS_ERROR_BAD_DRIVE, "Bad drive"};

struct selection *files_selection(struct files *files, const struct filing_system *system)
{
    for (size_t i = 0; i < files->system_count; i++)
        if (files->selections[i].system == system)
            return &files->selections[i];
    return NULL;
}

bool files_add_system(struct files *files, const struct filing_system *system, struct drive *drive)
{
    struct selection *selection = files_selection(files, system);
    if (!selection && files->system_count == MOST_SYSTEMS)
        return false;
    if (!selection) {
        selection = &files->selections[files->system_count++];
        selection->system = system;
    }
    if (drive && !selection->home) {
        selection->home = drive;
        selection->directories[DIRECTORY_CURRENT] = drive_root(drive);
    }
    return true;
}

struct place *files_selected(struct files *files, const struct filing_system *system)
{
    return files_selection(files, system)->directories;
}

const struct filing_system *files_find_system(const struct files *files, const char *name)
{
    const struct filing_system *found = NULL;
    for (size_t i = 0; i < files->system_count && *name; i++) {
        const struct filing_system *system = files->selections[i].system;
        if (system_is_named(system, name) && (!found || system->is_provided))
            found = system;
    }
    return found;
}

const struct os_error *files_usable_system(struct files *files, const struct filing_system **system)
{
    const struct selection *selection = files_selection(files, *system);
    if (selection && selection->directories[DIRECTORY_CURRENT].drive)
        return NULL;
    if (files->disc_count > 0)
        return mos_error(files->mos, FS_ERROR_BAD_FILING_SYSTEM, "No %s disc is in any drive",
                         (*system)->name);
    *system = &host_system;
    return NULL;
}

struct drive *files_find_mount(struct files *files, const char *name)
{
    for (size_t i = 0; i < files->mount_count; i++)
        if (name_compare(name, files->mounts[i].name) == 0)
            return &files->mounts[i];
    return NULL;
}

/* ADFS calls its floppy drives 4 and 5 when a hard disc is fitted. */
static struct drive *numbered_drive(struct files *files, const struct filing_system *system, unsigned number)
{
    enum { FIRST_FLOPPY = 4 };
    if (files->disc_count == 0)
        return number % FIRST_FLOPPY == 0 ? &files->root : NULL;
    struct drive *drive = &files->drives[number];
    if (drive->volume || drive->image || system->is_flat)
        return drive;
    return number >= FIRST_FLOPPY ? numbered_drive(files, system, number - FIRST_FLOPPY) : NULL;
}

struct drive *files_find_drive(struct files *files, const struct filing_system *system, const char *name)
{
    /* On a disc of Opus's, volume A is the drive itself. */
    if (name[0] >= '0' && name[0] < '0' + DRIVE_COUNT &&
        (!name[1] || (system->is_flat && name_compare(name + 1, "A") == 0)))
        return numbered_drive(files, system, (unsigned)(name[0] - '0'));
    if (name_compare(name, files->root.name) == 0)
        return &files->root;
    struct drive *drive = files_find_mount(files, name);
    for (size_t i = 0; i < DRIVE_COUNT && !drive && *name; i++) {
        struct volume *volume = files->drives[i].volume;
        struct volume_label label;
        if (volume && !volume->operations->label(volume, &label) && name_compare(name, label.title) == 0)
            drive = &files->drives[i];
    }
    return drive;
}

const struct os_error *files_check_drive(struct files *files, const struct drive *drive)
{
    if (drive->volume)
        return NULL;
    if (drive->image)
        return mos_error(files->mos, FS_ERROR_BAD_MAP, "The disc in drive %s has no Acorn catalogue",
                         drive->name);
    return mos_error(files->mos, FS_ERROR_DISC, "Drive %s is empty", drive->name);
}

const struct os_error *files_check_writable(struct files *files, const struct drive *drive)
{
    static const struct os_error dfs_read_only = {FS_ERROR_READ_ONLY, "Disc read only"};
    if (!drive->volume)
        return files_check_drive(files, drive);
    return drive->volume->writable ? NULL : drive->system->is_flat ? &dfs_read_only : &error_disc_protected;
}

struct place drive_root(struct drive *drive)
{
    return (struct place){drive, {drive->system->is_flat ? '$' : '\0'}};
}

struct drive *drive_disc(struct drive *drive)
{
    return drive->outer_disc ? drive->outer_disc : drive;
}

/* Like ADFS, looks on the system's first drive for a directory made to be the library. No guest is asked. */
static struct place default_library(struct files *files, const struct filing_system *system)
{
    static const char *const names[] = {"Library", "Lib"};
    struct drive *drive = drive_disc(files_selected(files, system)[DIRECTORY_CURRENT].drive);
    for (size_t i = DRIVE_COUNT; i-- > 0;)
        if (files->drives[i].volume && files->drives[i].system == system)
            drive = &files->drives[i];
    struct place place = drive_root(system == &host_system ? &files->root : drive);
    struct volume *volume = system->is_provided ? NULL : place.drive->volume;
    for (size_t i = 0; i < COUNT_OF(names) && volume && !*place.path; i++) {
        struct fs_info info;
        if (!volume->operations->find(volume, names[i], &info) && info.kind == FS_DIRECTORY)
            path_append(place.path, info.name);
    }
    return place;
}

struct place files_directory(struct files *files, const struct filing_system *system,
                             enum files_directory which)
{
    const struct place *directories = files_selected(files, system);
    if (which == DIRECTORY_CURRENT || directories[which].drive)
        return directories[which];
    if (which == DIRECTORY_LIBRARY)
        return default_library(files, system);
    return which == DIRECTORY_PREVIOUS ? directories[DIRECTORY_CURRENT]
                                       : drive_root(drive_disc(directories[DIRECTORY_CURRENT].drive));
}

void files_enter(struct files *files, const struct place *place)
{
    files->system = place->drive->system;
    struct place *directories = files_selected(files, files->system);
    directories[DIRECTORY_PREVIOUS] = directories[DIRECTORY_CURRENT];
    directories[DIRECTORY_CURRENT] = *place;
}

const struct os_error *files_set_directory(struct mos *mos, enum files_directory which, const char *name)
{
    struct files *files = mos->files;
    struct object object;
    const struct os_error *error = files_resolve_directory(files, name, &object);
    if (!error && which == DIRECTORY_CURRENT)
        files_enter(files, &object.place);
    else if (!error)
        files_selected(files, files->system)[which] = object.place;
    return files_traced(files, which == DIRECTORY_LIBRARY ? "library" : "directory", name, error);
}

void files_directory_name(struct mos *mos, enum files_directory which, char name[FS_NAME_SIZE])
{
    const struct place place = files_directory(mos->files, mos->files->system, which);
    copy_text(name, FS_NAME_SIZE, *place.path ? path_leaf(place.path) : "$");
}

const struct os_error *files_current_label(struct mos *mos, struct volume_label *label)
{
    const struct drive *drive = files_directory(mos->files, mos->files->system, DIRECTORY_CURRENT).drive;
    const struct os_error *error = files_check_drive(mos->files, drive);
    if (!error)
        error = drive->volume->operations->label(drive->volume, label);
    if (!error && !*label->title && !drive->image)
        copy_text(label->title, sizeof label->title, drive->name);
    return error;
}

const struct os_error *files_free_space(struct mos *mos, const char *name, uint64_t *free, uint64_t *size)
{
    struct object object;
    struct volume_space found = {0};
    const struct os_error *error = files_resolve(mos->files, *name ? name : "@", LOOKUP_OBJECT, &object);
    struct volume *volume = error ? NULL : object.place.drive->volume;
    if (volume)
        error = volume->operations->space(volume, &found);
    *free = found.free;
    *size = found.size;
    return error;
}

const struct os_error *files_relabel(struct files *files, const char *title, uint8_t boot_option)
{
    const struct drive *drive = files_selected(files, files->system)[DIRECTORY_CURRENT].drive;
    struct volume_label label;
    const struct os_error *error = files_check_writable(files, drive);
    if (!error)
        error = drive->volume->operations->label(drive->volume, &label);
    if (error)
        return error;
    if (title)
        copy_text(label.title, sizeof label.title, title);
    else
        label.boot_option = boot_option;
    return drive->volume->operations->set_label(drive->volume, &label);
}

/* Options 0 to 3 chose the messages, retries and gaps of a tape, which no disc has. */
const struct os_error *files_set_option(struct files *files, uint32_t option, uint32_t value)
{
    enum { OPTION_BOOT = 4, LAST_BOOT_OPTION = 3 };
    static const struct os_error bad_option = {FS_ERROR_BAD_OPTION, "Bad option"};
    if (option < OPTION_BOOT)
        return NULL;
    return option == OPTION_BOOT && value <= LAST_BOOT_OPTION ? files_relabel(files, NULL, (uint8_t)value)
                                                              : &bad_option;
}

struct volume *files_current_volume(struct mos *mos)
{
    return files_directory(mos->files, mos->files->system, DIRECTORY_CURRENT).drive->volume;
}
