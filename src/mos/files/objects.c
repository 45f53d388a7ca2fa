/* Whole files and directories, with the rules on locks, access and open files that all systems share. */
#include "mos/files/private.h"

#include <string.h>

#include "fs/names.h"

static const struct os_error error_bad_rename = {FS_ERROR_BAD_RENAME, "Bad rename"};

const struct os_error *files_not_found(struct mos *mos, const char *name)
{
    return mos->files->behaviour->not_found(mos, name);
}

static const struct os_error *exists(const struct drive *drive)
{
    static const struct os_error dfs_exists = {FS_ERROR_EXISTS, "Exists"};
    return drive->system->is_flat ? &dfs_exists : &error_exists;
}

/* Whether a new object may be made at that place. */
static const struct os_error *check_new(struct files *files, const char *name, const struct object *object)
{
    const char *leaf = path_leaf(object->place.path);
    if (object->no_directory)
        return files_not_found(files->mos, name);
    if (strpbrk(leaf, ":\"") ||
        (!object->place.drive->system->is_flat && strlen(leaf) == 1 && strchr("$&@%\\", *leaf)))
        return &error_bad_name;
    return files_check_writable(files, object->place.drive);
}

/* Whether an object that exists may be deleted, renamed or replaced. */
static const struct os_error *check_removable(struct files *files, const char *name,
                                              const struct object *object)
{
    if (object->info.attributes & FS_LOCKED)
        return &error_locked;
    const struct os_error *error = files_check_not_open(files, name, &object->place, false);
    if (error)
        return error;
    return files_check_writable(files, object->place.drive);
}

const struct os_error *object_check_readable(struct files *files, const char *name,
                                             const struct object *object, uint8_t also)
{
    if (object->info.kind == FS_DIRECTORY)
        return files->behaviour->is_a_directory(files->mos, name);
    if (object->info.kind != FS_FILE)
        return files_not_found(files->mos, name);
    if (!object->place.drive->system->is_flat && !(object->info.attributes & (FS_READ | also)))
        return &error_access;
    return files_check_not_open(files, name, &object->place, true);
}

const struct os_error *object_check_replaceable(struct files *files, const char *name,
                                                const struct object *object)
{
    if (object->info.kind == FS_DIRECTORY)
        return exists(object->place.drive);
    return object->info.kind == FS_FILE ? check_removable(files, name, object)
                                        : check_new(files, name, object);
}

const struct os_error *object_read(const struct object *object, struct buffer *contents)
{
    struct volume *volume = object->place.drive->volume;
    const struct os_error *error = volume_load(volume, object->place.path, contents);
    if (error)
        buffer_free(contents);
    return error;
}

const struct os_error *object_write(struct object *object, const struct fs_info *info, const uint8_t *data)
{
    struct volume *volume = object->place.drive->volume;
    struct fs_info written = *info;
    written.kind = FS_FILE;
    written.attributes = object->info.kind == FS_FILE ? object->info.attributes : FS_USUAL_ACCESS;
    const struct os_error *error = volume_save(volume, object->place.path, &written, data);
    if (!error)
        object->info = written;
    return error;
}

const struct os_error *object_set_info(const struct object *object, const struct fs_info *info)
{
    struct volume *volume = object->place.drive->volume;
    struct fs_info changed = object->info;
    changed.bare = changed.bare && info->load == changed.load && info->exec == changed.exec;
    changed.load = info->load;
    changed.exec = info->exec;
    changed.attributes = info->attributes;
    if (!volume->writable)
        return &error_disc_protected;
    bool is_root = !*object->place.path || (volume->system->is_flat && changed.kind == FS_DIRECTORY);
    return is_root ? &error_access : volume->operations->set_info(volume, object->place.path, &changed);
}

static void size_directory(const struct files *files, const struct place *place, struct fs_info *info)
{
    if (info->kind == FS_DIRECTORY && info->length == 0 && !place->drive->system->is_flat)
        info->length = files->behaviour->directory_length;
}

const struct os_error *files_stat(struct mos *mos, const char *name, struct fs_info *info)
{
    struct object object;
    const struct os_error *error = files_resolve(mos->files, name, LOOKUP_OBJECT, &object);
    *info = error ? (struct fs_info){FS_NOTHING} : object.info;
    size_directory(mos->files, &object.place, info);
    const struct channel *writer =
        info->kind == FS_FILE ? files_channel_at(mos->files, &object.place, true) : NULL;
    if (writer)
        info->length = channel_extent(writer);
    files_traced(mos->files, "info", name, error || info->kind != FS_NOTHING ? error : &error_not_found);
    return error;
}

const struct os_error *files_load(struct mos *mos, const char *name, struct buffer *contents,
                                  struct fs_info *info)
{
    struct object object;
    const struct os_error *error = files_resolve(mos->files, name, LOOKUP_OBJECT, &object);
    if (!error)
        error = object_check_readable(mos->files, name, &object, 0);
    if (!error)
        error = object_read(&object, contents);
    if (!error && info) {
        *info = object.info;
        info->length = (uint32_t)contents->length;
    }
    return files_traced(mos->files, "load", name, error);
}

const struct os_error *files_open_to_read(struct files *files, const char *name, struct volume_file **file)
{
    struct object object;
    const struct os_error *error = files_resolve(files, name, LOOKUP_OBJECT, &object);
    if (!error)
        error = object_check_readable(files, name, &object, 0);
    if (!error) {
        struct volume *volume = object.place.drive->volume;
        error = volume->operations->open(volume, object.place.path, ACCESS_READ, file);
    }
    return files_traced(files, "load", name, error);
}

const struct os_error *files_save(struct mos *mos, const char *name, uint32_t load, uint32_t exec,
                                  const void *data, size_t length)
{
    struct object object;
    const struct fs_info info = {.load = load, .exec = exec, .length = (uint32_t)length};
    const struct os_error *error = data && length > FS_LARGEST_FILE ? &error_file_too_big : NULL;
    if (!error)
        error = files_resolve(mos->files, name, LOOKUP_EXACT, &object);
    if (!error)
        error = object_check_replaceable(mos->files, name, &object);
    if (!error)
        error = object_write(&object, &info, data);
    return files_traced(mos->files, "save", name, error);
}

/* Addresses given to an open file are the ones that it is to have when it is closed. */
const struct os_error *files_set_info(struct mos *mos, const char *name, const struct fs_info *info)
{
    struct object object;
    const struct os_error *error = files_resolve_existing(mos->files, name, LOOKUP_OBJECT, &object);
    if (!error)
        error = object_set_info(&object, info);
    struct channel *writer = error ? NULL : files_channel_at(mos->files, &object.place, true);
    if (writer && (info->load != object.info.load || info->exec != object.info.exec))
        writer->renewed = false;
    return files_traced(mos->files, "set info", name, error);
}

static const struct os_error *check_not_selected(struct files *files, const struct place *place)
{
    static const struct os_error current = {FS_ERROR_CANNOT_DELETE_CURRENT, "Can't delete CSD"};
    static const struct os_error library = {FS_ERROR_CANNOT_DELETE_LIBRARY, "Can't delete library"};
    const struct place *selected = files_selected(files, place->drive->system);
    if (!*place->path || place->drive->system->is_flat)
        return &error_access;
    for (size_t role = 0; role < DIRECTORY_ROLES; role++)
        if ((role == DIRECTORY_CURRENT || role == DIRECTORY_LIBRARY) &&
            selected[role].drive == place->drive && strcmp(selected[role].path, place->path) == 0)
            return role == DIRECTORY_CURRENT ? &current : &library;
    return NULL;
}

static const struct os_error *delete_object(struct files *files, const char *name,
                                            const struct object *object)
{
    const struct os_error *error =
        object->info.kind == FS_DIRECTORY ? check_not_selected(files, &object->place) : NULL;
    if (!error)
        error = check_removable(files, name, object);
    struct volume *volume = object->place.drive->volume;
    if (error)
        return error;
    return volume->operations->remove(volume, object->place.path);
}

const struct os_error *files_delete(struct mos *mos, const char *name, struct fs_info *info)
{
    struct object object;
    const struct os_error *error = files_resolve(mos->files, name, LOOKUP_EXACT, &object);
    if (!error && object.info.kind != FS_NOTHING)
        error = delete_object(mos->files, name, &object);
    if (info)
        *info = error ? (struct fs_info){FS_NOTHING} : object.info;
    return files_traced(mos->files, "delete", name, error);
}

static void follow_rename(struct place *place, const struct place *from, const struct place *to)
{
    struct place moved = {.drive = to->drive};
    if (place_within(place, from) && path_moved(place->path, from->path, to->path, moved.path))
        *place = moved;
}

/* A name that leads to the object itself may still change the case of its letters. */
static const struct os_error *resolve_new_name(struct files *files, const struct place *from,
                                               const char *name, struct object *to)
{
    const struct os_error *error = files_resolve(files, name, LOOKUP_EXACT, to);
    if (error)
        return error;
    if (to->place.drive != from->drive)
        return &error_bad_rename;
    if (place_is_provided(from) && place_equals(&to->place, from))
        return NULL;
    if (to->info.kind == FS_NOTHING)
        return path_within(to->place.path, from->path) ? &error_bad_rename : check_new(files, name, to);
    const char *leaf = path_leaf(name);
    if (strcmp(to->place.path, from->path) != 0 || name_compare(leaf, to->info.name) != 0 ||
        strcmp(leaf, to->info.name) == 0)
        return exists(from->drive);
    path_split(to->place.path, to->place.path);
    path_append(to->place.path, leaf);
    return NULL;
}

static const struct os_error *rename_object(struct files *files, const char *from_name, const char *to_name)
{
    struct object from, to;
    const struct os_error *error = files_resolve_existing(files, from_name, LOOKUP_EXACT, &from);
    if (error)
        return error;
    if (!*from.place.path || (from.place.drive->system->is_flat && from.info.kind == FS_DIRECTORY))
        return &error_bad_rename;
    error = check_removable(files, from_name, &from);
    if (!error)
        error = resolve_new_name(files, &from.place, to_name, &to);
    struct volume *volume = from.place.drive->volume;
    if (!error && from.info.kind == FS_DIRECTORY)
        error = files_release(files, &from.place);
    if (!error)
        error = volume->operations->rename(volume, from.place.path, to.place.path);
    if (error)
        return error;
    for (size_t system = 0; system < files->system_count; system++)
        for (size_t role = 0; role < DIRECTORY_ROLES; role++)
            follow_rename(&files->selections[system].directories[role], &from.place, &to.place);
    for (size_t handle = 0; handle < HANDLE_COUNT; handle++)
        if (files->channels[handle])
            follow_rename(&files->channels[handle]->place, &from.place, &to.place);
    return NULL;
}

const struct os_error *files_rename(struct mos *mos, const char *from, const char *to)
{
    const struct os_error *error = rename_object(mos->files, from, to);
    trace_line(&mos->trace, TRACE_FILES, "rename \"%s\" to \"%s\"%s%s", from, to, error ? ": " : "",
               error ? error->text : "");
    return error;
}

static const struct os_error *make_directory(struct files *files, const char *name)
{
    struct object object;
    const struct os_error *error = files_resolve(files, name, LOOKUP_EXACT, &object);
    if (error)
        return error;
    if (object.info.kind != FS_NOTHING)
        return exists(object.place.drive);
    struct volume *volume = object.place.drive->volume;
    error = check_new(files, name, &object);
    if (error)
        return error;
    return volume->operations->make_directory(volume, object.place.path);
}

const struct os_error *files_make_directory(struct mos *mos, const char *name)
{
    return files_traced(mos->files, "make directory", name, make_directory(mos->files, name));
}

const struct os_error *files_read_entry(struct mos *mos, const char *directory, uint32_t index,
                                        struct fs_info *info)
{
    struct object object;
    *info = (struct fs_info){FS_NOTHING};
    const struct os_error *error = files_resolve_directory(mos->files, directory, &object);
    if (!error)
        error = files_check_drive(mos->files, object.place.drive);
    if (error)
        return error;
    struct volume *volume = object.place.drive->volume;
    error = volume->operations->entry(volume, object.place.path, index, info);
    size_directory(mos->files, &object.place, info);
    return error;
}
