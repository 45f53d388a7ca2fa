/* The colours of an indexed sprite. */
#include "formats/sprites/sprite.h"

#include "base/bytes.h"

enum { VIDC_ENTRIES = 16 };

/* With 256 colours, a pixel's top four bits replace the top bits of the entry that its low four choose. */
static uint32_t vidc_colour(uint32_t entry, unsigned pixel)
{
    uint32_t high = (entry & 0x70307000) | (pixel & 0x10) << 11 | (pixel & 0x60) << 17 | (pixel & 0x80) << 24;
    return high | high >> 4;
}

void sprite_default_palette(unsigned depth, uint32_t colours[SPRITE_MOST_COLOURS])
{
    static const uint8_t two[] = {0, 7}, four[] = {0, 1, 3, 7};
    for (unsigned i = 0; i < 1U << depth; i++) {
        unsigned bgr = depth == 1 ? two[i] : depth == 2 ? four[i] : i;
        if (depth == 8)
            colours[i] = vidc_colour((i & 3) * 0x10101000 | (i & 4) << 12 | (i & 8) << 27, i);
        else
            colours[i] = (bgr & 1 ? 0xFF00 : 0) | (bgr & 2 ? 0xFF0000 : 0) | (bgr & 4 ? 0xFF000000 : 0);
    }
}

bool sprite_read_palette(const uint8_t *bytes, const struct sprite *sprite,
                         uint32_t colours[SPRITE_MOST_COLOURS])
{
    if (sprite->mode.colours != SPRITE_INDEXED || sprite->palette_entries == 0)
        return false;
    unsigned count = 1U << sprite->mode.depth, given = MIN_OF(sprite->palette_entries, count);
    sprite_default_palette(sprite->mode.depth, colours);
    for (unsigned i = 0; i < given; i++)
        colours[i] = load_le32(bytes + SPRITE_HEADER_SIZE + i * SPRITE_PALETTE_ENTRY_SIZE) & ~0xFFU;
    /* *ScreenSave writes 64 entries, of which only the first 16 count. */
    if (count == SPRITE_MOST_COLOURS && (given == VIDC_ENTRIES || given == 4 * VIDC_ENTRIES)) {
        for (unsigned i = 0; i < count; i++)
            colours[i] = vidc_colour(colours[i % VIDC_ENTRIES], i);
    }
    return true;
}
