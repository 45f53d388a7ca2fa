#include "mos/files/provider.h"

#include <stdlib.h>
#include <string.h>

#include "fs/names.h"
#include "mos/files/objects.h"
#include "mos/files/private.h"

void files_set_provider(struct mos *mos, const struct files_provider *provider)
{
    mos->files->provider = *provider;
}

/* --- Drives. There is one for each volume that the provider has ever shown. */

static struct drive *existing_drive(const struct files *files, const struct volume *volume)
{
    struct drive *drive = files->provided_drives;
    while (drive && drive->volume != volume)
        drive = drive->next_provided;
    return drive;
}

/* The volume may have been another since it was last seen, so the drive is filled in afresh. */
static const struct os_error *attach(struct files *files, struct volume *volume, struct drive **found)
{
    struct drive *drive = existing_drive(files, volume);
    if (!drive) {
        drive = calloc(1, sizeof *drive);
        if (!drive)
            return &error_no_host_memory;
        drive->volume = volume;
        drive->next_provided = files->provided_drives;
        files->provided_drives = drive;
    }
    drive->system = volume->system;
    drive->outer_disc = NULL;
    copy_text(drive->name, sizeof drive->name, volume->system->name);
    *found = drive;
    return NULL;
}

static bool is_on(const struct place *place, const struct drive *drive)
{
    return place->drive && (place->drive == drive || place->drive->outer_disc == drive);
}

bool files_volume_in_use(struct mos *mos, const struct volume *volume)
{
    const struct files *files = mos->files;
    const struct drive *drive = existing_drive(files, volume);
    for (size_t handle = 1; drive && handle < HANDLE_COUNT; handle++)
        if (files->channels[handle] && is_on(&files->channels[handle]->place, drive))
            return true;
    for (size_t i = 0; drive && i < files->system_count; i++) {
        if (files->selections[i].home == drive)
            return true;
        for (size_t role = 0; role < DIRECTORY_ROLES; role++)
            if (is_on(&files->selections[i].directories[role], drive))
                return true;
    }
    return false;
}

const struct os_error *files_close_volume(struct mos *mos, const struct volume *volume)
{
    const struct drive *drive = existing_drive(mos->files, volume);
    return drive ? files_close_drive(mos->files, drive) : NULL;
}

static void leave_drive(struct files *files, const struct drive *drive)
{
    for (struct selection *each = files->selections; each < files->selections + files->system_count; each++) {
        for (size_t role = 0; role < DIRECTORY_ROLES; role++)
            if (is_on(&each->directories[role], drive))
                each->directories[role] = (struct place){role == DIRECTORY_CURRENT ? each->home : NULL};
    }
}

void files_leave_volume(struct mos *mos, const struct volume *volume)
{
    const struct drive *drive = existing_drive(mos->files, volume);
    if (drive)
        leave_drive(mos->files, drive);
}

void files_drop_provider(struct mos *mos)
{
    struct files *files = mos->files;
    for (size_t handle = 1; handle < HANDLE_COUNT; handle++) {
        if (files->channels[handle] && place_is_provided(&files->channels[handle]->place)) {
            channel_free(files->channels[handle]);
            files->channels[handle] = NULL;
        }
    }
    for (const struct drive *drive = files->provided_drives; drive; drive = drive->next_provided)
        leave_drive(files, drive);
    size_t kept = 0;
    for (size_t i = 0; i < files->system_count; i++)
        if (!files->selections[i].system->is_provided)
            files->selections[kept++] = files->selections[i];
    files->system_count = kept;
    if (files->system->is_provided)
        files->system = &host_system;
    for (struct drive *drive; (drive = files->provided_drives); free(drive))
        files->provided_drives = drive->next_provided;
    files->provider = (struct files_provider){0};
}

/* --- Systems */

const struct os_error *files_provide_system(struct mos *mos, struct volume *home)
{
    struct files *files = mos->files;
    struct drive *drive;
    const struct os_error *error = attach(files, home, &drive);
    if (error)
        return error;
    if (!files_add_system(files, home->system, NULL))
        return mos_error(mos, FS_ERROR_BAD_FILING_SYSTEM, "There can be only %d filing systems",
                         MOST_SYSTEMS);
    *files_selection(files, home->system) = (struct selection){
        .system = home->system, .home = drive, .directories[DIRECTORY_CURRENT].drive = drive};
    return NULL;
}

void files_withdraw_system(struct mos *mos, const struct filing_system *system)
{
    if (mos->files->system == system)
        mos->files->system = &host_system;
}

const struct filing_system *files_current_system(const struct mos *mos)
{
    return mos->files->system;
}

const struct filing_system *files_system_named(const struct mos *mos, const char *name)
{
    return files_find_system(mos->files, name);
}

/* The current one comes first, since the host's directories share ADFS's number. */
const struct filing_system *files_system_numbered(const struct mos *mos, uint32_t number)
{
    const struct files *files = mos->files;
    if (files->system->number == number && files->system->is_provided)
        return files->system;
    for (size_t i = 0; i < files->system_count; i++) {
        const struct filing_system *system = files->selections[i].system;
        if (system->is_provided && *system->name && system->number == number)
            return system;
    }
    return files->system->number == number ? files->system : NULL;
}

const struct os_error *files_read_selection(struct mos *mos, const struct filing_system *system,
                                            enum files_directory which, char name[FS_PATH_SIZE])
{
    const struct os_error *error = files_usable_system(mos->files, &system);
    *name = '\0';
    if (error)
        return error;
    const struct place *place = &files_selected(mos->files, system)[which];
    return place->drive ? place_full_name(place, name) : NULL;
}

const struct os_error *files_write_selection(struct mos *mos, const struct filing_system *system,
                                             enum files_directory which, const char *name)
{
    struct object object = {0};
    const struct os_error *error = files_usable_system(mos->files, &system);
    if (!error && name)
        error = files_resolve_directory(mos->files, name, &object);
    if (error)
        return error;
    struct selection *selection = files_selection(mos->files, system);
    bool needs_one = !name && which == DIRECTORY_CURRENT;
    selection->directories[which] = needs_one ? drive_root(selection->home) : object.place;
    return NULL;
}

/* --- Names */

const struct filing_system *files_parse_provided_system(struct files *files, const char **name,
                                                        char special[FS_NAME_SIZE])
{
    bool dashes = **name == '-';
    const char *start = *name + dashes;
    size_t length = strcspn(start, dashes ? "-" : ":");
    char prefix[FS_NAME_SIZE];
    if (!files->provided_drives || !start[length] || length >= sizeof prefix)
        return NULL;
    copy_text(prefix, length + 1, start);
    char *hash = prefix + strcspn(prefix, "#");
    const char *field = *hash ? hash + 1 : "";
    *hash = '\0';
    const struct filing_system *system = files_find_system(files, prefix);
    const struct drive *mount = files_find_mount(files, prefix);
    if (!system || !system->is_provided || (mount && !mount->supplied))
        return NULL;
    copy_text(special, FS_NAME_SIZE, field);
    *name = start + length + 1;
    return system;
}

const struct os_error *files_parse_provided_disc(struct files *files, const char **name,
                                                 const struct filing_system *system, const char *special,
                                                 struct place *place)
{
    char disc[FS_NAME_SIZE] = "";
    if (**name == ':') {
        (*name)++;
        if (!path_next(name, disc))
            return &error_bad_drive;
    }
    *place = files_directory(files, system, DIRECTORY_CURRENT);
    if (*special || *disc)
        place->path[0] = '\0';
    else if (place->drive != files_selection(files, system)->home)
        return NULL;
    struct volume *volume;
    const struct os_error *error =
        files->provider.find_disc(files->provider.context, system, special, disc, &volume);
    if (error)
        return error;
    return attach(files, volume, &place->drive);
}

const struct os_error *object_enter_image(struct files *files, struct object *object)
{
    const struct files_provider *provider = &files->provider;
    if (object->info.kind != FS_FILE || !provider->is_image ||
        !provider->is_image(provider->context, &object->info))
        return NULL;
    char name[FS_PATH_SIZE];
    struct volume *volume;
    struct drive *drive;
    const struct os_error *error = place_full_name(&object->place, name);
    if (!error)
        error = provider->find_image(provider->context, object->place.drive->system, name, &object->info,
                                     &volume);
    if (!error)
        error = attach(files, volume, &drive);
    if (error)
        return error;
    drive->image_file = object->place;
    drive->outer_disc = drive_disc(object->place.drive);
    object->place = drive_root(drive);
    object->info.kind = FS_DIRECTORY;
    return NULL;
}

const struct os_error *files_release(struct files *files, const struct place *place)
{
    bool is_held = false;
    for (size_t handle = 1; files->provider.release && handle < HANDLE_COUNT; handle++) {
        const struct channel *channel = files->channels[handle];
        is_held |= channel && channel->file && place_within(&channel->place, place);
    }
    char name[FS_PATH_SIZE];
    if (!is_held || place_full_name(place, name))
        return NULL;
    return files->provider.release(files->provider.context, name);
}

const struct os_error *files_find_provided(struct mos *mos, const char *name, struct volume **volume,
                                           char path[FS_PATH_SIZE])
{
    struct object object;
    *volume = NULL;
    if (!mos->files->provider.context)
        return NULL;
    const char *colon = strrchr(name, ':'); /* a special field starts with a wildcard's character */
    bool is_pattern = name_has_wildcards(path_leaf(colon ? colon + 1 : name));
    const struct os_error *error =
        files_resolve(mos->files, name, is_pattern ? LOOKUP_PATTERN : LOOKUP_DIRECTORY, &object);
    if (error)
        return error == &os_diverted ? error : NULL;
    if (place_is_provided(&object.place))
        *volume = object.place.drive->volume;
    copy_text(path, FS_PATH_SIZE, object.place.path);
    return NULL;
}

struct volume_file *files_provided_file(const struct mos *mos, uint8_t handle)
{
    const struct channel *channel = mos->files->channels[handle];
    return channel && place_is_provided(&channel->place) ? channel->file : NULL;
}

const struct filing_system *files_system_of_handle(const struct mos *mos, uint8_t handle)
{
    const struct channel *channel = mos->files->channels[handle];
    return channel && channel->place.drive ? channel->place.drive->system : NULL;
}
