/* The reasons that change a sprite's shape or parts, by making a new one to take its place. */
#include "riscos/sprites/private.h"

#include <string.h>

#include "base/bytes.h"

#define SOLID UINT32_MAX

/* A rectangle of pixels to be copied. Rows count from the top. */
struct block {
    uint32_t from_x, from_row, to_x, to_row, width, height;
    bool mirrored, upside_down;
};

static struct block whole(const struct sprite *sprite)
{
    return (struct block){.width = sprite->width, .height = sprite->height};
}

/* Copies the image and the mask. A sprite without a mask is solid. */
static void copy_block(struct new_sprite *made, const struct guest_sprite *from, struct block block)
{
    const struct sprite *new = &made->header, *old = &from->header;
    for (uint32_t j = 0; j < block.height; j++) {
        uint32_t from_row = block.from_row + j;
        uint32_t to_row = block.to_row + (block.upside_down ? block.height - 1 - j : j);
        for (uint32_t i = 0; i < block.width; i++) {
            uint32_t from_x = block.from_x + i,
                     to_x = block.to_x + (block.mirrored ? block.width - 1 - i : i);
            sprite_set_pixel(made->bytes.data, &new->image, to_x, to_row,
                             sprite_pixel(from->bytes, &old->image, from_x, from_row));
            if (new->has_mask)
                sprite_set_pixel(made->bytes.data, &new->mask, to_x, to_row,
                                 old->has_mask ? sprite_pixel(from->bytes, &old->mask, from_x, from_row)
                                               : SOLID);
        }
    }
}

/* Makes a blank sprite of `made->header`, with as much of the old one's palette as it has room for. */
static const struct os_error *begin(struct sprite_call *call, struct new_sprite *made,
                                    const struct os_error *no_room)
{
    const struct guest_sprite *old = &call->sprite;
    const struct os_error *error = new_sprite_make_for(call, made, old->header.size, no_room);
    if (error)
        return error;
    uint32_t entries = MIN_OF(made->header.palette_entries, old->header.palette_entries);
    memcpy(made->bytes.data + SPRITE_HEADER_SIZE, old->bytes + SPRITE_HEADER_SIZE,
           (size_t)entries * SPRITE_PALETTE_ENTRY_SIZE);
    return NULL;
}

static const struct os_error *finish(struct sprite_call *call, struct new_sprite *made)
{
    const struct os_error *error =
        area_replace(call, call->sprite.address, &made->bytes, &error_no_room_in_area);
    buffer_free(&made->bytes);
    return error;
}

static const struct os_error *remake(struct sprite_call *call, const struct sprite *header,
                                     struct block block)
{
    struct new_sprite made = {*header};
    const struct os_error *error = begin(call, &made, &error_no_room_in_area);
    if (error)
        return error;
    copy_block(&made, &call->sprite, block);
    return finish(call, &made);
}

/* --- Masks */

/* One that exists already is made solid. */
const struct os_error *op_create_mask(struct sprite_call *call)
{
    const struct sprite *old = &call->sprite.header;
    struct new_sprite made = {*old};
    made.header.has_mask = true;
    const struct os_error *error = begin(call, &made, &error_no_room_in_area);
    if (error)
        return error;
    copy_block(&made, &call->sprite, whole(old));
    memset(made.bytes.data + made.header.mask.offset, 0xFF, made.header.size - made.header.mask.offset);
    return finish(call, &made);
}

const struct os_error *op_remove_mask(struct sprite_call *call)
{
    struct sprite header = call->sprite.header;
    header.has_mask = false;
    return remake(call, &header, whole(&header));
}

/* --- Palettes */

static const struct os_error *add_palette(struct sprite_call *call, bool full)
{
    enum { USUAL_MOST_ENTRIES = 64, SET_BOTH_STATES = 0x10 };
    const struct sprite *old = &call->sprite.header;
    if (old->mode.colours != SPRITE_INDEXED)
        return &error_bad_depth;
    uint32_t colours[SPRITE_MOST_COLOURS];
    if (!sprite_read_palette(call->sprite.bytes, old, colours))
        sprite_default_palette(old->mode.depth, colours);
    struct new_sprite made = {*old};
    made.header.palette_entries =
        MIN_OF(1U << old->mode.depth, full ? SPRITE_MOST_COLOURS : USUAL_MOST_ENTRIES);
    if (made.header.palette_entries <= old->palette_entries)
        return NULL;
    const struct os_error *error = begin(call, &made, &error_no_room_in_area);
    if (error)
        return error;
    for (uint32_t i = 0; i < 2 * made.header.palette_entries; i++)
        store_le32(made.bytes.data + SPRITE_HEADER_SIZE + 4 * i, colours[i / 2] | SET_BOTH_STATES);
    copy_block(&made, &call->sprite, whole(old));
    return finish(call, &made);
}

/*
 * In: R3 = 0 to remove the palette, or else to add one; with bit 31 set, it may have 256 entries.
 * R3 = -1 reads. Out: R3 the number of entries, R4 their address or 0, R5 the mode.
 */
const struct os_error *op_palette(struct sprite_call *call)
{
    struct sprite header = call->sprite.header;
    if (call->r[3] == UINT32_MAX) {
        call->r[3] = header.palette_entries;
        call->r[4] = header.palette_entries ? call->sprite.address + SPRITE_HEADER_SIZE : 0;
        call->r[5] = header.mode_word;
        return NULL;
    }
    const struct os_error *error = area_read(call->riscos, call->area.address, &call->area);
    if (error)
        return error;
    if (call->r[3] != 0)
        return add_palette(call, call->r[3] >> 31);
    header.palette_entries = 0;
    return remake(call, &header, whole(&header));
}

/* --- Flipping */

/* Its parts stay where they are, so this needs no area. */
static const struct os_error *flip(struct sprite_call *call, const struct sprite *header, struct block block)
{
    struct new_sprite made = {*header};
    if (!buffer_append(&made.bytes, call->sprite.bytes, header->extent))
        return &error_no_host_memory;
    sprite_write_header(header, made.bytes.data);
    copy_block(&made, &call->sprite, block);
    const struct os_error *error =
        guest_write(&call->riscos->kernel->memory, call->sprite.address, made.bytes.data, made.bytes.length);
    buffer_free(&made.bytes);
    return error;
}

const struct os_error *op_flip_about_x(struct sprite_call *call)
{
    struct block block = whole(&call->sprite.header);
    block.upside_down = true;
    return flip(call, &call->sprite.header, block);
}

/* An old sprite's words are reversed whole, so its wastage changes sides. */
const struct os_error *op_flip_about_y(struct sprite_call *call)
{
    struct sprite header = call->sprite.header;
    if (header.mode_word < SPRITE_FIRST_MODE_WORD) {
        header.image.first_bit = -(header.image.first_bit + header.width * header.image.step) % 32;
        header.mask.first_bit = header.image.first_bit;
    }
    struct block block = whole(&header);
    block.mirrored = true;
    return flip(call, &header, block);
}

const struct os_error *op_remove_wastage(struct sprite_call *call)
{
    struct sprite header = call->sprite.header;
    header.image.first_bit = 0;
    return remake(call, &header, whole(&header));
}

/* --- Rows and columns */

/* Along one side: the pixels that stay before a cut, the ones that go or come at it, and those after it. */
struct cut {
    uint32_t before, deleted, inserted, after;
};

/* In: R3 where; and R4 how many to insert, or to delete if negative, unless the reason implies one. */
static bool read_cut(const struct sprite_call *call, uint32_t length, struct cut *cut)
{
    int64_t change = (int32_t)call->r[4];
    if (call->reason == REASON_INSERT_ROW || call->reason == REASON_INSERT_COLUMN)
        change = 1;
    else if (call->reason == REASON_DELETE_ROW || call->reason == REASON_DELETE_COLUMN)
        change = -1;
    *cut = (struct cut){
        .before = change == 0 ? 0 : call->r[3],
        .deleted = (uint32_t)MAX_OF(-change, 0),
        .inserted = (uint32_t)MAX_OF(change, 0),
    };
    cut->after = length - cut->before - cut->deleted;
    return cut->before <= length && cut->deleted <= length - cut->before && cut->deleted < length;
}

static const struct os_error *remake_in_two(struct sprite_call *call, const struct sprite *header,
                                            struct block first, struct block second)
{
    struct new_sprite made = {*header};
    const struct os_error *error = begin(call, &made, &error_no_room_to_insert);
    if (error)
        return error;
    copy_block(&made, &call->sprite, first);
    copy_block(&made, &call->sprite, second);
    return finish(call, &made);
}

/* Rows count from the bottom here. New pixels are colour 0, and transparent. */
const struct os_error *op_change_rows(struct sprite_call *call)
{
    struct sprite header = call->sprite.header;
    struct cut cut;
    if (!read_cut(call, header.height, &cut))
        return &error_bad_row_or_column;
    header.height = cut.before + cut.inserted + cut.after;
    struct block above = {.width = header.width, .height = cut.after};
    struct block below = {
        .from_row = cut.after + cut.deleted,
        .to_row = cut.after + cut.inserted,
        .width = header.width,
        .height = cut.before,
    };
    return remake_in_two(call, &header, above, below);
}

const struct os_error *op_change_columns(struct sprite_call *call)
{
    struct sprite header = call->sprite.header;
    struct cut cut;
    if (!read_cut(call, header.width, &cut))
        return &error_bad_row_or_column;
    header.width = cut.before + cut.inserted + cut.after;
    struct block left = {.width = cut.before, .height = header.height};
    struct block right = {
        .from_x = cut.before + cut.deleted,
        .to_x = cut.before + cut.inserted,
        .width = cut.after,
        .height = header.height,
    };
    return remake_in_two(call, &header, left, right);
}

/* --- Joining two */

/* The later is deleted first, so that the other stays put. The joined sprite comes at the end. */
static const struct os_error *replace_both(struct sprite_call *call, uint32_t second,
                                           const struct buffer *joined)
{
    uint32_t first = call->sprite.address;
    const struct os_error *error = area_replace(call, MAX_OF(first, second), NULL, NULL);
    if (error)
        return error;
    error = area_replace(call, MIN_OF(first, second), NULL, NULL);
    if (error)
        return error;
    return area_replace(call, 0, joined, &error_no_room_in_area);
}

/* In: R3 the second sprite; R4 = 0 to put it on the right of the first, or else below it. */
const struct os_error *op_append(struct sprite_call *call)
{
    struct guest_sprite second;
    uint32_t first_size, second_size;
    const struct os_error *error = sprite_find(call->riscos, call->naming, call->r[1], call->r[3], &second);
    if (error)
        return error;
    error = area_sprite_size(call, call->sprite.address, &first_size);
    if (error)
        return error;
    error = area_sprite_size(call, second.address, &second_size);
    if (error)
        return error;
    if (second.address == output_sprite(call))
        return &error_current_destination;
    const struct sprite *one = &call->sprite.header, *two = &second.header;
    bool beside = call->r[4] == 0;
    if (second.address == call->sprite.address || one->mode_word != two->mode_word ||
        (beside ? one->height != two->height : one->width != two->width))
        return &error_bad_append;

    struct new_sprite made = {*one};
    struct block block = whole(two);
    made.header.has_mask |= two->has_mask;
    made.header.image.first_bit = 0;
    if (beside) {
        made.header.width += two->width;
        block.to_x = one->width;
    } else {
        made.header.height += two->height;
        block.to_row = one->height;
    }
    call->sprite.header.size += second_size; /* the room that will come free */
    error = begin(call, &made, &error_no_room_in_area);
    if (error)
        return error;
    copy_block(&made, &call->sprite, whole(one));
    copy_block(&made, &second, block);
    error = replace_both(call, second.address, &made.bytes);
    buffer_free(&made.bytes);
    return error;
}
