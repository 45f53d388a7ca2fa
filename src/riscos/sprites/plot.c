/* Plotting a sprite as it is, and the steps that the scaled and transformed plots are made of. */
#include "riscos/sprites/plot.h"

#include <stdlib.h>
#include <string.h>

#include "mos/console/console.h"

const struct os_error *plot_space(struct sprite_call *call, struct plot_space **space)
{
    *space = call->sprites->plot_space;
    if (*space)
        return NULL;
    *space = call->sprites->plot_space = calloc(1, sizeof **space);
    if (!*space)
        return &error_no_host_memory;
    for (unsigned i = 1; i < SPRITE_MOST_COLOURS; i++)
        (*space)->solid_unless_zero[i] = UINT32_MAX;
    return NULL;
}

const struct os_error *plot_prepare(struct sprite_call *call, bool mask_only, uint32_t action,
                                    struct plot *plot)
{
    plot->vdu = console_vdu(call->riscos->mos);
    plot->mode = vdu_mode(plot->vdu);
    plot->sprite = call->sprite;
    plot->is_masked = call->sprite.header.has_mask && (mask_only || (action & PLOT_THROUGH_MASK));
    plot->action = action & GCOL_ACTION_MASK;
    plot->pen = mask_only ? vdu_pen(plot->vdu, BACKGROUND) : NULL;
    if (!mode_has_graphics(plot->mode))
        return &error_not_graphics;
    return plot_space(call, &plot->space);
}

const struct os_error *plot_prepare_translated(struct sprite_call *call, bool mask_only, struct plot *plot)
{
    const struct os_error *error = plot_prepare(call, mask_only, call->r[5], plot);
    if (error || mask_only)
        return error;
    if (call->r[5] & PLOT_RESERVED)
        return &error_reserved_flags;
    return translation_read(call->riscos, &call->sprite, plot->mode->depth, call->r[5], call->r[7],
                            &plot->translation);
}

void plot_locate(const struct plot *plot, uint32_t x, uint32_t y, int64_t *column, int64_t *row)
{
    struct point origin = vdu_origin(plot->vdu);
    *column = ((int64_t)(int32_t)x + origin.x) >> plot->mode->x_eig;
    *row = ((int64_t)(int32_t)y + origin.y) >> plot->mode->y_eig;
}

void plot_row(const struct plot *plot, int32_t y)
{
    struct ink ink = ink_of_action(plot->action);
    if (plot->pen)
        ink.clear = ink.set = plot->pen->rows[bitmap_pattern_row(plot->bitmap, y)];
    row_combine(bitmap_row(plot->bitmap, y), &plot->space->row, plot->is_masked, ink);
}

/* --- As it is */

static const uint8_t *plane_row(const struct plot *plot, const struct sprite_plane *plane, uint32_t row)
{
    return plot->sprite.bytes + plane->offset + row * plane->stride;
}

/* `skipped` is how many of the image's bits lie left of the span. */
static void fetch_mask(const struct plot *plot, uint32_t sprite_row, uint32_t skipped)
{
    const struct sprite *sprite = &plot->sprite.header;
    const uint8_t *mask = plane_row(plot, &sprite->mask, sprite_row);
    struct row *row = &plot->space->row;
    if (sprite->mask.step == sprite->image.step) {
        row_fetch(row->solid, row->span, mask, sprite->mask.stride, sprite->mask.first_bit + skipped);
        return;
    }
    /* A bit for each pixel. The steps differ only if the sprite is of the wrong depth for the output. */
    unsigned step = MIN_OF(sprite->image.step, plot->bitmap->depth);
    unsigned log2_step = (unsigned)__builtin_ctz(sprite->image.step);
    uint32_t pixel = pixel_mask(step), length = row->span.end - row->span.first;
    memset(row->solid, 0, span_words(row->span) * sizeof *row->solid);
    for (uint32_t done = 0, bit = row->span.first % 32; done < length; done += step, bit += step) {
        uint32_t x = (skipped + done) >> log2_step;
        row->solid[bit / 32] |= (pixel & -(uint32_t)(mask[x / 8] >> x % 8 & 1)) << bit % 32;
    }
}

static void plot_plain_row(const struct plot *plot, int32_t y, uint32_t sprite_row, uint32_t skipped)
{
    const struct sprite_plane *image = &plot->sprite.header.image;
    const uint8_t *from = plane_row(plot, image, sprite_row);
    struct row *row = &plot->space->row;
    uint32_t from_bit = image->first_bit + skipped;
    bool is_copy = plot->action == GCOL_SET && !plot->pen && !plot->is_masked;
    if (is_copy && (from_bit | row->span.first | row->span.end) % 8 == 0) {
        memmove(bitmap_row(plot->bitmap, y) + row->span.first / 8, from + from_bit / 8,
                (row->span.end - row->span.first) / 8);
        return;
    }
    if (!plot->pen)
        row_fetch(row->pixels, row->span, from, image->stride, from_bit);
    if (plot->is_masked)
        fetch_mask(plot, sprite_row, skipped);
    plot_row(plot, y);
}

/* As on the real machine, a sprite of another depth is no error, and comes out at the wrong width. */
void plot_plainly(struct plot *plot, int64_t x, int64_t y)
{
    const struct sprite *sprite = &plot->sprite.header;
    struct box window = vdu_graphics_window(plot->vdu);
    int64_t depth = mode_stored_depth(plot->mode), start = x * depth, top = y + sprite->height - 1;
    int64_t first = MAX_OF(start, window.low.x * depth);
    int64_t end = MIN_OF(start + (int64_t)sprite->width * sprite->image.step, (window.high.x + 1) * depth);
    if (first >= end || top < window.low.y || y > window.high.y)
        return;
    struct box box = {{(int32_t)(first / depth), (int32_t)MAX_OF(y, window.low.y)},
                      {(int32_t)((end - 1) / depth), (int32_t)MIN_OF(top, window.high.y)}};
    plot->bitmap = vdu_open_bitmap(plot->vdu, box, GUEST_WRITE);
    if (!plot->bitmap)
        return;
    plot->space->row.span = (struct bit_span){(uint32_t)first, (uint32_t)end};
    for (int32_t row = box.high.y; row >= box.low.y; row--)
        plot_plain_row(plot, row, (uint32_t)(top - row), (uint32_t)(first - start));
    vdu_close_bitmap(plot->vdu, box);
}

/* In: R3 and R4 where, unless it is at the graphics cursor; R5 the action, unless the mask is plotted. */
const struct os_error *op_put(struct sprite_call *call)
{
    struct plot plot;
    bool mask_only = call->reason == REASON_PLOT_MASK || call->reason == REASON_PLOT_MASK_AT;
    const struct os_error *error = plot_prepare(call, mask_only, call->r[5], &plot);
    if (error)
        return error;
    struct point cursor = vdu_graphics_cursor(plot.vdu);
    int64_t x, y;
    if (call->reason == REASON_PUT || call->reason == REASON_PLOT_MASK)
        plot_locate(&plot, (uint32_t)cursor.x, (uint32_t)cursor.y, &x, &y);
    else
        plot_locate(&plot, call->r[3], call->r[4], &x, &y);
    plot_plainly(&plot, x, y);
    return NULL;
}

/* --- Pixel by pixel */

struct box plot_window(const struct plot *plot)
{
    struct box window = vdu_graphics_window(plot->vdu);
    window.low.x <<= plot->mode->doubled;
    window.high.x = window.high.x << plot->mode->doubled | plot->mode->doubled;
    return window;
}

static struct box in_whole_pixels(const struct plot *plot, struct box box)
{
    box.low.x >>= plot->mode->doubled;
    box.high.x >>= plot->mode->doubled;
    return box;
}

bool plot_open(struct plot *plot, struct box box)
{
    plot->bitmap = vdu_open_bitmap(plot->vdu, in_whole_pixels(plot, box), GUEST_WRITE);
    return plot->bitmap;
}

void plot_close(struct plot *plot, struct box changed)
{
    vdu_close_bitmap(plot->vdu, in_whole_pixels(plot, changed));
}

/* It is inlined with constants for its last arguments, so that each kind of loop is a tight one. */
__attribute__((always_inline)) static inline void
gather_from(const struct plot_space *space, const uint8_t *bytes, struct sprite_plane plane,
            uint32_t *restrict values, uint32_t count, const uint32_t *table, bool rows_vary, bool is_bytes)
{
    uint32_t mask = pixel_mask(plane.step);
    for (uint32_t i = 0; i < count; i++) {
        const uint8_t *row = rows_vary ? bytes + space->rows[i] * plane.stride : bytes;
        uint32_t bit = plane.first_bit + space->columns[i] * plane.step;
        uint32_t pixel = is_bytes ? (row + plane.first_bit / 8)[space->columns[i]]
                                  : load_le32(row + bit / 32 * 4) >> bit % 32 & mask;
        values[i] = table ? table[pixel] : pixel;
    }
}

/* `table` is NULL just when the pixels are deeper than a byte. */
static void gather(const struct plot *plot, struct sprite_plane plane, int32_t sprite_row, uint32_t *values,
                   uint32_t count, const uint32_t *table)
{
    const struct plot_space *space = plot->space;
    bool rows_vary = sprite_row == ROWS_VARY;
    const uint8_t *bytes = plane_row(plot, &plane, rows_vary ? 0 : (uint32_t)sprite_row);
    plane.step >>= plot->sprite.header.mode.doubled;
    if (!table)
        gather_from(space, bytes, plane, values, count, NULL, rows_vary, false);
    else if (plane.step == 8 && rows_vary)
        gather_from(space, bytes, plane, values, count, table, true, true);
    else if (plane.step == 8)
        gather_from(space, bytes, plane, values, count, table, false, true);
    else if (rows_vary)
        gather_from(space, bytes, plane, values, count, table, true, false);
    else
        gather_from(space, bytes, plane, values, count, table, false, false);
}

static struct bit_span span_of(const struct plot *plot, int32_t left, uint32_t count)
{
    return (struct bit_span){(uint32_t)left * plot->mode->depth,
                             ((uint32_t)left + count) * plot->mode->depth};
}

void plot_sample(struct plot *plot, int32_t left, uint32_t count, int32_t sprite_row)
{
    const struct sprite *sprite = &plot->sprite.header;
    struct plot_space *space = plot->space;
    struct row *row = &space->row;
    uint32_t depth = plot->mode->depth;
    row->span = span_of(plot, left, count);
    uint32_t *values = space->values + row->span.first % 32 / depth;
    if (!plot->pen) {
        bool is_indexed = sprite->mode.colours == SPRITE_INDEXED;
        gather(plot, sprite->image, sprite_row, values, count, is_indexed ? plot->translation.table : NULL);
        if (!is_indexed)
            translate(&plot->translation, values, count);
        row_pack(row->pixels, row->span, space->values, depth);
    }
    if (plot->is_masked) {
        gather(plot, sprite->mask, sprite_row, values, count, space->solid_unless_zero);
        row_pack(row->solid, row->span, space->values, depth);
    }
}

/* The plane's pixels are first lined up, so that those of the row's first word start a word too. */
static bool translate_run(struct plot *plot, const struct sprite_plane *plane, uint32_t column,
                          uint32_t sprite_row, const uint32_t *table, uint32_t *words)
{
    uint32_t depth = plot->mode->depth, step = plane->step >> plot->sprite.header.mode.doubled;
    row_translator *translator = row_translator_for(step, depth);
    if (!translator)
        return false;
    struct bit_span span = plot->space->row.span;
    uint32_t first = span.first % 32 / depth, end = first + (span.end - span.first) / depth;
    row_fetch(plot->space->values, (struct bit_span){first * step, end * step},
              plane_row(plot, plane, sprite_row), plane->stride, plane->first_bit + column * step);
    translator(words, span_words(span), plot->space->values, table);
    return true;
}

bool plot_sample_run(struct plot *plot, int32_t left, uint32_t count, uint32_t column, uint32_t sprite_row)
{
    const struct sprite *sprite = &plot->sprite.header;
    struct row *row = &plot->space->row;
    row->span = span_of(plot, left, count);
    if (!plot->pen &&
        !translate_run(plot, &sprite->image, column, sprite_row, plot->translation.table, row->pixels))
        return false;
    if (!plot->is_masked)
        return true;
    if (sprite->mask.step != plot->mode->depth || sprite->mode.doubled)
        return translate_run(plot, &sprite->mask, column, sprite_row, plot->space->solid_unless_zero,
                             row->solid);
    row_fetch(row->solid, row->span, plane_row(plot, &sprite->mask, sprite_row), sprite->mask.stride,
              sprite->mask.first_bit + column * sprite->mask.step);
    return true;
}
