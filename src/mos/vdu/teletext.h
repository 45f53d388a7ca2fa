/* Mode 7: what the teletext chip makes of a row of codes. */
#pragma once

#include "mos/vdu/vdu.h"

enum teletext_height { SINGLE_HEIGHT, TOP_HALF, BOTTOM_HALF };

struct teletext_cell {
    uint8_t character; /* Latin-1, or for a mosaic its six blocks, with the top left in bit 0 */
    bool mosaic, separated, flashing;
    uint8_t foreground, background; /* physical colours */
    enum teletext_height height;
};

/* What the MOS stores for a character. It swaps three, so that each key shows what is on its cap. */
uint8_t teletext_stored_byte(uint8_t character);

/* Of the bank that is being shown. */
void teletext_read_row(const struct vdu *vdu, int32_t row, struct teletext_cell cells[TELETEXT_COLUMNS]);
