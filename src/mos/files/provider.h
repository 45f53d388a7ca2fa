/*
 * Filing systems that the system above provides while the machine runs, and files that it treats as
 * directories.
 *
 * A guest's code serves their volumes, so any operation may make file calls of its own, or give os_diverted.
 * Callers keep pointers across such operations. So a provider frees no system and no volume before
 * files_drop_provider(), though it may put one that is not in use to another purpose.
 */
#pragma once

#include "mos/files/files.h"

/* Each function is given `context`. Names are full ones. */
struct files_provider {
    /* The special field and the disc's name are as they were given, or empty. */
    const struct os_error *(*find_disc)(void *context, const struct filing_system *system,
                                        const char *special, const char *disc, struct volume **volume);
    bool (*is_image)(void *context, const struct fs_info *file);
    const struct os_error *(*find_image)(void *context, const struct filing_system *system, const char *name,
                                         const struct fs_info *file, struct volume **volume);
    /* Someone wants that object: it, and all within it, are to be closed if they are open but idle. */
    const struct os_error *(*release)(void *context, const char *name);
    /* Every file is about to be closed, and those within an image must go before the image does. */
    const struct os_error *(*close_images)(void *context);
    /* The run has ended. This is the last chance to close files with the guest's help. */
    void (*finish)(void *context);
    void *context;
};

void files_set_provider(struct mos *mos, const struct files_provider *provider);

/* Frees the channels on its volumes, and writes nothing. The provider may then free all that it has. */
void files_drop_provider(struct mos *mos);

/* --- Systems. A provided one has a name only while it is present, and hides any other of that name. */

/* `home` stands for whichever disc it takes when none is named. */
const struct os_error *files_provide_system(struct mos *mos, struct volume *home);

/* The host's directories become current, if it was. */
void files_withdraw_system(struct mos *mos, const struct filing_system *system);

const struct filing_system *files_current_system(const struct mos *mos);

/* NULL if there is none. */
const struct filing_system *files_system_named(const struct mos *mos, const char *name);
const struct filing_system *files_system_numbered(const struct mos *mos, uint32_t number);

/* The full name of one of a system's directories, or "" if that is unset. */
const struct os_error *files_read_selection(struct mos *mos, const struct filing_system *system,
                                            enum files_directory which, char name[FS_PATH_SIZE]);

/* Sets one, or unsets it if `name` is NULL. No other changes, and nor does the current system. */
const struct os_error *files_write_selection(struct mos *mos, const struct filing_system *system,
                                             enum files_directory which, const char *name);

/* Moves past "NAME#SPECIAL:" or "-NAME-". NULL, unless it names a provided system. */
const struct filing_system *files_parse_provided_system(struct files *files, const char **name,
                                                        char special[FS_NAME_SIZE]);

/* --- Volumes */

/*
 * The provided volume that a name leads to, or NULL; and the path on it. An image stands for its root, and
 * wildcards in the last name are left for the provider.
 */
const struct os_error *files_find_provided(struct mos *mos, const char *name, struct volume **volume,
                                           char path[FS_PATH_SIZE]);

/* Whether it holds a channel or a selected directory, or holds an image that does. */
bool files_volume_in_use(struct mos *mos, const struct volume *volume);

/* Closes its channels. All are tried, and the first failure is returned. */
const struct os_error *files_close_volume(struct mos *mos, const struct volume *volume);

/* Unsets the directories that are on it. */
void files_leave_volume(struct mos *mos, const struct volume *volume);

/* --- Handles. 0 means that there is none left. */

/* The one that the next file to be opened will have. */
uint8_t files_next_handle(const struct mos *mos);

/* One that is not in use, and will be the last to be given out. */
uint8_t files_spare_handle(const struct mos *mos);

/* NULL for a device, or a handle that is not in use. */
const struct filing_system *files_system_of_handle(const struct mos *mos, uint8_t handle);

/* NULL unless the handle is that of a file on a provided volume. */
struct volume_file *files_provided_file(const struct mos *mos, uint8_t handle);
