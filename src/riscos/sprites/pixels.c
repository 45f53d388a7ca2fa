/* The reasons that read a sprite's size, and read or write one pixel of it. */
#include "riscos/sprites/private.h"

#include "mos/vdu/bitmap.h"

/* Out: R3 and R4 its size in pixels, R5 whether it has a mask, R6 its mode. */
const struct os_error *op_read_info(struct sprite_call *call)
{
    const struct sprite *sprite = &call->sprite.header;
    call->r[3] = sprite->width;
    call->r[4] = sprite->height;
    call->r[5] = sprite->has_mask;
    call->r[6] = sprite->mode_word;
    return NULL;
}

/* The rest take the pixel in R3 and R4, from the bottom left. */
static bool is_inside(const struct sprite_call *call)
{
    return call->r[3] < call->sprite.header.width && call->r[4] < call->sprite.header.height;
}

static uint32_t read_pixel(const struct sprite_call *call, const struct sprite_plane *plane)
{
    return sprite_pixel(call->sprite.bytes, plane, call->r[3], call->sprite.header.height - 1 - call->r[4]);
}

/* Only the one row is asked for, since that discards any code that was translated from it. */
static const struct os_error *write_pixel(const struct sprite_call *call, struct sprite_plane plane,
                                          uint32_t value)
{
    uint32_t offset = plane.offset + (call->sprite.header.height - 1 - call->r[4]) * plane.stride;
    uint8_t *row;
    const struct os_error *error =
        guest_range(call->riscos, call->sprite.address + offset, plane.stride, GUEST_WRITE, &row);
    plane.offset = 0;
    if (!error)
        sprite_set_pixel(row, &plane, call->r[3], 0, value);
    return error;
}

/* With 256 colours but no palette of as many, a pixel is given as a colour and a tint. */
static bool has_tints(const struct sprite *sprite)
{
    return sprite->mode.depth == 8 && sprite->palette_entries != SPRITE_MOST_COLOURS;
}

/* Out: R5 the colour, R6 the tint. */
const struct os_error *op_read_pixel(struct sprite_call *call)
{
    const struct sprite *sprite = &call->sprite.header;
    if (!is_inside(call))
        return &error_bad_row_or_column;
    uint32_t pixel = read_pixel(call, &sprite->image) & pixel_mask(sprite->mode.depth);
    uint8_t gcol = gcol_of_pixel((uint8_t)pixel);
    call->r[5] = has_tints(sprite) ? gcol >> 2 : pixel;
    call->r[6] = has_tints(sprite) ? (uint8_t)(gcol << 6) : 0;
    return NULL;
}

/* In: R5 the colour, R6 the tint. */
const struct os_error *op_write_pixel(struct sprite_call *call)
{
    const struct sprite *sprite = &call->sprite.header;
    if (!is_inside(call))
        return &error_bad_row_or_column;
    uint32_t pixel =
        has_tints(sprite) ? pixel_of_gcol((uint8_t)(call->r[5] << 2 | (call->r[6] >> 6 & 3))) : call->r[5];
    return write_pixel(call, sprite->image, pixel_repeated(pixel, sprite->mode.depth));
}

/* Out: R5 whether it is solid. */
const struct os_error *op_read_mask(struct sprite_call *call)
{
    const struct sprite *sprite = &call->sprite.header;
    if (!is_inside(call))
        return &error_bad_row_or_column;
    call->r[5] = !sprite->has_mask || read_pixel(call, &sprite->mask) != 0;
    return NULL;
}

/* In: R5 whether it is solid. A sprite with no mask is left alone. */
const struct os_error *op_write_mask(struct sprite_call *call)
{
    const struct sprite *sprite = &call->sprite.header;
    if (!is_inside(call))
        return &error_bad_row_or_column;
    return sprite->has_mask ? write_pixel(call, sprite->mask, call->r[5] ? UINT32_MAX : 0) : NULL;
}
