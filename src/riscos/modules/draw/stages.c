/* Closing, flattening, dashing and transforming. The arithmetic was fitted to the results of Draw 1.09. */
#include "riscos/modules/draw/path.h"

#include <stdlib.h>

void path_close_subpaths(const struct path *in, struct path *out)
{
    const struct element *elements = path_begin(in);
    bool winds = false;
    for (size_t i = 0; i < path_length(in); i++) {
        path_add_element(out, &elements[i]);
        if (is_move(elements[i].type))
            winds = elements[i].type == PATH_MOVE;
        bool is_last = i + 1 == path_length(in) || is_move(elements[i + 1].type);
        if (is_last && winds && !is_close(elements[i].type))
            path_close(out, PATH_CLOSE_WITH_LINE);
    }
}

/* --- Flattening */

static struct point midpoint(struct point a, struct point b)
{
    return (struct point){(int32_t)(((int64_t)a.x + b.x) >> 1), (int32_t)(((int64_t)a.y + b.y) >> 1)};
}

/* Three times the distance, along the axes, from a control point to where a straight line would have it. */
static int64_t bulge(struct point control, struct point near, struct point far)
{
    return llabs(3LL * control.x - 2LL * near.x - far.x) + llabs(3LL * control.y - 2LL * near.y - far.y);
}

static void flatten_curve(const struct point p[4], uint32_t flatness, unsigned halvings, struct path *out)
{
    /* Each halving quarters the bulge, so after this many all that is left of it comes from rounding. */
    enum { MOST_HALVINGS = 18 };
    if (out->error)
        return;
    if (halvings == MOST_HALVINGS ||
        MAX_OF(bulge(p[1], p[0], p[3]), bulge(p[2], p[3], p[0])) <= 4LL * flatness) {
        path_add(out, PATH_LINE, p[3]);
        return;
    }
    struct point first = midpoint(p[0], p[1]), middle = midpoint(p[1], p[2]), last = midpoint(p[2], p[3]);
    struct point before = midpoint(first, middle), after = midpoint(middle, last);
    struct point on_curve = midpoint(before, after);
    flatten_curve((struct point[]){p[0], first, before, on_curve}, flatness, halvings + 1, out);
    flatten_curve((struct point[]){on_curve, after, last, p[3]}, flatness, halvings + 1, out);
}

void path_flatten(const struct path *in, uint32_t flatness, struct path *out)
{
    for (size_t i = 0; i < path_length(in); i++) {
        const struct element *element = &path_begin(in)[i];
        if (element->type == PATH_BEZIER) {
            struct point curve[] = {element[-1].to, element->control[0], element->control[1], element->to};
            flatten_curve(curve, flatness, 0, out);
        } else {
            path_add_element(out, element);
        }
    }
}

/* --- Dashing */

/* A place in a pattern. One with an odd number of lengths swaps its dashes and gaps each time round. */
struct dash_phase {
    uint32_t index, left;
    bool is_dash;
};

static void next_dash(const struct dash_pattern *pattern, struct dash_phase *phase)
{
    phase->index = (phase->index + 1) % pattern->count;
    phase->left = pattern->lengths[phase->index];
    phase->is_dash = !phase->is_dash;
}

/* `period` is the length after which the pattern repeats. */
static void skip_dashes(const struct dash_pattern *pattern, uint64_t period, uint32_t distance,
                        struct dash_phase *phase)
{
    for (distance = (uint32_t)(distance % period); distance >= phase->left; next_dash(pattern, phase))
        distance -= phase->left;
    phase->left -= distance;
}

static void dash_line(const struct element *element, const struct dash_pattern *pattern,
                      struct dash_phase *phase, struct path *out)
{
    struct point at = element[-1].to, rest = vector_between(at, element->to);
    uint32_t left = vector_length(rest);
    for (; left && left >= phase->left && !out->error; next_dash(pattern, phase)) {
        at = point_offset(at, (int64_t)phase->left * rest.x / left, (int64_t)phase->left * rest.y / left);
        path_add(out, phase->is_dash ? PATH_LINE : PATH_GAP, at);
        rest = vector_between(at, element->to);
        left = vector_length(rest);
    }
    phase->left -= left;
    if (is_close(element->type))
        path_close(out, phase->is_dash ? PATH_CLOSE_WITH_LINE : PATH_CLOSE_WITH_GAP);
    else
        path_add(out, phase->is_dash ? PATH_LINE : PATH_GAP, element->to);
}

void path_dash(const struct path *in, const struct dash_pattern *pattern, struct path *out)
{
    uint64_t period = 0;
    for (uint32_t i = 0; i < pattern->count; i++)
        period += 2ULL * pattern->lengths[i];
    struct dash_phase first = {.left = period ? pattern->lengths[0] : 0, .is_dash = true};
    if (period)
        skip_dashes(pattern, period, pattern->start, &first);
    struct dash_phase phase = first;
    for (size_t i = 0; i < path_length(in) && !out->error; i++) {
        const struct element *element = &path_begin(in)[i];
        if (element->type == PATH_BEZIER) {
            out->error = &error_path_not_flat;
        } else if (is_move(element->type) || !period) {
            path_add_element(out, element);
            phase = first;
        } else if (is_line(element->type)) {
            dash_line(element, pattern, &phase, out);
        } else {
            skip_dashes(pattern, period, vector_length(vector_between(element[-1].to, element->to)), &phase);
            path_add_element(out, element);
        }
    }
}

/* --- Transforming */

static bool combine(struct point point, int32_t of_x, int32_t of_y, int32_t shift, int32_t *result)
{
    enum { FRACTION_BITS = 16, HALF = 1 << (FRACTION_BITS - 1) };
    int64_t sum;
    if (__builtin_add_overflow((int64_t)point.x * of_x + HALF, (int64_t)point.y * of_y, &sum))
        return false;
    sum = (sum >> FRACTION_BITS) + shift;
    *result = (int32_t)sum;
    return *result == sum;
}

static bool transform_point(struct point *point, const struct matrix *m)
{
    struct point old = *point;
    return combine(old, m->a, m->c, m->e, &point->x) && combine(old, m->b, m->d, m->f, &point->y);
}

const struct os_error *path_transform(struct path *path, const struct matrix *matrix)
{
    static const struct os_error overflow = {ERROR_DRAW_TRANSFORM, "Overflow while transforming point"};
    for (size_t i = 0; i < path_length(path); i++) {
        struct element *element = &path_begin(path)[i];
        if (!transform_point(&element->to, matrix))
            return &overflow;
        if (element->type == PATH_BEZIER &&
            !(transform_point(&element->control[0], matrix) && transform_point(&element->control[1], matrix)))
            return &overflow;
    }
    return NULL;
}
