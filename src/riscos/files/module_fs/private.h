/* What the parts of the modules' filing systems share. The entries are those of the PRM's volume 2. */
#pragma once

#include "mos/files/provider.h"
#include "riscos/commands/os_calls.h"
#include "riscos/files/module_fs/module_fs.h"

enum {
    MOST_MODULE_SYSTEMS = 48,
    MOST_MODULE_VOLUMES = 128,
    SYSTEM_NAME_SIZE = 32,
};

enum { SERVICE_FS_REDECLARE = 0x40, SERVICE_CLOSE_FILE = 0x68, SERVICE_DISC_DISMOUNTED = 0x7D };

enum fs_entry {
    ENTRY_OPEN,
    ENTRY_GET,
    ENTRY_PUT,
    ENTRY_ARGS,
    ENTRY_CLOSE,
    ENTRY_FILE,
    ENTRY_FUNC,
    ENTRY_GBPB,
    ENTRY_COUNT
};

/* Bits of the information word. */
#define SYSTEM_HAS_SPECIAL_FIELDS (1u << 31)
enum {
    SYSTEM_READ_ONLY = 1 << 16,
    SYSTEM_HAS_EXTRA_WORD = 1 << 17,
    SYSTEM_PARSES_ACCESS = 1 << 18,
    SYSTEM_SAVES_BY_OPENING = 1 << 19,
    SYSTEM_LOADS_BY_OPENING = 1 << 20,
    SYSTEM_HAS_IMAGE_EXTENSIONS = 1 << 23,
    SYSTEM_HAS_FILE_INFO = 1 << 25,
    SYSTEM_WANTS_FLUSHES = 1 << 27,
    SYSTEM_OPENS_ANYTHING = 1 << 28,
    SYSTEM_TAKES_NULL_NAMES = 1 << 29,
};

/* Bits of the extra one. */
enum { SYSTEM_DOES_CAT = 1 << 1, SYSTEM_DOES_EX = 1 << 2, SYSTEM_HAS_IOCTL = 1 << 3 };

enum func_reason {
    FUNC_CAT = 2,
    FUNC_EX = 3,
    FUNC_INFO = 6,
    FUNC_OPT = 7,
    FUNC_RENAME = 8,
    FUNC_ACCESS = 9,
    FUNC_BOOT = 10,
    FUNC_READ_ENTRIES = 15,
    FUNC_SHUT_DOWN = 16,
    FUNC_FILE_INFO = 20,
    FUNC_NEW_IMAGE = 21,
    FUNC_IMAGE_CLOSING = 22,
    FUNC_CANONICALISE = 23,
    FUNC_READ_DEFECTS = 25,
    FUNC_ADD_DEFECT = 26,
    FUNC_READ_BOOT_OPTION = 27,
    FUNC_WRITE_BOOT_OPTION = 28,
    FUNC_USED_SPACE_MAP = 29,
    FUNC_FREE_SPACE = 30,
    FUNC_NAME_DISC = 31,
    FUNC_STAMP_IMAGE = 32,
    FUNC_OBJECT_AT_OFFSET = 33,
    FUNC_FREE_SPACE_64 = 35,
    FUNC_READ_DEFECTS_64 = 36,
    FUNC_ADD_DEFECT_64 = 37,
};

struct module_system {
    struct filing_system system; /* an image filing system is not one that the MOS knows */
    struct riscos *riscos;
    bool is_present, is_for_images;
    unsigned file_type; /* of its images */
    char name[SYSTEM_NAME_SIZE];
    uint32_t information, extra;
    uint32_t entries[ENTRY_COUNT]; /* 0 for one that it lacks */
    struct system_module primary, secondary;
    uint32_t module_serial; /* of the module that holds its code; 0 if that is in none */
};

enum image_state { IMAGE_CLOSED, IMAGE_CHANGING, IMAGE_OPEN };

struct module_volume {
    struct volume volume;
    struct module_fs *state;
    struct module_system *system; /* NULL once that has been removed */
    char root_name[FS_PATH_SIZE];
    char special[FS_NAME_SIZE], disc[FS_NAME_SIZE];
    unsigned open_files;
    unsigned running;   /* entries */
    uint64_t last_used; /* a count of look-ups */

    enum image_state image;
    uint8_t image_handle;        /* the MOS's, for the file */
    uint32_t inner_image_handle; /* the module's */
};

/* The directory that was read last. */
struct listing {
    const struct module_volume *volume; /* NULL if it may be out of date */
    char path[FS_PATH_SIZE];
    struct buffer entries; /* of struct fs_info */
};

struct module_fs {
    struct riscos *riscos;
    struct module_system systems[MOST_MODULE_SYSTEMS];
    struct module_volume *volumes[MOST_MODULE_VOLUMES]; /* each is made when it is first needed */
    uint64_t look_ups;
    struct listing listing;
    unsigned depth;    /* of entries that are running */
    bool is_releasing; /* Service_CloseFile is going round */
    bool is_ending;    /* the guest is being destroyed */
    struct error_buffer error;
};

/* --- systems.c */

/* The system for images of that file's type, or NULL. */
struct module_system *image_system_of(struct module_fs *state, const struct fs_info *file);

/* --- entries.c */

extern const struct os_error error_system_removed;

/* Calls an entry with those registers. */
const struct os_error *system_call(struct module_system *system, enum fs_entry entry, struct os_call *call);

/* The same, for a volume: it is an error if its system has gone. */
const struct os_error *volume_call(struct module_volume *volume, enum fs_entry entry, struct os_call *call);

/* The same with the object's name in R1, and the special field or the image's handle in R6. */
const struct os_error *object_call(struct module_volume *volume, enum fs_entry entry, const char *path,
                                   struct os_call *call);

/* The name that the module is given, such as ":Disc.$.file". */
const struct os_error *name_for_module(const struct module_volume *volume, const char *path,
                                       char name[FS_PATH_SIZE]);

/* Whether its system is present, and has any of those bits in its information word. */
bool volume_has(const struct module_volume *volume, uint32_t bits);

/* --- volumes.c */

const struct os_error *volume_of_disc(struct module_system *system, const char *special, const char *disc,
                                      struct module_volume **volume);

/* Has the module rename its disc or image. The selected directories and open files stay where they are. */
const struct os_error *volume_name_disc(struct module_volume *volume, const char *name);

/* Opens an image, unless it is open. */
const struct os_error *image_open(struct module_volume *volume);

/* Closes the images that are at or within that full name and have no open files; and counts them. */
const struct os_error *images_release(struct module_fs *state, const char *name, uint32_t *count);

/* Closes all that is open on a system. Its volumes give errors from then on. */
const struct os_error *volumes_withdraw(struct module_system *system);

struct files_provider volumes_provider(struct module_fs *state);

/* --- objects.c */

extern const struct volume_operations module_volume_operations;

/* --- directories.c */

const struct os_error *module_volume_entry(struct volume *base, const char *directory, uint32_t index,
                                           struct fs_info *info);

/* --- files.c */

struct module_file {
    struct volume_file file;
    struct module_volume *volume;
    uint32_t handle;      /* the module's */
    uint32_t information; /* from its Open entry */
    uint32_t block_size;  /* 0 for a stream */
    uint32_t allocated;
    bool modified, length_changed;
    bool has_addresses; /* to be given at its close, in place of a stamp */
    uint32_t load, exec;
};

/* Bits of a file's information word. */
#define FILE_MAY_BE_WRITTEN (1u << 31)
enum { FILE_MAY_BE_READ = 1 << 30, FILE_TAKES_BLOCKS = 1 << 28, FILE_IS_INTERACTIVE = 1 << 27 };

const struct os_error *module_volume_open(struct volume *volume, const char *path, enum file_access access,
                                          struct volume_file **opened);
const struct os_error *module_volume_open_channel(struct volume *base, const char *path,
                                                  enum file_access access, uint8_t handle,
                                                  struct volume_file **opened);

/* The Args entry. In and out: R2. */
const struct os_error *file_args(struct module_file *file, uint32_t reason, uint32_t *value);

const struct os_error *file_check_readable(const struct module_file *file);

/* The operations that both kinds of file have. */
const struct os_error *module_file_flush(struct volume_file *base, const char *path,
                                         const struct fs_info *info);
const struct os_error *module_file_close(struct volume_file *base);
const struct os_error *module_file_control(struct volume_file *base, uint8_t reason, uint32_t *value);

/* The reasons of the Args entry, where they are not OSARGS's. */
enum {
    ARGS_FLUSH = 6,
    ARGS_ENSURE_SIZE = 7,
    ARGS_WRITE_ZEROS = 8,
    ARGS_READ_STAMP = 9,
    ARGS_IMAGE_STAMP = 10,
    ARGS_IOCTL = 11,
};

/* The PRM allows 64 to 1024, and RISC OS 5 allows 4096. */
enum { SMALLEST_BLOCK = 64, LARGEST_BLOCK = 4096 };

enum { TRANSFER_SIZE = 32 * 1024 }; /* the most that one call moves, by way of the RMA */

/* --- blocks.c and streams.c: the files that FileSwitch buffers, and those that it does not */

extern const struct file_operations buffered_file_operations, stream_operations;

/* Has the module allocate at least that much to a buffered file, and says how much it has. */
const struct os_error *file_allocate(struct module_file *file, uint32_t *size);
