/* The scaled plots: of a sprite, its mask or a character. */
#include "riscos/sprites/plot.h"

#include "mos/console/console.h"
#include "riscos/guest.h"

const struct os_error *scale_read(const struct riscos *riscos, uint32_t address, struct scale *scale)
{
    uint32_t words[4];
    if ((int32_t)address <= 0)
        return NULL;
    const struct os_error *error = read_words(riscos->kernel, address, words, COUNT_OF(words));
    if (error)
        return error;
    *scale = (struct scale){words[0], words[1], words[2], words[3]};
    return scale->x_divisor == 0 || scale->y_divisor == 0 ? &error_scale_by_zero : NULL;
}

/* Along one side: where the plot starts, how it is scaled, and the part that is in the window. */
struct axis {
    int64_t start;
    uint64_t multiplier, divisor;
    int32_t low, high;
};

/* A part of a pixel at the far end is left out. False if nothing shows. */
static bool clip(struct axis *axis, uint32_t sprite_length)
{
    int64_t last = axis->start + (int64_t)(sprite_length * axis->multiplier / axis->divisor) - 1;
    if (axis->start > axis->high || last < MAX_OF(axis->start, axis->low))
        return false;
    axis->low = (int32_t)MAX_OF(axis->low, axis->start);
    axis->high = (int32_t)MIN_OF(axis->high, last);
    return true;
}

/* A pixel of the output shows the last of the sprite's that reaches into it, as in SpriteExtend 0.99. */
static uint32_t source_of(const struct axis *axis, int32_t position)
{
    return (uint32_t)(((uint64_t)(position - axis->start + 1) * axis->divisor - 1) / axis->multiplier);
}

static void plot_axes(struct plot *plot, const struct axis *across, const struct axis *up)
{
    struct box box = {{across->low, up->low}, {across->high, up->high}};
    if (!plot_open(plot, box))
        return;
    uint32_t count = (uint32_t)box_width(box), last_row = UINT32_MAX;
    for (uint32_t i = 0; i < count; i++)
        plot->space->columns[i] = source_of(across, box.low.x + (int32_t)i);
    bool is_run = across->multiplier == across->divisor;
    for (int32_t y = box.low.y; y <= box.high.y; y++) {
        uint32_t row = plot->sprite.header.height - 1 - source_of(up, y);
        if (row != last_row &&
            !(is_run && plot_sample_run(plot, box.low.x, count, plot->space->columns[0], row)))
            plot_sample(plot, box.low.x, count, (int32_t)row);
        last_row = row;
        plot_row(plot, y);
    }
    plot_close(plot, box);
}

static bool is_plain(const struct plot *plot, const struct scale *scale)
{
    const struct sprite_mode *mode = &plot->sprite.header.mode;
    return scale->x_multiplier == scale->x_divisor && scale->y_multiplier == scale->y_divisor &&
           mode->depth == plot->mode->depth && mode->doubled == plot->mode->doubled &&
           (plot->pen || plot->translation.changes_nothing);
}

/* In: R3 and R4 where, R6 the factors. They scale pixels, whatever their shape. */
static const struct os_error *plot_scaled(struct sprite_call *call, struct plot *plot)
{
    struct scale scale = {1, 1, 1, 1};
    const struct os_error *error = scale_read(call->riscos, call->r[6], &scale);
    if (error)
        return error;
    int64_t x, y;
    plot_locate(plot, call->r[3], call->r[4], &x, &y);
    if (is_plain(plot, &scale)) {
        plot_plainly(plot, x, y);
        return NULL;
    }
    const struct sprite *sprite = &plot->sprite.header;
    struct box window = plot_window(plot);
    struct axis across = {
        .start = x * (1 + plot->mode->doubled),
        .multiplier = (uint64_t)scale.x_multiplier << plot->mode->doubled,
        .divisor = (uint64_t)scale.x_divisor << sprite->mode.doubled,
        .low = window.low.x,
        .high = window.high.x,
    };
    struct axis up = {y, scale.y_multiplier, scale.y_divisor, window.low.y, window.high.y};
    if (clip(&across, sprite->width << sprite->mode.doubled) && clip(&up, sprite->height))
        plot_axes(plot, &across, &up);
    return NULL;
}

/* In: R5 the action and R7 the translation table, unless the mask is plotted. */
const struct os_error *op_put_scaled(struct sprite_call *call)
{
    struct plot plot;
    const struct os_error *error =
        plot_prepare_translated(call, call->reason == REASON_PLOT_MASK_SCALED, &plot);
    if (error)
        return error;
    return plot_scaled(call, &plot);
}

/* In: R1 the character. Its shape is the mask of a sprite, which is plotted in the foreground colour. */
const struct os_error *op_paint_character(struct sprite_call *call)
{
    uint8_t rows[GLYPH_SIZE], bytes[4 * GLYPH_SIZE] = {0};
    vdu_read_glyph(console_vdu(call->riscos->mos), (uint8_t)call->r[1], rows);
    struct sprite_plane shape = {.stride = 4, .step = 1};
    for (uint32_t i = 0; i < GLYPH_SIZE * GLYPH_SIZE; i++)
        sprite_set_pixel(bytes, &shape, i % GLYPH_SIZE, i / GLYPH_SIZE,
                         rows[i / GLYPH_SIZE] >> (7 - i % GLYPH_SIZE));
    call->sprite = (struct guest_sprite){
        .bytes = bytes,
        .header = {.mode.depth = 1,
                   .width = GLYPH_SIZE,
                   .height = GLYPH_SIZE,
                   .has_mask = true,
                   .image = shape,
                   .mask = shape},
    };
    struct plot plot;
    const struct os_error *error = plot_prepare(call, true, 0, &plot);
    if (error)
        return error;
    plot.pen = vdu_pen(plot.vdu, FOREGROUND);
    return plot_scaled(call, &plot);
}
