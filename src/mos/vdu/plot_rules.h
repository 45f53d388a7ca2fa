/* Where the PLOTs of the Master's MOS 3.20 and of RISC OS 3.10 differ, as seen by running both. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct plot_rules {
    /* A dotted line's pattern moves on outside the window too, and in a PLOT that only moves. */
    bool hidden_dots_count;

    /* Where pixels are wider than they are high, a circle's rows are rounded in from its widest. */
    bool wide_pixels_round_from_rim;

    /*
     * Otherwise a sector's second edge, and a segment's chord, go to the last pixel of the arc. So does
     * any chord that runs towards the centre's row without reaching it.
     */
    bool sectors_follow_the_ray, chords_end_by_scaling;

    uint8_t ellipse_fraction_bits;

    /* What a block leaves, or brings from outside the window, is plotted with the background's action. */
    bool blocks_clear_with_action;

    /* PLOT 184 and 188 move the block as well as the cursor. */
    bool bare_block_code_moves;
};
