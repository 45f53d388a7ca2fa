#include "guesses/host_paths.h"

#include <string.h>

#include "guesses/private.h"

/* Moves `*name` past a part of a host path, in which it has / for each dot. */
static bool skip_part(const char **name, const char *part, size_t length)
{
    for (size_t i = 0; i < length; i++, (*name)++) {
        if (**name != (part[i] == '.' ? '/' : part[i]))
            return false;
    }
    return true;
}

static bool skip_directory(const char **name, const char *part, size_t length)
{
    if (length == 0 || strncmp(part, "./", length + 1) == 0)
        return true;
    bool is_parent = strncmp(part, "../", length + 1) == 0;
    return (is_parent ? skip_part(name, "^", 1) : skip_part(name, part, length)) && *(*name)++ == '.';
}

/* "src/main.c" has become "src.c.main". */
static bool has_swapped_suffix(const char *path, const char *name)
{
    if (strncmp(name, "@.", 2) == 0)
        name += 2;
    for (const char *slash; (slash = strchr(path, '/')); path = slash + 1) {
        if (!skip_directory(&name, path, (size_t)(slash - path)))
            return false;
    }
    const char *dot = strrchr(path, '.');
    return dot && dot[1] && skip_directory(&name, dot + 1, strlen(dot + 1)) &&
           skip_part(&name, path, (size_t)(dot - path)) && *name == '\0';
}

const char *typed_path_of(const struct typed_arguments *typed, const char *name, const char **rest)
{
    size_t name_length = strlen(name);
    *rest = name + name_length;
    for (size_t i = 0; i < typed->count; i++) {
        const char *path = typed->items[i];
        size_t length = strlen(path);
        if (*path == '-' && length > name_length && strcmp(path + length - name_length, name) == 0)
            path += length - name_length;
        if (!strpbrk(path, "./") || strpbrk(path, ":$<"))
            continue;
        if (strcmp(name, path) == 0 || has_swapped_suffix(path, name))
            return path;
    }
    /* The whole of one argument is a better match than the start of another. */
    for (size_t i = 0; i < typed->count; i++) {
        const char *path = typed->items[i];
        size_t length = strlen(path);
        if (!strpbrk(path, "./") || strncmp(name, path, length) != 0)
            continue;
        /* A path that ends with a dot, as ".." does, seems to the program to have its separator already. */
        bool has_dot = path[length - 1] == '.' && name[length] != '.' && !strchr(name + length, ':');
        if (has_dot || name[length] == '.') {
            *rest = name + length - has_dot;
            return path;
        }
    }
    return NULL;
}

bool guess_is_host_path(struct guesses *guesses, struct path_reading riscos, struct path_reading host)
{
    bool only_host_can_make = host.has_directory && !riscos.has_directory;
    return guess_fires(guesses, GUESS_HOST_PATH, !riscos.exists && (host.exists || only_host_can_make));
}
