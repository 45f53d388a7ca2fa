/*
 * Scan conversion, with an active edge list. A pixel is interior if the winding rule holds at its centre. It
 * is on the boundary if a line passes through the diamond that joins the middles of its sides.
 */
#include "riscos/modules/draw/fill.h"

#include <stdlib.h>

#include "mos/errors.h"

enum { PIXEL_BITS = 8, PIXEL = 1 << PIXEL_BITS, HALF_PIXEL = PIXEL / 2 };

/* In 256ths of a pixel. */
struct edge {
    struct point low, high; /* by y */
    int8_t winding;         /* what it adds to the winding number of all that is to its right */
    bool is_boundary;
};

/* What changes at a pixel, going along a row. */
struct crossing {
    int32_t x;
    int8_t winding, boundaries;
};

struct scan {
    struct fill_target *target;
    enum fill_style style;
    struct crossing *crossings;
    size_t crossing_count;
};

/* --- Edges */

static struct point to_subpixels(const struct fill_target *target, struct point point)
{
    point = point_offset(point, (int64_t)target->origin.x * PIXEL, (int64_t)target->origin.y * PIXEL);
    return (struct point){point.x >> target->eigen.x, point.y >> target->eigen.y};
}

static bool add_edge(struct buffer *edges, struct box window, struct edge edge)
{
    enum { LONGEST_SIDE = 1 << 30 }; /* so that the product of two fits in 64 bits */
    if (edge.high.y >> PIXEL_BITS < window.low.y || edge.low.y >> PIXEL_BITS > window.high.y)
        return true;
    int64_t width = (int64_t)edge.high.x - edge.low.x, height = (int64_t)edge.high.y - edge.low.y;
    if (llabs(width) <= LONGEST_SIDE && height <= LONGEST_SIDE)
        return buffer_append(edges, &edge, sizeof edge);
    struct edge upper = edge;
    upper.low = edge.high = point_offset(edge.low, width / 2, height / 2);
    return add_edge(edges, window, edge) && add_edge(edges, window, upper);
}

static const struct os_error *list_edges(const struct element *elements, size_t count,
                                         const struct fill_target *target, struct buffer *edges)
{
    bool winds = false;
    for (size_t i = 0; i < count; i++) {
        if (elements[i].type == PATH_BEZIER)
            return &error_path_not_flat;
        if (is_move(elements[i].type)) {
            winds = elements[i].type == PATH_MOVE;
            continue;
        }
        struct point from = to_subpixels(target, elements[i - 1].to),
                     to = to_subpixels(target, elements[i].to);
        bool rises = to.y >= from.y;
        struct edge edge = {
            .low = rises ? from : to,
            .high = rises ? to : from,
            .winding = (int8_t)(winds * (rises ? -1 : 1)),
            .is_boundary = is_line(elements[i].type),
        };
        if ((edge.winding || edge.is_boundary) && !add_edge(edges, target->window, edge))
            return &error_no_host_memory;
    }
    return NULL;
}

/* Rounded down. The edge is not level. */
static int64_t x_at(const struct edge *edge, int64_t y)
{
    return edge->low.x +
           divide_down((y - edge->low.y) * (edge->high.x - edge->low.x), edge->high.y - edge->low.y);
}

/* The first pixel whose centre is to the right of x. */
static int32_t pixel_after(int64_t x)
{
    return (int32_t)((x + HALF_PIXEL) >> PIXEL_BITS);
}

/* --- One row */

static void add_crossing(struct scan *scan, int32_t x, int winding, int boundaries)
{
    scan->crossings[scan->crossing_count++] = (struct crossing){x, (int8_t)winding, (int8_t)boundaries};
}

/* Here and throughout, a point that is just on a border counts as slightly to the right, and then above. */
static bool is_in_diamond(struct point point)
{
    int x = (point.x & (PIXEL - 1)) - HALF_PIXEL, y = (point.y & (PIXEL - 1)) - HALF_PIXEL;
    return abs(x) + abs(y) < HALF_PIXEL + (x < 0);
}

static void mark_boundary(struct scan *scan, const struct edge *edge, int32_t row)
{
    int32_t bottom = row * PIXEL, middle = bottom + HALF_PIXEL, top = bottom + PIXEL;
    int32_t left = INT32_MAX, right = INT32_MIN;
    if (abs(edge->high.x - edge->low.x) > edge->high.y - edge->low.y) {
        int64_t enters = edge->low.y >= bottom ? edge->low.x : x_at(edge, bottom);
        int64_t leaves = edge->high.y < top ? edge->high.x : x_at(edge, top);
        if (pixel_after(enters) != pixel_after(leaves)) {
            left = pixel_after(MIN_OF(enters, leaves));
            right = pixel_after(MAX_OF(enters, leaves)) - 1;
        }
    } else if (edge->low.y < middle && edge->high.y >= middle) {
        left = right = (int32_t)(x_at(edge, middle) >> PIXEL_BITS);
    }
    const struct point ends[] = {edge->low, edge->high};
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        if (ends[i].y >> PIXEL_BITS == row && is_in_diamond(ends[i])) {
            left = MIN_OF(left, ends[i].x >> PIXEL_BITS);
            right = MAX_OF(right, ends[i].x >> PIXEL_BITS);
        }
    }
    if (left <= right) {
        add_crossing(scan, left, 0, 1);
        add_crossing(scan, right + 1, 0, -1);
    }
}

static bool cares_for_boundary(enum fill_style style)
{
    return !(style & FILL_EXTERIOR) != !(style & FILL_EXTERIOR_BOUNDARY) ||
           !(style & FILL_INTERIOR) != !(style & FILL_INTERIOR_BOUNDARY);
}

static void cross_edge(struct scan *scan, const struct edge *edge, int32_t row)
{
    int32_t middle = row * PIXEL + HALF_PIXEL;
    if (edge->winding && edge->low.y < middle && edge->high.y >= middle)
        add_crossing(scan, pixel_after(x_at(edge, middle)), edge->winding, 0);
    if (edge->is_boundary && cares_for_boundary(scan->style))
        mark_boundary(scan, edge, row);
}

static bool is_interior(enum winding_rule rule, int32_t winding)
{
    switch (rule) {
    case WINDING_NON_ZERO: return winding != 0;
    case WINDING_NEGATIVE: return winding < 0;
    case WINDING_EVEN_ODD: return winding & 1;
    case WINDING_POSITIVE: return winding > 0;
    }
    return false;
}

static bool is_painted(enum fill_style style, int32_t winding, bool on_boundary)
{
    if (is_interior((enum winding_rule)(style & FILL_RULE_MASK), winding))
        return style & (on_boundary ? FILL_INTERIOR_BOUNDARY : FILL_INTERIOR);
    return style & (on_boundary ? FILL_EXTERIOR_BOUNDARY : FILL_EXTERIOR);
}

static int compare_crossings(const void *a, const void *b)
{
    int32_t first = ((const struct crossing *)a)->x, second = ((const struct crossing *)b)->x;
    return (first > second) - (first < second);
}

static void paint_row(struct scan *scan, int32_t row)
{
    const struct fill_target *target = scan->target;
    const struct crossing *next = scan->crossings, *end = next + scan->crossing_count;
    qsort(scan->crossings, scan->crossing_count, sizeof *next, compare_crossings);
    int32_t winding = 0, boundaries = 0, run_start = 0;
    bool is_in_run = false;
    for (int32_t x = target->window.low.x; x <= target->window.high.x; x = next < end ? next->x : INT32_MAX) {
        for (; next < end && next->x <= x; next++) {
            winding += next->winding;
            boundaries += next->boundaries;
        }
        if (is_painted(scan->style, winding, boundaries > 0) == is_in_run)
            continue;
        if (is_in_run)
            target->paint(target->context, row, run_start, x - 1);
        is_in_run = !is_in_run;
        run_start = x;
    }
    if (is_in_run)
        target->paint(target->context, row, run_start, target->window.high.x);
}

/* --- All the rows */

static int compare_edges(const void *a, const void *b)
{
    int32_t first = ((const struct edge *)a)->low.y, second = ((const struct edge *)b)->low.y;
    return (first > second) - (first < second);
}

/* The edges before `done` have been passed, and those from there to `waiting` are active. */
static const struct os_error *scan_rows(struct scan *scan, struct edge *edges, size_t count)
{
    enum { EDGES_BETWEEN_POLLS = 1 << 14 };
    struct fill_target *target = scan->target;
    size_t done = 0, waiting = 0;
    for (int32_t row = target->window.low.y; row <= target->window.high.y; row++) {
        if (done == waiting && !(scan->style & FILL_EXTERIOR)) {
            row = waiting < count ? MAX_OF(row, edges[waiting].low.y >> PIXEL_BITS) : INT32_MAX;
            if (row > target->window.high.y)
                break;
        }
        while (waiting < count && edges[waiting].low.y >> PIXEL_BITS <= row)
            waiting++;
        target->work += waiting - done + 1;
        scan->crossing_count = 0;
        for (size_t i = done; i < waiting; i++) {
            cross_edge(scan, &edges[i], row);
            if (edges[i].high.y >> PIXEL_BITS <= row)
                edges[i] = edges[done++];
        }
        paint_row(scan, row);
        if (target->work >= EDGES_BETWEEN_POLLS) {
            const struct os_error *error = target->poll(target->context);
            if (error)
                return error;
            target->work = 0;
        }
    }
    return NULL;
}

static const struct os_error *fill_edges(struct edge *edges, size_t count, enum fill_style style,
                                         struct fill_target *target)
{
    enum { MOST_CROSSINGS_OF_AN_EDGE = 3 };
    struct scan scan = {target, style,
                        malloc((count * MOST_CROSSINGS_OF_AN_EDGE + 1) * sizeof *scan.crossings)};
    if (!scan.crossings)
        return &error_no_host_memory;
    if (count)
        qsort(edges, count, sizeof *edges, compare_edges);
    const struct os_error *error = scan_rows(&scan, edges, count);
    free(scan.crossings);
    return error;
}

const struct os_error *fill_elements(const struct element *elements, size_t count, enum fill_style style,
                                     struct fill_target *target)
{
    struct buffer edges = {0};
    const struct os_error *error = list_edges(elements, count, target, &edges);
    if (!error)
        error =
            fill_edges((struct edge *)(void *)edges.data, edges.length / sizeof(struct edge), style, target);
    buffer_free(&edges);
    return error;
}
