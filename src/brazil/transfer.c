/*
 * The Supervisor's Transfer: copies files between two places, each of which is given as commands that select
 * it. Its questions and reports are those of Executive 1.00.
 */
#include "brazil/private.h"

#include <string.h>

#include "fs/names.h"
#include "mos/arguments.h"
#include "mos/files/objects.h"
#include "mos/files/operations.h"
#include "mos/files/provider.h"
#include "mos/prompt.h"

enum { FIRST_LENGTH_IN_K = 8192 };

struct transfer {
    struct mos *mos;
    const struct filing_system *first_system; /* which is selected again afterwards */
    char from[FS_PATH_SIZE], to[FS_PATH_SIZE];
};

/* ' or ` comes between commands. */
static const struct os_error *select_place(struct mos *mos, const char *commands)
{
    while (*commands) {
        char line[FS_PATH_SIZE];
        size_t length = strcspn(commands, "'`");
        copy_text(line, length + 1, commands);
        const struct os_error *error = mos_oscli(mos, line);
        if (error)
            return error;
        commands += commands[length] ? length + 1 : length;
    }
    return NULL;
}

/* `new_name` may be empty. */
static const struct os_error *report(const struct transfer *transfer, const char *name, const char *new_name,
                                     uint64_t length)
{
    bool is_large = length >= FIRST_LENGTH_IN_K;
    return mos_printf(transfer->mos, "File %s copied from %s to %s%s%s, %llu%s bytes\n", name, transfer->from,
                      transfer->to, *new_name ? " as " : "", new_name,
                      (unsigned long long)(is_large ? length / 1024 : length), is_large ? "K" : "");
}

static const struct os_error *copy_here(const struct transfer *transfer, const struct object *original,
                                        const char *name, const char *new_name)
{
    struct mos *mos = transfer->mos;
    if (original->info.kind != FS_FILE)
        return files_not_found(mos, original->info.name);
    struct object copy;
    const struct os_error *error =
        files_resolve(mos->files, *new_name ? new_name : name, LOOKUP_EXACT, &copy);
    if (error)
        return error;
    /* The ROM loads a file and saves it, so one that is sent to its own place is as good as copied. */
    if (!place_within(&copy.place, &original->place))
        error = files_copy(mos->files, &original->place, &copy.place, NULL);
    if (error)
        return error;
    return report(transfer, name, new_name, original->info.length);
}

static const struct os_error *copy_matches_here(const struct transfer *transfer,
                                                const struct object *originals, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const char *name = originals[i].info.name;
        const struct os_error *error = originals[i].info.kind == FS_FILE
                                           ? copy_here(transfer, &originals[i], name, "")
                                           : mos_printf(transfer->mos, "%s is a directory\n", name);
        if (error)
            return error;
    }
    /* The ROM ends where it looked for a next name. A place such as "dir@src" cannot be selected twice. */
    return select_place(transfer->mos, transfer->from) == &os_diverted ? &os_diverted : NULL;
}

static const struct os_error *gather(struct files *files, const struct object *object, void *context)
{
    (void)files;
    return buffer_append(context, object, sizeof *object) ? NULL : &error_no_host_memory;
}

static const struct os_error *transfer_files(const struct transfer *transfer, const char *name,
                                             const char *new_name)
{
    struct mos *mos = transfer->mos;
    bool wild = name_has_wildcards(name);
    if (wild && *new_name)
        return &error_syntax;
    struct buffer found = {0};
    const struct os_error *error = select_place(mos, transfer->from);
    if (!error)
        error = files_each_match(mos->files, name, gather, &found);
    if (!error)
        error = select_place(mos, transfer->to);
    const struct object *originals = (const struct object *)found.data;
    if (!error && wild)
        error = copy_matches_here(transfer, originals, found.length / sizeof *originals);
    else if (!error && originals)
        error = copy_here(transfer, originals, name, new_name);
    buffer_free(&found);
    if (error)
        return error;
    return files_select_system(mos, transfer->first_system);
}

static const struct os_error *transfer_named(const struct transfer *transfer, const char *names)
{
    char name[FS_PATH_SIZE], new_name[FS_PATH_SIZE];
    const struct os_error *error = parse_file_name(&names, name);
    if (!error)
        error = parse_file_name(&names, new_name);
    if (error)
        return error;
    if (*names)
        return &error_syntax;
    if (strcmp(name, "*") == 0 && !*new_name)
        error = mos_printf(transfer->mos, "Transfer all files from %s to %s\n", transfer->from, transfer->to);
    if (error)
        return error;
    return transfer_files(transfer, name, new_name);
}

static const struct os_error *ask_for_name(struct mos *mos, const char *question, char name[FS_PATH_SIZE])
{
    char reply[MONITOR_REPLY_SIZE];
    const struct os_error *error = mos_prompt(mos, question, reply, sizeof reply);
    if (error)
        return error;
    return parse_file_name(&(const char *){skip_spaces(reply)}, name);
}

/* An empty name ends it. */
static const struct os_error *transfer_by_dialogue(const struct transfer *transfer)
{
    for (;;) {
        char name[FS_PATH_SIZE], new_name[FS_PATH_SIZE];
        const struct os_error *error = ask_for_name(transfer->mos, "Filename to copy ", name);
        if (error || !*name)
            return error;
        error = ask_for_name(transfer->mos, "New Name or RETURN ", new_name);
        if (error)
            return error;
        error = transfer_files(transfer, name, new_name);
        if (error)
            return error;
    }
}

/* @ stands for a space. */
static const struct os_error *parse_place(const char **text, char place[FS_PATH_SIZE])
{
    const struct os_error *error = parse_word(text, place, FS_PATH_SIZE);
    for (char *at = place; !error && (at = strchr(at, '@'));)
        *at = ' ';
    return error;
}

const struct os_error *supervisor_transfer(void *context, const char *tail)
{
    struct mos *mos = ((struct brazil *)context)->mos;
    struct transfer transfer = {.mos = mos, .first_system = files_current_system(mos)};
    const struct os_error *error = parse_place(&tail, transfer.from);
    if (!error)
        error = parse_place(&tail, transfer.to);
    if (error)
        return error;
    if (!*transfer.to)
        return &error_syntax;
    return *tail ? transfer_named(&transfer, tail) : transfer_by_dialogue(&transfer);
}
