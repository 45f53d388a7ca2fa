/* From the name that a guest gives to a place on a volume. */
#include "mos/files/private.h"

#include <stdio.h>
#include <string.h>

#include "base/encoding.h"
#include "base/latin1.h"
#include "fs/names.h"
#include "fs/tape/tape.h"
#include "guesses/sdk_names.h"
#include "mos/arguments.h"
#include "mos/vdu/font.h"

static const struct os_error error_wildcards = {FS_ERROR_WILDCARDS, "Wild cards"};
static const struct os_error error_bad_directory = {FS_ERROR_BAD_DIRECTORY, "Bad dir"};

/* Each name of a path is in Latin-1 if it can be, as it is in its directory's listing. */
static void path_from_utf8(char *path)
{
    char *written = path;
    for (char *name = path, separator = '.'; separator;) {
        size_t length = strcspn(name, ".:");
        separator = name[length];
        name[length] = '\0';
        string_from_utf8(name);
        size_t kept = strlen(name);
        memmove(written, name, kept);
        written[kept] = separator;
        written += kept + 1;
        name += length + 1;
    }
}

const struct os_error *parse_file_name(const char **text, char name[FS_PATH_SIZE])
{
    const struct os_error *error = parse_word(text, name, FS_PATH_SIZE);
    path_from_utf8(name);
    name_harden_spaces(name, strlen(name));
    return error == &error_string_too_long ? &error_bad_name : error;
}

/* Takes away quotes and the spaces around the name. Spaces inside one without quotes are left. */
static const struct os_error *tidy(const char *given, char name[FS_PATH_SIZE])
{
    given = skip_spaces(given);
    if (*given == '"')
        return parse_file_name(&given, name);
    size_t length = 0;
    while ((uint8_t)given[length] >= ' ')
        length++;
    while (length > 0 && given[length - 1] == ' ')
        length--;
    if (length >= FS_PATH_SIZE)
        return &error_bad_name;
    copy_text(name, length + 1, given);
    path_from_utf8(name);
    return NULL;
}

/* --- Where a name starts: "-ADFS-:1.$." and the like. Each function moves `*name` past what it has read. */

/* Reads "-NAME-" or "NAME:", if that names a filing system or a mount. */
static const struct os_error *parse_system(struct files *files, const char **name,
                                           const struct filing_system **system, struct drive **mount)
{
    bool dashes = **name == '-';
    const char *start = dashes ? *name + 1 : *name;
    size_t length = strcspn(start, dashes ? "-." : ":.");
    if (length == 0 || length >= FS_NAME_SIZE || start[length] != (dashes ? '-' : ':'))
        return NULL;
    char prefix[FS_NAME_SIZE];
    copy_text(prefix, length + 1, start);
    prefix[strcspn(prefix, "#")] = '\0'; /* a special field, as in "Net#server:" */
    *mount = files_find_mount(files, prefix);
    const struct filing_system *named = *mount ? (*mount)->system : files_find_system(files, prefix);
    if (!named)
        return NULL;
    *system = named;
    *name = start + length + 1;
    return files_usable_system(files, system);
}

/* Reads ":DRIVE.", if that is there. */
static const struct os_error *parse_drive(struct files *files, const char **name,
                                          const struct filing_system *system, struct place *place)
{
    if (**name != ':')
        return NULL;
    (*name)++;
    char drive_name[FS_NAME_SIZE];
    struct drive *drive = path_next(name, drive_name) ? files_find_drive(files, system, drive_name) : NULL;
    if (!drive)
        return &error_bad_drive;
    /* DFS keeps its current directory from drive to drive. */
    if (drive->system->is_flat && place->drive->system->is_flat)
        place->drive = drive;
    else
        *place = drive_root(drive);
    return NULL;
}

/* Reads a first name that is one of $, &, @, % and \ alone. */
static void parse_special_directory(struct files *files, const char **name,
                                    const struct filing_system *system, struct place *place)
{
    if (strcspn(*name, ".") != 1)
        return;
    switch (**name) {
    case '$': *place = drive_root(drive_disc(place->drive)); break;
    case '%': *place = files_directory(files, system, DIRECTORY_LIBRARY); break;
    case '\\': *place = files_directory(files, system, DIRECTORY_PREVIOUS); break;
    case '@': break;
    case '&': /* on any drive but the current one, this is that drive's root */
        if (place->drive == files_directory(files, system, DIRECTORY_CURRENT).drive)
            *place = files_directory(files, system, DIRECTORY_USER_ROOT);
        break;
    default: return;
    }
    *name += (*name)[1] ? 2 : 1;
}

static const struct os_error *parse_start(struct files *files, const char **name, struct place *place)
{
    char special[FS_NAME_SIZE] = "";
    const struct filing_system *provided = files_parse_provided_system(files, name, special);
    const struct filing_system *system = provided ? provided : files->system;
    struct drive *mount = NULL;
    const struct os_error *error = provided ? NULL : parse_system(files, name, &system, &mount);
    if (error)
        return error;
    if (system->is_provided) {
        error = files_parse_provided_disc(files, name, system, special, place);
    } else {
        *place = mount ? drive_root(mount) : files_directory(files, system, DIRECTORY_CURRENT);
        error = parse_drive(files, name, system, place);
    }
    if (error)
        return error;
    if (!place->drive->system->is_flat && place->drive->system != &tape_system)
        parse_special_directory(files, name, system, place);
    return NULL;
}

/* --- Following the rest of it, on a drive that has a volume */

static const struct os_error *take_first_match(struct object *object)
{
    struct volume *volume = object->place.drive->volume;
    char directory[FS_PATH_SIZE];
    const char *pattern = path_split(object->place.path, directory);
    for (uint32_t index = 0;; index++) {
        const struct os_error *error = volume->operations->entry(volume, directory, index, &object->info);
        if (error)
            return error;
        if (object->info.kind == FS_NOTHING || name_matches(pattern, object->info.name))
            return object_respell(object);
    }
}

/* Moves down one name. Real discs have names with * and # in them, so an exact match comes first. */
static const struct os_error *descend(struct object *object, const char *name, enum lookup lookup)
{
    bool wild = name_has_wildcards(name);
    if (object->no_directory || (wild && lookup == LOOKUP_PATTERN)) {
        object->info = (struct fs_info){FS_NOTHING};
        return path_append(object->place.path, name) ? NULL : &error_bad_name;
    }
    const struct os_error *error = object_descend(object, name);
    if (error || !wild || object->info.kind != FS_NOTHING || object->no_directory)
        return error;
    return lookup == LOOKUP_EXACT ? &error_wildcards : take_first_match(object);
}

/* FileCore ignored all but a name's first ten characters. A longer name that exists is still found. */
static void truncate_name(const struct object *directory, char *name)
{
    enum { LONGEST = 10 };
    size_t length = strlen(name), kept = 0;
    uint32_t character;
    for (unsigned count = 0; count < LONGEST && kept < length; count++)
        kept += text_decode((const uint8_t *)name + kept, length - kept, false, &character);
    if (kept == length || name_has_wildcards(name))
        return;
    struct object whole = *directory;
    if (descend(&whole, name, LOOKUP_EXACT) || whole.info.kind == FS_NOTHING)
        name[kept] = '\0';
}

/* Files copied off a DFS disc often lie in one folder, with host names like "B.GAME". */
static bool find_flat_name(const struct place *directory, const char *letter, const char *leaf,
                           struct object *object)
{
    char name[FS_NAME_SIZE];
    if (letter[1] || strchr(leaf, '.') || snprintf(name, sizeof name, "%c/%s", *letter, leaf) >= FS_NAME_SIZE)
        return false;
    struct object flat = {.place = *directory};
    if (descend(&flat, name, LOOKUP_EXACT) || flat.info.kind != FS_FILE)
        return false;
    *object = flat;
    return true;
}

static const struct os_error *follow_tree(struct files *files, const char *path, enum lookup lookup,
                                          struct object *object)
{
    const struct filing_system *system = object->place.drive->system;
    bool truncates = files->settings.truncates_names && (system == &host_system || system == &adfs_system);
    while (*path) {
        char name[FS_NAME_SIZE];
        if (!path_next(&path, name))
            return &error_bad_name;
        if (strcmp(name, "^") == 0) {
            place_ascend(&object->place);
            continue;
        }
        if (truncates && !place_is_provided(&object->place))
            truncate_name(object, name);
        if (!*path && lookup != LOOKUP_DIRECTORY)
            return descend(object, name, lookup);
        const struct place directory = object->place;
        const struct os_error *error = descend(object, name, *path ? LOOKUP_OBJECT : lookup);
        if (!error)
            error = object_enter_image(files, object);
        if (error || !*path)
            return error;
        /* A guest's system, such as PipeFS, need not have the directories that a name passes through. */
        if (object->info.kind == FS_DIRECTORY || object->no_directory || place_is_provided(&directory))
            continue;
        if (find_flat_name(&directory, name, path, object))
            return NULL;
        object->no_directory = true;
    }
    /* The path was empty, or ended with ^. */
    object->info = (struct fs_info){FS_NOTHING};
    return object->no_directory ? NULL : object_look(object);
}

/* A DFS name is "NAME" or "D.NAME"; or "D" or "@" for a directory. */
static const struct os_error *follow_dfs(struct files *files, const char *name, enum lookup lookup,
                                         struct object *object)
{
    char directory[] = {object->place.path[0], '\0'};
    bool wants_directory = lookup == LOOKUP_DIRECTORY;
    bool is_path = guess_sdk_name(&files->mos->guesses, &files->mos->client.memory, &name, directory);
    if (!is_path && strcmp(name, "@") == 0) {
        name = "";
    } else if (!is_path && name[0] && (name[1] == '.' || (!name[1] && wants_directory))) {
        directory[0] = name[0];
        name += name[1] ? 2 : 1;
    }
    if (strpbrk(name, ".:") || strpbrk(directory, ".:") || (*name && wants_directory))
        return wants_directory ? &error_bad_directory : &error_bad_name;

    /* DFS selects a drive and directory without looking at the disc. */
    if (!object->place.drive->volume) {
        object->place.path[0] = directory[0];
        object->info.kind = *name ? FS_NOTHING : FS_DIRECTORY;
        return *name ? files_check_drive(files, object->place.drive) : NULL;
    }
    object->place.path[0] = '\0';
    const struct os_error *error = descend(object, directory, lookup);
    if (error)
        return error;
    if (object->info.kind == FS_NOTHING && lookup != LOOKUP_PATTERN)
        object->no_directory = true;
    return *name ? descend(object, name, lookup) : NULL;
}

/* A tape's names may hold any character, and no name means the next file. Otherwise it is like a disc. */
static const struct os_error *follow_tape(struct files *files, const char *name, enum lookup lookup,
                                          struct object *object)
{
    struct volume *volume = object->place.drive->volume;
    if (lookup == LOOKUP_OBJECT) {
        volume->operations->find_next(volume, name, &object->info);
        if (object->info.kind != FS_NOTHING || !*name)
            return object_respell(object);
    }
    parse_special_directory(files, &name, &tape_system, &object->place);
    return follow_tree(files, name, lookup, object);
}

static const struct os_error *resolve(struct files *files, const char *name, enum lookup lookup,
                                      struct object *object)
{
    object->info = (struct fs_info){FS_NOTHING};
    object->no_directory = false;
    const struct os_error *error = parse_start(files, &name, &object->place);
    if (error)
        return error;
    const struct drive *drive = object->place.drive;
    if (drive->system->is_flat)
        return follow_dfs(files, name, lookup, object);
    if (drive->system == &tape_system)
        return follow_tape(files, name, lookup, object);
    if (drive->volume)
        return follow_tree(files, name, lookup, object);
    /* "*DIR :4" may select a disc that is to be read only by its sectors. */
    if (*name || lookup != LOOKUP_DIRECTORY)
        return files_check_drive(files, drive);
    object->info.kind = FS_DIRECTORY;
    return NULL;
}

/* The £ key and a DFS disc have the BBC Micro's pound sign, but the host and its commands have Latin-1's. */
static const struct os_error *resolve_either_pound(struct files *files, const char *name, enum lookup lookup,
                                                   struct object *object)
{
    const struct os_error *error = resolve(files, name, lookup, object);
    if (error || object->info.kind != FS_NOTHING || !files->behaviour->has_two_pounds)
        return error;
    char other[FS_PATH_SIZE];
    copy_text(other, sizeof other, name);
    for (uint8_t *at = (uint8_t *)other; *at; at++) {
        if (*at == BBC_POUND || *at == LATIN1_POUND)
            *at ^= BBC_POUND ^ LATIN1_POUND;
    }
    struct object found;
    if (strcmp(other, name) != 0 && !resolve(files, other, lookup, &found) &&
        (found.info.kind != FS_NOTHING || (object->no_directory && !found.no_directory)))
        *object = found;
    return NULL;
}

bool files_takes_no_name(const struct files *files)
{
    return files->system == &tape_system;
}

/*
 * A space ends an Acorn name, but host names have them. So the whole is tried first, and is kept if it exists
 * or is to be made on the host.
 */
const struct os_error *files_resolve(struct files *files, const char *given, enum lookup lookup,
                                     struct object *object)
{
    char name[FS_PATH_SIZE];
    const struct os_error *error = tidy(given, name);
    if (error)
        return error;
    if (!*name && lookup != LOOKUP_DIRECTORY && !(lookup == LOOKUP_OBJECT && files_takes_no_name(files)))
        return &error_bad_name;
    char *space = strchr(name, ' ');
    name_harden_spaces(name, strlen(name));
    error = resolve_either_pound(files, name, lookup, object);
    if (!space || error == &os_diverted)
        return error;
    if (!error && object->info.kind != FS_NOTHING)
        return NULL;
    if (!error && lookup == LOOKUP_EXACT && object->place.drive->system == &host_system)
        return NULL;
    *space = '\0';
    return resolve_either_pound(files, name, lookup, object);
}

const struct os_error *files_resolve_existing(struct files *files, const char *name, enum lookup lookup,
                                              struct object *object)
{
    const struct os_error *error = files_resolve(files, name, lookup, object);
    if (error)
        return error;
    return object->info.kind != FS_NOTHING ? NULL : files_not_found(files->mos, name);
}

const struct os_error *files_resolve_directory(struct files *files, const char *name, struct object *object)
{
    const struct os_error *error = files_resolve(files, name, LOOKUP_DIRECTORY, object);
    if (error)
        return error;
    return object->info.kind == FS_DIRECTORY ? NULL : files_not_found(files->mos, name);
}
