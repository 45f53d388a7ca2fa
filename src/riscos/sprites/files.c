/* The reasons that load and save sprite files. R2 is the file's name. */
#include "riscos/sprites/private.h"

#include "formats/file_types.h"
#include "mos/timers.h"
#include "riscos/commands/os_calls.h"
#include "riscos/guest.h"

const struct os_error *sprite_file_read(struct sprite_call *call, struct buffer *file,
                                        struct sprite_chain *chain)
{
    struct text name;
    const struct os_error *error = read_text(call->riscos->kernel, call->r[2], END_AT_CONTROL, &name);
    if (error)
        return error;
    error = os_read_file(call->riscos, name.chars, "File$Path", file);
    if (error)
        return error;
    return sprite_file_open(file->data, file->length, chain) ? NULL : &error_bad_sprite_file;
}

const struct os_error *sprite_file_write(struct sprite_call *call, const struct buffer *file)
{
    struct text name;
    const struct os_error *error = read_text(call->riscos->kernel, call->r[2], END_AT_CONTROL, &name);
    if (error)
        return error;
    return os_save_file(call->riscos, name.chars, FILE_TYPE_SPRITE, file);
}

/* Of the area's header, only the size need have been set. */
static const struct os_error *fill_area(struct sprite_call *call, const struct buffer *file)
{
    const struct os_error *error = area_read(call->riscos, call->area.address, &call->area);
    if (error == &error_bad_address)
        return error;
    if (!area_can_hold(call, file->length + SPRITE_FILE_START))
        return &error_no_room_in_area;
    return guest_write(&call->riscos->kernel->memory, call->area.address + SPRITE_FILE_START, file->data,
                       file->length);
}

const struct os_error *op_load(struct sprite_call *call)
{
    struct buffer file = {0};
    struct sprite_chain chain;
    const struct os_error *error = sprite_file_read(call, &file, &chain);
    if (!error)
        error = fill_area(call, &file);
    buffer_free(&file);
    return error;
}

/* The real call loads the file into the free space first, and so fails before it has changed anything. */
static const struct os_error *merge_chain(struct sprite_call *call, struct sprite_chain chain)
{
    if (!area_can_hold(call, (uint64_t)call->area.free + chain.left))
        return &error_no_room_in_area;
    const uint8_t *sprite;
    for (uint32_t size; sprite_chain_next(&chain, &sprite, &size);) {
        struct sprite_name name = sprite_name_of(sprite);
        struct buffer bytes = {.data = (uint8_t *)sprite, .length = size};
        const struct os_error *error = mos_check_escape(call->riscos->mos);
        if (error)
            return error;
        error = area_delete_named(call, &name);
        if (error)
            return error;
        error = area_replace(call, 0, &bytes, &error_no_room_to_merge);
        if (error)
            return error;
    }
    return chain.left ? &error_bad_sprite_file : NULL;
}

const struct os_error *op_merge(struct sprite_call *call)
{
    struct buffer file = {0};
    struct sprite_chain chain;
    const struct os_error *error = sprite_file_read(call, &file, &chain);
    if (!error)
        error = merge_chain(call, chain);
    buffer_free(&file);
    return error;
}

const struct os_error *op_save(struct sprite_call *call)
{
    if (call->area.count == 0)
        return &error_no_sprites;
    struct buffer file = {0};
    const struct os_error *error = read_block(call->riscos->kernel, call->area.address + SPRITE_FILE_START,
                                              call->area.free - SPRITE_FILE_START, &file);
    if (!error)
        error = sprite_file_write(call, &file);
    buffer_free(&file);
    return error;
}
