/* The pointer's shapes and position, and where the mouse may go: OS_Word 21, OS_Byte 106 and OS_Pointer. */
#include "riscos/console/private.h"

#include "riscos/errors.h"
#include "riscos/vectors/vectors.h"

enum { SHAPE_MASK = 0x7F, UNLINKED = 0x80 };

/* '#' is colour 1, the edge, and '-' is colour 2. Where pixels are tall, every other row is left out. */
static void draw_arrow(struct pointer_shape *shape, const struct mode *mode)
{
    /* clang-format off */
    static const char *const picture[] = {
        "#",
        "##",
        "#-#",
        "#--#",
        "#---#",
        "#----#",
        "#-----#",
        "#------#",
        "#-------#",
        "#--------#",
        "#-----#####",
        "#--#--#",
        "#-# #--#",
        "##  #--#",
        "#    #--#",
        "     #--#",
        "      ##",
    };
    /* clang-format on */
    size_t step = mode->y_eig + mode->doubled > mode->x_eig ? 2 : 1;
    *shape = (struct pointer_shape){0};
    for (size_t y = 0; y < COUNT_OF(picture); y += step) {
        for (size_t x = 0; picture[y][x]; x++)
            shape->rows[y / step][x / 4] |= (picture[y][x] == '#'   ? 1
                                             : picture[y][x] == '-' ? 2
                                                                    : 0)
                                            << x % 4 * 2;
    }
}

static void colour_arrow(struct vdu *vdu)
{
    static const uint32_t colours[] = {0xFFFFFF, 0x2050C0, 0xFF0000};
    for (unsigned i = 0; i < COUNT_OF(colours); i++)
        vdu_set_palette_entry(vdu, PALETTE_BORDER + 1 + i, BOTH_FLASHES, colours[i]);
}

static void renew_pointer(struct riscos *riscos)
{
    const struct riscos_screen *screen = riscos->screen;
    unsigned number = screen->pointer_setting & SHAPE_MASK;
    if (number == 0) {
        vdu_show_pointer(vdu_of(riscos), NULL);
        return;
    }
    struct pointer pointer = {screen->shapes[number - 1], !(screen->pointer_setting & UNLINKED),
                              screen->pointer_position};
    if (number == 1 && !screen->has_own_first_shape)
        draw_arrow(&pointer.shape, vdu_screen_mode(vdu_of(riscos)));
    vdu_show_pointer(vdu_of(riscos), &pointer);
}

/* Programs expect shape 1 and its colours to be as the desktop left them. */
void screen_pointer_start(struct riscos *riscos)
{
    colour_arrow(vdu_of(riscos));
}

uint8_t screen_select_pointer(struct riscos *riscos, uint8_t setting)
{
    struct riscos_screen *screen = riscos->screen;
    uint8_t old = screen->pointer_setting;
    if ((setting & SHAPE_MASK) > POINTER_SHAPES)
        return old;
    if (!(old & UNLINKED))
        screen->pointer_position = console_mouse_position(riscos->mos);
    screen->pointer_setting = setting;
    renew_pointer(riscos);
    return old;
}

void screen_show_arrow(struct riscos *riscos)
{
    riscos->screen->has_own_first_shape = false;
    colour_arrow(vdu_of(riscos));
    screen_select_pointer(riscos, 1);
}

/*
 * Pointer. In: R0 = 0. Out: R0 the type of mouse. Or in: R0 = 1, R1 a type, which PointerV is told of. No
 * driver is asked for movements, since the mouse is the host's.
 */
const struct os_error *screen_swi_pointer(struct kernel *kernel, struct arm *cpu)
{
    enum { READ_TYPE, SET_TYPE, POINTER_V_SELECTED = 2 };
    struct riscos *riscos = riscos_of(kernel);
    if (cpu->r[0] == READ_TYPE) {
        cpu->r[0] = riscos->screen->mouse_type;
        return NULL;
    }
    if (cpu->r[0] != SET_TYPE)
        return mos_error(riscos->mos, ERROR_UNIMPLEMENTED, "OS_Pointer %u is not implemented", cpu->r[0]);
    riscos->screen->mouse_type = (uint8_t)cpu->r[1];
    return vector_call_with(riscos, POINTER_V, &(struct swi_registers){.r = {POINTER_V_SELECTED, cpu->r[1]}});
}

/* --- OS_Word 21 */

enum reason { DEFINE_SHAPE, SET_BOUNDS, SET_STEP, MOVE_MOUSE, READ_MOUSE, MOVE_POINTER, READ_POINTER };

/* The block has its number, its width in bytes, its height, its active point and its pixels' address. */
static const struct os_error *define_shape(struct riscos *riscos, const uint8_t *block)
{
    uint32_t number = block[0], width = block[1], height = block[2];
    if (number < 1 || number > POINTER_SHAPES || width > POINTER_ROW_BYTES || height > POINTER_SIDE)
        return NULL;
    struct pointer_shape shape = {.active = {block[3], block[4]}};
    for (uint32_t y = 0; y < height; y++) {
        const struct os_error *error =
            guest_read(&riscos->kernel->memory, load_le32(block + 5) + y * width, shape.rows[y], width);
        if (error)
            return error;
    }
    riscos->screen->shapes[number - 1] = shape;
    riscos->screen->has_own_first_shape |= number == 1;
    renew_pointer(riscos);
    return NULL;
}

/* Coordinates in the block are from the graphics origin. */
static struct point screen_point(const struct riscos *riscos, const uint8_t *bytes)
{
    return point_add(load_point(bytes), vdu_origin(vdu_of(riscos)));
}

static const struct os_error *return_point(const struct riscos *riscos, uint32_t address, struct point point)
{
    uint8_t bytes[4];
    point = point_subtract(point, vdu_origin(vdu_of(riscos)));
    store_le16(bytes, (uint32_t)point.x);
    store_le16(bytes + 2, (uint32_t)point.y);
    return guest_write(&riscos->kernel->memory, address, bytes, sizeof bytes);
}

const struct os_error *screen_pointer_word(struct riscos *riscos, uint32_t block)
{
    static const uint8_t lengths[READ_POINTER + 1] = {
        [DEFINE_SHAPE] = 9, [SET_BOUNDS] = 8, [MOVE_MOUSE] = 4, [MOVE_POINTER] = 4};
    struct riscos_screen *screen = riscos->screen;
    uint8_t reason, bytes[9];
    const struct os_error *error = guest_read(&riscos->kernel->memory, block, &reason, 1);
    if (!error && reason < COUNT_OF(lengths))
        error = guest_read(&riscos->kernel->memory, block + 1, bytes, lengths[reason]);
    if (error)
        return error;
    switch (reason) {
    case DEFINE_SHAPE: return define_shape(riscos, bytes);
    case SET_BOUNDS:
        console_bound_mouse(riscos->mos,
                            &(struct box){screen_point(riscos, bytes), screen_point(riscos, bytes + 4)});
        return NULL;
    case MOVE_MOUSE: console_place_mouse(riscos->mos, screen_point(riscos, bytes)); return NULL;
    case READ_MOUSE: return return_point(riscos, block + 1, console_ask_mouse_position(riscos->mos));
    case MOVE_POINTER:
        screen->pointer_position = screen_point(riscos, bytes);
        renew_pointer(riscos);
        return NULL;
    case READ_POINTER:
        return return_point(riscos, block + 1,
                            screen->pointer_setting & UNLINKED ? screen->pointer_position
                                                               : console_ask_mouse_position(riscos->mos));
    default: /* SET_STEP among them: the mouse is where the host's is */
        trace_line(&riscos->mos->trace, TRACE_CALLS, "OS_Word 21,%u does nothing", reason);
        return NULL;
    }
}
