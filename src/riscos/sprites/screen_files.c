/* Saving the graphics window as a sprite file, and loading one on to the screen. R2 is the file's name. */
#include "riscos/sprites/plot.h"

#include <string.h>

#include "mos/console/console.h"
#include "riscos/commands/os_calls.h"
#include "riscos/guest.h"

static const struct os_error *save_alone(struct sprite_call *call, const struct buffer *sprite)
{
    uint8_t area[SPRITE_AREA_HEADER_SIZE];
    store_le32(area + SPRITE_AREA_COUNT, 1);
    store_le32(area + SPRITE_AREA_FIRST, sizeof area);
    store_le32(area + SPRITE_AREA_FREE, (uint32_t)(sizeof area + sprite->length));
    struct buffer file = {0};
    bool made = buffer_append(&file, area + SPRITE_FILE_START, SPRITE_FILE_HEADER_SIZE) &&
                buffer_append(&file, sprite->data, sprite->length);
    const struct os_error *error = made ? sprite_file_write(call, &file) : &error_no_host_memory;
    buffer_free(&file);
    return error;
}

/* In: R3 whether to save the palette, if the mode has one. */
const struct os_error *op_screen_save(struct sprite_call *call)
{
    const struct vdu *vdu = console_vdu(call->riscos->mos);
    struct box window = vdu_graphics_window(vdu);
    struct new_sprite made = {{"screendump"}};
    const struct os_error *error =
        grab_describe(call->riscos, window, call->r[3] != 0 && vdu_mode(vdu)->depth <= 8, &made.header);
    if (error)
        return error;
    if (!sprite_lay_out(&made.header))
        return &error_no_room_to_get;
    error = new_sprite_make(&made);
    if (!error)
        error = grab_pixels(call, window, &made);
    if (!error)
        error = save_alone(call, &made.bytes);
    buffer_free(&made.bytes);
    return error;
}

/* --- Loading */

/* Whether the palette is more than the numbered modes of 256 colours can show. */
static bool needs_full_palette(const struct guest_sprite *sprite)
{
    uint32_t whole[SPRITE_MOST_COLOURS], from_sixteen[SPRITE_MOST_COLOURS];
    struct sprite shortened = sprite->header;
    shortened.palette_entries = 16;
    return sprite->header.mode.depth == 8 && sprite->header.palette_entries >= SPRITE_MOST_COLOURS &&
           sprite_read_palette(sprite->bytes, &sprite->header, whole) &&
           sprite_read_palette(sprite->bytes, &shortened, from_sixteen) &&
           memcmp(whole, from_sixteen, sizeof whole) != 0;
}

static bool can_show(const struct mode *mode, const struct guest_sprite *sprite)
{
    const struct sprite *header = &sprite->header;
    return mode_has_graphics(mode) && mode->depth == header->mode.depth &&
           mode->doubled == header->mode.doubled && mode->x_eig == sprite_eig(header->mode.x_dpi) &&
           mode->y_eig == sprite_eig(header->mode.y_dpi) && mode->width >= header->width &&
           mode->height >= header->height && (mode->full_palette || !needs_full_palette(sprite));
}

static const struct os_error *select_mode(struct riscos *riscos, uint32_t specifier)
{
    return os_call(riscos, OS_SCREEN_MODE, &(struct os_call){.r[1] = specifier});
}

/* It is no smaller than the smallest of the numbered modes. */
static const struct os_error *select_mode_to_fit(struct riscos *riscos, const struct guest_sprite *sprite)
{
    enum { SELECTOR_FLAGS = 1, LEAST_WIDTH = 320, LEAST_HEIGHT = 200 };
    const struct sprite *header = &sprite->header;
    /* clang-format off */
    const uint32_t words[] = {
        SELECTOR_FLAGS, align_up(MAX_OF(header->width, LEAST_WIDTH), 32), MAX_OF(header->height, LEAST_HEIGHT),
        (uint32_t)__builtin_ctz(header->mode.depth), UINT32_MAX,
        MODE_X_EIG, sprite_eig(header->mode.x_dpi),
        MODE_Y_EIG, sprite_eig(header->mode.y_dpi),
        needs_full_palette(sprite) ? MODE_FLAGS : UINT32_MAX, MODE_FLAG_FULL_PALETTE,
        MODE_LAST_COLOUR, UINT8_MAX,
        UINT32_MAX,
    };
    /* clang-format on */
    uint32_t selector;
    const struct os_error *error = riscos_rma_claim(riscos, sizeof words, &selector);
    if (error)
        return error;
    error = write_words(riscos->kernel, selector, words, COUNT_OF(words));
    if (!error)
        error = select_mode(riscos, selector);
    riscos_rma_free(riscos, selector);
    return error;
}

/* The sprite's own mode, if it has a number; but that of a selector is kept if it will do. */
static const struct os_error *suit_mode(struct riscos *riscos, const struct guest_sprite *sprite)
{
    const struct vdu *vdu = console_vdu(riscos->mos);
    uint32_t present = vdu_mode_number(vdu), own = sprite->header.mode_word;
    bool own_will_do = own < RISCOS_MODE_COUNT && can_show(&riscos_modes[own], sprite);
    bool keeps_present =
        present == own || present >= SPRITE_FIRST_MODE_WORD || !own_will_do || !vdu_is_on_screen(vdu);
    if (keeps_present && can_show(vdu_mode(vdu), sprite))
        return NULL;
    return own_will_do || sprite->header.mode.doubled ? select_mode(riscos, own)
                                                      : select_mode_to_fit(riscos, sprite);
}

/* Backwards, since without a full palette the first 16 of 256 entries decide the rest. */
static void set_palette(struct vdu *vdu, const struct guest_sprite *sprite)
{
    const struct sprite *header = &sprite->header;
    uint32_t count = header->mode.depth > 8 ? 0 : MIN_OF(header->palette_entries, 1U << header->mode.depth);
    while (count-- > 0) {
        const uint8_t *entry = sprite->bytes + SPRITE_HEADER_SIZE + count * SPRITE_PALETTE_ENTRY_SIZE;
        uint32_t first = __builtin_bswap32(load_le32(entry) & ~0xFFU);
        uint32_t second = __builtin_bswap32(load_le32(entry + 4) & ~0xFFU);
        vdu_set_palette_entry(vdu, count, BOTH_FLASHES, first);
        if (second != first)
            vdu_set_palette_entry(vdu, count, SECOND_FLASH, second);
    }
}

static const struct os_error *load_first(struct sprite_call *call, struct sprite_chain chain)
{
    struct guest_sprite *sprite = &call->sprite;
    sprite->bytes = chain.next;
    const struct os_error *error = sprite_check(call->riscos, chain.next, chain.left, &sprite->header);
    if (error)
        return error == &error_bad_sprite_data ? &error_bad_sprite_file : error;
    struct plot plot;
    error = suit_mode(call->riscos, sprite);
    if (error)
        return error;
    error = plot_prepare(call, false, GCOL_SET, &plot);
    if (error)
        return error;
    set_palette(plot.vdu, sprite);
    struct point corner = vdu_graphics_window(plot.vdu).low;
    plot_plainly(&plot, corner.x, corner.y);
    return NULL;
}

/* The file's first sprite goes at the bottom left of the graphics window. */
const struct os_error *op_screen_load(struct sprite_call *call)
{
    struct buffer file = {0};
    struct sprite_chain chain;
    const struct os_error *error = sprite_file_read(call, &file, &chain);
    if (!error)
        error = load_first(call, chain);
    buffer_free(&file);
    return error;
}
