/* The colours of an indexed sprite. */
#include "formats/sprites/sprite.h"

#include "base/bytes.h"
#include "formats/palettes.h"

/* The first video chip has four bits for each level. */
static uint32_t vidc_colour(uint32_t entry, unsigned pixel)
{
    uint32_t rgb = __builtin_bswap32(entry) & 0xF0F0F0;
    return __builtin_bswap32(archimedes_rgb(rgb | rgb >> 4, pixel));
}

void sprite_default_palette(unsigned depth, uint32_t colours[SPRITE_MOST_COLOURS])
{
    for (unsigned i = 0; i < 1U << depth; i++)
        colours[i] = __builtin_bswap32(default_rgb(depth, i));
}

void sprite_extend_palette(uint32_t colours[SPRITE_MOST_COLOURS])
{
    for (unsigned i = 0; i < SPRITE_MOST_COLOURS; i++)
        colours[i] = vidc_colour(colours[i % ARCHIMEDES_PALETTE_SIZE], i);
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
    if (count == SPRITE_MOST_COLOURS &&
        (given == ARCHIMEDES_PALETTE_SIZE || given == 4 * ARCHIMEDES_PALETTE_SIZE))
        sprite_extend_palette(colours);
    return true;
}
