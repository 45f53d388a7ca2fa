/* RISC OS's numbered screen modes, and the variables that describe them. */
#include "riscos/console/modes.h"

#include "base/bytes.h"

/* Width, height, depth, x_eig, y_eig and kind. */
const struct mode riscos_modes[RISCOS_MODE_COUNT] = {
    [0] = {640, 256, 1, 1, 2},
    [1] = {320, 256, 2, 2, 2},
    [2] = {160, 256, 4, 3, 2, .doubled = true},
    [3] = {640, 250, 2, 1, 2, MODE_TEXT, .bank_bytes = 40 * 1024},
    [4] = {320, 256, 1, 2, 2, .doubled = true},
    [5] = {160, 256, 2, 3, 2, .doubled = true},
    [6] = {320, 250, 2, 2, 2, MODE_TEXT, .bank_bytes = 20 * 1024},
    [7] = {640, 500, 4, 1, 1, MODE_TELETEXT, .bank_bytes = 80 * 1024},
    [8] = {640, 256, 2, 1, 2},
    [9] = {320, 256, 4, 2, 2},
    [10] = {160, 256, 8, 3, 2, .doubled = true},
    [11] = {640, 250, 2, 1, 2, MODE_GAP, .bank_bytes = 40 * 1024},
    [12] = {640, 256, 4, 1, 2},
    [13] = {320, 256, 8, 2, 2},
    [14] = {640, 250, 4, 1, 2, MODE_GAP, .bank_bytes = 80 * 1024},
    [15] = {640, 256, 8, 1, 2},
    [16] = {1056, 256, 4, 1, 2},
    [17] = {1056, 250, 4, 1, 2, MODE_GAP, .bank_bytes = 132 * 1024},
    [18] = {640, 512, 1, 1, 1},
    [19] = {640, 512, 2, 1, 1},
    [20] = {640, 512, 4, 1, 1},
    [21] = {640, 512, 8, 1, 1},
    [22] = {768, 288, 4, 0, 1},
    [23] = {1152, 896, 1, 1, 1, MODE_TALL, .frame_rate = 64},
    [24] = {1056, 256, 8, 1, 2},
    [25] = {640, 480, 1, 1, 1, .frame_rate = 60},
    [26] = {640, 480, 2, 1, 1, .frame_rate = 60},
    [27] = {640, 480, 4, 1, 1, .frame_rate = 60},
    [28] = {640, 480, 8, 1, 1, .frame_rate = 60},
    [29] = {800, 600, 1, 1, 1, .frame_rate = 56},
    [30] = {800, 600, 2, 1, 1, .frame_rate = 56},
    [31] = {800, 600, 4, 1, 1, .frame_rate = 56},
    [32] = {800, 600, 8, 1, 1, .frame_rate = 56},
    [33] = {768, 288, 1, 1, 2},
    [34] = {768, 288, 2, 1, 2},
    [35] = {768, 288, 4, 1, 2},
    [36] = {768, 288, 8, 1, 2},
    [37] = {896, 352, 1, 1, 2, .frame_rate = 60},
    [38] = {896, 352, 2, 1, 2, .frame_rate = 60},
    [39] = {896, 352, 4, 1, 2, .frame_rate = 60},
    [40] = {896, 352, 8, 1, 2, .frame_rate = 60},
    [41] = {640, 352, 1, 1, 2, .frame_rate = 60},
    [42] = {640, 352, 2, 1, 2, .frame_rate = 60},
    [43] = {640, 352, 4, 1, 2, .frame_rate = 60},
    [44] = {640, 200, 1, 1, 2, .frame_rate = 60},
    [45] = {640, 200, 2, 1, 2, .frame_rate = 60},
    [46] = {640, 200, 4, 1, 2, .frame_rate = 60},
    [47] = {360, 480, 8, 2, 2, .frame_rate = 60},
    [48] = {320, 480, 4, 2, 1, .frame_rate = 60},
    [49] = {320, 480, 8, 2, 1, .frame_rate = 60},
};

static uint32_t mode_flags(const struct mode *mode)
{
    enum {
        NO_GRAPHICS = 1,
        TELETEXT = 2,
        GAP = 4,
        BBC_GAP = 8,
        HIGH_RESOLUTION_MONO = 16,
        DOUBLE_HEIGHT = 32
    };
    switch (mode->kind) {
    case MODE_GAP: return GAP;
    case MODE_TALL: return HIGH_RESOLUTION_MONO | DOUBLE_HEIGHT;
    case MODE_TEXT: return NO_GRAPHICS | GAP | BBC_GAP;
    case MODE_TELETEXT: return NO_GRAPHICS | TELETEXT | GAP;
    default: return mode->full_palette ? MODE_FLAG_FULL_PALETTE : 0;
    }
}

/* The text modes have two colours, though each pixel has room for four. */
static uint32_t last_colour(const struct mode *mode)
{
    enum { LAST_OF_64 = 63 };
    if (mode->kind == MODE_TEXT)
        return 1;
    return mode->depth == 8 && !mode->full_palette ? LAST_OF_64 : mode_last_colour(mode);
}

/* A row's length is 5 << this, in the modes for which RISC OS 2 kept it. */
static uint32_t y_shift(uint32_t row_bytes)
{
    uint32_t shift = row_bytes ? (uint32_t)__builtin_ctz(row_bytes) : 0;
    return row_bytes == 5U << shift ? shift : 0;
}

bool mode_variable(const struct mode *mode, uint32_t variable, uint32_t *value)
{
    static const struct mode teletext_pixels = {
        .width = 320, .height = 250, .depth = 4, .x_eig = 2, .y_eig = 2};
    const struct mode *pixels = mode->kind == MODE_TELETEXT ? &teletext_pixels : mode;
    uint32_t log2_depth = (uint32_t)__builtin_ctz(mode->depth);
    switch (variable) {
    case MODE_FLAGS: *value = mode_flags(mode); return true;
    case MODE_LAST_COLOUR: *value = last_colour(mode); return true;
    case MODE_X_EIG: *value = pixels->x_eig; return true;
    case MODE_Y_EIG: *value = pixels->y_eig; return true;
    case MODE_LOG2_DEPTH: *value = log2_depth; return true;
    case MODE_LOG2_STORED_DEPTH: *value = log2_depth + mode->doubled; return true;
    default: break;
    }
    if (mode->width == 0)
        return false;
    switch (variable) {
    case MODE_LAST_COLUMN: *value = mode->width / mode_cell_width(mode) - 1U; return true;
    case MODE_LAST_ROW: *value = mode->height / mode_cell_height(mode) - 1U; return true;
    case MODE_ROW_BYTES: *value = (uint32_t)mode_row_bytes(pixels); return true;
    case MODE_BANK_BYTES: *value = mode_bank_bytes(mode); return true;
    case MODE_Y_SHIFT: *value = y_shift((uint32_t)mode_row_bytes(pixels)); return true;
    case MODE_LAST_X: *value = pixels->width - 1U; return true;
    case MODE_LAST_Y: *value = pixels->height - 1U; return true;
    default: return false;
    }
}
