/* *CAT, *EX, *LEX, *INFO and *FREE. */
#include "mos/files/file_commands.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/bytes.h"
#include "base/encoding.h"
#include "fs/names.h"
#include "mos/files/operations.h"

enum { NAME_WIDTH = 10, COLUMN_WIDTH = 20, LINE_WIDTH = 80, SHOWN_NAME_SIZE = FS_NAME_SIZE + 2 };

/* The same byte is part of many characters in UTF-8. */
static void soften_spaces(char *text)
{
    for (size_t at = 0, length = strlen(text); at < length;) {
        if (text[at] == HARD_SPACE)
            text[at] = ' ';
        at += text_decode((const uint8_t *)text + at, length - at, false, &(uint32_t){0});
    }
}

/* DFS shows the directory as part of the name. */
static void shown_name(const struct object *object, char name[SHOWN_NAME_SIZE])
{
    bool dfs = object->place.drive->system->is_flat;
    copy_text(name, SHOWN_NAME_SIZE, dfs ? object->place.path : object->info.name);
    soften_spaces(name);
}

static const struct os_error *print_heading(struct files *files, const struct place *directory)
{
    static const char *const boot_options[] = {"Off", "Load", "Run", "Exec"};
    const struct drive *drive = directory->drive;
    const struct place library = files_directory(files, files->system, DIRECTORY_LIBRARY);
    char path[FS_PATH_SIZE + 2], library_path[FS_PATH_SIZE + 2];
    struct volume_label label;
    const struct os_error *error = files_check_drive(files, drive);
    if (!error)
        error = drive->volume->operations->label(drive->volume, &label);
    if (error)
        return error;
    place_text(directory, path, sizeof path);
    place_text(&library, library_path, sizeof library_path);
    soften_spaces(path);
    soften_spaces(library_path);
    return mos_printf(files->mos, "%s%sDrive %-13s Option %u (%s)\nDir. %-14s Lib. %s\n\n", label.title,
                      *label.title ? "\n" : "", drive->name, label.boot_option,
                      boot_options[label.boot_option % COUNT_OF(boot_options)], path, library_path);
}

struct columns {
    int used;    /* as the VDU counts, for which each byte of UTF-8 is a character */
    int padding; /* that is owed before the next name */
};

static const struct os_error *print_name(struct files *files, const struct object *object, void *context)
{
    struct columns *columns = context;
    char name[SHOWN_NAME_SIZE], access[ACCESS_TEXT_SIZE], text[SHOWN_NAME_SIZE + ACCESS_TEXT_SIZE + 1];
    shown_name(object, name);
    access_to_text(&object->info, access);
    if (*access)
        snprintf(text, sizeof text, "%-*s %s", string_field(name, NAME_WIDTH), name, access);
    else
        copy_text(text, sizeof text, name);
    int length = (int)strlen(text);
    bool wraps = columns->used > 0 && columns->used + length >= LINE_WIDTH;
    if (wraps)
        *columns = (struct columns){0};
    const struct os_error *error =
        mos_printf(files->mos, "%s%*s%s", wraps ? "\n" : "", columns->padding, "", text);
    columns->padding = COLUMN_WIDTH - string_width(text) % COLUMN_WIDTH;
    columns->used += length + columns->padding;
    return error;
}

static const struct os_error *print_info(struct files *files, const struct object *object, void *context)
{
    (void)context;
    const struct fs_info *info = &object->info;
    char name[SHOWN_NAME_SIZE], access[ACCESS_TEXT_SIZE];
    shown_name(object, name);
    access_to_text(info, access);
    const struct os_error *error =
        mos_printf(files->mos, "%-*s %-7s %08X %08X %08X", string_field(name, NAME_WIDTH), name, access,
                   info->load, info->exec, info->length);
    if (error)
        return error;
    return mos_printf(files->mos, object->place.drive->image ? " %06X\n" : "\n", info->sector);
}

static const struct os_error *print_names_in(struct files *files, const struct object *directory,
                                             void *context)
{
    return files_each_entry(files, &directory->place, "*", print_name, context);
}

/* A drive's number needs no colon, unless it is also the name of a directory. */
static const struct os_error *find_listed(struct files *files, const char *name, struct object *directory)
{
    bool number = name[0] >= '0' && name[0] < '0' + DRIVE_COUNT && !name[1];
    const struct os_error *error = files_resolve_directory(files, name, directory);
    if (number && error != &os_diverted && (error || files->system->is_flat))
        error = files_resolve_directory(files, (char[]){':', name[0], '\0'}, directory);
    return error;
}

/* DFS lists all of its directories together. */
static const struct os_error *catalogue(struct files *files, const struct object *directory)
{
    struct columns columns = {0};
    const struct os_error *error = print_heading(files, &directory->place);
    if (error)
        return error;
    if (directory->place.drive->system->is_flat)
        error =
            files_each_entry(files, &(struct place){directory->place.drive}, "*", print_names_in, &columns);
    else
        error = print_names_in(files, directory, &columns);
    return error || columns.used == 0 ? error : mos_osnewl(files->mos);
}

const struct os_error *files_catalogue(struct mos *mos, const char *name)
{
    struct object directory;
    const struct os_error *error = find_listed(mos->files, name, &directory);
    if (error)
        return error;
    return catalogue(mos->files, &directory);
}

const struct os_error *files_catalogue_library(struct mos *mos)
{
    const struct object library = {files_directory(mos->files, mos->files->system, DIRECTORY_LIBRARY)};
    return catalogue(mos->files, &library);
}

const struct os_error *command_cat(void *context, const char *tail)
{
    const struct files *files = context;
    char name[FS_PATH_SIZE] = "";
    const struct os_error *error = *tail ? parse_only_name(tail, name) : NULL;
    if (error)
        return error;
    return files_catalogue(files->mos, name);
}

const struct os_error *command_lcat(void *context, const char *tail)
{
    const struct files *files = context;
    return *tail ? &error_syntax : files_catalogue_library(files->mos);
}

static const struct os_error *examine(struct files *files, const struct place *directory)
{
    const struct os_error *error = print_heading(files, directory);
    if (error)
        return error;
    return files_each_entry(files, directory, "*", print_info, NULL);
}

const struct os_error *command_lex(void *context, const char *tail)
{
    struct files *files = context;
    const struct place library = files_directory(files, files->system, DIRECTORY_LIBRARY);
    return *tail ? &error_syntax : examine(files, &library);
}

const struct os_error *command_ex(void *context, const char *tail)
{
    struct object directory;
    char name[FS_PATH_SIZE] = "";
    const struct os_error *error = *tail ? parse_only_name(tail, name) : NULL;
    if (!error)
        error = find_listed(context, name, &directory);
    if (error)
        return error;
    return examine(context, &directory.place);
}

const struct os_error *command_info(void *context, const char *tail)
{
    char name[FS_PATH_SIZE];
    const struct os_error *error = parse_only_name(tail, name);
    if (error)
        return error;
    return files_each_match(context, name, print_info, NULL);
}

static const struct os_error *print_space(struct mos *mos, uint64_t bytes, const char *what)
{
    return mos_printf(mos, "%06" PRIX64 " Sectors = %10" PRIu64 " Bytes %s\n", bytes / DISC_SECTOR_SIZE,
                      bytes, what);
}

const struct os_error *files_show_free(struct mos *mos, const char *drive_name)
{
    struct files *files = mos->files;
    struct drive *drive;
    struct volume_space space;
    const struct os_error *error = parse_drive(files, drive_name, &drive);
    if (!error)
        error = files_check_drive(files, drive);
    if (!error)
        error = drive->volume->operations->space(drive->volume, &space);
    if (!error)
        error = print_space(files->mos, space.free, "Free");
    if (error)
        return error;
    return print_space(files->mos, space.size - space.free, "Used");
}

const struct os_error *command_free(void *context, const char *tail)
{
    const struct files *files = context;
    return files_show_free(files->mos, tail);
}
