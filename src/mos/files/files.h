/*
 * The MOS's file calls, over host directories, disc images and zip files.
 *
 * A name is an Acorn path, ending at its NUL: "file", "$.dir.file", "^.file", ":1.file", "-ADFS-file",
 * "ADFS::0.$.file", "MOUNT:file" or a device. `@`, `%`, `&` and `\` name the usual directories. A call that
 * reads takes the first match of `*` and `#`. System variables are the caller's to expand.
 */
#pragma once

#include "base/buffer.h"
#include "fs/fs.h"
#include "fs/image/disc_image.h"
#include "fs/volume.h"
#include "mos/mos.h"

/* Setting up. An error here names the host's file and the cause. */

struct files_settings {
    const char *root;                        /* NULL means the current directory */
    const struct files_behaviour *behaviour; /* see behaviour.h; NULL means the MOS's own */
    bool starts_first_disc;                  /* so an archive gives way to the disc that it holds */
    bool truncates_names;                    /* to ten characters, as with *Configure Truncate On */
    /* Told when a disc image had to be guessed at. May be NULL. */
    void (*warn)(void *context, const char *text);
    void *context;
};

/* Sets mos->files, and adds the file commands, OSBYTEs and OSWORDs and the running of unknown commands. */
const struct os_error *files_create(struct mos *mos, const struct files_settings *settings);

const struct os_error *files_add_mount(struct mos *mos, const char *option); /* NAME=DIR[,rw] */
const struct os_error *files_add_disc(struct mos *mos, const char *option);  /* IMAGE[,rw] */

/*
 * Takes a volume that the system above has made, and mounts it in place of any that it mounted before. False
 * if the user has a mount of that name, or there is no room. Its filing system can then be selected by name.
 */
bool files_supply_mount(struct mos *mos, const char *name, struct volume *volume);
bool files_has_mount(struct mos *mos, const char *name);

/* The full name that a host file would have. False if its directory is not under the root. */
bool files_name_of_host_file(struct mos *mos, const char *path, char name[FS_PATH_SIZE]);

/*
 * Closes every file and writes back every image. Then it and files_next_loss() give an error for each file,
 * now or earlier in the run, that did not get all the bytes that were accepted for it; and then NULL.
 */
const struct os_error *files_finish(struct mos *mos);
const struct os_error *files_next_loss(struct mos *mos);

/* For a run that is cut short: no half-written file will take the place of an old one. */
void files_abandon_replacements(struct mos *mos);

/* Saves nothing: call files_finish() first. Does nothing if mos->files is NULL. */
void files_destroy(struct mos *mos);

/*
 * Reads a host file, wherever it is, into `contents` (which the caller frees), with the addresses of its .inf
 * file or suffix. Fills in all of `program` but `command` and `tail`. Needs no MOS. A ,xxx file has
 * addresses for which fs_is_stamped() holds.
 */
const struct os_error *files_read_program(const char *path, struct program *program, struct buffer *contents,
                                          struct error_buffer *errors);

/* That of the current directory. NULL if its disc has no catalogue. */
struct volume *files_current_volume(struct mos *mos);

/* The MOS's calls. Addresses are those of mos_tube_memory(). */

enum osfile_action {
    OSFILE_SAVE = 0,
    OSFILE_WRITE_INFO = 1,
    OSFILE_WRITE_LOAD = 2,
    OSFILE_WRITE_EXEC = 3,
    OSFILE_WRITE_ATTRIBUTES = 4,
    OSFILE_READ_INFO = 5,
    OSFILE_DELETE = 6,
    OSFILE_CREATE = 7,
    OSFILE_MAKE_DIRECTORY = 8,
    OSFILE_LOAD = 0xFF,
};

struct osfile {
    uint8_t action; /* out: an fs_kind */
    uint32_t load, exec;
    uint32_t start; /* out: the length */
    uint32_t end;   /* the attributes, when they are written or returned */
};

const struct os_error *mos_osfile(struct mos *mos, const char *name, struct osfile *call);

enum open_mode {
    OPEN_INPUT = 0x40,
    OPEN_OUTPUT = 0x80,
    OPEN_UPDATE = 0xC0,
    OPEN_MODE_MASK = 0xC0,
    /* These count only if the `files_behaviour` says so. */
    OPEN_NOT_DIRECTORY = 0x04,
    OPEN_MUST_EXIST = 0x08,
};

/* OSFIND. The handle is 0 if there is no such file. Closing handle 0 closes every file. */
const struct os_error *mos_open(struct mos *mos, uint8_t mode, const char *name, uint8_t *handle);
const struct os_error *mos_close(struct mos *mos, uint8_t handle);

enum osargs_action {
    OSARGS_READ_POINTER = 0,  /* with handle 0: the filing system's number, in `action` */
    OSARGS_WRITE_POINTER = 1, /* with handle 0: the I/O address of the last command's tail */
    OSARGS_READ_EXTENT = 2,
    OSARGS_WRITE_EXTENT = 3,
    OSARGS_READ_ALLOCATION = 4,
    OSARGS_READ_END_OF_FILE = 5,
    OSARGS_ENSURE_SIZE = 6,
    OSARGS_FLUSH = 0xFF,
};

struct osargs {
    uint8_t action, handle;
    uint32_t value;
};

const struct os_error *mos_osargs(struct mos *mos, struct osargs *call);

/* Given once at the end of a file; to read again is an error. Its low byte is what the MOS left in A. */
enum { MOS_END_OF_FILE = -2 };

const struct os_error *mos_bget(struct mos *mos, uint8_t handle, int *byte);
const struct os_error *mos_bput(struct mos *mos, uint8_t handle, uint8_t byte);

/* The usual case of each, which needs only the buffer. False, with nothing done, in any other. */
bool mos_bget_quickly(struct mos *mos, uint8_t handle, int *byte);
bool mos_bput_quickly(struct mos *mos, uint8_t handle, uint8_t byte);

enum osgbpb_action {
    OSGBPB_WRITE_AT = 1,
    OSGBPB_WRITE = 2,
    OSGBPB_READ_AT = 3,
    OSGBPB_READ = 4,
    OSGBPB_READ_TITLE = 5,
    OSGBPB_READ_DIRECTORY_NAME = 6,
    OSGBPB_READ_LIBRARY_NAME = 7,
    OSGBPB_READ_NAMES = 8,
};

struct osgbpb {
    uint8_t action; /* out: 0 if the call is known */
    uint8_t handle;
    uint32_t address, count, pointer;
    bool carry; /* out: some of `count` is left */
};

const struct os_error *mos_osgbpb(struct mos *mos, struct osgbpb *call);

/* The same calls on the 6502's control blocks, which the caller fetches and stores. `a` goes in and out. */

enum { OSFILE_BLOCK_SIZE = 18, OSGBPB_BLOCK_SIZE = 13, OSARGS_BLOCK_SIZE = 4 };

struct osfile osfile_from_block(uint8_t action, const uint8_t block[OSFILE_BLOCK_SIZE]);
void osfile_to_block(const struct osfile *call, uint8_t block[OSFILE_BLOCK_SIZE]);
struct osgbpb osgbpb_from_block(uint8_t action, const uint8_t block[OSGBPB_BLOCK_SIZE]);
void osgbpb_to_block(const struct osgbpb *call, uint8_t block[OSGBPB_BLOCK_SIZE]);

/* The block's first two bytes, the address of the name, are left alone. */
const struct os_error *mos_osfile_block(struct mos *mos, uint8_t *a, const char *name,
                                        uint8_t block[OSFILE_BLOCK_SIZE]);
const struct os_error *mos_osargs_block(struct mos *mos, uint8_t *a, uint8_t handle,
                                        uint8_t block[OSARGS_BLOCK_SIZE]);
const struct os_error *mos_osgbpb_block(struct mos *mos, uint8_t *a, uint8_t block[OSGBPB_BLOCK_SIZE],
                                        bool *carry);

/* Open files, for host code. One that is opened for output replaces the old at a close or OSARGS_FLUSH. */

struct file_status {
    uint32_t pointer, extent;
    bool writable, modified, directory;
    bool past_end;               /* MOS_END_OF_FILE has been given */
    const struct device *device; /* NULL for a file: see devices.h */
};

/* The last name that was opened, if that failed. Otherwise the name is empty. */
struct failed_open {
    char name[FS_NAME_SIZE];
    bool is_output;
};

const struct failed_open *files_failed_open(const struct mos *mos);

const struct os_error *files_status(struct mos *mos, uint8_t handle, struct file_status *status);
const struct os_error *files_handle_name(struct mos *mos, uint8_t handle, char name[FS_PATH_SIZE]);

/* Reading at the end gives `*got` = 0, however often. */
const struct os_error *files_read(struct mos *mos, uint8_t handle, void *to, size_t length, size_t *got);
const struct os_error *files_write(struct mos *mos, uint8_t handle, const void *from, size_t length);

/* Says that output which the caller had accepted for the file could not be given to it. */
void files_lose_output(struct mos *mos, uint8_t handle, const struct os_error *why);

/* Past the end, this pads a writable file with zeros and is an error on any other. */
const struct os_error *files_seek(struct mos *mos, uint8_t handle, uint32_t pointer);
const struct os_error *files_set_extent(struct mos *mos, uint8_t handle, uint32_t extent);

/* Whole objects, for host code. */

/* An object that is not there, or whose directory is not, is FS_NOTHING and no error. */
const struct os_error *files_stat(struct mos *mos, const char *name, struct fs_info *info);

/* `contents` starts empty and the caller frees it. `info` may be NULL. */
const struct os_error *files_load(struct mos *mos, const char *name, struct buffer *contents,
                                  struct fs_info *info);

/* With no `data`, the file holds zeros. */
const struct os_error *files_save(struct mos *mos, const char *name, uint32_t load, uint32_t exec,
                                  const void *data, size_t length);

/* Writes `load`, `exec` and `attributes`. */
const struct os_error *files_set_info(struct mos *mos, const char *name, const struct fs_info *info);

/* `info`, which may be NULL, says what was deleted: FS_NOTHING is no error. */
const struct os_error *files_delete(struct mos *mos, const char *name, struct fs_info *info);
const struct os_error *files_rename(struct mos *mos, const char *from, const char *to);
const struct os_error *files_make_directory(struct mos *mos, const char *name);

/* Entry `index` of a directory ("" is the current one), in order of name; FS_NOTHING after the last. */
const struct os_error *files_read_entry(struct mos *mos, const char *directory, uint32_t index,
                                        struct fs_info *info);

/* Such as "HostFS::Host.$.dir.file". The object need not exist. "@" gives the current directory. */
const struct os_error *files_canonical_name(struct mos *mos, const char *name, char path[FS_PATH_SIZE]);

enum files_directory { DIRECTORY_CURRENT, DIRECTORY_PREVIOUS, DIRECTORY_LIBRARY, DIRECTORY_USER_ROOT };

const struct os_error *files_set_directory(struct mos *mos, enum files_directory which, const char *name);

/* Its last name alone, or "$". */
void files_directory_name(struct mos *mos, enum files_directory which, char name[FS_NAME_SIZE]);

/* Of the current drive. One that is no disc and has no title is given its name as one. */
const struct os_error *files_current_label(struct mos *mos, struct volume_label *label);

/* Of the disc that holds the object. */
const struct os_error *files_free_space(struct mos *mos, const char *name, uint64_t *free, uint64_t *size);

/* The guest's date as a stamp. */
uint64_t files_stamp_now(struct mos *mos);

/* For a host volume's settings: when deterministic, the date that any newer file seems to have. */
uint64_t files_latest_stamp(struct mos *mos);

/* In the words of the `files_behaviour`. */
const struct os_error *files_not_found(struct mos *mos, const char *name);

/* Keeps a program's arguments where OSARGS 1 finds them. */
void files_set_command_tail(struct mos *mos, const char *tail);

/* *RUN: looks for the line's first word in the current directory, then the library; calls vectors.run. */
const struct os_error *files_run(struct mos *mos, const char *line);

/* The image of that --disc option, counting from 0, or NULL. It need not hold an Acorn catalogue. */
struct disc_image *files_drive_image(struct mos *mos, unsigned drive);
