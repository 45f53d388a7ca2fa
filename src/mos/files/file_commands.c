/* The table of file commands, and those that are only a call with its arguments. */
#include "mos/files/file_commands.h"

#include "base/bytes.h"
#include "mos/arguments.h"
#include "mos/files/operations.h"

static struct mos *mos_of(void *context)
{
    return ((struct files *)context)->mos;
}

const struct os_error *parse_required_name(const char **tail, char name[FS_PATH_SIZE])
{
    const struct os_error *error = parse_file_name(tail, name);
    return error || *name ? error : &error_syntax;
}

const struct os_error *parse_only_name(const char *tail, char name[FS_PATH_SIZE])
{
    const struct os_error *error = parse_required_name(&tail, name);
    return error || !*tail ? error : &error_syntax;
}

const struct os_error *parse_drive(struct files *files, const char *tail, struct drive **drive)
{
    char name[FS_PATH_SIZE];
    *drive = files_selected(files, files->system)[DIRECTORY_CURRENT].drive;
    parse_character(&tail, ':');
    if (!*tail)
        return NULL;
    const struct os_error *error = parse_only_name(tail, name);
    if (error)
        return error;
    *drive = files_find_drive(files, files->system, name);
    return *drive ? NULL : &error_bad_drive;
}

static const struct os_error *command_load(void *context, const char *tail)
{
    char name[FS_PATH_SIZE];
    struct osfile call = {OSFILE_LOAD};
    const struct os_error *error =
        files_takes_no_name(context) ? parse_file_name(&tail, name) : parse_required_name(&tail, name);
    call.exec = parse_hex(&tail, &call.load) ? 0 : UINT8_MAX;
    if (error)
        return error;
    return *tail ? &error_bad_address : mos_osfile(mos_of(context), name, &call);
}

static const struct os_error *command_save(void *context, const char *tail)
{
    char name[FS_PATH_SIZE];
    struct osfile call = {OSFILE_SAVE};
    const struct os_error *error = parse_required_name(&tail, name);
    if (error)
        return error;
    if (!parse_hex(&tail, &call.start))
        return &error_syntax;
    bool is_length = parse_character(&tail, '+');
    if (!parse_hex(&tail, &call.end))
        return &error_syntax;
    call.end += is_length ? call.start : 0;
    call.load = call.exec = call.start;
    if (parse_hex(&tail, &call.exec))
        parse_hex(&tail, &call.load);
    return *tail ? &error_syntax : mos_osfile(mos_of(context), name, &call);
}

static const struct os_error *command_create(void *context, const char *tail)
{
    char name[FS_PATH_SIZE];
    struct osfile call = {OSFILE_CREATE, .exec = FS_NO_EXEC};
    const struct os_error *error = parse_required_name(&tail, name);
    if (parse_hex(&tail, &call.end) && parse_hex(&tail, &call.exec))
        parse_hex(&tail, &call.load);
    if (error)
        return error;
    return *tail ? &error_syntax : mos_osfile(mos_of(context), name, &call);
}

static const struct os_error *command_run_file(void *context, const char *tail)
{
    return *tail || files_takes_no_name(context) ? files_run(mos_of(context), tail) : &error_syntax;
}

static const struct os_error *delete_named(struct mos *mos, const char *tail, bool must_exist)
{
    char name[FS_PATH_SIZE];
    struct fs_info info;
    const struct os_error *error = parse_only_name(tail, name);
    if (!error)
        error = files_delete(mos, name, &info);
    return !error && must_exist && info.kind == FS_NOTHING ? files_not_found(mos, name) : error;
}

static const struct os_error *command_delete(void *context, const char *tail)
{
    return delete_named(mos_of(context), tail, true);
}

static const struct os_error *command_remove(void *context, const char *tail)
{
    return delete_named(mos_of(context), tail, false);
}

static const struct os_error *command_rename(void *context, const char *tail)
{
    char from[FS_PATH_SIZE], to[FS_PATH_SIZE];
    const struct os_error *error = parse_required_name(&tail, from);
    if (!error)
        error = parse_only_name(tail, to);
    if (error)
        return error;
    return files_rename(mos_of(context), from, to);
}

/* The size that a file server took after the name means nothing here. */
static const struct os_error *command_cdir(void *context, const char *tail)
{
    char name[FS_PATH_SIZE];
    const struct os_error *error = parse_required_name(&tail, name);
    parse_number(&tail, &(uint32_t){0});
    if (error)
        return error;
    return *tail ? &error_syntax : files_make_directory(mos_of(context), name);
}

static const struct os_error *command_access(void *context, const char *tail)
{
    char name[FS_PATH_SIZE];
    const struct os_error *error = parse_required_name(&tail, name);
    if (error)
        return error;
    return files_set_access(mos_of(context), name, tail);
}

static const struct os_error *select_directory(void *context, enum files_directory which, const char *tail)
{
    struct mos *mos = mos_of(context);
    char name[FS_PATH_SIZE];
    const struct os_error *error = parse_only_name(*tail ? tail : files_home_name(mos), name);
    if (error)
        return error;
    return files_set_directory(mos, which, name);
}

static const struct os_error *command_dir(void *context, const char *tail)
{
    return select_directory(context, DIRECTORY_CURRENT, tail);
}

static const struct os_error *command_lib(void *context, const char *tail)
{
    return select_directory(context, DIRECTORY_LIBRARY, tail);
}

static const struct os_error *command_back(void *context, const char *tail)
{
    if (*tail)
        return &error_syntax;
    files_go_back(mos_of(context));
    return NULL;
}

static const struct os_error *command_close(void *context, const char *tail)
{
    return *tail ? &error_syntax : mos_close(mos_of(context), 0);
}

static const struct os_error *command_opt(void *context, const char *tail)
{
    uint32_t option = 0, value = 0;
    parse_number(&tail, &option);
    parse_character(&tail, ',');
    parse_number(&tail, &value);
    return *tail ? &error_syntax : files_set_option(context, option, value);
}

static const struct os_error *select_system(struct files *files, const struct filing_system *system,
                                            const char *tail)
{
    return *tail ? &error_syntax : files_select_system(files->mos, system);
}

static const struct os_error *command_adfs(void *context, const char *tail)
{
    return select_system(context, &adfs_system, tail);
}

static const struct os_error *command_disc(void *context, const char *tail)
{
    return select_system(context, &dfs_system, tail);
}

static const struct os_error *command_net(void *context, const char *tail)
{
    return select_system(context, &host_system, tail);
}

static const struct os_error *command_mount(void *context, const char *tail)
{
    return files_mount(mos_of(context), tail);
}

/* DFS takes 40 or 80 after the drive, to say how to step the head. An image needs no telling. */
static const struct os_error *command_drive(void *context, const char *tail)
{
    char drive[FS_PATH_SIZE];
    uint32_t tracks = 80;
    const struct os_error *error = parse_required_name(&tail, drive);
    if (error)
        return error;
    parse_number(&tail, &tracks);
    if (*tail || (tracks != 40 && tracks != 80))
        return &error_syntax;
    return files_select_drive(mos_of(context), drive);
}

static const struct os_error *command_dismount(void *context, const char *tail)
{
    return files_dismount(mos_of(context), tail);
}

static const struct os_error *command_title(void *context, const char *tail)
{
    char title[FS_PATH_SIZE];
    if (*tail != '"')
        return *tail ? files_relabel(context, tail, 0) : &error_syntax;
    const struct os_error *error = parse_word(&tail, title, sizeof title);
    if (error)
        return error;
    return files_relabel(context, title, 0);
}

/* ADFS takes the first page and the length of some memory that it may use, in place of a drive. */
static bool names_workspace(const char *tail)
{
    uint32_t page, pages;
    if (!parse_hex(&tail, &page))
        return false;
    parse_character(&tail, ',');
    return parse_hex(&tail, &pages) && !*tail;
}

static const struct os_error *command_compact(void *context, const char *tail)
{
    return files_compact(mos_of(context), names_workspace(tail) ? "" : tail);
}

static const struct os_error *command_libfs(void *context, const char *tail)
{
    struct files *files = context;
    if (*tail)
        return &error_bad_command; /* it was "LIB.name", and there is no such file */
    files->library_system = files->system;
    return NULL;
}

static const struct command mos_commands[] = {
    {"CAT", "[<directory>]", "Lists the names in a directory.", command_cat},
    {"APPEND", "<file>", "Adds typed lines to a file, until Escape.", command_append},
    {"BUILD", "<file>", "Makes a file of typed lines, until Escape.", command_build},
    {"CLOSE", "", "Closes every file.", command_close},
    {"CREATE", "<file> [<length> [<exec> [<load>]]]", "Makes a file of zeros.", command_create},
    {"DUMP", "<file> [<offset> [<address>]]", "Shows a file in hex.", command_dump},
    {"DELETE", "<object>", "Deletes a file or an empty directory.", command_delete},
    {"EX", "[<directory>]", "Lists a directory, with addresses.", command_ex},
    {"INFO", "<objects>", "Shows access, addresses and lengths.", command_info},
    {"LOAD", "<file> [<address>]", "Loads a file into memory.", command_load},
    {"LIST", "<file>", "Shows a text file with line numbers.", command_list},
    {"LIBFS", "", "Makes the current filing system one that is always searched for commands.", command_libfs,
     .gives_way = true},
    {"MOVE", "<file> <name>", "Copies a file, which may be to another filing system.", command_move,
     .gives_way = true},
    {"OPT", "4,<0 to 3>", "Sets what --boot does with $.!BOOT.", command_opt},
    {"PRINT", "<file>", "Sends a file to the VDU, byte for byte.", command_print},
    {"RUN", "<file> [<arguments>]", "Loads a program and runs it.", command_run_file},
    {"REMOVE", "<object>", "Deletes an object if it exists.", command_remove},
    {"SAVE", "<file> <start> <end>|+<length> [<exec> [<load>]]", "Saves memory.", command_save},
    {"SHUT", "", "The same as CLOSE.", command_close},
    {"TYPE", "<file>", "Shows a text file.", command_type},
};

static const struct command selecting_commands[] = {
    {"ADFS", "", "Selects the ADFS discs and archives.", command_adfs},
    {"FADFS", "", "The same as ADFS.", command_adfs},
    {"DISC", "", "Selects the DFS discs.", command_disc},
    {"DISK", "", "The same as DISC.", command_disc},
    {"NET", "", "Selects the host's directories.", command_net},
    {"HOSTFS", "", "The same as NET.", command_net},
};

/* Every filing system has these, and the next. The order is ADFS's and then DFS's. */
static const struct command adfs_commands[] = {
    {"ACCESS", "<objects> [L][W][R][E][/wr]", "Sets locks and access.", command_access},
    {"BACK", "", "Returns to the previous directory.", command_back},
    {"BYE", "", "Closes every file, and writes every image.", command_bye, .gives_way = true},
    {"CDIR", "<directory>", "Makes a directory.", command_cdir},
    {"COMPACT", "[<drive>]", "Gathers a disc's free space together.", command_compact},
    {"COPY", "<objects> <directory or name>", "Copies files and directories.", command_copy},
    {"DESTROY", "<files>", "Lists the files that match, asks once, and deletes them.", command_destroy},
    {"DIR", "[<directory>]", "Sets the current directory.", command_dir},
    {"DISMOUNT", "[<drive>]", "Closes a drive's files, and writes its image.", command_dismount},
    {"FREE", "[<drive>]", "Shows the free and used space.", command_free},
    {"LCAT", "", "Lists the names in the library.", command_lcat},
    {"LEX", "", "Lists the library, with addresses.", command_lex, .gives_way = true},
    {"LIB", "[<directory>]", "Sets the directory searched for commands.", command_lib},
    {"MAP", "[<drive>]", "Lists a disc's free spaces.", command_free_map, .gives_way = true},
    {"MOUNT", "[<drive>]", "Goes to the root of a drive.", command_mount},
    {"RENAME", "<object> <name>", "Renames or moves an object.", command_rename},
    {"TITLE", "<title>", "Sets the title of the current drive.", command_title},
};

static const struct command dfs_commands[] = {
    {"BACKUP", "<drive> <drive>", "Asks, and copies one DFS disc over another.", command_backup,
     .gives_way = true},
    {"DRIVE", "<drive> [40|80]", "Sets the current drive.", command_drive},
    {"ENABLE", "", "Spares the next DESTROY, BACKUP or FORM its question.", command_enable},
    {"FORM", "40|80 <drive>...", "Asks, and erases a DFS disc.", command_form, .gives_way = true},
    {"VERIFY", "[<drive>...]", "Reads every sector of a disc.", command_verify, .gives_way = true},
    {"WIPE", "<files>", "Asks of each file that matches whether to delete it.", command_wipe},
};

/* So *BAC. is BACKUP there, and BACK elsewhere. */
static bool is_on_dfs(void *context)
{
    return ((const struct files *)context)->system == &dfs_system;
}

void file_commands_add(struct files *files)
{
    static const struct command_table tables[] = {
        {"Files", mos_commands, COUNT_OF(mos_commands)},
        {"Files", selecting_commands, COUNT_OF(selecting_commands), .rank = RANK_ROM},
        {"Files", adfs_commands, COUNT_OF(adfs_commands), .rank = RANK_FILING_SYSTEM},
        {"Files", dfs_commands, COUNT_OF(dfs_commands), .rank = RANK_FILING_SYSTEM,
         .is_preferred = is_on_dfs},
    };
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        mos_add_commands(files->mos, &tables[i], files);
}
