/* RISC OS's numbered screen modes, and the variables that describe them. */
#include "riscos/console/modes.h"

#include "base/bytes.h"

enum { MODE_VARIABLE_COUNT = 13 };

/* Width, height, depth, x_eig, y_eig and kind. */
const struct mode riscos_modes[RISCOS_MODE_COUNT] = {
    [0] = {640, 256, 1, 1, 2},
    [1] = {320, 256, 2, 2, 2},
    [2] = {160, 256, 4, 3, 2, .doubled = true},
    [3] = {640, 250, 2, 1, 2, MODE_TEXT},
    [4] = {320, 256, 1, 2, 2, .doubled = true},
    [5] = {160, 256, 2, 3, 2, .doubled = true},
    [6] = {320, 250, 2, 2, 2, MODE_TEXT},
    [7] = {640, 500, 4, 1, 1, MODE_TELETEXT},
    [8] = {640, 256, 2, 1, 2},
    [9] = {320, 256, 4, 2, 2},
    [10] = {160, 256, 8, 3, 2, .doubled = true},
    [11] = {640, 250, 2, 1, 2, MODE_GAP},
    [12] = {640, 256, 4, 1, 2},
    [13] = {320, 256, 8, 2, 2},
    [14] = {640, 250, 4, 1, 2, MODE_GAP},
    [15] = {640, 256, 8, 1, 2},
    [16] = {1056, 256, 4, 1, 2},
    [17] = {1056, 250, 4, 1, 2, MODE_GAP},
    [18] = {640, 512, 1, 1, 1},
    [19] = {640, 512, 2, 1, 1},
    [20] = {640, 512, 4, 1, 1},
    [21] = {640, 512, 8, 1, 1},
    [22] = {768, 288, 4, 0, 1},
    [23] = {1152, 896, 1, 1, 1, MODE_TALL},
    [24] = {1056, 256, 8, 1, 2},
    [25] = {640, 480, 1, 1, 1},
    [26] = {640, 480, 2, 1, 1},
    [27] = {640, 480, 4, 1, 1},
    [28] = {640, 480, 8, 1, 1},
    [29] = {800, 600, 1, 1, 1},
    [30] = {800, 600, 2, 1, 1},
    [31] = {800, 600, 4, 1, 1},
    [32] = {800, 600, 8, 1, 1},
    [33] = {768, 288, 1, 1, 2},
    [34] = {768, 288, 2, 1, 2},
    [35] = {768, 288, 4, 1, 2},
    [36] = {768, 288, 8, 1, 2},
    [37] = {896, 352, 1, 1, 2},
    [38] = {896, 352, 2, 1, 2},
    [39] = {896, 352, 4, 1, 2},
    [40] = {896, 352, 8, 1, 2},
    [41] = {640, 352, 1, 1, 2},
    [42] = {640, 352, 2, 1, 2},
    [43] = {640, 352, 4, 1, 2},
    [44] = {640, 200, 1, 1, 2},
    [45] = {640, 200, 2, 1, 2},
    [46] = {640, 200, 4, 1, 2},
    [47] = {360, 480, 8, 2, 2},
    [48] = {320, 480, 4, 2, 1},
    [49] = {320, 480, 8, 2, 1},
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
    default: return 0;
    }
}

bool riscos_mode_variable(const struct vdu *vdu, uint32_t mode, uint32_t variable, uint32_t *value)
{
    enum { SHADOW = 0x80 };
    if (variable >= MODE_VARIABLE_COUNT || (mode != CURRENT_MODE && (mode & ~SHADOW) >= RISCOS_MODE_COUNT))
        return false;
    struct mode found = mode == CURRENT_MODE ? *vdu_mode(vdu) : riscos_modes[mode & ~SHADOW];
    uint32_t columns = found.width / mode_cell_width(&found), rows = found.height / mode_cell_height(&found);
    uint32_t flags = mode_flags(&found);
    if (found.kind == MODE_TELETEXT)
        found = (struct mode){.width = 320, .height = 250, .depth = 4, .x_eig = 2, .y_eig = 2};
    uint32_t log2_depth = (uint32_t)__builtin_ctz(found.depth),
             line_length = (uint32_t)mode_row_bytes(&found);
    const uint32_t values[MODE_VARIABLE_COUNT] = {
        flags,                                /* ModeFlags */
        columns - 1,                          /* ScrRCol */
        rows - 1,                             /* ScrBRow */
        MIN_OF(mode_last_colour(&found), 63), /* NColour */
        found.x_eig,                          /* XEigFactor */
        found.y_eig,                          /* YEigFactor */
        line_length,                          /* LineLength */
        line_length * found.height,           /* ScreenSize */
        0,                                    /* YShftFactor */
        log2_depth,                           /* Log2BPP */
        log2_depth + found.doubled,           /* Log2BPC */
        found.width - 1U,                     /* XWindLimit */
        found.height - 1U,                    /* YWindLimit */
    };
    *value = values[variable];
    return true;
}
