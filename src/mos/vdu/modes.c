#include "mos/vdu/modes.h"

enum { GAP_LINES = 2 };

/* clang-format off */
const struct mode bbc_modes[BBC_MODE_COUNT] = {
    /* width, height, depth, x_eig, y_eig, kind */
    [0] = {640, 256, 1, 1, 2},
    [1] = {320, 256, 2, 2, 2},
    [2] = {160, 256, 4, 3, 2},
    [3] = {640, 250, 1, 1, 2, MODE_TEXT},
    [4] = {320, 256, 1, 2, 2},
    [5] = {160, 256, 2, 3, 2},
    [6] = {320, 250, 1, 2, 2, MODE_TEXT},
    [7] = {640, 500, 4, 1, 1, MODE_TELETEXT, .bank_bytes = 1024},
};
/* clang-format on */

int mode_cell_width(const struct mode *mode)
{
    return mode->kind == MODE_TELETEXT ? 2 * GLYPH_SIZE : GLYPH_SIZE;
}

int mode_cell_height(const struct mode *mode)
{
    switch (mode->kind) {
    case MODE_GRAPHICS: return GLYPH_SIZE;
    case MODE_TALL: return 2 * GLYPH_SIZE;
    case MODE_TELETEXT: return 2 * (GLYPH_SIZE + GAP_LINES);
    default: return GLYPH_SIZE + GAP_LINES;
    }
}
