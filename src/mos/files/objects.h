/* Objects that have been found, for host code that works through many. `files` is mos->files. */
#pragma once

#include "fs/copy.h"
#include "mos/files/files.h"

/* A place does not depend on which system, drive or directory is selected. */
struct place {
    struct drive *drive;
    char path[FS_PATH_SIZE]; /* as the volume spells it */
};

struct object {
    struct place place;
    struct fs_info info;
    bool no_directory; /* nothing is there, nor is the directory that it would be in */
};

/* Whether `place` is `directory` or lies inside it. */
bool place_within(const struct place *place, const struct place *directory);

/* NULL if its drive is empty. */
struct volume *place_volume(const struct place *place);

/* NULL unless it is on a disc image. */
struct disc_image *place_image(const struct place *place);

/* paths.c */

enum lookup {
    LOOKUP_OBJECT,    /* a wildcard takes its first match */
    LOOKUP_EXACT,     /* the last name may have no wildcards, and need not exist yet */
    LOOKUP_DIRECTORY, /* "" is the current one, and on DFS a lone character is a directory */
    LOOKUP_PATTERN,   /* wildcards in the last name, and in a DFS directory, are left in the path */
};

/* It is no error if nothing is there. */
const struct os_error *files_resolve(struct files *files, const char *given, enum lookup lookup,
                                     struct object *object);

/* The same, where something must be there; and where it must be a directory. */
const struct os_error *files_resolve_existing(struct files *files, const char *name, enum lookup lookup,
                                              struct object *object);
const struct os_error *files_resolve_directory(struct files *files, const char *name, struct object *object);

/* Whether a file can be read without giving a name, as it can from a tape. */
bool files_takes_no_name(const struct files *files);

/* A name in a command's tail. Spaces that were in quotes become hard ones. */
const struct os_error *parse_file_name(const char **text, char name[FS_PATH_SIZE]);

/* objects.c */

/* The file has no handle, so it must be closed before the guest runs again. */
const struct os_error *files_open_to_read(struct files *files, const char *name, struct volume_file **file);

/* matches.c */

typedef const struct os_error *object_visitor(struct files *files, const struct object *object,
                                              void *context);

/* Visits all that the name matches. It is an error if nothing does. */
const struct os_error *files_each_match(struct files *files, const char *pattern, object_visitor *visit,
                                        void *context);

/* Visits what is in the directory now, and matches the pattern. */
const struct os_error *files_each_entry(struct files *files, const struct place *directory,
                                        const char *pattern, object_visitor *visit, void *context);

/* trees.c */

/* volume_walk(), from that place. */
const struct os_error *files_walk(struct files *files, const struct place *top,
                                  const struct volume_visitor *visitor);

/*
 * volume_copy(), with regard to locks, access, open files and Escape. A new file gets its original's access
 * but no lock, and an old one keeps its own. `rules` may be NULL; its `before` comes ahead of those checks.
 */
const struct os_error *files_copy(struct files *files, const struct place *from, const struct place *to,
                                  const struct copy_rules *rules);
