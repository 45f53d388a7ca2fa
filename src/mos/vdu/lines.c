/* Lines, and the shapes with straight edges. */
#include <stdlib.h>

#include "mos/vdu/canvas.h"
#include "mos/vdu/rows.h"

/*
 * A line has one pixel for each step along its longer axis: the nearest. A tie goes to the side on which its
 * left or lower end lies, so it covers the same pixels whichever end it starts from.
 */
struct slope {
    bool is_steep;
    struct point along, across; /* every step goes `along`, and some go `across` too */
    int64_t length, rise;
    int64_t bias; /* after n steps it has gone (2 * rise * n + bias) / (2 * length) across */
};

static struct slope slope_of(struct point offset)
{
    int32_t width = abs(offset.x), height = abs(offset.y);
    struct point x_step = {offset.x < 0 ? -1 : 1, 0}, y_step = {0, offset.y < 0 ? -1 : 1};
    if (width >= height)
        return (struct slope){.along = x_step,
                              .across = y_step,
                              .length = width,
                              .rise = height,
                              .bias = width - (offset.x > 0)};
    return (struct slope){
        .is_steep = true,
        .along = y_step,
        .across = x_step,
        .length = height,
        .rise = width,
        .bias = height - (offset.y > 0),
    };
}

static int32_t across_after(const struct slope *slope, int32_t steps)
{
    return slope->rise ? (int32_t)((2 * slope->rise * steps + slope->bias) / (2 * slope->length)) : 0;
}

/* The first step at which it has gone so far across. */
static int32_t steps_to(const struct slope *slope, int32_t across)
{
    if (across <= 0 || slope->rise == 0)
        return across <= 0 ? 0 : FAR_AWAY;
    int64_t steps = (2 * slope->length * across - slope->bias + 2 * slope->rise - 1) / (2 * slope->rise);
    return (int32_t)MIN_OF(steps, FAR_AWAY);
}

static struct span slope_row(const struct slope *slope, int32_t y)
{
    int32_t rows = y * (slope->along.y + slope->across.y);
    if (rows < 0)
        return NO_SPAN;
    if (slope->is_steep) {
        int32_t x = across_after(slope, rows) * slope->across.x;
        return (struct span){x, x};
    }
    int32_t first = steps_to(slope, rows), last = steps_to(slope, rows + 1) - 1;
    return slope->along.x > 0 ? (struct span){first, last} : (struct span){-last, -first};
}

struct span ray_row(struct point through, int32_t y)
{
    struct slope slope = slope_of(through);
    return slope_row(&slope, y);
}

struct span line_row(struct point from, struct point to, int32_t y)
{
    struct box bounds = box_between(from, to);
    if (y < bounds.low.y || y > bounds.high.y)
        return NO_SPAN;
    struct span row = ray_row(point_subtract(to, from), y - from.y);
    return (struct span){MAX_OF(from.x + row.left, bounds.low.x), MIN_OF(from.x + row.right, bounds.high.x)};
}

/* --- Lines */

/* How many steps in a direction take a point to each side of a box. */
static struct span steps_within(struct box box, struct point from, struct point direction)
{
    struct point low = point_subtract(box.low, from), high = point_subtract(box.high, from);
    struct span steps = direction.x ? (struct span){low.x, high.x} : (struct span){low.y, high.y};
    return direction.x + direction.y > 0 ? steps : (struct span){-steps.right, -steps.left};
}

static struct span visible_steps(const struct drawing *drawing, const struct slope *slope)
{
    struct span steps = {drawing->line.omit_first, (int32_t)slope->length - drawing->line.omit_last};
    if (box_holds(drawing->clip, drawing->points[0]) && box_holds(drawing->clip, drawing->points[1]))
        return steps;
    struct span across = steps_within(drawing->clip, drawing->points[0], slope->across);
    steps = span_overlap(steps, steps_within(drawing->clip, drawing->points[0], slope->along));
    return span_overlap(steps,
                        (struct span){steps_to(slope, across.left), steps_to(slope, across.right + 1) - 1});
}

int32_t line_dots_used(const struct drawing *drawing)
{
    struct slope slope = slope_of(point_subtract(drawing->points[1], drawing->points[0]));
    struct span steps = {drawing->line.omit_first, (int32_t)slope.length - drawing->line.omit_last};
    if (!drawing->rules->hidden_dots_count)
        steps = visible_steps(drawing, &slope);
    return span_is_empty(steps) ? 0 : steps.right - steps.left + 1;
}

static struct point stepped(struct point from, struct point direction, int32_t steps)
{
    return (struct point){from.x + direction.x * steps, from.y + direction.y * steps};
}

void canvas_paint_line(struct canvas *canvas, const struct drawing *drawing)
{
    struct slope slope = slope_of(point_subtract(drawing->points[1], drawing->points[0]));
    struct span steps = visible_steps(drawing, &slope);
    if (span_is_empty(steps))
        return;
    int32_t across = across_after(&slope, steps.left);
    struct point at = stepped(stepped(drawing->points[0], slope.along, steps.left), slope.across, across);
    int64_t error = 2 * slope.rise * steps.left + slope.bias - 2 * slope.length * across;
    unsigned dot = drawing->line.first_dot, dot_count = drawing->line.dot_count;
    if (drawing->rules->hidden_dots_count)
        dot += (unsigned)steps.left - drawing->line.omit_first;
    /* Copies, which the compiler knows that painting cannot change. */
    const struct bitmap bitmap = canvas->bitmap;
    const struct pen pen = *drawing->pen;
    for (int32_t step = steps.left; step <= steps.right; step++) {
        if (!dot_count || drawing->line.dots << dot++ % dot_count >> (MOST_DOTS - 1))
            bitmap_paint_point(&bitmap, &pen, at.x, at.y);
        at = point_add(at, slope.along);
        error += 2 * slope.rise;
        if (error >= 2 * slope.length) {
            error -= 2 * slope.length;
            at = point_add(at, slope.across);
        }
    }
}

/* --- Triangles and parallelograms */

/* One side of a polygon, whose rows are a line's. It is followed upwards with no further division. */
struct edge {
    struct box bounds;
    int32_t x, direction; /* of its lower end, and of the way that it leans */
    bool is_steep;
    int32_t offset, next_offset;              /* from `x` to the first pixel of this row, and of the next */
    int32_t gain, remainder, excess, divisor; /* a row adds gain + excess / divisor */
};

static struct edge start_edge(struct point a, struct point b, int32_t lowest_row)
{
    struct point low = a.y <= b.y ? a : b, high = a.y <= b.y ? b : a;
    struct slope slope = slope_of(point_subtract(high, low));
    struct edge edge = {
        .bounds = box_between(a, b),
        .x = low.x,
        .direction = high.x < low.x ? -1 : 1,
        .is_steep = slope.is_steep,
        .next_offset = FAR_AWAY,
        .divisor = MAX_OF(2 * (high.y - low.y), 1),
    };
    if (low.y == high.y || lowest_row > high.y)
        return edge;
    int32_t row = MAX_OF(lowest_row - low.y, 0), width = box_width(edge.bounds) - 1;
    edge.offset = slope.is_steep ? across_after(&slope, row) : steps_to(&slope, row);
    edge.gain = 2 * width / edge.divisor;
    edge.excess = 2 * width % edge.divisor;
    int64_t next =
        (int64_t)2 * width * (row + 1) + (slope.is_steep ? slope.bias : edge.divisor - 1 - slope.bias);
    edge.next_offset = (int32_t)(next / edge.divisor);
    edge.remainder = (int32_t)(next % edge.divisor);
    return edge;
}

static inline struct span take_edge_row(struct edge *edge, int32_t y)
{
    if (y < edge->bounds.low.y || y > edge->bounds.high.y)
        return NO_SPAN;
    int32_t first = edge->offset;
    int32_t last = edge->is_steep ? first : MIN_OF(edge->next_offset, box_width(edge->bounds)) - 1;
    edge->remainder += edge->excess;
    bool carries = edge->remainder >= edge->divisor;
    edge->remainder -= carries ? edge->divisor : 0;
    edge->offset = edge->next_offset;
    edge->next_offset += edge->gain + carries;
    return edge->direction > 0 ? (struct span){edge->x + first, edge->x + last}
                               : (struct span){edge->x - last, edge->x - first};
}

/* The shape is convex, so each row runs from the leftmost pixel of its edges to the rightmost. */
void canvas_paint_polygon(struct canvas *canvas, const struct drawing *drawing)
{
    const struct point *points = drawing->points;
    struct point corners[] = {points[0], points[1], points[2],
                              point_add(points[0], point_subtract(points[2], points[1]))};
    size_t count = drawing->shape == SHAPE_TRIANGLE ? 3 : 4;
    struct edge edges[COUNT_OF(corners)];
    for (size_t i = 0; i < count; i++)
        edges[i] = start_edge(corners[i], corners[(i + 1) % count], drawing->clip.low.y);
    for (int32_t y = drawing->clip.low.y; y <= drawing->clip.high.y; y++) {
        struct span row = NO_SPAN;
        for (size_t i = 0; i < count; i++)
            row = span_hull(row, take_edge_row(&edges[i], y));
        canvas_paint_row(canvas, drawing, y, row.left, row.right);
    }
}
