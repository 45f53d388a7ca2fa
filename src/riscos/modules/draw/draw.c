/* The Draw module's SWIs. Each of them is Draw_ProcessPath, with some of its parameters chosen. */
#include "riscos/modules/draw/draw.h"

#include "mos/console/console.h"
#include "mos/timers.h"
#include "mos/vdu/surface.h"
#include "riscos/errors.h"
#include "riscos/guest.h"
#include "riscos/modules/draw/fill.h"
#include "riscos/vectors/vectors.h"

/* Above the fill style. */
#define CLOSE_SUBPATHS 0x08000000U
#define FLATTEN 0x10000000U
#define THICKEN 0x20000000U
#define FLATTEN_AGAIN 0x40000000U
#define FLOATING_OUTPUT 0x80000000U
#define STROKE_AS_A_WHOLE 0x80000000U

/* An output that is none of these is the address of a buffer, or with BOUNDING_BOX that of four words. */
enum { OUTPUT_IN_PLACE, OUTPUT_FILL, OUTPUT_FILL_SUBPATHS, OUTPUT_SIZE, SPECIAL_OUTPUTS };
#define BOUNDING_BOX 0x80000000U

enum { USUAL_FLATNESS = 512, MOST_DASHES = 4096 };
enum {
    FILL_TO_MIDDLE_OF_BOUNDARY = FILL_INTERIOR | FILL_INTERIOR_BOUNDARY,
    FILL_BOUNDARY = FILL_INTERIOR_BOUNDARY | FILL_EXTERIOR_BOUNDARY,
};

/* Draw_ProcessPath's R0 to R7. */
struct request {
    uint32_t path, flags, matrix, flatness, thickness, line_style, dashes, output;
};

static const struct os_error reserved_bits = {ERROR_DRAW_RESERVED_BITS, "Reserved bits not zero"};
static const struct os_error not_in_this_version = {ERROR_DRAW_UNIMPLEMENTED,
                                                    "Facility not in this version of Draw"};

/* --- The stages */

static const struct os_error *read_aligned(const struct kernel *kernel, uint32_t address, uint32_t *words,
                                           size_t count)
{
    return address % 4 ? &error_draw_address : read_words(kernel, address, words, count);
}

/* Makes a stage's output the next one's input. */
static const struct os_error *advance(struct path *path, struct path *next)
{
    path_free(path);
    *path = *next;
    return path->error;
}

static const struct os_error *close_subpaths(struct path *path)
{
    struct path next = {0};
    path_close_subpaths(path, &next);
    return advance(path, &next);
}

static const struct os_error *flatten(struct path *path, uint32_t flatness)
{
    struct path next = {0};
    path_flatten(path, flatness ? flatness : USUAL_FLATNESS, &next);
    return advance(path, &next);
}

static const struct os_error *dash(const struct kernel *kernel, struct path *path, uint32_t block)
{
    static const struct os_error too_many = {ERROR_TOO_COMPLEX, "Dash pattern has more than 4096 elements"};
    uint32_t head[2], lengths[MOST_DASHES];
    const struct os_error *error = read_aligned(kernel, block, head, COUNT_OF(head));
    if (error)
        return error;
    struct dash_pattern pattern = {.start = head[0], .count = head[1], .lengths = lengths};
    if (pattern.count > MOST_DASHES)
        return &too_many;
    error = read_words(kernel, block + sizeof head, lengths, pattern.count);
    if (error)
        return error;
    struct path next = {0};
    path_dash(path, &pattern, &next);
    return advance(path, &next);
}

static const struct os_error *read_line_style(const struct kernel *kernel, uint32_t block,
                                              struct line_style *style)
{
    enum { JOIN, LEADING_CAP, TRAILING_CAP, RESERVED };
    uint32_t words[4];
    const struct os_error *error =
        block ? read_aligned(kernel, block, words, COUNT_OF(words)) : &error_line_style;
    if (error)
        return error;
    uint8_t kinds[4];
    store_le32(kinds, words[0]);
    if (kinds[JOIN] > JOIN_BEVELLED || kinds[LEADING_CAP] > CAP_TRIANGULAR ||
        kinds[TRAILING_CAP] > CAP_TRIANGULAR || kinds[RESERVED])
        return &error_line_style;
    style->join = kinds[JOIN];
    style->mitre_limit = (int32_t)words[1];
    style->end_cap = (struct cap){kinds[LEADING_CAP], (uint16_t)words[2], (uint16_t)(words[2] >> 16)};
    style->start_cap = (struct cap){kinds[TRAILING_CAP], (uint16_t)words[3], (uint16_t)(words[3] >> 16)};
    return NULL;
}

static const struct os_error *thicken(const struct kernel *kernel, struct path *path,
                                      const struct request *request)
{
    struct line_style style = {.thickness = (int32_t)request->thickness};
    const struct os_error *error =
        style.thickness ? read_line_style(kernel, request->line_style, &style) : NULL;
    if (error)
        return error;
    struct path next = {0};
    path_thicken(path, &style, &next);
    return advance(path, &next);
}

/* A winding rule is meant for the path as it was given, so a reflection swaps positive and negative. */
static const struct os_error *transform(const struct kernel *kernel, struct path *path,
                                        struct request *request)
{
    int32_t m[6];
    const struct os_error *error = read_aligned(kernel, request->matrix, (uint32_t *)m, COUNT_OF(m));
    if (error)
        return error;
    enum winding_rule rule = request->flags & FILL_RULE_MASK;
    if ((int64_t)m[0] * m[3] < (int64_t)m[1] * m[2] && (rule == WINDING_NEGATIVE || rule == WINDING_POSITIVE))
        request->flags ^= WINDING_NEGATIVE ^ WINDING_POSITIVE;
    return path_transform(path, &(struct matrix){m[0], m[1], m[2], m[3], m[4], m[5]});
}

static const struct os_error *run_stages(const struct kernel *kernel, struct request *request,
                                         struct path *path)
{
    const struct os_error *error = path_read(&kernel->memory, request->path, path);
    if (!error && request->flags & CLOSE_SUBPATHS)
        error = close_subpaths(path);
    if (!error && request->flags & FLATTEN)
        error = flatten(path, request->flatness);
    if (!error && request->dashes)
        error = dash(kernel, path, request->dashes);
    if (!error && request->flags & THICKEN)
        error = thicken(kernel, path, request);
    if (!error && request->flags & FLATTEN_AGAIN)
        error = flatten(path, request->flatness);
    if (!error && request->matrix)
        error = transform(kernel, path, request);
    return error;
}

/* --- Filling */

static void paint_run(void *context, int32_t y, int32_t left, int32_t right)
{
    struct vdu *vdu = console_vdu(context);
    vdu_paint_box(vdu, vdu_pen(vdu, FOREGROUND), (struct box){{left, y}, {right, y}});
}

static const struct os_error *poll_host(void *context)
{
    return mos_poll_host(context);
}

static const struct os_error *fill(struct mos *mos, const struct path *path, const struct request *request)
{
    static const struct os_error no_graphics = {ERROR_DRAW_NEEDS_GRAPHICS,
                                                "Draw can only plot to graphics modes"};
    const struct vdu *vdu = console_vdu(mos);
    const struct mode *mode = vdu_mode(vdu);
    if (!mode_has_graphics(mode))
        return &no_graphics;
    struct fill_target target = {
        .origin = vdu_origin(vdu),
        .eigen = {mode->x_eig, mode->y_eig},
        .window = vdu_graphics_window(vdu),
        .paint = paint_run,
        .poll = poll_host,
        .context = mos,
    };
    enum fill_style style = request->flags & FILL_STYLE_MASK;
    if (request->output == OUTPUT_FILL)
        return fill_elements(path_begin(path), path_length(path), style, &target);
    const struct os_error *error = NULL;
    for (size_t first = 0, count; first < path_length(path) && !error; first += count) {
        count = subpath_length(path, first);
        error = fill_elements(path_begin(path) + first, count, style, &target);
    }
    return error;
}

/* --- The SWIs */

static const struct os_error *check_request(const struct request *request)
{
    static const struct os_error may_expand = {ERROR_DRAW_MAY_EXPAND, "Operation may change path length"};
    const uint32_t expanding = CLOSE_SUBPATHS | FLATTEN | FLATTEN_AGAIN;
    if (request->flags & ~(FILL_STYLE_MASK | expanding | THICKEN | FLOATING_OUTPUT))
        return &reserved_bits;
    if (request->flags & FLOATING_OUTPUT)
        return &not_in_this_version;
    if (request->output >= SPECIAL_OUTPUTS && request->output % 4)
        return &error_draw_address;
    bool may_grow =
        request->flags & expanding || request->dashes || (request->flags & THICKEN && request->thickness);
    return request->output == OUTPUT_IN_PLACE && may_grow ? &may_expand : NULL;
}

static const struct os_error *deliver(struct kernel *kernel, const struct path *path,
                                      const struct request *request)
{
    uint32_t *r0 = &kernel->cpu->r[0];
    switch (request->output) {
    case OUTPUT_IN_PLACE: return path_write_in_place(&kernel->memory, path);
    case OUTPUT_FILL:
    case OUTPUT_FILL_SUBPATHS: return fill(kernel->mos, path, request);
    case OUTPUT_SIZE: *r0 = path_size(path); return NULL;
    default: break;
    }
    if (request->output & BOUNDING_BOX) {
        struct box box = path_bounds(path);
        int32_t sides[] = {box.low.x, box.low.y, box.high.x, box.high.y};
        return write_words(kernel, request->output & ~BOUNDING_BOX, (uint32_t *)sides, COUNT_OF(sides));
    }
    *r0 = request->output;
    return path_write(&kernel->memory, path, r0);
}

static const struct os_error *process(struct kernel *kernel, struct request *request)
{
    enum { INSTRUCTIONS_FOR_ELEMENT = 100 };
    struct path path = {0};
    const struct os_error *error = check_request(request);
    if (!error)
        error = run_stages(kernel, request, &path);
    if (!error)
        error = deliver(kernel, &path, request);
    arm_charge(kernel->cpu, (uint32_t)path_length(&path) * INSTRUCTIONS_FOR_ELEMENT);
    path_free(&path);
    return error;
}

/* The same for the calls whose R1 is a buffer, or 0 for something else. */
static const struct os_error *process_to_buffer(struct kernel *kernel, struct request *request,
                                                uint32_t without_buffer)
{
    uint32_t buffer = kernel->cpu->r[1];
    if (buffer % 4 || buffer & BOUNDING_BOX)
        return &error_draw_address;
    request->output = buffer ? buffer : without_buffer;
    return process(kernel, request);
}

static struct request request_from_registers(const struct arm *cpu)
{
    return (struct request){
        .path = cpu->r[0],
        .flags = cpu->r[1],
        .matrix = cpu->r[2],
        .flatness = cpu->r[3],
        .thickness = cpu->r[4],
        .line_style = cpu->r[5],
        .dashes = cpu->r[6],
        .output = cpu->r[7],
    };
}

/*
 * ProcessPath. In: R0 path, R1 fill style and stages, R2 matrix, R3 flatness, R4 thickness, R5 caps and
 * joins, R6 dashes, R7 output. Out: R0 the buffer's new end, or the size that is needed.
 */
static const struct os_error *swi_process_path(struct kernel *kernel, struct arm *cpu)
{
    struct request request = request_from_registers(cpu);
    return process(kernel, &request);
}

/* Fill. In: R0 path, R1 fill style or 0, R2 matrix, R3 flatness. */
static const struct os_error *swi_fill(struct kernel *kernel, struct arm *cpu)
{
    if (cpu->r[1] & ~(uint32_t)FILL_STYLE_MASK)
        return &reserved_bits;
    struct request request = {
        .path = cpu->r[0],
        .flags = (cpu->r[1] ? cpu->r[1] : FILL_TO_MIDDLE_OF_BOUNDARY) | CLOSE_SUBPATHS | FLATTEN,
        .matrix = cpu->r[2],
        .flatness = cpu->r[3],
        .output = OUTPUT_FILL,
    };
    return process(kernel, &request);
}

static uint32_t stroking_stages(const struct request *request)
{
    return FLATTEN | THICKEN | (request->thickness ? FLATTEN_AGAIN : 0);
}

/* Stroke. In: as ProcessPath, without R7. Bit 31 of R1 has no pixel plotted twice. */
static const struct os_error *swi_stroke(struct kernel *kernel, struct arm *cpu)
{
    struct request request = request_from_registers(cpu);
    uint32_t style = cpu->r[1] & ~STROKE_AS_A_WHOLE;
    if (style & ~(uint32_t)FILL_STYLE_MASK)
        return &reserved_bits;
    if (style == 0)
        style = request.thickness ? FILL_TO_MIDDLE_OF_BOUNDARY : FILL_BOUNDARY;
    request.flags = style | stroking_stages(&request);
    request.output = cpu->r[1] & STROKE_AS_A_WHOLE ? OUTPUT_FILL : OUTPUT_FILL_SUBPATHS;
    return process(kernel, &request);
}

/* StrokePath. In: as Stroke, but R1 is a buffer, or 0 to count. Out: R0 as ProcessPath. */
static const struct os_error *swi_stroke_path(struct kernel *kernel, struct arm *cpu)
{
    struct request request = request_from_registers(cpu);
    request.flags = stroking_stages(&request);
    return process_to_buffer(kernel, &request, OUTPUT_SIZE);
}

/* FlattenPath. In: R0 path, R1 a buffer or 0 to count, R2 flatness. Out: R0 as ProcessPath. */
static const struct os_error *swi_flatten_path(struct kernel *kernel, struct arm *cpu)
{
    struct request request = {.path = cpu->r[0], .flags = FLATTEN, .flatness = cpu->r[2]};
    return process_to_buffer(kernel, &request, OUTPUT_SIZE);
}

/* TransformPath. In: R0 path, R1 a buffer or 0 for the path itself, R2 matrix, R3 = 0. Out: R0 its end. */
static const struct os_error *swi_transform_path(struct kernel *kernel, struct arm *cpu)
{
    if (cpu->r[3] & ~FLOATING_OUTPUT)
        return &reserved_bits;
    struct request request = {.path = cpu->r[0], .flags = cpu->r[3], .matrix = cpu->r[2]};
    return process_to_buffer(kernel, &request, OUTPUT_IN_PLACE);
}

static const struct os_error *swi_floating(struct kernel *kernel, struct arm *cpu)
{
    (void)kernel, (void)cpu;
    return &not_in_this_version;
}

#define NEVER_WRITTEN "Gives an error, as it does in RISC OS."

static const struct swi swis[] = {
    {0x40700, "ProcessPath", swi_process_path, "0x 1x 2x 3d 4d 5x 6x 7x > 0x",
     "Closes, flattens, dashes, thickens and transforms a path; then fills, stores or measures it."},
    {0x40701, "ProcessPathFP", swi_floating, "", NEVER_WRITTEN},
    {0x40702, "Fill", swi_fill, "0x 1x 2x 3d", "Fills a path."},
    {0x40703, "FillFP", swi_floating, "", NEVER_WRITTEN},
    {0x40704, "Stroke", swi_stroke, "0x 1x 2x 3d 4d 5x 6x", "Draws a line along a path."},
    {0x40705, "StrokeFP", swi_floating, "", NEVER_WRITTEN},
    {0x40706, "StrokePath", swi_stroke_path, "0x 1x 2x 3d 4d 5x 6x > 0x",
     "Gives the outline of such a line."},
    {0x40707, "StrokePathFP", swi_floating, "", NEVER_WRITTEN},
    {0x40708, "FlattenPath", swi_flatten_path, "0x 1x 2d > 0x", "Makes a path's curves into lines."},
    {0x40709, "FlattenPathFP", swi_floating, "", NEVER_WRITTEN},
    {0x4070A, "TransformPath", swi_transform_path, "0x 1x 2x > 0x", "Applies a matrix to a path."},
    {0x4070B, "TransformPathFP", swi_floating, "", NEVER_WRITTEN},
};

const struct builtin_module draw_module = {
    .title = "Draw",
    .version = 109,
    .swi_chunk = 0x40700,
    .swis = {swis, COUNT_OF(swis)},
    .swi_vector = DRAW_V,
    .roms_own_works = true,
    .notes = "Its SWIs go through DrawV.",
};
