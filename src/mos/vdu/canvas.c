#include "mos/vdu/canvas.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Past either limit the list is drawn anyway: that bounds its memory, and the time that one look can take. */
enum { MOST_WAITING_BYTES = 32 << 20, MOST_WAITING_COST = 1 << 27 };

struct waiting_drawing {
    struct drawing drawing;
    size_t pen; /* its offset among the waiting pens */
};

static size_t size_of(const struct bitmap *bitmap)
{
    return (size_t)bitmap->row_bytes * (size_t)bitmap->height;
}

static void forget_waiting(struct canvas *canvas)
{
    canvas->waiting.length = canvas->waiting_pens.length = 0;
    canvas->waiting_cost = 0;
}

void canvas_start(struct canvas *canvas, const struct mode *mode)
{
    canvas->mode = *mode;
    canvas->bitmap = (struct bitmap){
        .row_bytes = mode_row_bytes(mode),
        .width = mode->width,
        .height = mode->height,
        .depth = mode_stored_depth(mode),
    };
    canvas->cleared = true;
}

void canvas_free(struct canvas *canvas)
{
    free(canvas->own_bytes);
    buffer_free(&canvas->waiting);
    buffer_free(&canvas->waiting_pens);
}

void canvas_place(struct canvas *canvas, const struct guest_memory *memory, uint32_t address)
{
    canvas->memory = memory;
    canvas->address = address;
    forget_waiting(canvas);
}

/* --- Painting */

static void paint_box(const struct bitmap *bitmap, const struct pen *pen, struct box box)
{
    for (int32_t y = box.low.y; y <= box.high.y; y++)
        bitmap_paint_row(bitmap, pen, y, box.low.x, box.high.x);
}

static void fill(struct canvas *canvas, uint32_t colour)
{
    struct pen pen = plain_pen(GCOL_SET, pixel_repeated(colour, canvas->mode.depth));
    paint_box(&canvas->bitmap, &pen, bitmap_box(&canvas->bitmap));
}

static void paint_stretched_row(struct canvas *canvas, const struct drawing *drawing, int32_t y, uint8_t bits)
{
    int32_t left = drawing->points[0].x, width = drawing->glyph.size.x;
    for (int32_t column = 0; column < GLYPH_SIZE; column++) {
        if (bits << column & 0x80)
            canvas_paint_row(canvas, drawing, y, left + (column * width + GLYPH_SIZE - 1) / GLYPH_SIZE,
                             left + ((column + 1) * width - 1) / GLYPH_SIZE);
    }
}

static void paint_glyph(struct canvas *canvas, const struct drawing *drawing)
{
    struct point corner = drawing->points[0], size = drawing->glyph.size;
    struct box clip = drawing->clip;
    if (drawing->glyph.opaque) {
        struct pen paper = plain_pen(GCOL_SET, drawing->glyph.background);
        paint_box(&canvas->bitmap, &paper, clip);
    }
    for (int32_t y = clip.low.y; y <= clip.high.y; y++) {
        int32_t line = size.y == GLYPH_SIZE ? corner.y - y : (corner.y - y) * GLYPH_SIZE / size.y;
        uint8_t bits = drawing->glyph.rows[line];
        if (size.x == GLYPH_SIZE)
            bitmap_paint_bits(&canvas->bitmap, drawing->pen, y, clip.low.x,
                              (uint8_t)(bits << (clip.low.x - corner.x) & 0xFF00 >> box_width(clip)));
        else
            paint_stretched_row(canvas, drawing, y, bits);
    }
}

static void paint(struct canvas *canvas, const struct drawing *drawing)
{
    switch (drawing->shape) {
    case SHAPE_RECTANGLE: paint_box(&canvas->bitmap, drawing->pen, drawing->clip); break;
    case SHAPE_LINE: canvas_paint_line(canvas, drawing); break;
    case SHAPE_TRIANGLE:
    case SHAPE_PARALLELOGRAM: canvas_paint_polygon(canvas, drawing); break;
    case SHAPE_FLOOD: canvas_paint_flood(canvas, drawing); break;
    case SHAPE_COPY:
    case SHAPE_MOVE: canvas_paint_block(canvas, drawing); break;
    case SHAPE_GLYPH: paint_glyph(canvas, drawing); break;
    case SHAPE_ELLIPSE:
    case SHAPE_FILLED_ELLIPSE: canvas_paint_ellipse(canvas, drawing); break;
    default: canvas_paint_circle(canvas, drawing); break;
    }
}

/* --- Opening */

static bool use_own_bytes(struct canvas *canvas)
{
    if (!canvas->own_bytes)
        canvas->own_bytes = calloc(1, size_of(&canvas->bitmap));
    canvas->bitmap.bytes = canvas->own_bytes;
    return canvas->own_bytes;
}

static bool catch_up(struct canvas *canvas)
{
    if (!canvas->cleared && canvas->waiting.length == 0)
        return true;
    bool has_bytes = use_own_bytes(canvas);
    if (has_bytes) {
        if (canvas->cleared)
            fill(canvas, canvas->clear_colour);
        canvas->cleared = false;
        struct waiting_drawing *list = (struct waiting_drawing *)canvas->waiting.data;
        for (size_t i = 0; i < canvas->waiting.length / sizeof *list; i++) {
            list[i].drawing.pen = (const struct pen *)(canvas->waiting_pens.data + list[i].pen);
            paint(canvas, &list[i].drawing);
        }
    }
    forget_waiting(canvas);
    return has_bytes;
}

/* Only the rows that are wanted, since the cost of telling the JIT grows with their length. */
static bool open_guest_rows(struct canvas *canvas, struct box area, enum guest_access access)
{
    const struct guest_memory *memory = canvas->memory;
    uint32_t row_bytes = (uint32_t)canvas->bitmap.row_bytes;
    uint32_t start = (uint32_t)(canvas->bitmap.height - 1 - area.high.y) * row_bytes;
    uint32_t length = (uint32_t)box_height(area) * row_bytes, contiguous = length;
    uint8_t *rows = memory->span(memory->context, canvas->address + start, &contiguous, access);
    canvas->copy_length = 0;
    if (rows && contiguous == length) {
        canvas->bitmap.bytes = rows - start;
        return true;
    }
    if (!rows || !use_own_bytes(canvas) ||
        guest_read(memory, canvas->address + start, canvas->own_bytes + start, length))
        return false;
    canvas->copy_start = start;
    canvas->copy_length = length;
    return true;
}

bool canvas_open(struct canvas *canvas, struct box area, enum guest_access access)
{
    return canvas->memory ? open_guest_rows(canvas, area, access) : catch_up(canvas);
}

void canvas_close(struct canvas *canvas)
{
    if (canvas->copy_length)
        guest_write(canvas->memory, canvas->address + canvas->copy_start,
                    canvas->own_bytes + canvas->copy_start, canvas->copy_length);
    canvas->copy_length = 0;
}

/* --- Drawing */

void canvas_clear(struct canvas *canvas, uint32_t colour)
{
    forget_waiting(canvas);
    canvas->cleared = true;
    canvas->clear_colour = colour;
    if (canvas->memory && canvas_open(canvas, bitmap_box(&canvas->bitmap), GUEST_WRITE)) {
        fill(canvas, colour);
        canvas_close(canvas);
    }
}

static struct box with_point(struct box box, struct point point)
{
    return box_around(box, (struct box){point, point});
}

static struct box about_centre(struct point centre, struct point reach)
{
    return (struct box){point_subtract(centre, reach), point_add(centre, reach)};
}

/* With a pixel to spare for rounding. */
static struct box circle_bounds(const struct mode *mode, struct point centre, struct point on_edge)
{
    struct point offset = point_subtract(on_edge, centre);
    double x = offset.x * (1 << mode->x_eig), y = offset.y * (1 << mode->y_eig);
    int32_t radius = (int32_t)sqrt(x * x + y * y);
    return about_centre(centre, (struct point){(radius >> mode->x_eig) + 2, (radius >> mode->y_eig) + 2});
}

static struct box bounds_of(const struct mode *mode, const struct drawing *drawing)
{
    const struct point *points = drawing->points;
    struct box first_two = box_between(points[0], points[1]);
    switch (drawing->shape) {
    case SHAPE_RECTANGLE:
    case SHAPE_LINE: return first_two;
    case SHAPE_TRIANGLE: return with_point(first_two, points[2]);
    case SHAPE_PARALLELOGRAM:
        return with_point(with_point(first_two, points[2]),
                          point_add(points[0], point_subtract(points[2], points[1])));
    case SHAPE_ELLIPSE:
    case SHAPE_FILLED_ELLIPSE: {
        struct point top = point_subtract(points[2], points[0]);
        return about_centre(points[0], (struct point){box_width(first_two) + 2 * abs(top.x), abs(top.y)});
    }
    case SHAPE_GLYPH:
        return (struct box){{points[0].x, points[0].y - drawing->glyph.size.y + 1},
                            {points[0].x + drawing->glyph.size.x - 1, points[0].y}};
    case SHAPE_FLOOD: return drawing->clip;
    case SHAPE_COPY:
    case SHAPE_MOVE:
        return box_around(first_two, box_moved(first_two, point_subtract(points[2], first_two.low)));
    default: return circle_bounds(mode, points[0], points[1]);
    }
}

/* The outline of an arc or a segment is followed even where it cannot be seen. */
static uint64_t cost_of(const struct drawing *drawing, struct box bounds)
{
    uint64_t edge = (uint64_t)box_width(bounds) + (uint64_t)box_height(bounds);
    return drawing->shape == SHAPE_LINE ? edge : box_area(drawing->clip) + 2 * edge;
}

static bool add_to_list(struct canvas *canvas, const struct drawing *drawing)
{
    struct buffer *pens = &canvas->waiting_pens;
    size_t size = sizeof *drawing->pen;
    bool has_pen = pens->length > 0 && memcmp(pens->data + pens->length - size, drawing->pen, size) == 0;
    if (!has_pen && !buffer_append(pens, drawing->pen, size))
        return false;
    struct waiting_drawing waiting = {*drawing, pens->length - size};
    return buffer_append(&canvas->waiting, &waiting, sizeof waiting);
}

/* Small things are quicker to paint than to list, once there are pixels or they have paid for some. */
static bool should_wait(const struct canvas *canvas, uint64_t cost)
{
    enum { SMALL_COST = 256, LONG_LIST = 1 << 19 };
    size_t listed = canvas->waiting.length + canvas->waiting_pens.length;
    if (canvas->memory || (listed == 0 && !canvas->cleared && cost <= SMALL_COST))
        return false;
    if (listed >= LONG_LIST && canvas->waiting_cost < listed)
        return false;
    return listed < MOST_WAITING_BYTES && canvas->waiting_cost < MOST_WAITING_COST;
}

void canvas_draw(struct canvas *canvas, struct drawing *drawing)
{
    struct box bounds = bounds_of(&canvas->mode, drawing);
    drawing->clip = box_overlap(box_overlap(drawing->clip, bounds), bitmap_box(&canvas->bitmap));
    if (box_is_empty(drawing->clip))
        return;
    uint64_t cost = cost_of(drawing, bounds);
    if (should_wait(canvas, cost) && add_to_list(canvas, drawing)) {
        canvas->waiting_cost += cost;
    } else if (canvas_open(canvas, drawing->clip, GUEST_WRITE)) {
        paint(canvas, drawing);
        canvas_close(canvas);
    }
}
