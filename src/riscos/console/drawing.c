/* For code that draws for itself: colours as pixels, the pens, HLine and the changed box. */
#include <string.h>

#include "riscos/console/private.h"

enum { PEN_WORDS = 2 * PATTERN_ROWS };

/* --- OS_SetColour */

enum { ACTION_MASK = 0x0F, OF_BACKGROUND = 0x10, BY_PATTERN = 0x20, OF_TEXT = 0x40, JUST_READ = 0x80 };

/* The results are such as would set the same colour again. */
static const struct os_error *read_colour(struct kernel *kernel, struct arm *cpu, enum ground ground)
{
    const struct vdu *vdu = console_vdu(kernel->mos);
    if (cpu->r[0] & OF_TEXT) {
        cpu->r[0] &= ~(uint32_t)(BY_PATTERN | JUST_READ);
        cpu->r[1] = vdu_text_pixel(vdu, ground);
        return NULL;
    }
    struct pattern pattern = vdu_graphics_pattern(vdu, ground);
    cpu->r[0] = (cpu->r[0] & OF_BACKGROUND) | BY_PATTERN | (vdu_graphics_action(vdu, ground) & ACTION_MASK);
    return write_words(kernel, cpu->r[1], pattern.rows, PATTERN_ROWS);
}

/* SetColour. In: R0 action and flags, R1 a pixel's value or a pattern's address. */
const struct os_error *swi_set_colour(struct kernel *kernel, struct arm *cpu)
{
    struct vdu *vdu = console_vdu(kernel->mos);
    enum ground ground = cpu->r[0] & OF_BACKGROUND ? BACKGROUND : FOREGROUND;
    if (cpu->r[0] & JUST_READ)
        return read_colour(kernel, cpu, ground);
    if (cpu->r[0] & OF_TEXT) {
        vdu_set_text_pixel(vdu, ground, cpu->r[1]);
        return NULL;
    }
    struct pattern pattern = plain_pattern(pixel_repeated(cpu->r[1], vdu_mode(vdu)->depth));
    const struct os_error *error =
        cpu->r[0] & BY_PATTERN ? read_words(kernel, cpu->r[1], pattern.rows, PATTERN_ROWS) : NULL;
    if (!error)
        vdu_set_graphics_pattern(vdu, ground, cpu->r[0] & ACTION_MASK, &pattern);
    return error;
}

/* --- GcolOraEorAddr and HLineAddr */

void screen_publish_pens(void *context)
{
    struct riscos *riscos = context;
    const struct vdu *vdu = vdu_of(riscos);
    struct pattern background = vdu_placed_pattern(vdu, BACKGROUND);
    const struct pen pens[] = {*vdu_pen(vdu, FOREGROUND), *vdu_pen(vdu, BACKGROUND),
                               pattern_pen(GCOL_SET, &background)};
    uint32_t words[COUNT_OF(pens) * PEN_WORDS];
    memcpy(words, pens, sizeof words);
    write_words(riscos->kernel, WORKSPACE_PENS, words, COUNT_OF(words));
}

/* HLine. In: R0 and R2 the ends, R1 the row, R3 a PLOT code's low bits or the address of a pen. */
static const struct os_error *hline(void *context, unsigned trap)
{
    enum { NO_EFFECT, IN_FOREGROUND, INVERTING, IN_BACKGROUND };
    (void)trap;
    struct riscos *riscos = context;
    struct arm *cpu = riscos->kernel->cpu;
    struct vdu *vdu = vdu_of(riscos);
    struct box row = box_between((struct point){(int32_t)cpu->r[0], (int32_t)cpu->r[1]},
                                 (struct point){(int32_t)cpu->r[2], (int32_t)cpu->r[1]});
    if (cpu->r[3] > IN_BACKGROUND) {
        uint32_t words[PEN_WORDS];
        struct pen pen;
        const struct os_error *error = read_words(riscos->kernel, cpu->r[3], words, PEN_WORDS);
        if (error)
            return error;
        memcpy(&pen, words, sizeof pen);
        vdu_paint_box(vdu, &pen, row);
    } else if (cpu->r[3] == INVERTING) {
        vdu_paint_box(vdu, &inverting_pen, row);
    } else if (cpu->r[3] != NO_EFFECT) {
        vdu_paint_box(vdu, vdu_pen(vdu, cpu->r[3] == IN_FOREGROUND ? FOREGROUND : BACKGROUND), row);
    }
    cpu->r[ARM_PC] = cpu->r[ARM_LR] & ARM_PC_MASK;
    return NULL;
}

uint32_t screen_hline_address(struct riscos *riscos)
{
    if (!riscos->screen->hline)
        riscos->screen->hline = kernel_add_traps(riscos->kernel, 1, hline, riscos);
    return riscos->screen->hline;
}

/* --- The changed box. It is kept in the guest's memory, where modules that draw extend it themselves. */

enum { BOX_CORNERS = WORKSPACE_CHANGED_BOX + 4 };

static void write_box(struct kernel *kernel, struct box box)
{
    const uint32_t words[] = {(uint32_t)box.low.x, (uint32_t)box.low.y, (uint32_t)box.high.x,
                              (uint32_t)box.high.y};
    write_words(kernel, BOX_CORNERS, words, COUNT_OF(words));
}

void screen_extend_changed_box(void *context, struct box box)
{
    struct riscos *riscos = context;
    uint32_t old[4];
    if (!read_words(riscos->kernel, BOX_CORNERS, old, COUNT_OF(old)))
        write_box(riscos->kernel, box_around(box, (struct box){{(int32_t)old[0], (int32_t)old[1]},
                                                               {(int32_t)old[2], (int32_t)old[3]}}));
}

/* ChangedBox. In: R0 = 0 off, 1 on, 2 to empty it, or -1. Out: R0 whether it was on, R1 its block. */
const struct os_error *swi_changed_box(struct kernel *kernel, struct arm *cpu)
{
    enum { OFF, ON, EMPTY };
    struct riscos *riscos = riscos_of(kernel);
    uint32_t reason = cpu->r[0];
    if (reason == EMPTY || !riscos->screen->has_changed_box)
        write_box(kernel, (struct box){{INT32_MAX, INT32_MAX}, {INT32_MIN, INT32_MIN}});
    riscos->screen->has_changed_box = true;
    cpu->r[1] = WORKSPACE_CHANGED_BOX;
    const struct os_error *error = guest_read_word(&kernel->memory, WORKSPACE_CHANGED_BOX, &cpu->r[0]);
    if (error || reason > ON)
        return error;
    vdu_report_pixels(vdu_of(riscos), reason == ON);
    return guest_write_word(&kernel->memory, WORKSPACE_CHANGED_BOX, reason);
}
