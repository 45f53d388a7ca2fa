/* Finding and setting one colour. */
#include "riscos/modules/colour_trans/private.h"

#include "mos/console/console.h"
#include "mos/vdu/surface.h"
#include "riscos/guest.h"

enum match { NEAREST, FURTHEST };
enum { FOR_BACKGROUND = 1 << 7, WITH_DITHERING = 1 << 8, FOR_TEXT = 1 << 9 };

static uint32_t match_in(const struct palette *palette, enum match match, uint32_t colour, uint32_t loadings)
{
    return (match == NEAREST ? nearest_colour : furthest_colour)(palette, colour, loadings);
}

/* Calibrates `*colour`, and matches it in trans->palette. */
static const struct os_error *match_current(struct colour_trans *trans, enum match match, uint32_t *colour,
                                            uint32_t *number)
{
    const struct os_error *error = update_current_palette(trans);
    if (!error)
        error = calibrate(trans, &trans->palette, colour);
    if (error)
        return error;
    if (match == FURTHEST || trans->palette.kind == PALETTE_DIRECT) {
        *number = match_in(&trans->palette, match, *colour, trans->loadings);
        return NULL;
    }
    uint32_t key = *colour & ~0xFFU, *known = &trans->matches[(key * 0x9E3779B1 >> 22) % REMEMBERED_MATCHES];
    if ((*known & ~0xFFU) != key)
        *known = key | nearest_colour(&trans->palette, key, trans->loadings);
    *number = *known & 0xFF;
    return NULL;
}

/* --- Returning. In: R0 colour; for a mode, R1 that mode and R2 its palette. Out: R0 the number or GCOL. */

enum answer { AS_COLOUR_NUMBER, AS_GCOL };

static const struct os_error *return_colour(struct kernel *kernel, enum match match, enum answer answer)
{
    struct colour_trans *trans = module_state(kernel);
    uint32_t colour = kernel->cpu->r[0], number;
    const struct os_error *error = match_current(trans, match, &colour, &number);
    if (!error)
        kernel->cpu->r[0] = answer == AS_GCOL ? gcol_of(&trans->palette, number) : number;
    return error;
}

static const struct os_error *return_for_mode(struct kernel *kernel, enum match match, enum answer answer)
{
    struct colour_trans *trans = module_state(kernel);
    struct arm *cpu = kernel->cpu;
    struct palette palette;
    uint32_t colour = cpu->r[0];
    const struct os_error *error = read_mode_palette(trans, cpu->r[1], cpu->r[2], &palette);
    if (!error)
        error = calibrate(trans, &palette, &colour);
    if (error)
        return error;
    uint32_t number = match_in(&palette, match, colour, trans->loadings);
    cpu->r[0] = answer == AS_GCOL ? gcol_of(&palette, number) : number;
    return NULL;
}

#define RETURNING(name, function, match, answer)                                                             \
    const struct os_error *name(struct kernel *kernel, struct arm *cpu)                                      \
    {                                                                                                        \
        (void)cpu;                                                                                           \
        return function(kernel, match, answer);                                                              \
    }

RETURNING(swi_return_gcol, return_colour, NEAREST, AS_GCOL)
RETURNING(swi_return_colour_number, return_colour, NEAREST, AS_COLOUR_NUMBER)
RETURNING(swi_return_opposite_gcol, return_colour, FURTHEST, AS_GCOL)
RETURNING(swi_return_opposite_colour_number, return_colour, FURTHEST, AS_COLOUR_NUMBER)
RETURNING(swi_return_gcol_for_mode, return_for_mode, NEAREST, AS_GCOL)
RETURNING(swi_return_colour_number_for_mode, return_for_mode, NEAREST, AS_COLOUR_NUMBER)
RETURNING(swi_return_opposite_gcol_for_mode, return_for_mode, FURTHEST, AS_GCOL)
RETURNING(swi_return_opposite_colour_number_for_mode, return_for_mode, FURTHEST, AS_COLOUR_NUMBER)

const struct os_error *swi_gcol_to_colour_number(struct kernel *kernel, struct arm *cpu)
{
    (void)kernel;
    cpu->r[0] = pixel_of_gcol((uint8_t)cpu->r[0]);
    return NULL;
}

const struct os_error *swi_colour_number_to_gcol(struct kernel *kernel, struct arm *cpu)
{
    (void)kernel;
    cpu->r[0] = gcol_of_pixel((uint8_t)cpu->r[0]);
    return NULL;
}

/* --- Setting */

/* R3 is the flags, and R4 the GCOL action. */
static void set_graphics(struct kernel *kernel, struct pattern pattern)
{
    const struct arm *cpu = kernel->cpu;
    vdu_set_graphics_pattern(console_vdu(kernel->mos), cpu->r[3] & FOR_BACKGROUND ? BACKGROUND : FOREGROUND,
                             cpu->r[4] & (GCOL_ACTION_MASK | GCOL_TRANSPARENT), &pattern);
}

static void set_text(struct kernel *kernel, uint32_t number)
{
    vdu_set_text_pixel(console_vdu(kernel->mos), kernel->cpu->r[3] & FOR_BACKGROUND ? BACKGROUND : FOREGROUND,
                       number);
}

/* SetGCOL and SetOppGCOL. In: R0 colour, R3 flags, R4 GCOL action. Out: R0 GCOL, R2 log2 of the depth. */
static const struct os_error *set_gcol(struct kernel *kernel, struct arm *cpu, enum match match)
{
    struct colour_trans *trans = module_state(kernel);
    const struct palette *palette = &trans->palette;
    uint32_t colour = cpu->r[0], number;
    const struct os_error *error = match_current(trans, match, &colour, &number);
    if (error)
        return error;
    if (match == NEAREST && cpu->r[3] & WITH_DITHERING)
        set_graphics(kernel, dither_colour(palette, colour, trans->loadings));
    else
        set_graphics(kernel, plain_pattern(pixel_repeated(number, palette->depth)));
    cpu->r[0] = gcol_of(palette, number);
    cpu->r[2] = (uint32_t)__builtin_ctz(palette->depth);
    if (match == FURTHEST)
        return NULL;
    /* In ColourTrans 1.65 this call alone gives the bits of VDU 18 even where the palette is full. */
    if (palette->depth == 8)
        cpu->r[0] = gcol_of_pixel((uint8_t)number);
    cpu->r[3] &= FOR_BACKGROUND;
    return NULL;
}

const struct os_error *swi_set_gcol(struct kernel *kernel, struct arm *cpu)
{
    return set_gcol(kernel, cpu, NEAREST);
}

const struct os_error *swi_set_opposite_gcol(struct kernel *kernel, struct arm *cpu)
{
    return set_gcol(kernel, cpu, FURTHEST);
}

/* SetTextColour and SetOppTextColour. In: R0 colour, R3 flags. Out: R0 GCOL. */
static const struct os_error *set_text_colour(struct kernel *kernel, struct arm *cpu, enum match match)
{
    struct colour_trans *trans = module_state(kernel);
    uint32_t colour = cpu->r[0], number;
    const struct os_error *error = match_current(trans, match, &colour, &number);
    if (error)
        return error;
    set_text(kernel, number);
    cpu->r[0] = gcol_of(&trans->palette, number);
    return NULL;
}

const struct os_error *swi_set_text_colour(struct kernel *kernel, struct arm *cpu)
{
    return set_text_colour(kernel, cpu, NEAREST);
}

const struct os_error *swi_set_opposite_text_colour(struct kernel *kernel, struct arm *cpu)
{
    return set_text_colour(kernel, cpu, FURTHEST);
}

/* SetColour. In: R0 GCOL, R3 flags, R4 GCOL action. */
const struct os_error *swi_set_colour_by_gcol(struct kernel *kernel, struct arm *cpu)
{
    const struct mode *mode = vdu_mode(console_vdu(kernel->mos));
    unsigned depth = mode->depth;
    uint32_t number =
        (mode_has_tints(mode) ? pixel_of_gcol((uint8_t)cpu->r[0]) : cpu->r[0]) & pixel_mask(depth);
    if (cpu->r[3] & FOR_TEXT)
        set_text(kernel, number);
    else
        set_graphics(kernel, plain_pattern(pixel_repeated(number, depth)));
    return NULL;
}

/* --- MiscOp */

/* In: R1 colour. Out: R2 log2 of the depth, R3 the eight words of a pattern. */
static const struct os_error *return_pattern(struct colour_trans *trans, struct arm *cpu)
{
    uint32_t colour = cpu->r[1], number;
    const struct os_error *error = match_current(trans, NEAREST, &colour, &number);
    if (!error && !trans->pattern_block)
        error = riscos_rma_claim(trans->riscos, sizeof(struct pattern), &trans->pattern_block);
    if (error)
        return error;
    struct pattern pattern = dither_colour(&trans->palette, colour, trans->loadings);
    cpu->r[2] = (uint32_t)__builtin_ctz(trans->palette.depth);
    cpu->r[3] = trans->pattern_block;
    return write_words(trans->riscos->kernel, trans->pattern_block, pattern.rows, PATTERN_ROWS);
}

/* In: R1 to EOR with the loadings, after R2 is ANDed with them. Out: R1 the new ones, R2 the old. */
static const struct os_error *change_loadings(struct colour_trans *trans, struct arm *cpu)
{
    uint32_t old = trans->loadings;
    trans->loadings = (old & cpu->r[2]) ^ cpu->r[1];
    cpu->r[1] = trans->loadings;
    cpu->r[2] = old;
    return trans->loadings == old ? NULL : colour_trans_invalidate(trans);
}

const struct os_error *swi_colour_misc_op(struct kernel *kernel, struct arm *cpu)
{
    enum { CHANGE_LOADINGS, RETURN_PATTERN, READ_CALIBRATION_KIND };
    static const struct os_error unknown = {ERROR_BAD_MISC_OP, "Unknown MiscOp call"};
    struct colour_trans *trans = module_state(kernel);
    switch (cpu->r[0]) {
    case CHANGE_LOADINGS: return change_loadings(trans, cpu);
    case RETURN_PATTERN: return return_pattern(trans, cpu);
    case READ_CALIBRATION_KIND: cpu->r[0] = calibration_kind(trans); return NULL;
    default: return &unknown;
    }
}
