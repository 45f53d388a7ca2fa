/* A Draw path in the host's memory, and the stages that Draw_ProcessPath puts it through. */
#pragma once

#include "base/buffer.h"
#include "base/guest_memory.h"
#include "mos/vdu/geometry.h"

enum element_type {
    PATH_END,
    PATH_CONTINUE,
    PATH_MOVE,
    PATH_SPECIAL_MOVE, /* starts a subpath that has no effect on winding numbers */
    PATH_CLOSE_WITH_GAP,
    PATH_CLOSE_WITH_LINE,
    PATH_BEZIER,
    PATH_GAP,
    PATH_LINE,
};

struct element {
    enum element_type type;
    struct point to; /* for a close, the start of its subpath */
    struct point control[2];
    uint32_t address; /* where the guest has it, if it came from there */
};

/* At every stage. The largest clip art has some tens of thousands in one path. */
enum { PATH_MOST_ELEMENTS = 1 << 20 };

/* A zeroed one is empty. It starts with a move, and a move follows each close. */
struct path {
    struct buffer elements;
    struct point start;           /* of the last subpath */
    const struct os_error *error; /* set by the first addition that fails; later ones do nothing */
};

enum draw_error_number {
    ERROR_DRAW_RESERVED_BITS = 0x982,
    ERROR_DRAW_ADDRESS = 0x983,
    ERROR_DRAW_BAD_ELEMENT = 0x984,
    ERROR_DRAW_SEQUENCE = 0x985,
    ERROR_DRAW_MAY_EXPAND = 0x986,
    ERROR_DRAW_PATH_FULL = 0x987,
    ERROR_DRAW_NOT_FLAT = 0x988,
    ERROR_DRAW_CAP_OR_JOIN = 0x989,
    ERROR_DRAW_TRANSFORM = 0x98A,
    ERROR_DRAW_NEEDS_GRAPHICS = 0x98B,
    ERROR_DRAW_UNIMPLEMENTED = 0x9FF,
};

extern const struct os_error error_draw_address, error_path_not_flat, error_line_style;

static inline struct element *path_begin(const struct path *path)
{
    return (struct element *)(void *)path->elements.data;
}

static inline size_t path_length(const struct path *path)
{
    return path->elements.length / sizeof(struct element);
}

static inline bool is_move(enum element_type type)
{
    return type == PATH_MOVE || type == PATH_SPECIAL_MOVE;
}

static inline bool is_close(enum element_type type)
{
    return type == PATH_CLOSE_WITH_GAP || type == PATH_CLOSE_WITH_LINE;
}

static inline bool is_line(enum element_type type)
{
    return type == PATH_LINE || type == PATH_CLOSE_WITH_LINE;
}

/* Coordinates wrap round at 32 bits, as they do in a register. */
static inline struct point point_offset(struct point from, int64_t x, int64_t y)
{
    return (struct point){(int32_t)(uint32_t)(from.x + x), (int32_t)(uint32_t)(from.y + y)};
}

static inline struct point vector_between(struct point from, struct point to)
{
    return point_offset(to, -(int64_t)from.x, -(int64_t)from.y);
}

/* The divisor is positive. */
static inline int64_t divide_down(int64_t dividend, int64_t divisor)
{
    return dividend / divisor - (dividend % divisor < 0);
}

/* Rounded down to a whole unit. */
uint32_t vector_length(struct point vector);

void path_add_element(struct path *path, const struct element *element);
void path_add(struct path *path, enum element_type type, struct point to);
void path_close(struct path *path, enum element_type type);
void path_free(struct path *path);

/* The number of elements in the subpath that starts at that index. */
size_t subpath_length(const struct path *path, size_t first);

/* With the control points of curves. Empty, for an empty path. */
struct box path_bounds(const struct path *path);

/* --- In the guest's memory */

/* Follows continuations, and checks the order of the elements. */
const struct os_error *path_read(const struct guest_memory *memory, uint32_t address, struct path *path);

/* The bytes that a buffer needs, with the end marker. */
uint32_t path_size(const struct path *path);

/* `*end` is a buffer's end marker, which the free space follows. It is moved to after the new elements. */
const struct os_error *path_write(const struct guest_memory *memory, const struct path *path, uint32_t *end);

/* Puts each element back where it was read from. */
const struct os_error *path_write_in_place(const struct guest_memory *memory, const struct path *path);

/* --- The stages. Each adds to an empty path, and leaves any failure in its `error`. */

/* Those that start with a special move stay open. */
void path_close_subpaths(const struct path *in, struct path *out);

/* Makes curves into lines that stray from them by about `flatness` at most. */
void path_flatten(const struct path *in, uint32_t flatness, struct path *out);

struct dash_pattern {
    uint32_t start; /* how far into the pattern each subpath begins */
    uint32_t count;
    const uint32_t *lengths; /* a dash, a gap, and so on */
};

void path_dash(const struct path *in, const struct dash_pattern *pattern, struct path *out);

enum join_style { JOIN_MITRED, JOIN_ROUND, JOIN_BEVELLED };
enum cap_style { CAP_BUTT, CAP_ROUND, CAP_SQUARE, CAP_TRIANGULAR };

struct cap {
    enum cap_style style;
    uint16_t width, length; /* of a triangle, in 256ths of the line's thickness */
};

struct line_style {
    int32_t thickness;
    enum join_style join;
    int32_t mitre_limit; /* in 65536ths of the thickness */
    struct cap start_cap, end_cap;
};

/* Gives an outline to fill by the non-zero rule; or, with no thickness, lines that enclose nothing. */
void path_thicken(const struct path *in, const struct line_style *style, struct path *out);

/* x' = ax + cy + e and y' = bx + dy + f. The first four have 16 bits of fraction. */
struct matrix {
    int32_t a, b, c, d, e, f;
};

const struct os_error *path_transform(struct path *path, const struct matrix *matrix);
