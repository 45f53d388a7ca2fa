/* PROGRAM: finding it, reading it, having it recognised, and making its command line. */
#include "machine/private.h"

#include <ctype.h>
#include <dirent.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "base/bytes.h"
#include "formats/recognise.h"
#include "fs/metadata/host_name.h"
#include "fs/names.h"
#include "fs/nesting/nesting.h"
#include "guesses/c_libraries.h"
#include "host/files.h"
#include "mos/commands.h"
#include "mos/files/files.h"

/* --- The command line */

static bool append_text(struct buffer *line, const char *text)
{
    return buffer_append(line, text, strlen(text));
}

/*
 * An argument that holds spaces is quoted, unless the user has done that. A quote or backslash within it then
 * gets a backslash before it, which is how C programs read them.
 */
static bool append_argument(struct buffer *line, const char *argument)
{
    size_t length = strlen(argument);
    bool is_quoted = length >= 2 && argument[0] == '"' && argument[length - 1] == '"';
    if (is_quoted || (length > 0 && !strpbrk(argument, " \t")))
        return append_text(line, argument);
    bool made = append_text(line, "\"");
    for (; *argument && made; argument++)
        made = (!strchr("\"\\", *argument) || append_text(line, "\\")) && buffer_append(line, argument, 1);
    return made && append_text(line, "\"");
}

/* Only UnixLib has a way to spell a line end. */
static bool append_program_argument(struct job *job, const char *argument)
{
    if (strpbrk(argument, "\r\n") && guess_file_has_unixlib(job->file.data, job->file.length))
        return unixlib_add_argument(&job->command_line, argument);
    return append_argument(&job->command_line, argument);
}

static const struct os_error *make_command_line(struct job *job, struct error_buffer *errors)
{
    struct buffer *line = &job->command_line;
    line->length = 0;
    bool made =
        job->names == NAMES_HOST_FILE ? append_argument(line, job->program) : append_text(line, job->program);
    size_t tail = line->length + (job->arguments.count > 0);
    for (size_t i = 0; i < job->arguments.count; i++)
        made = made && append_text(line, " ") && append_program_argument(job, job->arguments.items[i]);
    if (!made || !buffer_append(line, "", 1))
        return &error_no_host_memory;
    job->file.command = (const char *)line->data;
    job->file.tail = job->file.command + tail;
    if (line->length > MOS_LONGEST_COMMAND)
        return error_format(errors, 0, "The command line is over %d characters long",
                            MOS_LONGEST_COMMAND - 1);
    if (strpbrk(job->file.command, "\r\n"))
        return error_format(errors, 0,
                            "An argument holds a line end, which would end the guest's command line");
    return NULL;
}

/* `kept` is one of the job's two names. */
static const struct os_error *rename_program(struct job *job, struct buffer *kept, const char *name)
{
    kept->length = 0;
    if (!buffer_append(kept, name, strlen(name) + 1))
        return &error_no_host_memory;
    job->program = (const char *)kept->data;
    return NULL;
}

/* --- Recognising */

static struct file_clues clues_of(const char *leaf, const struct fs_info *info)
{
    /* BeebAsm gives text these addresses, which would be a date in the year 2248. */
    bool is_typed = fs_is_typed(info) && (info->load & info->exec) != UINT32_MAX;
    /* That type says only where a file came from. */
    bool is_bare = info->bare || (is_typed && fs_file_type(info->load) == FILE_TYPE_DOS);
    return (struct file_clues){
        .name = leaf,
        .records = is_bare    ? RECORDS_NOTHING
                   : is_typed ? RECORDS_TYPE
                              : RECORDS_ADDRESSES,
        .type = fs_file_type(info->load),
        .load = info->load,
        .exec = info->exec,
    };
}

static struct recognition recognise_host_file(const struct program *file)
{
    char leaf[FS_NAME_SIZE];
    copy_text(leaf, sizeof leaf, host_path_leaf(file->name));
    leaf[suffix_parse(leaf).stem_length] = '\0';
    const struct fs_info info = {.load = file->load, .exec = file->exec, .bare = !file->has_addresses};
    struct file_clues clues = clues_of(leaf, &info);
    clues.bytes = file->data;
    clues.length = file->length;
    return recognise_program(&clues);
}

const struct os_error *recognise_guest_file(struct mos *mos, const char *name, const struct fs_info *info,
                                            struct buffer *contents, struct file_clues *clues,
                                            struct recognition *recognition)
{
    *clues = clues_of(info->name, info);
    if (clues->records == RECORDS_TYPE) {
        *recognition = recognise_type(clues->type);
        if (!program_is_basic(recognition->kind) && name_compare(info->name, "!BOOT") != 0)
            return NULL;
    }
    const struct os_error *error = files_load(mos, name, contents, NULL);
    if (error)
        return error;
    char leaf[FS_NAME_SIZE];
    clues->name = host_name_from_guest(info->name, leaf) ? leaf : info->name;
    clues->bytes = contents->data;
    clues->length = contents->length;
    *recognition = recognise_program(clues);
    clues->name = info->name;
    return NULL;
}

const struct os_error *job_refuse(const struct job *job, struct error_buffer *errors)
{
    const struct recognition *found = &job->recognition;
    char type[sizeof " of type &FFF"] = "";
    if (found->kind == PROGRAM_RISCOS_DATA && strcmp(found->noun, "data") == 0)
        snprintf(type, sizeof type, " of type &%03X", fs_file_type(job->file.load));
    return error_format(errors, 0, "%s is %s%s, not a program%s%s", job->program, found->noun, type,
                        found->advice ? ": " : "", found->advice ? found->advice : "");
}

/* --- A host file */

/* The arguments are a command to run on it. */
static const struct os_error *take_as_medium(struct job *job, struct error_buffer *errors)
{
    buffer_free(&job->contents);
    job->medium = job->program;
    job->names = NAMES_COMMAND;
    job->file = (struct program){0};
    job->boots_program = job->arguments.count == 0;
    job->program = job->boots_program ? NULL : job->arguments.items[0];
    if (job->boots_program)
        return NULL;
    job->arguments = (struct string_list){job->arguments.items + 1, job->arguments.count - 1};
    return make_command_line(job, errors);
}

/* A sector image has no signature, so only a filing system can tell. */
static bool opens_as_medium(const char *path, bool only_as_disc)
{
    struct medium medium;
    struct error_buffer errors;
    if (medium_open(path, MEDIUM_TO_COPY, &errors, &medium))
        return false;
    bool is_medium = medium.has_sectors || (!only_as_disc && !path_is_nested(path));
    medium_close(&medium);
    return is_medium;
}

/* A pipe cannot be read again, so the drive will refuse it. But a disc must not be run as code. */
static bool holds_disc(const struct program *file)
{
    struct error_buffer errors;
    struct buffer copy = {0};
    struct medium medium = {0};
    if (buffer_append(&copy, file->data, file->length))
        medium.image = disc_image_of(file->name, copy, &errors);
    bool is_disc = medium.image && !medium_identify(&(struct medium_option){0}, &medium);
    medium_close(&medium);
    return is_disc;
}

static bool is_medium_after_all(const struct job *job)
{
    struct stat status;
    enum program_kind kind = job->recognition.kind;
    if (kind != PROGRAM_UNMARKED && !program_is_data(kind))
        return false;
    bool is_pipe = stat(job->program, &status) == 0 && !S_ISREG(status.st_mode);
    return is_pipe ? holds_disc(&job->file) : opens_as_medium(job->program, program_is_data(kind));
}

static bool is_host_file(const char *path)
{
    struct stat status;
    return strchr(path, '/') || (stat(path, &status) == 0 && !S_ISDIR(status.st_mode));
}

/* By its extension, by a word such as ,rw after it, or by a size that no program has. */
static bool is_plainly_a_medium(const char *text)
{
    struct stat status;
    struct medium_option option;
    if (stat(text, &status) == 0)
        return S_ISREG(status.st_mode) &&
               (medium_is_named(text) || (status.st_size > FS_LARGEST_FILE && opens_as_medium(text, false)));
    return medium_parse_option(text, &option) && is_host_file(option.path) &&
           (medium_is_named(option.path) || strcmp(option.path, text) != 0);
}

/* Looks for a name in any letter case, with any suffix. */
static bool find_host_file(const char *folder, const char *stem, char path[PATH_MAX])
{
    DIR *directory = opendir(folder);
    *path = '\0';
    for (struct dirent *entry; directory && !*path && (entry = readdir(directory));) {
        if (suffix_parse(entry->d_name).stem_length == strlen(stem) &&
            strncasecmp(entry->d_name, stem, strlen(stem)) == 0)
            snprintf(path, PATH_MAX, "%s/%s", folder, entry->d_name);
    }
    if (directory)
        closedir(directory);
    return *path;
}

/* An application is run by its !Run file. Any other directory is left to be refused. */
static const struct os_error *enter_application(struct job *job)
{
    char path[PATH_MAX];
    if (!find_host_file(job->program, "!Run", path))
        return NULL;
    job->application = job->program;
    return rename_program(job, &job->host_name, path);
}

/* A linker that is told to make hello leaves hello,ff8, which ./hello then finds as the guest would. */
static const struct os_error *find_suffixed_program(struct job *job)
{
    struct stat status;
    const char *slash = strrchr(job->program, '/');
    if (!slash || lstat(job->program, &status) == 0)
        return NULL;
    char folder[PATH_MAX], path[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s", (int)(slash - job->program), job->program);
    if (!find_host_file(folder, slash + 1, path) || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return NULL;
    return rename_program(job, &job->host_name, path);
}

/* DOS's tools come in capitals, and are typed in lower case. */
static const struct os_error *find_dos_program(struct job *job)
{
    static const char *const extensions[] = {"exe", "com", "cmd", "bat"};
    char name[FS_NAME_SIZE];
    bool is_dos = false;
    for (size_t i = 0; i < COUNT_OF(extensions); i++)
        is_dos |= host_path_has_extension(job->program, extensions[i]);
    copy_text(name, sizeof name, job->program);
    for (char *at = name; *at; at++)
        *at = (char)toupper((uint8_t)*at);
    return is_dos && !is_host_file(job->program) && is_host_file(name)
               ? rename_program(job, &job->host_name, name)
               : NULL;
}

/* A command or a module could set a run action for its type. */
static bool must_refuse(const struct job *job, const struct machine_settings *settings)
{
    if (job->recognition.holds_sprites)
        return false;
    return job->recognition.kind == PROGRAM_DATA || (job->recognition.kind == PROGRAM_RISCOS_DATA &&
                                                     job->commands.count + settings->modules.count == 0);
}

/* A name is weaker evidence than --cpu, unless the contents bear it out. Tokenised BASIC starts with CR. */
static bool is_code_by_option(const struct job *job, const struct machine_settings *settings)
{
    const struct recognition *found = &job->recognition;
    if (!found->is_by_name || !settings->processor_is_chosen ||
        recognise_text(job->file.data, job->file.length))
        return false;
    if (found->kind == PROGRAM_DOS)
        return settings->processor != PROCESSOR_80186;
    return found->kind == PROGRAM_DATA || (program_is_basic(found->kind) && job->file.data[0] != '\r');
}

/* One that has been compressed is read by its path within that file. */
static const struct os_error *read_host_file(struct job *job, struct error_buffer *errors)
{
    const struct os_error *error = files_read_program(job->program, &job->file, &job->contents, errors);
    if (error)
        return error;
    const struct file_kind *kind = recognise_file(job->file.data, job->file.length);
    char nested[PATH_MAX];
    if (!kind || kind->class != CLASS_COMPRESSED || !path_into_compressed_file(job->program, nested))
        return NULL;
    error = rename_program(job, &job->host_name, nested);
    if (error)
        return error;
    buffer_free(&job->contents);
    return files_read_program(job->program, &job->file, &job->contents, errors);
}

static const struct os_error *prepare_host_file(struct job *job, const struct machine_settings *settings,
                                                struct error_buffer *errors)
{
    const struct os_error *error = enter_application(job);
    if (error)
        return error;
    error = read_host_file(job, errors);
    if (error)
        return error;
    if (job->file.length == 0)
        return error_format(errors, 0, "%s is empty", job->program);
    job->names = NAMES_HOST_FILE;
    struct recognition *found = &job->recognition;
    *found = recognise_host_file(&job->file);
    if (found->kind == PROGRAM_MEDIUM || is_medium_after_all(job))
        return take_as_medium(job, errors);
    if (is_code_by_option(job, settings))
        *found = (struct recognition){PROGRAM_UNMARKED, "machine code", "--cpu"};
    return must_refuse(job, settings) ? job_refuse(job, errors) : make_command_line(job, errors);
}

const struct os_error *job_prepare(struct job *job, const struct machine_settings *settings,
                                   struct error_buffer *errors)
{
    if (!job->program)
        return NULL;
    if (is_plainly_a_medium(job->program))
        return take_as_medium(job, errors);
    const struct os_error *error = find_dos_program(job);
    if (!error)
        error = find_suffixed_program(job);
    if (error)
        return error;
    return is_host_file(job->program) ? prepare_host_file(job, settings, errors)
                                      : make_command_line(job, errors);
}

void job_release(struct job *job)
{
    buffer_free(&job->contents);
    buffer_free(&job->command_line);
    buffer_free(&job->host_name);
    buffer_free(&job->guest_name);
}

/* --- One of the guest's files */

bool is_built_in_command(const struct mos *mos, const char *line)
{
    const struct command_table *table;
    for (size_t i = 0; (table = mos_command_table(mos, i)); i++)
        if (command_find(table, line, &(const char *){NULL}))
            return true;
    return false;
}

static bool is_there(struct mos *mos, const char *name, struct fs_info *info)
{
    return !files_stat(mos, name, info) && info->kind != FS_NOTHING;
}

void swap_dots_and_slashes(const char *name, char swapped[FS_NAME_SIZE])
{
    copy_text(swapped, FS_NAME_SIZE, name);
    for (char *at = swapped; *at; at++)
        *at = (char)(*at == '.' ? '/' : *at == '/' ? '.' : *at);
}

/* What is in an archive may be named as the host would name it, or as if its top folder were not there. */
static const struct os_error *respell(struct job *job, struct mos *mos, struct fs_info *info)
{
    char swapped[FS_NAME_SIZE], name[FS_PATH_SIZE];
    swap_dots_and_slashes(job->program, swapped);
    const char *const directories[] = {"", job->plan.directory}, *const leaves[] = {job->program, swapped};
    for (size_t i = 0; i < 4; i++) {
        copy_text(name, sizeof name, directories[i / 2]);
        if (path_append(name, leaves[i % 2]) && is_there(mos, name, info)) {
            const struct os_error *error = rename_program(job, &job->guest_name, name);
            if (error)
                return error;
            return make_command_line(job, &mos->errors);
        }
    }
    info->kind = FS_NOTHING;
    return NULL;
}

static bool is_application(struct mos *mos, const char *directory)
{
    char name[FS_PATH_SIZE];
    struct fs_info info;
    copy_text(name, sizeof name, directory);
    return path_append(name, "!Run") && is_there(mos, name, &info);
}

const struct os_error *job_find_guest_file(struct job *job, struct mos *mos)
{
    struct fs_info info = {FS_NOTHING};
    if (!*job->program || strchr(job->program, ' ') || name_has_wildcards(job->program))
        return NULL;
    if (!is_there(mos, job->program, &info) && job->medium && !is_built_in_command(mos, job->program)) {
        const struct os_error *error = respell(job, mos, &info);
        if (error)
            return error;
    }
    if (info.kind == FS_DIRECTORY && is_application(mos, job->program)) {
        job->names = NAMES_GUEST_FILE;
        job->recognition = (struct recognition){PROGRAM_RISCOS, "an application", "its !Run file"};
    }
    struct file_clues clues;
    struct recognition found;
    if (info.kind != FS_FILE ||
        recognise_guest_file(mos, job->program, &info, &job->contents, &clues, &found))
        return NULL;
    /* Without a disc as PROGRAM this is a * command, which finds a file only if nothing else answers. */
    if (!job->medium && found.kind != PROGRAM_RISCOS && is_built_in_command(mos, job->program))
        return NULL;
    job->names = NAMES_GUEST_FILE;
    job->recognition = found;
    job->file.name = job->program;
    job->file.has_addresses = !info.bare;
    job->file.load = info.load;
    job->file.exec = info.exec;
    job->file.data = job->contents.data;
    job->file.length = job->contents.length;
    return NULL;
}

bool job_is_disc_or_picture(const char *program)
{
    struct stat status;
    if (stat(program, &status) == 0 && !S_ISREG(status.st_mode))
        return false;
    struct job job = {.program = program};
    struct machine_settings settings = machine_usual_settings();
    struct error_buffer errors;
    bool answer = !job_prepare(&job, &settings, &errors) && (job.medium || job.recognition.holds_sprites);
    job_release(&job);
    return answer;
}
