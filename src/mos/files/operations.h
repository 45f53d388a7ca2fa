/* What the file commands do once their tails are read, where no call of the MOS does it. */
#pragma once

#include "fs/volume.h"
#include "mos/mos.h"

/* catalogue_commands.c */

/* The name is a directory or a drive's number; "" is the current directory. */
const struct os_error *files_catalogue(struct mos *mos, const char *name);
const struct os_error *files_catalogue_library(struct mos *mos);
const struct os_error *files_show_free(struct mos *mos, const char *drive_name);

/* operations.c */

/* Gives all that the pattern matches the access in a string such as "LWR/r". */
const struct os_error *files_set_access(struct mos *mos, const char *pattern, const char *access);

/* Where *DIR goes when it is given no name: `&`, or `$` on DFS, which has no user root. */
const char *files_home_name(const struct mos *mos);

void files_go_back(struct mos *mos);

const struct os_error *files_select_system(struct mos *mos, const struct filing_system *system);
const struct os_error *files_select_named_system(struct mos *mos, const char *name);

/* By OSARGS's number. False if no such system has a disc. */
bool files_select_numbered_system(struct mos *mos, uint8_t number);

/* A drive is given by number or by name, with or without its colon; "" is the current one. */
const struct os_error *files_mount(struct mos *mos, const char *drive_name);
const struct os_error *files_select_drive(struct mos *mos, const char *drive_name);
const struct os_error *files_dismount(struct mos *mos, const char *drive_name);
const struct os_error *files_compact(struct mos *mos, const char *drive_name);

/* The title and boot option of the disc that the name leads to. */
const struct os_error *files_read_label(struct mos *mos, const char *name, struct volume_label *label);
const struct os_error *files_write_label(struct mos *mos, const char *name, const struct volume_label *label);
