/* Points and rectangles. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/bytes.h"

struct point {
    int32_t x, y;
};

/* Both corners are inside it. It is empty if they are the wrong way round. */
struct box {
    struct point low, high;
};

/* Two signed halfwords, as VDU codes and OSWORDs have them. */
static inline struct point load_point(const uint8_t *at)
{
    return (struct point){(int16_t)load_le16(at), (int16_t)load_le16(at + 2)};
}

static inline struct point point_add(struct point a, struct point b)
{
    return (struct point){a.x + b.x, a.y + b.y};
}

static inline struct point point_subtract(struct point a, struct point b)
{
    return (struct point){a.x - b.x, a.y - b.y};
}

static inline bool point_equal(struct point a, struct point b)
{
    return a.x == b.x && a.y == b.y;
}

static inline struct box box_between(struct point a, struct point b)
{
    return (struct box){{MIN_OF(a.x, b.x), MIN_OF(a.y, b.y)}, {MAX_OF(a.x, b.x), MAX_OF(a.y, b.y)}};
}

static inline struct box box_overlap(struct box a, struct box b)
{
    return (struct box){{MAX_OF(a.low.x, b.low.x), MAX_OF(a.low.y, b.low.y)},
                        {MIN_OF(a.high.x, b.high.x), MIN_OF(a.high.y, b.high.y)}};
}

/* The smallest that holds both, of which neither is empty. */
static inline struct box box_around(struct box a, struct box b)
{
    return (struct box){{MIN_OF(a.low.x, b.low.x), MIN_OF(a.low.y, b.low.y)},
                        {MAX_OF(a.high.x, b.high.x), MAX_OF(a.high.y, b.high.y)}};
}

static inline struct box box_moved(struct box box, struct point by)
{
    return (struct box){point_add(box.low, by), point_add(box.high, by)};
}

static inline int32_t box_width(struct box box)
{
    return box.high.x - box.low.x + 1;
}

static inline int32_t box_height(struct box box)
{
    return box.high.y - box.low.y + 1;
}

/* Of one that is not empty. */
static inline uint64_t box_area(struct box box)
{
    return (uint64_t)box_width(box) * (uint64_t)box_height(box);
}

static inline bool box_is_empty(struct box box)
{
    return box.low.x > box.high.x || box.low.y > box.high.y;
}

static inline bool box_holds(struct box box, struct point point)
{
    return point.x >= box.low.x && point.x <= box.high.x && point.y >= box.low.y && point.y <= box.high.y;
}

static inline bool box_fits(struct box inner, struct box outer)
{
    return !box_is_empty(inner) && box_holds(outer, inner.low) && box_holds(outer, inner.high);
}

static inline bool box_equal(struct box a, struct box b)
{
    return point_equal(a.low, b.low) && point_equal(a.high, b.high);
}
