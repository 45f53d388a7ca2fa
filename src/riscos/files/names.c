/* RISC OS's file names. */
#include "riscos/files/names.h"

#include <stdio.h>
#include <string.h>

#include "base/encoding.h"
#include "fs/names.h"
#include "guesses/typed_names.h"
#include "mos/arguments.h"
#include "riscos/errors.h"
#include "riscos/guest.h"
#include "riscos/text/gstrans.h"

enum { DEEPEST_PATH = 16, MOST_PLACES = 1024 };

static const struct os_error error_name_too_long = {FS_ERROR_BAD_NAME, "File name too long"};

struct search {
    struct riscos *riscos;
    bool runnable;
    char *resolved;
    unsigned places; /* tried so far */
    bool found;
};

const char *name_leaf(const char *name)
{
    const char *leaf = name + strlen(name);
    while (leaf > name && leaf[-1] != '.' && leaf[-1] != ':')
        leaf--;
    return leaf;
}

void name_parent(const char *name, char parent[FS_PATH_SIZE])
{
    int length = (int)(name_leaf(name) - name);
    snprintf(parent, FS_PATH_SIZE, "%.*s", length - (length > 0 && name[length - 1] == '.'), name);
}

const struct os_error *name_join(const char *directory, const char *leaf, char joined[FS_PATH_SIZE])
{
    bool needs_dot = *directory && directory[strlen(directory) - 1] != ':';
    int length = snprintf(joined, FS_PATH_SIZE, "%s%s%s", directory, needs_dot ? "." : "", leaf);
    return length < FS_PATH_SIZE ? NULL : &error_name_too_long;
}

/* A place that cannot be reached has nothing in it. */
static const struct os_error *read_kind(struct mos *mos, const char *name, enum fs_kind *kind)
{
    struct fs_info info;
    const struct os_error *error = files_stat(mos, name, &info);
    *kind = info.kind;
    return error == &os_diverted ? error : NULL;
}

/* FileSwitch cancels "name.^" as text, so the name need not exist: makefiles spell "Hdr:" as "Hdr:t.^". */
static void cancel_parents(char *name)
{
    for (char *up = name; (up = strstr(up, ".^"));) {
        char *part = up, *rest = up + strlen(".^");
        while (part > name && part[-1] != '.' && part[-1] != ':')
            part--;
        bool is_disc = part > name && part[-1] == ':' && (part - 1 == name || part[-2] == ':');
        if (is_disc || strchr(".$&@%\\^-", *part) || (*rest != '.' && *rest != '\0')) {
            up = rest;
            continue;
        }
        if (*rest == '.')
            rest++;
        else if (part > name && part[-1] == '.')
            part--;
        up = memmove(part, rest, strlen(rest) + 1);
        up -= up > name;
        if (*name == '\0')
            memcpy(name, "@", sizeof "@");
    }
}

/* A name that can be in only one place need not be looked for. */
static const struct os_error *try_place(struct search *search, const char *given, bool one_of_several)
{
    struct mos *mos = search->riscos->mos;
    char plain[FS_PATH_SIZE], run_file[FS_PATH_SIZE];
    if (snprintf(plain, sizeof plain, "%s", given) >= FS_PATH_SIZE)
        return &error_name_too_long;
    cancel_parents(plain);
    const char *name = plain;
    enum fs_kind kind = FS_NOTHING;
    const struct os_error *error = one_of_several || search->runnable ? read_kind(mos, name, &kind) : NULL;
    if (!error && search->runnable && kind == FS_DIRECTORY && !name_join(name, "!Run", run_file)) {
        error = read_kind(mos, run_file, &kind);
        name = kind == FS_FILE ? run_file : name;
    }
    if (error)
        return error;
    search->found = search->runnable ? kind == FS_FILE : kind != FS_NOTHING;
    if (search->found || search->places == 0)
        memcpy(search->resolved, name, strlen(name) + 1);
    search->places++;
    return NULL;
}

static const struct os_error *search_name(struct search *search, const char *name, bool one_of_several,
                                          unsigned depth);

static const struct os_error *search_list(struct search *search, const char *list, const char *name,
                                          bool one_of_several, unsigned depth)
{
    static const struct os_error recursive = {ERROR_RECURSIVE_PATH,
                                              "One of the path variables used refers to itself"};
    const struct os_error *error;
    one_of_several |= strchr(list, ',') != NULL;
    do {
        list += strspn(list, " ");
        size_t length = strcspn(list, ", ");
        /* "Name:" alone is the directory itself. */
        size_t kept = length - (*name == '\0' && length > 0 && list[length - 1] == '.');
        char place[FS_PATH_SIZE];
        if (depth == DEEPEST_PATH || search->places == MOST_PLACES)
            return &recursive;
        if (snprintf(place, sizeof place, "%.*s%s", (int)kept, list, name) >= FS_PATH_SIZE)
            return &error_name_too_long;
        error = search_name(search, place, one_of_several, depth + 1);
        list += strcspn(list, ",");
    } while (!error && !search->found && *list++ == ',');
    return error;
}

static const struct os_error *search_name(struct search *search, const char *name, bool one_of_several,
                                          unsigned depth)
{
    struct variables *variables = search->riscos->variables;
    char variable[VARIABLE_NAME_SIZE];
    size_t length = strcspn(name, ":.*#");
    snprintf(variable, sizeof variable, "%.*s$Path", (int)length, name);
    if (length == 0 || name[length] != ':' || !variable_find(variables, variable, NULL))
        return try_place(search, name, one_of_several);
    struct text list;
    const struct os_error *error = variable_get(variables, variable, &list);
    if (error)
        return error;
    return search_list(search, list.chars, name + length + 1, one_of_several, depth);
}

static bool is_relative(const char *name)
{
    return !strchr(name, ':') && !strchr("$&@%\\", *name);
}

static const struct os_error *search_path(struct search search, const char *name, const char *path)
{
    struct text expanded;
    *search.resolved = '\0';
    const struct os_error *error =
        gs_translate(search.riscos->variables, name, GS_END_AT_SPACE | GS_KEEP_BARS, &expanded);
    if (error)
        return error;
    if (*skip_spaces(name) == '"') {
        /* The MOS would try the first word alone, and *Delete "a b" must leave "a". */
        string_from_utf8(expanded.chars);
        name_harden_spaces(expanded.chars, strlen(expanded.chars));
    }
    if (*path && is_relative(expanded.chars))
        return search_list(&search, path, expanded.chars, false, 0);
    return search_name(&search, expanded.chars, false, 0);
}

const struct os_error *name_resolve(struct riscos *riscos, const char *name, char resolved[FS_PATH_SIZE])
{
    return name_search(riscos, name, "", resolved);
}

const struct os_error *name_search(struct riscos *riscos, const char *name, const char *path,
                                   char resolved[FS_PATH_SIZE])
{
    return search_path((struct search){.riscos = riscos, .resolved = resolved}, name, path);
}

const struct os_error *name_search_variable(struct riscos *riscos, const char *name, const char *variable,
                                            char resolved[FS_PATH_SIZE])
{
    struct text path;
    const struct os_error *error = variable_get(riscos->variables, variable, &path);
    if (error)
        return error;
    return name_search(riscos, name, path.chars, resolved);
}

const struct os_error *name_search_runnable(struct riscos *riscos, const char *name,
                                            char resolved[FS_PATH_SIZE])
{
    struct text path;
    const struct os_error *error = variable_get(riscos->variables, "Run$Path", &path);
    if (error)
        return error;
    return search_path((struct search){.riscos = riscos, .runnable = true, .resolved = resolved}, name,
                       path.chars);
}

static const char *command_line(struct riscos *riscos, struct text *command)
{
    return read_text(riscos->kernel, riscos->kernel->layout.command, END_AT_CONTROL, command)
               ? ""
               : command->chars;
}

void name_spell_as_typed(struct riscos *riscos, char name[FS_NAME_SIZE])
{
    bool is_ascii = true;
    for (const char *at = name; *at; at++)
        is_ascii &= (uint8_t)*at <= INT8_MAX;
    struct text command;
    if (!is_ascii)
        guess_listed_name(&riscos->mos->guesses, command_line(riscos, &command), name, FS_NAME_SIZE);
}

const struct os_error *name_read(struct riscos *riscos, uint32_t address, char name[FS_PATH_SIZE])
{
    const struct os_error *error =
        guest_read_string(&riscos->kernel->memory, address, END_AT_CONTROL, name, FS_PATH_SIZE);
    struct text command;
    if (!error)
        name_take_as_host_path(riscos, name);
    if (!error && strchr(name, ' '))
        guess_spaces_in_name(&riscos->mos->guesses, command_line(riscos, &command), name);
    if (error != &error_string_too_long)
        return error;
    /* It may be the first word of a long command. */
    return strchr(name, ' ') ? NULL : &error_name_too_long;
}
