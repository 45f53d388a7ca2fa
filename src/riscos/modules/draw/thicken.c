/*
 * Thickening. Each line, join and cap becomes a closed subpath of its own that winds anticlockwise, with the
 * same corners, in the same order, as Draw 1.09 gives it.
 */
#include "riscos/modules/draw/path.h"

#include <math.h>

enum { MITRE_UNIT = 1 << 16 };

/* One end of a line. `left` leads from the middle of the line to its left-hand side, looking along it. */
struct line_end {
    struct point at, left;
};

static struct point plus(struct point a, struct point b)
{
    return point_offset(a, b.x, b.y);
}

static struct point minus(struct point a, struct point b)
{
    return vector_between(b, a);
}

static struct point reversed(struct point vector)
{
    return vector_between(vector, (struct point){0, 0});
}

static struct point turned_right(struct point vector)
{
    return (struct point){vector.y, reversed(vector).x};
}

/* Times numerator / denominator. Rounding up from three quarters comes nearest to Acorn's rough division. */
static struct point scaled(struct point vector, int64_t numerator, int64_t denominator)
{
    return point_offset((struct point){0, 0},
                        divide_down(vector.x * numerator + denominator / 4, denominator),
                        divide_down(vector.y * numerator + denominator / 4, denominator));
}

static void add_polygon(struct path *out, const struct point *corners, size_t count)
{
    for (size_t i = 0; i < count; i++)
        path_add(out, i == 0 ? PATH_MOVE : PATH_LINE, corners[i]);
    path_close(out, PATH_CLOSE_WITH_LINE);
}

#define ADD_POLYGON(out, ...)                                                                                \
    add_polygon(out, (struct point[]){__VA_ARGS__}, COUNT_OF(((struct point[]){__VA_ARGS__})))

static void add_disc(struct path *out, struct point centre, int32_t thickness)
{
    enum { QUARTER_CIRCLE_HANDLE = 0x8D62 }; /* 0.5523 */
    int32_t radius = thickness >> 1;
    struct point spoke = {radius, 0};
    struct point handle = {0, (int32_t)(((int64_t)radius * QUARTER_CIRCLE_HANDLE + 0x8000) >> 16)};
    path_add(out, PATH_MOVE, plus(centre, spoke));
    for (int quarter = 0; quarter < 4; quarter++) {
        struct element arc = {.type = PATH_BEZIER, .control[0] = plus(plus(centre, spoke), handle)};
        spoke = reversed(turned_right(spoke));
        handle = reversed(turned_right(handle));
        arc.to = plus(centre, spoke);
        arc.control[1] = minus(arc.to, handle);
        path_add_element(out, &arc);
    }
    path_close(out, PATH_CLOSE_WITH_LINE);
}

/* `end.left` is to the left when looking out of the line. */
static void add_cap(struct path *out, const struct cap *cap, int32_t thickness, struct line_end end)
{
    enum { HALF_THICKNESS = 128 };
    struct point left = plus(end.at, end.left), right = minus(end.at, end.left);
    struct point ahead = turned_right(end.left);
    switch (cap->style) {
    case CAP_BUTT: break;
    case CAP_ROUND: add_disc(out, end.at, thickness); break;
    case CAP_SQUARE: ADD_POLYGON(out, end.at, right, plus(right, ahead), plus(left, ahead), left); break;
    case CAP_TRIANGULAR: {
        struct point barb = scaled(end.left, cap->width, HALF_THICKNESS);
        struct point tip = plus(end.at, scaled(ahead, cap->length, HALF_THICKNESS));
        ADD_POLYGON(out, right, minus(end.at, barb), tip, plus(end.at, barb), left, end.at);
        break;
    }
    }
}

static void add_start_cap(struct path *out, const struct line_style *style, struct line_end start)
{
    add_cap(out, &style->start_cap, style->thickness, (struct line_end){start.at, reversed(start.left)});
}

/* Where the sides meet that `a` and `b` lead to from a corner. False if that is past the limit. */
static bool find_mitre(const struct line_style *style, struct point a, struct point b, struct point *tip)
{
    double x = (double)a.x + b.x, y = (double)a.y + b.y, square = x * x + y * y;
    double thickness = style->thickness, limit = style->mitre_limit / (double)MITRE_UNIT;
    if (square * limit * limit <= thickness * thickness)
        return false;
    double scale = thickness * thickness / (2 * square);
    *tip = point_offset((struct point){0, 0}, (int64_t)floor(x * scale), (int64_t)floor(y * scale));
    return true;
}

static void add_join(struct path *out, const struct line_style *style, struct line_end before,
                     struct line_end after)
{
    struct point at = after.at, tip;
    bool turns_left = (int64_t)before.left.x * after.left.y > (int64_t)before.left.y * after.left.x;
    struct point a = turns_left ? reversed(before.left) : after.left;
    struct point b = turns_left ? reversed(after.left) : before.left;
    if (style->join == JOIN_MITRED && style->mitre_limit < MITRE_UNIT)
        out->error = &error_line_style;
    else if (style->join == JOIN_ROUND)
        add_disc(out, at, style->thickness);
    else if (style->join == JOIN_MITRED && find_mitre(style, a, b, &tip))
        ADD_POLYGON(out, at, plus(at, a), plus(at, tip), plus(at, b));
    else
        ADD_POLYGON(out, at, plus(at, a), plus(at, b));
}

static void thicken_subpath(const struct element *elements, size_t count, const struct line_style *style,
                            struct path *out)
{
    /* The caps of the subpath's own ends wait, since closing it may join them. */
    struct line_end first = {0}, last = {0};
    bool has_begun = false, starts_with_line = false, is_in_line = false;
    for (size_t i = 1; i < count && !out->error; i++) {
        struct point from = elements[i - 1].to, to = elements[i].to;
        if (elements[i].type == PATH_GAP) {
            if (is_in_line)
                add_cap(out, &style->end_cap, style->thickness, last);
            has_begun = true;
            is_in_line = false;
        }
        if (!is_line(elements[i].type) || point_equal(from, to))
            continue;
        struct point along = vector_between(from, to);
        struct point left =
            scaled(reversed(turned_right(along)), style->thickness, 2LL * vector_length(along));
        struct line_end start = {from, left};
        if (!has_begun) {
            first = start;
            starts_with_line = true;
        } else if (is_in_line) {
            add_join(out, style, last, start);
        } else {
            add_start_cap(out, style, start);
        }
        ADD_POLYGON(out, to, plus(to, left), plus(from, left), from, minus(from, left), minus(to, left));
        last = (struct line_end){to, left};
        has_begun = is_in_line = true;
    }

    if (starts_with_line && is_in_line && elements[count - 1].type == PATH_CLOSE_WITH_LINE) {
        add_join(out, style, last, first);
        return;
    }
    if (starts_with_line)
        add_start_cap(out, style, first);
    if (is_in_line)
        add_cap(out, &style->end_cap, style->thickness, last);
    if (!has_begun && style->start_cap.style == CAP_ROUND && style->end_cap.style == CAP_ROUND)
        add_disc(out, elements[0].to, style->thickness);
}

void path_thicken(const struct path *in, const struct line_style *style, struct path *out)
{
    for (size_t i = 0; i < path_length(in); i++) {
        struct element element = path_begin(in)[i];
        if (style->thickness == 0) {
            element.type = element.type == PATH_MOVE ? PATH_SPECIAL_MOVE : element.type;
            path_add_element(out, &element);
        } else if (element.type == PATH_BEZIER) {
            out->error = &error_path_not_flat;
        } else if (is_move(element.type)) {
            thicken_subpath(&path_begin(in)[i], subpath_length(in, i), style, out);
        }
    }
}
