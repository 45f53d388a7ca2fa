/* Sprite areas in the guest's memory: their headers, and finding a sprite. */
#include "riscos/sprites/private.h"

#include <string.h>

#include "base/bytes.h"
#include "riscos/guest.h"
#include "riscos/memory/areas.h"

const struct os_error *guest_range(const struct riscos *riscos, uint32_t address, uint32_t length,
                                   enum guest_access access, uint8_t **bytes)
{
    const struct guest_memory *memory = &riscos->kernel->memory;
    uint32_t found = MAX_OF(length, 1);
    *bytes = memory->span(memory->context, address, &found, access);
    return *bytes && found >= length ? NULL : &error_bad_address;
}

/* --- Names */

/* False at the name's end. Only A to Z have a lower case. */
static bool add_character(struct sprite_name *name, size_t index, uint8_t character)
{
    if (character <= ' ')
        return false;
    name->text[index] = (char)(character >= 'A' && character <= 'Z' ? character - 'A' + 'a' : character);
    return true;
}

const struct os_error *sprite_name_read(const struct riscos *riscos, uint32_t address,
                                        struct sprite_name *name)
{
    *name = (struct sprite_name){0};
    for (uint32_t i = 0; i < SPRITE_NAME_LENGTH; i++) {
        uint8_t character;
        const struct os_error *error = guest_read(&riscos->kernel->memory, address + i, &character, 1);
        if (error || !add_character(name, i, character))
            return error;
    }
    return NULL;
}

struct sprite_name sprite_name_of(const uint8_t *sprite)
{
    struct sprite_name name = {0};
    for (size_t i = 0; i < SPRITE_NAME_LENGTH && add_character(&name, i, sprite[SPRITE_NAME + i]); i++)
        continue;
    return name;
}

/* --- The system area, which is dynamic area 3 */

/* Its header follows its size, which OS_ChangeDynamicArea may have changed. */
static const struct os_error *open_system_area(struct riscos *riscos, uint32_t least_size, uint32_t *address)
{
    uint32_t size;
    if (!areas_provide(riscos, AREA_SPRITES, least_size, address, &size))
        return &error_no_sprite_memory;
    struct sprite_area area;
    if (area_read(riscos, *address, &area) || area.free > size)
        area =
            (struct sprite_area){*address, .first = SPRITE_AREA_HEADER_SIZE, .free = SPRITE_AREA_HEADER_SIZE};
    area.size = size;
    return area_write(riscos, &area);
}

uint32_t sprites_bytes_in_use(const struct riscos *riscos, uint32_t address)
{
    struct sprite_area area;
    return area_read(riscos, address, &area) || area.count == 0 ? 0 : area.free;
}

const struct os_error *area_address(struct riscos *riscos, enum sprite_naming naming, uint32_t r1,
                                    uint32_t *address)
{
    if (naming == SPRITE_IN_SYSTEM_AREA)
        return open_system_area(riscos, SPRITE_AREA_HEADER_SIZE, address);
    *address = r1;
    return r1 ? NULL : &error_no_sprite_memory;
}

bool area_can_hold(struct sprite_call *call, uint64_t size)
{
    struct sprite_area *area = &call->area;
    if (size > area->size && size <= INT32_MAX && call->naming == SPRITE_IN_SYSTEM_AREA &&
        !open_system_area(call->riscos, (uint32_t)size, &area->address))
        area_read(call->riscos, area->address, area);
    return size <= MIN_OF(area->size, ARM_ADDRESS_SPACE);
}

/* --- Reading */

/* The size is not checked, since programs that *Load a file and only plot from it leave that word unset. */
const struct os_error *area_read(const struct riscos *riscos, uint32_t address, struct sprite_area *area)
{
    uint32_t words[SPRITE_AREA_HEADER_SIZE / 4] = {0};
    const struct os_error *error = read_words(riscos->kernel, address, words, COUNT_OF(words));
    *area = (struct sprite_area){
        .address = address,
        .size = words[SPRITE_AREA_SIZE / 4],
        .count = words[SPRITE_AREA_COUNT / 4],
        .first = words[SPRITE_AREA_FIRST / 4],
        .free = words[SPRITE_AREA_FREE / 4],
    };
    if (error)
        return error;
    return area->first < SPRITE_AREA_HEADER_SIZE || area->first > area->free ? &error_bad_sprite_data : NULL;
}

const struct os_error *area_write(const struct riscos *riscos, const struct sprite_area *area)
{
    const uint32_t words[] = {area->size, area->count, area->first, area->free};
    return write_words(riscos->kernel, area->address, words, COUNT_OF(words));
}

const struct os_error *area_chain(const struct riscos *riscos, const struct sprite_area *area,
                                  struct sprite_chain *chain)
{
    uint8_t *bytes;
    const struct os_error *error = guest_range(riscos, area->address, area->free, GUEST_READ, &bytes);
    if (!error)
        *chain = (struct sprite_chain){bytes + area->first, area->free - area->first};
    return error;
}

const struct os_error *area_search(const struct riscos *riscos, const struct sprite_area *area,
                                   const struct sprite_name *name, uint32_t *address)
{
    struct sprite_chain chain;
    const struct os_error *error = area_chain(riscos, area, &chain);
    if (error)
        return error;
    const uint8_t *sprite;
    *address = area->address + area->first;
    for (uint32_t size; sprite_chain_next(&chain, &sprite, &size); *address += size) {
        if (strcmp(sprite_name_of(sprite).text, name->text) == 0)
            return NULL;
    }
    *address = 0;
    return chain.left ? &error_bad_sprite_data : NULL;
}

const struct os_error *sprite_at(struct riscos *riscos, uint32_t address, struct guest_sprite *sprite)
{
    if (address == 0)
        return &error_no_such_sprite;
    uint8_t *bytes;
    const struct os_error *error = guest_range(riscos, address, SPRITE_HEADER_SIZE, GUEST_READ, &bytes);
    if (error)
        return error;
    sprite->address = address;
    sprite->bytes = bytes;
    error = sprite_check(riscos, bytes, ARM_ADDRESS_SPACE, &sprite->header);
    if (error)
        return error;
    if (guest_range(riscos, address, sprite->header.extent, GUEST_READ, &bytes))
        return &error_bad_sprite_data;
    return NULL;
}

const struct os_error *sprite_locate(struct riscos *riscos, enum sprite_naming naming, uint32_t area,
                                     uint32_t sprite, uint32_t *address)
{
    *address = sprite;
    if (naming != SPRITE_BY_POINTER && sprite != 0) {
        struct sprite_area header;
        struct sprite_name name;
        const struct os_error *error = area_address(riscos, naming, area, &area);
        if (error)
            return error;
        error = area_read(riscos, area, &header);
        if (error)
            return error;
        error = sprite_name_read(riscos, sprite, &name);
        if (error)
            return error;
        error = area_search(riscos, &header, &name, address);
        if (error)
            return error;
    }
    return *address ? NULL : &error_no_such_sprite;
}

const struct os_error *sprite_find(struct riscos *riscos, enum sprite_naming naming, uint32_t area,
                                   uint32_t sprite, struct guest_sprite *found)
{
    uint32_t address;
    const struct os_error *error = sprite_locate(riscos, naming, area, sprite, &address);
    if (error)
        return error;
    return sprite_at(riscos, address, found);
}
