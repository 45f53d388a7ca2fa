/* The reasons that list, name, copy and delete sprites, whatever is in them. */
#include "riscos/sprites/private.h"

#include <string.h>

#include "base/bytes.h"

/* Out: R2 the area's size, R3 its sprites, R4 and R5 the offsets of the first and of the free space. */
const struct os_error *op_read_area(struct sprite_call *call)
{
    struct sprite_area area;
    const struct os_error *error = area_read(call->riscos, call->area.address, &area);
    if (error == &error_bad_address)
        return error;
    call->r[2] = area.size;
    call->r[3] = area.count;
    call->r[4] = area.first;
    call->r[5] = area.free;
    return NULL;
}

/* The caller has set the size and the offset of the first sprite. */
const struct os_error *op_clear_area(struct sprite_call *call)
{
    struct sprite_area area;
    const struct os_error *error = area_read(call->riscos, call->area.address, &area);
    if (error == &error_bad_address)
        return error;
    area.count = 0;
    area.free = area.first;
    return area_write(call->riscos, &area);
}

/* In: R2 buffer, R3 its size, R4 the sprite's number, from 1. Out: R3 the name's length. */
const struct os_error *op_read_name(struct sprite_call *call)
{
    if (call->r[4] < 1 || call->r[4] > call->area.count)
        return &error_no_such_sprite;
    struct sprite_chain chain;
    const struct os_error *error = area_chain(call->riscos, &call->area, &chain);
    if (error)
        return error;
    const uint8_t *sprite = NULL;
    for (uint32_t number = 0, size; number < call->r[4]; number++) {
        if (!sprite_chain_next(&chain, &sprite, &size))
            return &error_bad_sprite_data;
    }
    if (call->r[3] == 0)
        return NULL;
    char name[SPRITE_NAME_LENGTH + 1] = {0};
    call->r[3] = MIN_OF(call->r[3] - 1, (uint32_t)strlen(sprite_name_of(sprite).text));
    memcpy(name, sprite + SPRITE_NAME, call->r[3]);
    return guest_write_string(&call->riscos->kernel->memory, call->r[2], name);
}

const struct os_error *op_verify_area(struct sprite_call *call)
{
    struct sprite_chain chain;
    if (call->area.free > call->area.size || area_chain(call->riscos, &call->area, &chain))
        return &error_bad_sprite_data;
    const uint8_t *bytes;
    uint32_t count = 0;
    for (uint32_t size; sprite_chain_next(&chain, &bytes, &size); count++) {
        struct sprite sprite;
        if (sprite_read(bytes, size, sprite_numbered_mode, &sprite) == SPRITE_DAMAGED)
            return &error_bad_sprite_data;
    }
    return chain.left || count != call->area.count ? &error_bad_sprite_data : NULL;
}

/* Chooses a system sprite for PLOT. Out, for any other: R2 its address. */
const struct os_error *op_select(struct sprite_call *call)
{
    if (call->naming == SPRITE_IN_SYSTEM_AREA)
        return sprite_name_read(call->riscos, call->sprite.address + SPRITE_NAME, &call->sprites->chosen);
    call->r[2] = call->sprite.address;
    return NULL;
}

const struct os_error *op_delete(struct sprite_call *call)
{
    return area_replace(call, call->sprite.address, NULL, NULL);
}

/* Reads the name at R3, which no sprite but `owner` may have. */
static const struct os_error *read_new_name(struct sprite_call *call, uint32_t owner,
                                            struct sprite_name *name)
{
    uint32_t address;
    const struct os_error *error = sprite_name_read(call->riscos, call->r[3], name);
    if (error)
        return error;
    error = area_search(call->riscos, &call->area, name, &address);
    if (error)
        return error;
    return address && address != owner ? &error_sprite_exists : NULL;
}

/* In: R3 the new name. */
const struct os_error *op_rename(struct sprite_call *call)
{
    struct sprite_name name;
    const struct os_error *error = read_new_name(call, call->sprite.address, &name);
    if (error)
        return error;
    return guest_write(&call->riscos->kernel->memory, call->sprite.address + SPRITE_NAME, name.text,
                       SPRITE_NAME_LENGTH);
}

/* In: R3 the copy's name. A sprite that is given by its address may come from another area. */
const struct os_error *op_copy(struct sprite_call *call)
{
    struct sprite_name name;
    uint32_t size;
    uint8_t *bytes;
    const struct os_error *error = read_new_name(call, 0, &name);
    if (error)
        return error;
    error = guest_read_word(&call->riscos->kernel->memory, call->sprite.address + SPRITE_NEXT, &size);
    if (error)
        return error;
    if (size < SPRITE_HEADER_SIZE ||
        guest_range(call->riscos, call->sprite.address, size, GUEST_READ, &bytes))
        return &error_bad_sprite_data;
    struct buffer copy = {0};
    if (!buffer_append(&copy, bytes, size))
        return &error_no_host_memory;
    memcpy(copy.data + SPRITE_NAME, name.text, SPRITE_NAME_LENGTH);
    error = area_replace(call, 0, &copy, &error_no_room_to_merge);
    buffer_free(&copy);
    return error;
}
