#include "formats/sprites/sprite.h"

#include <string.h>

#include "base/bytes.h"

/* --- Mode words */

enum {
    IS_MODE_WORD = 1,
    X_DPI_SHIFT = 1,
    Y_DPI_SHIFT = 14,
    DPI_MASK = 0x1FFF,
    TYPE_SHIFT = 27,
    TYPE_MASK = 0xF,
    ALPHA_MASK_SHIFT = 31,

    /* RISC OS 5 has a second form of the word. */
    SECOND_FORM = 15,
    X_EIG_SHIFT = 4,
    Y_EIG_SHIFT = 6,
    EIG_MASK = 3,
    IS_YCBCR = 1 << 13,
    IS_CMYK = 1 << 12,
    IS_BLUE_FIRST = 1 << 14,
    HAS_ALPHA = 1 << 15,
    SECOND_TYPE_SHIFT = 20,
    SECOND_TYPE_MASK = 0x7F,

    LAST_TYPE_OF_3_7 = 6,
};

static const struct {
    uint8_t depth;
    enum sprite_colours colours;
} types[] = {
    [1] = {1, SPRITE_INDEXED}, [2] = {2, SPRITE_INDEXED}, [3] = {4, SPRITE_INDEXED},
    [4] = {8, SPRITE_INDEXED}, [5] = {16, SPRITE_555},    [6] = {32, SPRITE_888},
    [7] = {32, SPRITE_CMYK},   [8] = {24, SPRITE_888},    [10] = {16, SPRITE_565},
    [16] = {16, SPRITE_444},
};

enum sprite_fault sprite_decode_mode(uint32_t word, sprite_mode_lookup *lookup, struct sprite_mode *mode)
{
    *mode = (struct sprite_mode){0};
    if (word < SPRITE_FIRST_MODE_WORD)
        return lookup(word, mode) ? SPRITE_SOUND : SPRITE_UNKNOWN_MODE;
    unsigned type = word >> TYPE_SHIFT & TYPE_MASK;
    if (!(word & IS_MODE_WORD) || type == 0)
        return SPRITE_UNKNOWN_MODE;
    bool second_form = type == SECOND_FORM;
    if (second_form)
        type = word >> SECOND_TYPE_SHIFT & SECOND_TYPE_MASK;
    if (type >= COUNT_OF(types) || types[type].depth == 0 || (second_form && (word & IS_YCBCR)))
        return SPRITE_UNKNOWN_TYPE;

    mode->depth = types[type].depth;
    mode->colours = types[type].colours;
    mode->has_alpha_mask = word >> ALPHA_MASK_SHIFT;
    mode->is_later = second_form || type > LAST_TYPE_OF_3_7 || mode->has_alpha_mask;
    if (!second_form) {
        mode->x_dpi = word >> X_DPI_SHIFT & DPI_MASK;
        mode->y_dpi = word >> Y_DPI_SHIFT & DPI_MASK;
        return SPRITE_SOUND;
    }
    mode->x_dpi = FINEST_DPI >> (word >> X_EIG_SHIFT & EIG_MASK);
    mode->y_dpi = FINEST_DPI >> (word >> Y_EIG_SHIFT & EIG_MASK);
    mode->blue_first = word & IS_BLUE_FIRST;
    mode->has_alpha = word & HAS_ALPHA;
    if ((word & IS_CMYK) && mode->depth == 32)
        mode->colours = SPRITE_CMYK;
    return SPRITE_SOUND;
}

uint32_t sprite_mode_word(unsigned depth, unsigned x_dpi, unsigned y_dpi)
{
    uint32_t type = (uint32_t)__builtin_ctz(depth) + 1;
    return type << TYPE_SHIFT | y_dpi << Y_DPI_SHIFT | x_dpi << X_DPI_SHIFT | IS_MODE_WORD;
}

/* --- Headers */

static uint32_t stride_of(const struct sprite_plane *plane, uint32_t width)
{
    return align_up(plane->first_bit + width * plane->step, 32) / 8;
}

static uint64_t end_of(const struct sprite_plane *plane, uint32_t height)
{
    return plane->offset + (uint64_t)plane->stride * height;
}

/* An old sprite's mask has the shape of its image. A new one's has a bit or a byte for each pixel. */
static struct sprite_plane mask_plane(const struct sprite *sprite, uint32_t offset)
{
    struct sprite_plane mask = sprite->image;
    if (sprite->mode_word >= SPRITE_FIRST_MODE_WORD) {
        mask = (struct sprite_plane){.step = sprite->mode.has_alpha_mask ? 8 : 1};
        mask.stride = stride_of(&mask, sprite->width);
    }
    mask.offset = offset;
    return mask;
}

static bool read_shape(const uint8_t *bytes, struct sprite *sprite)
{
    uint32_t last_word = load_le32(bytes + SPRITE_LAST_WORD), last_row = load_le32(bytes + SPRITE_LAST_ROW);
    uint32_t first_bit = load_le32(bytes + SPRITE_FIRST_BIT), last_bit = load_le32(bytes + SPRITE_LAST_BIT);
    unsigned step = sprite->mode.depth << sprite->mode.doubled;
    int64_t width = ((int64_t)last_word * 32 + last_bit + 1 - first_bit) / step;
    if (first_bit >= 32 || last_bit >= 32 || first_bit % step != 0 || last_row >= SPRITE_LARGEST_SIDE ||
        width < 1 || width > SPRITE_LARGEST_SIDE)
        return false;
    sprite->width = (uint32_t)width;
    sprite->height = last_row + 1;
    sprite->image = (struct sprite_plane){
        .offset = load_le32(bytes + SPRITE_IMAGE),
        .stride = (last_word + 1) * 4,
        .first_bit = (uint8_t)first_bit,
        .step = (uint8_t)step,
    };
    sprite->mask = mask_plane(sprite, load_le32(bytes + SPRITE_MASK));
    sprite->has_mask = sprite->mask.offset != sprite->image.offset;
    return true;
}

enum sprite_fault sprite_read(const uint8_t *bytes, size_t room, sprite_mode_lookup *lookup,
                              struct sprite *sprite)
{
    *sprite = (struct sprite){0};
    if (room < SPRITE_HEADER_SIZE)
        return SPRITE_DAMAGED;
    for (size_t i = 0; i < SPRITE_NAME_LENGTH && bytes[SPRITE_NAME + i] > ' '; i++)
        sprite->name[i] = (char)bytes[SPRITE_NAME + i];
    sprite->size = load_le32(bytes + SPRITE_NEXT);
    sprite->mode_word = load_le32(bytes + SPRITE_MODE);
    enum sprite_fault fault = sprite_decode_mode(sprite->mode_word, lookup, &sprite->mode);
    return fault ? fault : sprite_read_parts(bytes, room, sprite);
}

enum sprite_fault sprite_read_parts(const uint8_t *bytes, size_t room, struct sprite *sprite)
{
    if (!read_shape(bytes, sprite))
        return SPRITE_DAMAGED;

    uint32_t palette_end = MIN_OF(sprite->image.offset, sprite->mask.offset);
    uint64_t extent = end_of(&sprite->image, sprite->height);
    if (sprite->has_mask)
        extent = MAX_OF(extent, end_of(&sprite->mask, sprite->height));
    if (palette_end < SPRITE_HEADER_SIZE || extent > MIN_OF(room, INT32_MAX))
        return SPRITE_DAMAGED;
    sprite->extent = (uint32_t)extent;
    sprite->palette_entries = (palette_end - SPRITE_HEADER_SIZE) / SPRITE_PALETTE_ENTRY_SIZE;
    return SPRITE_SOUND;
}

bool sprite_lay_out(struct sprite *sprite)
{
    if (sprite->width - 1 >= SPRITE_LARGEST_SIDE || sprite->height - 1 >= SPRITE_LARGEST_SIDE)
        return false;
    struct sprite_plane *image = &sprite->image;
    image->offset = SPRITE_HEADER_SIZE + sprite->palette_entries * SPRITE_PALETTE_ENTRY_SIZE;
    image->step = (uint8_t)(sprite->mode.depth << sprite->mode.doubled);
    image->stride = stride_of(image, sprite->width);
    uint64_t end = end_of(image, sprite->height);
    if (end > INT32_MAX)
        return false;
    sprite->mask = mask_plane(sprite, sprite->has_mask ? (uint32_t)end : image->offset);
    if (sprite->has_mask)
        end = end_of(&sprite->mask, sprite->height);
    sprite->size = sprite->extent = (uint32_t)end;
    return end <= INT32_MAX;
}

void sprite_write_header(const struct sprite *sprite, uint8_t bytes[SPRITE_HEADER_SIZE])
{
    const struct sprite_plane *image = &sprite->image;
    memset(bytes, 0, SPRITE_HEADER_SIZE);
    store_le32(bytes + SPRITE_NEXT, sprite->size);
    memcpy(bytes + SPRITE_NAME, sprite->name, strlen(sprite->name));
    store_le32(bytes + SPRITE_LAST_WORD, image->stride / 4 - 1);
    store_le32(bytes + SPRITE_LAST_ROW, sprite->height - 1);
    store_le32(bytes + SPRITE_FIRST_BIT, image->first_bit);
    store_le32(bytes + SPRITE_LAST_BIT, (image->first_bit + sprite->width * image->step - 1) % 32);
    store_le32(bytes + SPRITE_IMAGE, image->offset);
    store_le32(bytes + SPRITE_MASK, sprite->mask.offset);
    store_le32(bytes + SPRITE_MODE, sprite->mode_word);
}

/* --- Pixels */

uint32_t sprite_pixel(const uint8_t *bytes, const struct sprite_plane *plane, uint32_t x, uint32_t row)
{
    uint32_t bit = plane->first_bit + x * plane->step;
    const uint8_t *at = bytes + plane->offset + row * plane->stride + bit / 8;
    switch (plane->step) {
    case 32: return load_le32(at);
    case 24: return load_le24(at);
    case 16: return load_le16(at);
    default: return *at >> bit % 8 & ((1U << plane->step) - 1);
    }
}

void sprite_set_pixel(uint8_t *bytes, const struct sprite_plane *plane, uint32_t x, uint32_t row,
                      uint32_t value)
{
    uint32_t bit = plane->first_bit + x * plane->step;
    uint8_t *at = bytes + plane->offset + row * plane->stride + bit / 8;
    if (plane->step < 8) {
        unsigned field = ((1U << plane->step) - 1) << bit % 8;
        *at = (uint8_t)((*at & ~field) | (value << bit % 8 & field));
    }
    for (unsigned i = 0; i < plane->step / 8U; i++)
        at[i] = (uint8_t)(value >> 8 * i);
}
