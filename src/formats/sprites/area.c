#include "formats/sprites/area.h"

#include "base/bytes.h"

bool sprite_chain_next(struct sprite_chain *chain, const uint8_t **sprite, uint32_t *size)
{
    if (chain->left < SPRITE_HEADER_SIZE)
        return false;
    *sprite = chain->next;
    *size = load_le32(chain->next + SPRITE_NEXT);
    if (*size < SPRITE_HEADER_SIZE || *size > chain->left)
        return false;
    chain->next += *size;
    chain->left -= *size;
    return true;
}

static uint32_t field(const uint8_t *file, unsigned offset)
{
    return load_le32(file + offset - SPRITE_FILE_START);
}

bool sprite_file_open(const uint8_t *bytes, size_t length, struct sprite_chain *chain)
{
    if (length < SPRITE_FILE_HEADER_SIZE)
        return false;
    size_t first = field(bytes, SPRITE_AREA_FIRST);
    size_t end = MIN_OF(field(bytes, SPRITE_AREA_FREE), length + SPRITE_FILE_START);
    if (first < SPRITE_AREA_HEADER_SIZE || first > end)
        return false;
    *chain = (struct sprite_chain){bytes + first - SPRITE_FILE_START, end - first};
    return true;
}

bool sprite_file_is_cut_short(const uint8_t *bytes, size_t length)
{
    return field(bytes, SPRITE_AREA_FREE) > length + SPRITE_FILE_START;
}

/* An archiver or a serial link may have padded the file, so the chain's own end will do for the file's. */
bool is_sprite_file(const uint8_t *bytes, size_t length)
{
    struct sprite_chain chain;
    if (!sprite_file_open(bytes, length, &chain) || field(bytes, SPRITE_AREA_FIRST) % 4 != 0)
        return false;
    uint32_t count = field(bytes, SPRITE_AREA_COUNT), size;
    if (count == 0 || count > chain.left / SPRITE_HEADER_SIZE)
        return false;
    if (field(bytes, SPRITE_AREA_FREE) == length + SPRITE_FILE_START)
        return true;
    for (const uint8_t *sprite; sprite_chain_next(&chain, &sprite, &size);)
        count--;
    return count == 0 && chain.left == 0;
}
