/* Colours for anti-aliased text. The calls to the Font Manager are those that ColourTrans 1.65 makes. */
#include "riscos/modules/colour_trans/private.h"

#include "riscos/commands/os_calls.h"

enum {
    FONT_CURRENT_FONT = 0x4008B,
    FONT_SET_FONT_COLOURS = 0x40092,
    FONT_SET_PALETTE = 0x40093,
    FONT_SET_COLOUR_TABLE = 0x400A2,
};
enum { LARGEST_OFFSET = 14, FONT_PALETTE_ENTRIES = 16, COLOURS_ARE_TRUE = 0x65757254 }; /* "True" */

struct font_colours {
    uint32_t font, background, foreground, offset; /* as asked for */
    struct colour_ramp ramp;                       /* as Font_SetFontColours takes them */
};

/* With 256 colours or more the Font Manager finds its own, for each entry of a palette that it keeps. */
static const struct os_error *set_font_palette(struct colour_trans *trans, struct font_colours *colours)
{
    uint32_t entry = trans->next_font_colour++ % FONT_PALETTE_ENTRIES;
    colours->ramp = (struct colour_ramp){colours->background, entry, (int32_t)colours->offset};
    struct os_call call = {.r = {colours->font, colours->background, entry, colours->offset,
                                 colours->background, colours->foreground, COLOURS_ARE_TRUE}};
    return os_call(trans->riscos, FONT_SET_PALETTE, &call);
}

/* The same, leaving the current colours as they were. */
static const struct os_error *add_to_font_palette(struct colour_trans *trans, struct font_colours *colours)
{
    struct os_call current = {0};
    const struct os_error *error = os_call(trans->riscos, FONT_CURRENT_FONT, &current);
    if (!error)
        error = set_font_palette(trans, colours);
    if (error)
        return error;
    /* They may never have been valid. */
    current.r[0] = 0;
    return os_call(trans->riscos, FONT_SET_FONT_COLOURS, &current) == &os_diverted ? &os_diverted : NULL;
}

static const struct os_error *choose_ramp(struct colour_trans *trans, struct font_colours *colours)
{
    uint32_t background = colours->background, foreground = colours->foreground;
    const struct os_error *error = calibrate(trans, &trans->palette, &background);
    if (!error)
        error = calibrate(trans, &trans->palette, &foreground);
    if (!error && trans->palette.depth < 8)
        colours->ramp = find_ramp(&trans->palette, background, foreground, colours->offset, trans->loadings);
    return error;
}

static const struct os_error *set_ramp(struct colour_trans *trans, struct font_colours *colours)
{
    const struct os_error *error = choose_ramp(trans, colours);
    if (error)
        return error;
    const struct colour_ramp *ramp = &colours->ramp;
    struct os_call call = {.r = {colours->font, ramp->background, ramp->first, (uint32_t)ramp->offset}};
    return os_call(trans->riscos, FONT_SET_FONT_COLOURS, &call);
}

static struct font_colours colours_asked(const struct arm *cpu)
{
    return (struct font_colours){
        .font = cpu->r[0] == UINT32_MAX ? 0 : cpu->r[0], /* as early versions of RISC_OSLib give it */
        .background = cpu->r[1],
        .foreground = cpu->r[2],
        .offset = (uint32_t)MIN_OF(MAX_OF((int32_t)cpu->r[3], 0), LARGEST_OFFSET),
    };
}

static void return_ramp(struct arm *cpu, const struct font_colours *colours)
{
    cpu->r[0] = colours->font;
    cpu->r[1] = colours->ramp.background;
    cpu->r[2] = colours->ramp.first;
    cpu->r[3] = (uint32_t)colours->ramp.offset;
}

/*
 * ReturnFontColours. In: R0 font or 0, R1 background, R2 foreground, R3 the most colours between them. Out:
 * R1 to R3 as Font_SetFontColours takes them.
 */
const struct os_error *swi_return_font_colours(struct kernel *kernel, struct arm *cpu)
{
    struct colour_trans *trans = module_state(kernel);
    struct font_colours colours = colours_asked(cpu);
    const struct os_error *error = update_current_palette(trans);
    if (!error)
        error =
            trans->palette.depth >= 8 ? add_to_font_palette(trans, &colours) : choose_ramp(trans, &colours);
    if (!error)
        return_ramp(cpu, &colours);
    return error;
}

/* SetFontColours. The same, and they become the current ones. */
const struct os_error *swi_set_font_colours(struct kernel *kernel, struct arm *cpu)
{
    struct colour_trans *trans = module_state(kernel);
    struct font_colours colours = colours_asked(cpu);
    const struct os_error *error = update_current_palette(trans);
    if (!error)
        error = trans->palette.depth >= 8 ? set_font_palette(trans, &colours) : set_ramp(trans, &colours);
    if (error)
        return error;
    /* From RISC OS 3, the Font Manager can do better from the colours themselves. An older one fails. */
    struct os_call call = {.r = {colours.font, 0, colours.background, colours.foreground, colours.offset}};
    if (os_call(trans->riscos, FONT_SET_COLOUR_TABLE, &call) == &os_diverted)
        return &os_diverted;
    return_ramp(cpu, &colours);
    return NULL;
}
