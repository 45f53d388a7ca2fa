/* *COPY, in ADFS's form and in DFS's; and *MOVE. */
#include "mos/files/file_commands.h"

#include <stdio.h>
#include <string.h>

#include "fs/names.h"

static const struct os_error *copy_apart(struct files *files, const struct place *from,
                                         const struct place *to)
{
    static const struct os_error onto_itself = {FS_ERROR_BAD_PARAMETERS,
                                                "Bad copy: the copy would be inside the original"};
    return place_within(to, from) ? &onto_itself : files_copy(files, from, to, NULL);
}

/* The context is the directory. A root has no name of its own, so its contents go straight there. */
static const struct os_error *copy_into(struct files *files, const struct object *original, void *context)
{
    struct object copy = *(const struct object *)context;
    const struct os_error *error = files_check_drive(files, copy.place.drive);
    if (!error && *original->place.path)
        error = object_descend(&copy, original->info.name);
    if (error)
        return error;
    return copy_apart(files, &original->place, &copy.place);
}

/* The context is the drive, on which the copy has the same path. */
static const struct os_error *copy_to_drive(struct files *files, const struct object *original, void *context)
{
    struct place copy = original->place;
    copy.drive = context;
    return copy_apart(files, &original->place, &copy);
}

static const struct os_error *copy_to_name(struct files *files, const char *from, const char *to)
{
    struct object original, copy;
    const struct os_error *error = files_resolve_existing(files, from, LOOKUP_OBJECT, &original);
    if (error)
        return error;
    error = files_resolve(files, to, LOOKUP_EXACT, &copy);
    if (error)
        return error;
    if (copy.no_directory)
        return files_not_found(files->mos, to);
    return copy_apart(files, &original.place, &copy.place);
}

/* In spite of its name, a Master's *MOVE leaves the original. */
const struct os_error *command_move(void *context, const char *tail)
{
    struct files *files = context;
    char from[FS_PATH_SIZE], to[FS_PATH_SIZE];
    struct fs_info info;
    const struct os_error *error = parse_required_name(&tail, from);
    if (!error)
        error = parse_only_name(tail, to);
    if (!error)
        error = files_stat(files->mos, from, &info);
    if (error)
        return error;
    return info.kind == FS_FILE ? copy_to_name(files, from, to) : files_not_found(files->mos, from);
}

/* DFS's form: *COPY <drive> <drive> <files>. */
static const struct os_error *copy_between_drives(struct files *files, const char *from, const char *to,
                                                  const char *tail)
{
    if (files->system != &dfs_system)
        return &error_syntax;
    char name[FS_PATH_SIZE];
    const struct os_error *error = parse_only_name(tail, name);
    if (error)
        return error;
    struct drive *target;
    error = parse_drive(files, to, &target);
    if (error)
        return error;
    char pattern[2 * FS_PATH_SIZE + 2];
    snprintf(pattern, sizeof pattern, ":%s.%s", *from == ':' ? from + 1 : from, name);
    return files_each_match(files, pattern, copy_to_drive, target);
}

/* "dir.*", "MOUNT:*", "-ADFS-*" and "*" are other ways to name a directory. */
static void drop_final_star(char *name)
{
    char *last = name + strlen(name) - 1;
    if (*last != '*')
        return;
    if (last > name && last[-1] == '.')
        last[-1] = '\0';
    else if (last == name || last[-1] == ':' || last[-1] == '-')
        *last = '\0';
}

const struct os_error *command_copy(void *context, const char *tail)
{
    struct files *files = context;
    char from[FS_PATH_SIZE], to[FS_PATH_SIZE];
    const struct os_error *error = parse_file_name(&tail, from);
    if (!error)
        error = parse_required_name(&tail, to);
    if (error)
        return error;
    if (*tail)
        return copy_between_drives(files, from, to, tail);

    drop_final_star(to);
    struct object directory;
    bool is_directory = !files_resolve_directory(files, to, &directory);
    if (is_directory)
        return files_each_match(files, from, copy_into, &directory);
    if (name_has_wildcards(path_leaf(from)))
        return files_not_found(files->mos, to);
    return copy_to_name(files, from, to);
}
