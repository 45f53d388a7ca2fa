/* The two mounts that RISC OS adds: Scrap, for temporary files, and Program. */
#pragma once

#include "mos/files/files.h"
#include "riscos/riscos.h"

#define SCRAP_DIRECTORY "HostFS::Scrap.$"

/* Mounts a RAM disc as Scrap, unless the user has mounted something there. */
const struct os_error *mount_scrap(struct mos *mos);

/* Pipe: is a path to Scrap, until a module adds a filing system of that name. */
void unmount_stand_in(struct riscos *riscos, const char *system);

/*
 * The guest's name for PROGRAM, which RISC OS may run by name: as a BASIC program, say, or an Obey file. One
 * that is not under the root becomes the only file of a read-only mount called Program. The name is relative
 * if it can be. `program` is as files_read_program() left it.
 */
const struct os_error *mount_program(struct mos *mos, const struct program *program, char name[FS_PATH_SIZE]);
