/* For the layers that draw for themselves, such as sprites and paths: the pixels that VDU output goes to. */
#pragma once

#include "base/guest_memory.h"
#include "mos/vdu/bitmap.h"
#include "mos/vdu/vdu.h"

enum ground { FOREGROUND, BACKGROUND };

/* In pixels. */
struct box vdu_graphics_window(const struct vdu *vdu);

/* In graphics units: the origin, and the graphics cursor as measured from it. */
struct point vdu_origin(const struct vdu *vdu);
struct point vdu_graphics_cursor(const struct vdu *vdu);

/*
 * Brings the pixels up to date, and gives the bitmap. Only the rows of `area` that it has may be touched. It
 * is NULL in teletext, if it has none of `area`, or if there is no memory. It may be guest memory, so it
 * lasts only until the guest runs or the VDU is used. One that is opened for writing must be closed.
 */
const struct bitmap *vdu_open_bitmap(struct vdu *vdu, struct box area, enum guest_access access);
void vdu_close_bitmap(struct vdu *vdu, struct box changed);

/* Paints the part of a box that is in the graphics window. Like a PLOT, it waits until someone looks. */
void vdu_paint_box(struct vdu *vdu, const struct pen *pen, struct box box);

/* --- Colours. A pixel's value here has the mode's depth. */

/* What GCOL has chosen: its pen, its pixels before any action, and its action with any pattern's number. */
const struct pen *vdu_pen(const struct vdu *vdu, enum ground ground);
struct pattern vdu_graphics_pattern(const struct vdu *vdu, enum ground ground);
uint8_t vdu_graphics_action(const struct vdu *vdu, enum ground ground);

/* Those pixels as they fall on the bitmap, after any shift of the patterns' origin. */
struct pattern vdu_placed_pattern(const struct vdu *vdu, enum ground ground);

/* OS_SetColour. `action` is a gcol_action, perhaps with GCOL_TRANSPARENT. */
void vdu_set_graphics_pattern(struct vdu *vdu, enum ground ground, uint8_t action,
                              const struct pattern *pattern);
void vdu_set_text_pixel(struct vdu *vdu, enum ground ground, uint32_t pixel);
uint32_t vdu_text_pixel(const struct vdu *vdu, enum ground ground);

/* In graphics units from the origin: where a pattern has its bottom left corner. */
void vdu_set_pattern_origin(struct vdu *vdu, struct point origin);

/* --- The screen's palette, wherever output goes. Colours are &RRGGBB. */

enum {
    PALETTE_SIZE = 256,            /* with more than 256 colours, it maps the levels of red, green and blue */
    PALETTE_BORDER = PALETTE_SIZE, /* then the pointer's three colours */
    PALETTE_ENTRIES = PALETTE_BORDER + 4,
};

enum flash_states { FIRST_FLASH = 1, SECOND_FLASH = 2, BOTH_FLASHES = 3 };

struct palette_entry {
    uint32_t rgb[2];  /* in each flash state */
    uint8_t physical; /* as VDU 19 gave it */
};

/* `kind` is VDU 19's second parameter: 24 for the border, 25 for the pointer, or any other. */
unsigned vdu_palette_index(const struct vdu *vdu, uint8_t colour, uint8_t kind);
struct palette_entry vdu_palette_entry(const struct vdu *vdu, unsigned index);

/* With 256 colours and no full palette, this sets all sixteen entries that share the index's low bits. */
void vdu_set_palette_entry(struct vdu *vdu, unsigned index, enum flash_states states, uint32_t rgb);
void vdu_reset_palette(struct vdu *vdu);

/* A count that changes with the palette. */
uint32_t vdu_palette_serial(const struct vdu *vdu);

/* An entry as a mode of that depth starts with it. */
struct palette_entry default_palette_entry(unsigned depth, unsigned index);

/* --- Sending output to a bitmap in the guest's memory */

enum { VDU_STATE_SIZE = 384 };

struct vdu_destination {
    struct mode mode;   /* of kind MODE_GRAPHICS, and at most LARGEST_BITMAP_SIDE each way */
    uint32_t specifier; /* what vdu_mode_number() is to give */
    const struct guest_memory *memory;
    uint32_t address; /* of the top row; rows are mode_row_bytes() apart */
};

/*
 * Windows, cursors, colours and patterns start as after a change of mode. The screen keeps its own until
 * vdu_switch_to_screen(). False, with nothing changed, if it is too large or the host has no memory.
 */
bool vdu_switch_to_bitmap(struct vdu *vdu, const struct vdu_destination *destination);
void vdu_switch_to_screen(struct vdu *vdu);
bool vdu_is_on_screen(const struct vdu *vdu);

/* The screen's own mode, wherever output goes. vdu_mode() is that of the output. */
const struct mode *vdu_screen_mode(const struct vdu *vdu);

/* Those settings, for a guest's save area. The first word is never 0. Any bytes at all may be restored. */
void vdu_save_state(const struct vdu *vdu, uint8_t state[VDU_STATE_SIZE]);
void vdu_restore_state(struct vdu *vdu, const uint8_t state[VDU_STATE_SIZE]);
void vdu_reset_state(struct vdu *vdu);
