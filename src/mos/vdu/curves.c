/* Circles, arcs, segments and sectors. Points here are measured from the centre. */
#include <stdlib.h>

#include "mos/vdu/canvas.h"
#include "mos/vdu/rows.h"

/* Lengths are in the shorter side of a pixel. */
struct circle {
    int x_shift, y_shift; /* from pixels to lengths */
    int64_t limit;        /* of the square of a pixel's distance */
    int32_t wide_pixel_bias;
};

static int64_t squared_length(const struct circle *circle, struct point point)
{
    int64_t x = (int64_t)abs(point.x) << circle->x_shift, y = (int64_t)abs(point.y) << circle->y_shift;
    return x * x + y * y;
}

/* A pixel is inside if it is no further out than the radius and a half: r * r + r, for short. */
static struct circle circle_through(const struct mode *mode, const struct plot_rules *rules,
                                    struct point point)
{
    int shorter = MIN_OF(mode->x_eig, mode->y_eig);
    struct circle circle = {.x_shift = mode->x_eig - shorter, .y_shift = mode->y_eig - shorter};
    circle.limit = squared_length(&circle, point);
    circle.limit += square_root(circle.limit);
    circle.wide_pixel_bias =
        rules->wide_pixels_round_from_rim && circle.x_shift && square_root(circle.limit) % 2 == 0;
    return circle;
}

static struct span disc_row(const struct circle *circle, int32_t y)
{
    int64_t room = circle->limit - squared_length(circle, (struct point){0, y});
    if (room < 0)
        return NO_SPAN;
    int32_t half = (int32_t)(square_root(room) + circle->wide_pixel_bias) >> circle->x_shift;
    return (struct span){-half, half};
}

/* The outline's one or two runs in a row. */
static void outline_row(const struct circle *circle, int32_t y, struct span runs[2])
{
    struct span row = disc_row(circle, y);
    struct span inside = span_interior(row, row, disc_row(circle, abs(y) + 1));
    runs[0] = span_is_empty(inside) ? row : (struct span){row.left, inside.left - 1};
    runs[1] = span_is_empty(inside) ? NO_SPAN : (struct span){inside.right + 1, row.right};
}

static bool span_holds(struct span span, int32_t x)
{
    return x >= span.left && x <= span.right;
}

static bool is_on_outline(const struct circle *circle, struct point point)
{
    struct span runs[2];
    outline_row(circle, point.y, runs);
    return span_holds(runs[0], point.x) || span_holds(runs[1], point.x);
}

/* --- Where an arc ends */

/* The ray's last pixel in the disc; or if that is short of the outline, its neighbour on the arc's side. */
static struct point end_along_ray(const struct circle *circle, struct point ray)
{
    int32_t up = ray.y < 0 ? -1 : 1, out = ray.x < 0 ? -1 : 1, rows = 0;
    for (int32_t stride = FAR_AWAY >> 4; stride > 0; stride /= 2) {
        int32_t y = (rows + stride) * up;
        if (!span_is_empty(span_overlap(disc_row(circle, y), ray_row(ray, y))))
            rows += stride;
    }
    struct span run = span_overlap(disc_row(circle, rows * up), ray_row(ray, rows * up));
    struct point last = {out > 0 ? run.right : run.left, rows * up};
    if (is_on_outline(circle, last))
        return last;
    return point_add(last, out == up ? (struct point){out, 0} : (struct point){0, up});
}

/* The ray cut to the radius, and rounded towards the centre. */
static struct point end_by_scaling(const struct circle *circle, struct point ray)
{
    double scale = sqrt((double)circle->limit / (double)squared_length(circle, ray));
    return (struct point){(int32_t)(ray.x * scale), (int32_t)(ray.y * scale)};
}

/* --- What lies anticlockwise from one direction to another */

struct wedge {
    struct point start, end;
};

/* Positive if `b` is anticlockwise of `a`. */
static int64_t cross(struct point a, struct point b)
{
    return (int64_t)a.x * b.y - (int64_t)a.y * b.x;
}

static bool have_same_direction(struct point a, struct point b)
{
    return cross(a, b) == 0 && (int64_t)a.x * b.x + (int64_t)a.y * b.y >= 0;
}

static bool is_reflex(struct wedge wedge)
{
    return cross(wedge.start, wedge.end) < 0;
}

static bool wedge_holds(struct wedge wedge, struct point point)
{
    if (have_same_direction(wedge.start, wedge.end))
        return have_same_direction(wedge.start, point);
    bool after_start = cross(wedge.start, point) >= 0, before_end = cross(point, wedge.end) >= 0;
    return is_reflex(wedge) ? after_start || before_end : after_start && before_end;
}

/* Its one or two runs in a row, with the pixels of the lines that bound it. */
static void wedge_row(struct wedge wedge, int32_t y, struct span runs[2])
{
    struct span start = ray_row(wedge.start, y), end = ray_row(wedge.end, y);
    runs[1] = NO_SPAN;
    if (y == 0) {
        runs[0] = span_hull(start, end);
        if (wedge_holds(wedge, (struct point){-1, 0}))
            runs[0].left = -FAR_AWAY;
        if (wedge_holds(wedge, (struct point){1, 0}))
            runs[0].right = FAR_AWAY;
        return;
    }
    /* Above the centre it lies to the left of its start, and below to the right. */
    bool start_cuts = (int64_t)wedge.start.y * y > 0, end_cuts = (int64_t)wedge.end.y * y > 0;
    struct span left = {-FAR_AWAY, y > 0 ? start.right : end.right};
    struct span right = {y > 0 ? end.left : start.left, FAR_AWAY};
    if (!start_cuts && !end_cuts) {
        runs[0] = wedge_holds(wedge, (struct point){0, y}) ? (struct span){-FAR_AWAY, FAR_AWAY} : NO_SPAN;
    } else if (start_cuts != end_cuts) {
        runs[0] = start_cuts == (y > 0) ? left : right;
    } else if (!is_reflex(wedge)) {
        runs[0] = span_overlap(left, right);
    } else {
        runs[0] = left;
        runs[1] = (struct span){MAX_OF(right.left, left.right + 1), FAR_AWAY};
    }
}

/* --- Painting */

struct painter {
    struct canvas *canvas;
    const struct drawing *drawing;
    struct circle circle;
    struct wedge wedge;
    struct point chord_end;
};

static void paint_run(const struct painter *painter, int32_t y, struct span run)
{
    struct point centre = painter->drawing->points[0];
    if (!span_is_empty(run))
        canvas_paint_row(painter->canvas, painter->drawing, centre.y + y, centre.x + run.left,
                         centre.x + run.right);
}

static void paint_disc_row(const struct painter *painter, int32_t y)
{
    paint_run(painter, y, disc_row(&painter->circle, y));
}

static void paint_circle_row(const struct painter *painter, int32_t y)
{
    struct span runs[2];
    outline_row(&painter->circle, y, runs);
    paint_run(painter, y, runs[0]);
    paint_run(painter, y, runs[1]);
}

static void paint_arc_row(const struct painter *painter, int32_t y)
{
    struct span runs[2];
    outline_row(&painter->circle, y, runs);
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        for (int32_t x = runs[i].left; x <= runs[i].right; x++) {
            if (wedge_holds(painter->wedge, (struct point){x, y}))
                paint_run(painter, y, (struct span){x, x});
        }
    }
}

/* From the arc to its chord. */
static void paint_segment_row(const struct painter *painter, int32_t y)
{
    struct span runs[2], row = line_row(painter->wedge.start, painter->chord_end, y);
    outline_row(&painter->circle, y, runs);
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        for (int32_t x = runs[i].left; x <= runs[i].right; x++) {
            if (wedge_holds(painter->wedge, (struct point){x, y}))
                row = span_hull(row, (struct span){x, x});
        }
    }
    paint_run(painter, y, row);
}

static void paint_sector_row(const struct painter *painter, int32_t y)
{
    struct span runs[2], disc = disc_row(&painter->circle, y);
    wedge_row(painter->wedge, y, runs);
    paint_run(painter, y, span_overlap(runs[0], disc));
    paint_run(painter, y, span_overlap(runs[1], disc));
}

static void find_ends(struct painter *painter)
{
    const struct drawing *drawing = painter->drawing;
    struct point ray = point_subtract(drawing->points[2], drawing->points[0]);
    if (ray.x == 0 && ray.y == 0)
        ray.x = 1;
    bool follows_ray = drawing->shape == SHAPE_SECTOR && drawing->rules->sectors_follow_the_ray;
    painter->wedge.end = follows_ray ? ray : end_along_ray(&painter->circle, ray);
    painter->chord_end = painter->wedge.end;
    if (!drawing->rules->chords_end_by_scaling)
        return;
    struct point scaled = end_by_scaling(&painter->circle, ray);
    int32_t start_y = painter->wedge.start.y;
    bool runs_inwards = (int64_t)start_y * scaled.y > 0 && abs(start_y) > abs(scaled.y);
    if (!runs_inwards)
        painter->chord_end = scaled;
}

void canvas_paint_circle(struct canvas *canvas, const struct drawing *drawing)
{
    static void (*const paint_row[])(const struct painter *painter, int32_t y) = {
        [SHAPE_CIRCLE] = paint_circle_row,   [SHAPE_DISC] = paint_disc_row,     [SHAPE_ARC] = paint_arc_row,
        [SHAPE_SEGMENT] = paint_segment_row, [SHAPE_SECTOR] = paint_sector_row,
    };
    struct point centre = drawing->points[0], start = point_subtract(drawing->points[1], centre);
    struct painter painter = {canvas, drawing, circle_through(&canvas->mode, drawing->rules, start), {start}};
    if (drawing->shape != SHAPE_CIRCLE && drawing->shape != SHAPE_DISC)
        find_ends(&painter);
    int32_t rows = (int32_t)square_root(painter.circle.limit) >> painter.circle.y_shift;
    int32_t top = MIN_OF(rows, drawing->clip.high.y - centre.y);
    for (int32_t y = MAX_OF(-rows, drawing->clip.low.y - centre.y); y <= top; y++)
        paint_row[drawing->shape](&painter, y);
}
