/* The user's own paged ROMs, from BRAZIL_PATH, which are fitted when they are wanted. */
#pragma once

#include "formats/rom_header.h"
#include "mos/mos.h"

/* Has them asked for any missing command. `processor` is the second processor's, as in a ROM's header. */
void user_roms_attach(struct mos *mos, uint8_t processor);

/* Whether a paged ROM is BASIC, after fitting one if need be. */
bool user_roms_supply_basic(struct mos *mos);

/* Whether a language for the 6502 seems to have the command. It runs nothing. */
bool user_roms_may_have_language(struct mos *mos, const char *line);

/* rom_files.c: the first language that io_load_rom() would fit from that file. */
bool rom_file_has_language(const char *path, struct rom_header *header);
