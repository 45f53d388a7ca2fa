/* What ColourTrans's files share. */
#pragma once

#include "mos/vdu/modes.h"
#include "riscos/module.h"
#include "riscos/modules/colour_trans/matching.h"
#include "riscos/private.h"
#include "riscos/sprites/sprites.h"

enum colour_trans_error_number {
    ERROR_BAD_CALIBRATION = 0xA00,
    ERROR_CONVERSION_OVERFLOW,
    ERROR_BAD_HSV,
    ERROR_OUTPUT_SWITCHED,
    ERROR_BAD_MISC_OP,
    ERROR_BAD_COLOUR_FLAGS,
    ERROR_PALETTE_OVERFLOW,
    ERROR_BAD_DEPTH,
};

enum { REMEMBERED_MATCHES = 1024, MOST_INVERSE_TABLES = 8 };

struct colour_trans {
    struct riscos *riscos;
    uint32_t loadings;
    struct buffer calibration; /* a checked table, or empty */
    bool in_calibration_swi;

    /* The palette of the current output, as it was when the VDU gave that serial number. */
    bool has_palette;
    uint32_t palette_serial;
    struct palette palette;
    uint32_t matches[REMEMBERED_MATCHES]; /* a colour, with its nearest number in the low byte */

    /* The nearest of a palette to each of 32 thousand colours. The oldest table makes way for a new one. */
    struct inverse_table {
        uint32_t address, loadings;
        struct palette palette;
    } inverse_tables[MOST_INVERSE_TABLES];
    unsigned next_inverse_table;

    uint32_t pattern_block;   /* for MiscOp 1 */
    uint8_t next_font_colour; /* of the Font Manager's 16 */

    struct {
        struct buffer table;
        uint32_t words_wanted;
    } map; /* what *ColourTransMap has been given so far */
};

extern const struct os_error error_colour_flags;

/* Forgets the palette, and tells other modules to do the same. */
const struct os_error *colour_trans_invalidate(struct colour_trans *trans);

/* --- palettes.c */

enum { DEFAULT_PALETTE = 0 };
#define CURRENT_PALETTE UINT32_MAX

static inline bool mode_has_tints(const struct mode *mode)
{
    return mode->depth == 8 && !mode->full_palette;
}

/* Brings trans->palette up to date. */
const struct os_error *update_current_palette(struct colour_trans *trans);

/* `entries` is DEFAULT_PALETTE, CURRENT_PALETTE or an address. */
const struct os_error *read_mode_palette(struct colour_trans *trans, uint32_t specifier, uint32_t entries,
                                         struct palette *palette);

/* R0 and R1 of several calls are either a mode and a palette, or a sprite area and a sprite. */
bool is_sprite_area(const struct colour_trans *trans, uint32_t r0);

enum { SPRITE_IS_POINTER = 1 << 0 };

/* That of the sprite that R0 and R1 name. `otherwise` is what to use for a sprite that has no palette. */
const struct os_error *read_sprite_palette(struct colour_trans *trans, uint32_t flags, uint32_t otherwise,
                                           struct palette *palette);

swi_handler swi_read_colour_palette, swi_write_colour_palette;

/* --- calibration.c */

/* From a device colour to a standard one, by the screen's table, if it is to be sought in a palette. */
const struct os_error *calibrate(struct colour_trans *trans, const struct palette *palette, uint32_t *colour);

/* 0 for none, 1 for a table of points, 2 for one of gamma. */
uint32_t calibration_kind(const struct colour_trans *trans);

/* Write * commands to an open file. */
const struct os_error *write_calibration(struct colour_trans *trans, uint32_t handle, bool even_if_default);
const struct os_error *write_loadings(struct colour_trans *trans, uint32_t handle);

swi_handler swi_set_calibration, swi_read_calibration, swi_convert_device_colour, swi_convert_device_palette,
    swi_write_calibration_to_file, swi_write_loadings_to_file;
command_handler command_map_size, command_map, command_loadings;

/* --- colours.c, tables.c, fonts.c and models.c */

swi_handler swi_return_gcol, swi_return_colour_number, swi_return_opposite_gcol,
    swi_return_opposite_colour_number, swi_return_gcol_for_mode, swi_return_colour_number_for_mode,
    swi_return_opposite_gcol_for_mode, swi_return_opposite_colour_number_for_mode, swi_gcol_to_colour_number,
    swi_colour_number_to_gcol, swi_set_gcol, swi_set_opposite_gcol, swi_set_text_colour,
    swi_set_opposite_text_colour, swi_set_colour_by_gcol, swi_colour_misc_op;

swi_handler swi_select_table, swi_select_gcol_table, swi_generate_table;
swi_handler swi_return_font_colours, swi_set_font_colours;
swi_handler swi_convert_rgb_to_cie, swi_convert_cie_to_rgb, swi_convert_rgb_to_hsv, swi_convert_hsv_to_rgb,
    swi_convert_rgb_to_cmyk, swi_convert_cmyk_to_rgb;
