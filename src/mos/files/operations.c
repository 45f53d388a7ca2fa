#include "mos/files/operations.h"

#include <ctype.h>
#include <string.h>

#include "mos/files/file_commands.h"

static const struct os_error *set_access(struct files *files, const struct object *object, void *context)
{
    struct fs_info info = object->info;
    info.attributes = *(const uint8_t *)context;
    return files_traced(files, "set access", object->place.path, object_set_info(object, &info));
}

const struct os_error *files_set_access(struct mos *mos, const char *pattern, const char *access)
{
    static const struct os_error bad_attribute = {FS_ERROR_BAD_ATTRIBUTE, "Bad attribute"};
    static const char letters[] = "RWEL";
    enum { PUBLIC_SHIFT = 4 };
    uint8_t attributes = 0;
    for (unsigned shift = 0; *access; access++) {
        const char *letter = strchr(letters, toupper((unsigned char)*access));
        if (letter)
            attributes |= 1u << (letter - letters) << shift;
        else if (*access == '/')
            shift = PUBLIC_SHIFT;
        else if (!strchr(" Dd", *access))
            return &bad_attribute;
    }
    return files_each_match(mos->files, pattern, set_access, &attributes);
}

const char *files_home_name(const struct mos *mos)
{
    return mos->files->system->is_flat ? "$" : "&";
}

void files_go_back(struct mos *mos)
{
    const struct place previous = files_directory(mos->files, mos->files->system, DIRECTORY_PREVIOUS);
    files_enter(mos->files, &previous);
}

const struct os_error *files_select_system(struct mos *mos, const struct filing_system *system)
{
    const struct os_error *error = files_usable_system(mos->files, &system);
    if (!error)
        mos->files->system = system;
    return error;
}

const struct os_error *files_select_named_system(struct mos *mos, const char *name)
{
    static const struct os_error unknown = {FS_ERROR_BAD_FILING_SYSTEM, "Filing system not known"};
    const struct filing_system *system = files_find_system(mos->files, name);
    return system ? files_select_system(mos, system) : &unknown;
}

bool files_select_numbered_system(struct mos *mos, uint8_t number)
{
    const struct files *files = mos->files;
    /* The host's comes first, and has ADFS's number. */
    for (size_t i = files ? files->system_count : 0; i-- > 0;) {
        const struct filing_system *system = files->selections[i].system;
        if (system->number == number && !files_select_system(mos, system))
            return true;
    }
    return false;
}

/* --- Drives */

const struct os_error *files_mount(struct mos *mos, const char *drive_name)
{
    struct drive *drive;
    const struct os_error *error = parse_drive(mos->files, drive_name, &drive);
    if (error)
        return error;
    const struct place root = drive_root(drive);
    files_enter(mos->files, &root);
    return NULL;
}

/* On DFS the current directory stays as it is. */
const struct os_error *files_select_drive(struct mos *mos, const char *drive_name)
{
    struct files *files = mos->files;
    struct place place = files_selected(files, files->system)[DIRECTORY_CURRENT];
    const struct os_error *error = parse_drive(files, drive_name, &place.drive);
    if (error)
        return error;
    if (!files->system->is_flat || !place.drive->system->is_flat)
        place = drive_root(place.drive);
    files_enter(files, &place);
    return NULL;
}

const struct os_error *files_dismount(struct mos *mos, const char *drive_name)
{
    struct files *files = mos->files;
    struct drive *drive;
    const struct os_error *error = parse_drive(files, drive_name, &drive);
    if (!error)
        error = files_release(files, &(struct place){drive});
    if (!error)
        error = files_close_drive(files, drive);
    if (error)
        return error;
    return drive->image ? disc_image_flush(drive->image) : NULL;
}

const struct os_error *files_compact(struct mos *mos, const char *drive_name)
{
    struct drive *drive;
    const struct os_error *error = parse_drive(mos->files, drive_name, &drive);
    if (!error)
        error = files_check_writable(mos->files, drive);
    if (error)
        return error;
    struct volume *volume = drive->volume;
    return volume->operations->compact ? volume->operations->compact(volume) : NULL;
}

/* --- Labels */

const struct os_error *files_read_label(struct mos *mos, const char *name, struct volume_label *label)
{
    struct object object;
    const struct os_error *error = files_resolve(mos->files, name, LOOKUP_OBJECT, &object);
    if (!error)
        error = files_check_drive(mos->files, object.place.drive);
    if (error)
        return error;
    struct volume *volume = object.place.drive->volume;
    return volume->operations->label(volume, label);
}

const struct os_error *files_write_label(struct mos *mos, const char *name, const struct volume_label *label)
{
    struct object object;
    const struct os_error *error = files_resolve(mos->files, name, LOOKUP_OBJECT, &object);
    if (!error)
        error = files_check_writable(mos->files, object.place.drive);
    if (error)
        return error;
    struct volume *volume = object.place.drive->volume;
    return volume->operations->set_label(volume, label);
}
