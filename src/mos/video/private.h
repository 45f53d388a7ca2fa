/* What the video hardware's files share. */
#pragma once

#include "mos/vdu/driver.h"

enum { VIDEO_RAM_SIZE = VIDEO_RAM_END - VIDEO_RAM_START };

/* --- layout.c */

uint16_t mode_screen_start(unsigned mode_number);

static inline int32_t cell_bytes(const struct mode *mode)
{
    return mode->kind == MODE_TELETEXT ? 1 : GLYPH_SIZE * mode->depth;
}

/* `ram` is the whole of one RAM, from VIDEO_RAM_START. */
void copy_bank_to_ram(struct vdu *vdu, struct bank *bank, uint8_t *ram);
void copy_ram_to_bank(struct vdu *vdu, struct bank *bank, const uint8_t *ram);

/* The character that the driver would have to print for mode 7 to hold this byte. */
uint8_t teletext_character(uint8_t byte);

/* --- ram.c */

/* One RAM, up to date and lent. NULL if the host has no room for it. */
uint8_t *lend_ram(struct vdu *vdu, enum video_ram ram);

bool is_shadow(const struct vdu *vdu, enum video_ram ram);
bool page_in_ram(struct vdu *vdu, bool shadow);
void bring_in_stores(struct vdu *vdu, struct bank *bank);
void reset_ram(struct vdu *vdu);

/* --- chips.c */

/* What the chips make of the RAM. Its characters are the 6845's: a byte across, and a row of text down. */
struct raster {
    bool is_teletext, is_blank;
    int32_t columns, rows, lines; /* characters, and the scan lines in each */
    uint16_t start;               /* the 6845's address of the first */
    uint16_t wrap_size;
    int32_t width;           /* pixels across a whole screen */
    int32_t pixels_per_byte; /* of which the ULA has new ones for at most eight */
};

/* False if that, and the palette, are just as the driver has them. */
bool read_raster(const struct vdu *vdu, struct raster *raster);

/* A physical colour. The ULA looks a pixel up by bits 7, 5, 3 and 1 of a byte, which it then shifts left. */
uint8_t ula_colour(const struct vdu *vdu, uint8_t byte);
