/* The user's own modules, from BRAZIL_PATH and from ROM images, which are loaded when they are wanted. */
#pragma once

#include "fs/roms/rom_path.h"
#include "riscos/module.h"

/* As module_load(). One out of a ROM image brings its files of Resources: with it. */
const struct os_error *user_module_load(struct riscos *riscos, const struct found_rom *found,
                                        const char *arguments, struct module **made);
const struct os_error *user_module_load_from_rom(struct riscos *riscos, const struct riscos_rom *rom,
                                                 struct module_image image, const char *arguments,
                                                 struct module **made);

/*
 * Each of these loads the module if there is one, and the caller then looks again. A module that fails to
 * start is as good as missing, and is not tried twice; so the only error is os_diverted.
 */
const struct os_error *user_module_supply(struct riscos *riscos, const char *title, uint32_t lowest_version);
const struct os_error *user_module_supply_swi(struct riscos *riscos, uint32_t number);
const struct os_error *user_module_supply_command(struct riscos *riscos, const char *line, bool *loaded);

/* Whether a module would be loaded for the line. */
bool user_module_has_command(struct rom_path *path, const char *line);

/* Needs no module to be loaded. The name has no X. */
bool user_module_swi_number(struct riscos *riscos, const char *name, uint32_t *number);

/* The module that would be in a file of that name in System:Modules; or NULL. */
const struct found_rom *user_module_in_file(struct riscos *riscos, const char *leaf);

/* --- user_fonts.c */

/* Gives a Font Manager that has just started all the fonts of BRAZIL_PATH. The only error is os_diverted. */
const struct os_error *user_fonts_supply(struct riscos *riscos);

/* Loads the Font Manager, if there is one and it is not there yet. Likewise. */
const struct os_error *user_fonts_supply_manager(struct riscos *riscos);

/* --- system_modules.c */

/* Mounts System:, unless the user has. Its files can be opened, but are not listed. */
const struct os_error *system_modules_mount(struct riscos *riscos);

/* The module for a name within System:Modules, unless the guest's own System: has that file; or NULL. */
const struct found_rom *system_modules_find(struct riscos *riscos, const char *typed, const char *resolved);
