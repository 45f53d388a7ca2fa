/* Shapes are painted a row at a time, and only the visible rows. This is what they share. */
#pragma once

#include <math.h>

#include "mos/vdu/geometry.h"

/* Pixels in one row. It is empty if the ends are the wrong way round. */
struct span {
    int32_t left, right;
};

enum { FAR_AWAY = 1 << 24 }; /* beyond any shape */

#define NO_SPAN ((struct span){FAR_AWAY, -FAR_AWAY})

static inline bool span_is_empty(struct span span)
{
    return span.left > span.right;
}

static inline struct span span_overlap(struct span a, struct span b)
{
    struct span both = {MAX_OF(a.left, b.left), MIN_OF(a.right, b.right)};
    return span_is_empty(both) ? NO_SPAN : both;
}

/* Both, and what lies between them. An empty one must be NO_SPAN. */
static inline struct span span_hull(struct span a, struct span b)
{
    return (struct span){MIN_OF(a.left, b.left), MAX_OF(a.right, b.right)};
}

/* The pixels of a row of a filled shape whose four neighbours are all in it. The rest are its outline. */
static inline struct span span_interior(struct span row, struct span above, struct span below)
{
    return span_overlap((struct span){row.left + 1, row.right - 1}, span_overlap(above, below));
}

/* Rounded down. A double holds every value that we have, which are below 2^52. */
static inline int64_t square_root(int64_t value)
{
    return (int64_t)sqrt((double)value);
}

/* What a line has in row `y`; and the same for one that starts at (0, 0) and has no end. */
struct span line_row(struct point from, struct point to, int32_t y);
struct span ray_row(struct point through, int32_t y);
