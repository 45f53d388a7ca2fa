/* The drawings that depend on what is on the screen: fills, and block copies. */
#include <stdlib.h>
#include <string.h>

#include "mos/vdu/canvas.h"

static bool may_fill(const struct canvas *canvas, const struct fill_rule *rule, int32_t x, int32_t y)
{
    const struct bitmap *bitmap = &canvas->bitmap;
    uint32_t colour = rule->colour.rows[bitmap_pattern_row(bitmap, y)] >> (uint32_t)x * bitmap->depth % 32;
    return (bitmap_get(bitmap, x, y) == (colour & pixel_mask(bitmap->depth))) == rule->over_colour;
}

int32_t canvas_fill_limit(const struct canvas *canvas, const struct fill_rule *rule, struct box clip,
                          struct point from, int step)
{
    while (box_holds(clip, from) && may_fill(canvas, rule, from.x, from.y))
        from.x += step;
    return from.x - step;
}

struct flood {
    struct canvas *canvas;
    const struct drawing *drawing;
    uint8_t *done;      /* for each pixel: a painted one may still pass the rule */
    struct buffer runs; /* of struct box: painted, but their neighbours are yet to be tried */
};

/* Fills the run that holds this point, if it may, and returns the last x that it has dealt with. */
static int32_t flood_run(struct flood *flood, struct point at)
{
    struct canvas *canvas = flood->canvas;
    const struct drawing *drawing = flood->drawing;
    uint8_t *done = &flood->done[at.y * canvas->mode.width];
    if (done[at.x] || !may_fill(canvas, &drawing->flood, at.x, at.y))
        return at.x;
    struct box run = {{canvas_fill_limit(canvas, &drawing->flood, drawing->clip, at, -1), at.y},
                      {canvas_fill_limit(canvas, &drawing->flood, drawing->clip, at, 1), at.y}};
    memset(&done[run.low.x], true, (size_t)box_width(run));
    canvas_paint_row(canvas, drawing, at.y, run.low.x, run.high.x);
    buffer_append(&flood->runs, &run, sizeof run); /* with no memory the fill stops short, as Acorn's did */
    return run.high.x;
}

void canvas_paint_flood(struct canvas *canvas, const struct drawing *drawing)
{
    struct flood flood = {canvas, drawing, calloc(canvas->mode.width, canvas->mode.height)};
    if (flood.done && box_holds(drawing->clip, drawing->points[0]))
        flood_run(&flood, drawing->points[0]);
    while (flood.runs.length > 0) {
        struct box run;
        flood.runs.length -= sizeof run;
        memcpy(&run, flood.runs.data + flood.runs.length, sizeof run);
        for (int32_t y = run.low.y - 1; y <= run.low.y + 1; y += 2) {
            for (struct point at = {run.low.x, y}; at.x <= run.high.x && box_holds(drawing->clip, at); at.x++)
                at.x = flood_run(&flood, at);
        }
    }
    buffer_free(&flood.runs);
    free(flood.done);
}

/* Paints what `box` has and `hole` has not. */
static void paint_around(struct canvas *canvas, const struct drawing *drawing, struct box box,
                         struct box hole)
{
    box = box_overlap(box, drawing->clip);
    for (int32_t y = box.low.y; y <= box.high.y; y++) {
        if (box_is_empty(hole) || y < hole.low.y || y > hole.high.y) {
            canvas_paint_row(canvas, drawing, y, box.low.x, box.high.x);
        } else {
            canvas_paint_row(canvas, drawing, y, box.low.x, MIN_OF(box.high.x, hole.low.x - 1));
            canvas_paint_row(canvas, drawing, y, MAX_OF(box.low.x, hole.high.x + 1), box.high.x);
        }
    }
}

/* Any part of the source that is outside the window counts as background. */
void canvas_paint_block(struct canvas *canvas, const struct drawing *drawing)
{
    struct box source = box_between(drawing->points[0], drawing->points[1]);
    struct point shift = point_subtract(drawing->points[2], source.low);
    struct box target = box_moved(source, shift);
    struct box copied = box_overlap(box_moved(box_overlap(source, drawing->clip), shift), drawing->clip);
    for (int32_t i = 0; !box_is_empty(copied) && i < box_height(copied); i++) {
        int32_t y = shift.y > 0 ? copied.high.y - i : copied.low.y + i;
        struct point to = {copied.low.x, y};
        bitmap_move_row(&canvas->bitmap, to, point_subtract(to, shift), box_width(copied));
    }
    paint_around(canvas, drawing, target, copied);
    if (drawing->shape == SHAPE_MOVE)
        paint_around(canvas, drawing, source, target);
}
