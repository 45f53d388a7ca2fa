/*
 * Filing systems and image filing systems that modules provide. Each disc or image is a volume, so the file
 * calls reach it as they reach any other; what is here is the rest of FileSwitch's dealings with them.
 */
#pragma once

#include "fs/fs.h"
#include "riscos/riscos.h"

enum { FS_IMAGE = 3 }; /* OS_File's kind for a file that is also a directory */

void module_fs_destroy(struct riscos *riscos);

/* --- systems.c: reasons of OS_FSControl */

const struct os_error *fs_control_add_system(struct riscos *riscos, const struct arm *cpu);
const struct os_error *fs_control_remove_system(struct riscos *riscos, const struct arm *cpu);
const struct os_error *fs_control_add_secondary(struct riscos *riscos, const struct arm *cpu);
const struct os_error *fs_control_add_image_system(struct riscos *riscos, const struct arm *cpu);
const struct os_error *fs_control_remove_image_system(struct riscos *riscos, const struct arm *cpu);

/* What FileSwitch does as it is killed; and as it starts again, to have the systems added afresh. */
const struct os_error *module_fs_remove_all(struct riscos *riscos);
const struct os_error *module_fs_redeclare(struct riscos *riscos);

/* The kind that the guest is told: FS_IMAGE, or the object's own. */
uint32_t module_fs_kind(const struct riscos *riscos, const struct fs_info *info);

/* A module that holds the commands of a filing system, and the R12 that they get. */
struct system_module {
    uint32_t base, private_word;
};

struct filing_system;

/* Its base is 0 if there is none. */
struct system_module module_fs_module(const struct filing_system *system, bool secondary);

/* Any system's information word, which has its number in the low byte. */
uint32_t module_fs_information(const struct filing_system *system);

/* --- requests.c: calls that are for the module itself to answer. `*served` is false if none is concerned. */

const struct os_error *module_fs_control(struct riscos *riscos, struct arm *cpu, bool *served);

/* OS_File 24. The name is resolved already. */
const struct os_error *module_fs_block_size(struct riscos *riscos, const char *name, uint32_t *size);

/* Tells every system that the machine may be turned off. */
const struct os_error *module_fs_shut_down(struct riscos *riscos);

/* Acts on the service calls that filing systems issue for FileSwitch. */
const struct os_error *module_fs_service(struct riscos *riscos, uint32_t r[SWI_REGISTERS]);

/* --- files.c */

/* The module's own handle for an open file. Any other file has only the one. */
uint32_t module_fs_inner_handle(struct riscos *riscos, uint8_t handle);

/* The bits that a module's file adds to OS_Args 254's word, and those that it takes away. */
uint32_t module_fs_stream_status(struct riscos *riscos, uint8_t handle, uint32_t status);
