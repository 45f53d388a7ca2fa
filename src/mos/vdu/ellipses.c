/* Ellipses, in the fixed-point arithmetic that gives Acorn's pixels. Points are measured from the centre. */
#include <stdlib.h>

#include "mos/vdu/canvas.h"
#include "mos/vdu/rows.h"

enum { ROOT_BITS = 8 }; /* of fraction, in the square root and in the ratio of width to height */

struct ellipse {
    int32_t half_width, half_height;
    int64_t ratio;
    int fraction_bits; /* of the shear, and of the ends of a row before they are rounded */
    int64_t shear;     /* for each row up */
};

static struct ellipse ellipse_of(const struct drawing *drawing)
{
    struct point top = point_subtract(drawing->points[2], drawing->points[0]);
    struct ellipse ellipse = {
        .half_width = abs(drawing->points[1].x - drawing->points[0].x),
        .half_height = abs(top.y),
        .fraction_bits = drawing->rules->ellipse_fraction_bits,
    };
    if (top.y != 0) {
        ellipse.ratio = ((int64_t)ellipse.half_width << ROOT_BITS) / ellipse.half_height;
        ellipse.shear = top.x * ((int64_t)1 << ellipse.fraction_bits) / top.y;
    }
    return ellipse;
}

/* For a row from the centre to the top. */
static struct span slice(const struct ellipse *ellipse, int64_t y)
{
    int bits = ellipse->fraction_bits;
    int64_t root =
        square_root(((int64_t)ellipse->half_height * ellipse->half_height - y * y) << 2 * ROOT_BITS);
    int64_t half = ellipse->ratio * root >> (2 * ROOT_BITS - bits);
    int64_t middle = ellipse->shear * y + ((int64_t)1 << (bits - 1));
    return (struct span){(int32_t)((middle - half) >> bits), (int32_t)((middle + half) >> bits)};
}

static struct span mirrored(struct span span)
{
    return (struct span){-span.right, -span.left};
}

/* A slice is stretched to reach the next one out, so that a thin ellipse has no gaps. */
static struct span ellipse_row(const struct ellipse *ellipse, int32_t y)
{
    if (abs(y) > ellipse->half_height)
        return NO_SPAN;
    if (ellipse->half_height == 0)
        return (struct span){-ellipse->half_width, ellipse->half_width};
    struct span row = slice(ellipse, abs(y));
    if (abs(y) < ellipse->half_height) {
        struct span next = slice(ellipse, abs(y) + 1);
        row = (struct span){MIN_OF(row.left, next.right), MAX_OF(row.right, next.left)};
    }
    return y > 0 ? row : y < 0 ? mirrored(row) : span_hull(row, mirrored(row));
}

void canvas_paint_ellipse(struct canvas *canvas, const struct drawing *drawing)
{
    struct ellipse ellipse = ellipse_of(drawing);
    struct point centre = drawing->points[0];
    int32_t bottom = MAX_OF(-ellipse.half_height, drawing->clip.low.y - centre.y);
    int32_t top = MIN_OF(ellipse.half_height, drawing->clip.high.y - centre.y);
    struct span below = ellipse_row(&ellipse, bottom - 1), row = ellipse_row(&ellipse, bottom);
    for (int32_t y = bottom; y <= top; y++) {
        struct span above = ellipse_row(&ellipse, y + 1), inside = span_interior(row, above, below);
        if (drawing->shape == SHAPE_FILLED_ELLIPSE || span_is_empty(inside)) {
            canvas_paint_row(canvas, drawing, centre.y + y, centre.x + row.left, centre.x + row.right);
        } else {
            canvas_paint_row(canvas, drawing, centre.y + y, centre.x + row.left, centre.x + inside.left - 1);
            canvas_paint_row(canvas, drawing, centre.y + y, centre.x + inside.right + 1,
                             centre.x + row.right);
        }
        below = row;
        row = above;
    }
}
