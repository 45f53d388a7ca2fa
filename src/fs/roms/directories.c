/* Going through the host's directories, in order of name. Links are followed. */
#include "fs/roms/private.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "host/files.h"

/* The directories that lead to the one being read. */
struct ancestor {
    dev_t device;
    ino_t inode;
    const struct ancestor *parent;
};

static void search_object(struct search *search, const char *name, const struct ancestor *parent);

static void pass_over(const struct search *search, const char *name, const char *reason)
{
    trace_line(search->path->trace, TRACE_FILES, "BRAZIL_PATH: %s is passed over: %s", name, reason);
}

static void search_file(struct search *search, const char *name, uint64_t length)
{
    enum { START_SIZE = 1024 };
    uint8_t start[START_SIZE];
    size_t got;
    struct buffer contents = {0};
    int cause = host_file_read_start(name, start, sizeof start, &got);
    if (!cause && may_hold_roms(start, got, length) && search_admits_file(search, name, length))
        cause = host_file_read(name, (size_t)length, &contents);
    if (cause)
        pass_over(search, name, strerror(cause));
    else
        search_contents(search, name, &contents);
    buffer_free(&contents);
}

static int is_visible(const struct dirent *entry)
{
    return entry->d_name[0] != '.';
}

/* By bytes, since alphasort() would follow the locale of a program that has the library in it. */
static int compare_names(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

static void search_directory(struct search *search, const char *name, const struct ancestor *self)
{
    for (const struct ancestor *above = self->parent; above; above = above->parent) {
        if (above->device == self->device && above->inode == self->inode)
            return;
    }
    if (search->depth >= DEEPEST_SEARCH) {
        pass_over(search, name, "it is too deep");
        return;
    }
    search_for_fonts(search, name);
    struct dirent **entries = NULL;
    int count = scandir(name, &entries, is_visible, compare_names);
    if (count < 0)
        pass_over(search, name, strerror(errno));
    search->depth++;
    for (int i = 0; i < count; i++) {
        char path[PATH_MAX];
        if (search_admits_name(search) && host_path_join(path, name, entries[i]->d_name, ""))
            search_object(search, path, self);
        free(entries[i]);
    }
    search->depth--;
    free(entries);
}

static void search_object(struct search *search, const char *name, const struct ancestor *parent)
{
    struct stat status;
    if (stat(name, &status) != 0)
        pass_over(search, name, strerror(errno));
    else if (S_ISDIR(status.st_mode))
        search_directory(search, name, &(struct ancestor){status.st_dev, status.st_ino, parent});
    else if (S_ISREG(status.st_mode))
        search_file(search, name, (uint64_t)status.st_size);
}

void search_host(struct search *search, const char *name)
{
    search_object(search, name, NULL);
}
