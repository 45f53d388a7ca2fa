/* Making and closing the room for a sprite in an area. */
#include "riscos/sprites/private.h"

#include <string.h>

#include "base/bytes.h"

const struct os_error *area_sprite_size(const struct sprite_call *call, uint32_t address, uint32_t *size)
{
    const struct sprite_area *area = &call->area;
    uint32_t offset = address - area->address;
    if (offset < area->first || offset >= area->free)
        return &error_no_such_sprite;
    const struct os_error *error =
        guest_read_word(&call->riscos->kernel->memory, address + SPRITE_NEXT, size);
    if (error)
        return error;
    return *size < SPRITE_HEADER_SIZE || *size > area->free - offset ? &error_bad_sprite_data : NULL;
}

const struct os_error *area_replace(struct sprite_call *call, uint32_t address, const struct buffer *bytes,
                                    const struct os_error *no_room)
{
    struct sprite_area *area = &call->area;
    uint32_t old_size = 0, new_size = bytes ? (uint32_t)bytes->length : 0;
    const struct os_error *error = address ? area_sprite_size(call, address, &old_size) : NULL;
    if (error)
        return error;
    if (new_size > old_size && !area_can_hold(call, (uint64_t)area->free + new_size - old_size))
        return no_room;

    uint32_t end = area->address + area->free, start = address ? address : end;
    uint32_t after = end - start - old_size;
    uint8_t *place;
    error = guest_range(call->riscos, start, MAX_OF(old_size, new_size) + after, GUEST_WRITE, &place);
    if (error)
        return error;
    if (new_size != old_size)
        memmove(place + new_size, place + old_size, after);
    if (bytes)
        memcpy(place, bytes->data, new_size);
    area->free += new_size - old_size;
    area->count += (uint32_t)((bytes != NULL) - (address != 0));
    error = area_write(call->riscos, area);
    if (error)
        return error;
    return output_follow(call, start + old_size, end, (int32_t)(new_size - old_size));
}

const struct os_error *area_delete_named(struct sprite_call *call, const struct sprite_name *name)
{
    uint32_t address;
    const struct os_error *error = area_search(call->riscos, &call->area, name, &address);
    if (error || address == 0)
        return error;
    if (address == output_sprite(call))
        return &error_current_destination;
    return area_replace(call, address, NULL, NULL);
}
