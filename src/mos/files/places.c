/* Places on volumes: moving down from one, and naming one. */
#include "mos/files/private.h"

#include <stdio.h>
#include <string.h>

#include "fs/names.h"

bool place_within(const struct place *place, const struct place *directory)
{
    return place->drive == directory->drive && path_within(place->path, directory->path);
}

/* A guest's filing system does not say how it spells a name. */
bool place_equals(const struct place *a, const struct place *b)
{
    return a->drive == b->drive && (place_is_provided(a) ? name_compare : strcmp)(a->path, b->path) == 0;
}

void place_ascend(struct place *place)
{
    if (!*place->path && place->drive->outer_disc)
        *place = place->drive->image_file;
    path_split(place->path, place->path);
}

const struct os_error *object_look(struct object *object)
{
    struct volume *volume = object->place.drive->volume;
    const struct os_error *error = volume->operations->find(volume, object->place.path, &object->info);
    if (error != &error_not_found)
        return error;
    object->info = (struct fs_info){FS_NOTHING};
    object->no_directory = true;
    return NULL;
}

const struct os_error *object_respell(struct object *object)
{
    char *path = object->place.path;
    if (object->info.kind == FS_NOTHING)
        return NULL;
    path_split(path, path);
    return path_append(path, object->info.name) ? NULL : &error_bad_name;
}

const struct os_error *object_descend(struct object *object, const char *name)
{
    if (!path_append(object->place.path, name))
        return &error_bad_name;
    const struct os_error *error = object_look(object);
    if (error)
        return error;
    return object_respell(object);
}

void place_text(const struct place *place, char *text, size_t size)
{
    const char *root = place->drive->system->is_flat ? "" : *place->path ? "$." : "$";
    if (place_is_provided(place))
        snprintf(text, size, "%s%s%s", place->drive->volume->root_name, *place->path ? "." : "", place->path);
    else
        snprintf(text, size, "%s%s", root, place->path);
}

const struct os_error *place_full_name(const struct place *place, char name[FS_PATH_SIZE])
{
    const struct drive *drive = place->drive;
    if (place_is_provided(place)) {
        copy_text(name, FS_PATH_SIZE, drive->volume->root_name);
        return !*place->path || path_append(name, place->path) ? NULL : &error_bad_name;
    }
    size_t length = (size_t)snprintf(name, FS_PATH_SIZE, "%s::%s.", drive->system->name, drive->name);
    place_text(place, name + length, FS_PATH_SIZE - length);
    return length + strlen("$.") + strlen(place->path) < FS_PATH_SIZE ? NULL : &error_bad_name;
}

const struct os_error *files_canonical_name(struct mos *mos, const char *name, char path[FS_PATH_SIZE])
{
    struct object object;
    const struct os_error *error = files_resolve(mos->files, *name ? name : "@", LOOKUP_OBJECT, &object);
    if (error)
        return error;
    return place_full_name(&object.place, path);
}

struct volume *place_volume(const struct place *place)
{
    return place->drive->volume;
}

struct disc_image *place_image(const struct place *place)
{
    return place->drive->image;
}
