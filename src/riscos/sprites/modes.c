/* The mode that a sprite records. */
#include "riscos/sprites/private.h"

#include "mos/console/console.h"
#include "riscos/commands/os_calls.h"

enum { FINEST_DPI = 180, COARSEST_EIG = 3 };

bool sprite_numbered_mode(uint32_t number, struct sprite_mode *mode)
{
    enum { LOG2_BPC = 10 };
    uint32_t log2_step;
    if (!riscos_mode_variable(NULL, number, LOG2_BPC, &log2_step))
        return false;
    const struct mode *screen = &riscos_modes[number & ~SHADOW_MODE];
    *mode = (struct sprite_mode){
        .depth = screen->depth,
        .doubled = 1U << log2_step > screen->depth,
        .x_dpi = FINEST_DPI >> screen->x_eig,
        .y_dpi = FINEST_DPI >> screen->y_eig,
    };
    return mode_has_graphics(screen);
}

unsigned sprite_eig(unsigned dpi)
{
    unsigned eig = 0;
    while (eig < COARSEST_EIG && dpi < (FINEST_DPI >> eig) * 3U / 4)
        eig++;
    return eig;
}

/* As RISC OS 3.7 does, it gives a mode's number if one has such pixels, so that older systems can use the
 * sprite. */
static uint32_t word_for_pixels(unsigned depth, unsigned x_eig, unsigned y_eig)
{
    static const uint8_t usual[] = {25, 26, 27, 28, 0, 8, 12, 15, 1, 9, 13};
    for (size_t i = 0; i < COUNT_OF(usual); i++) {
        const struct mode *mode = &riscos_modes[usual[i]];
        if (mode->depth == depth && mode->x_eig == x_eig && mode->y_eig == y_eig)
            return usual[i];
    }
    return sprite_mode_word(depth, FINEST_DPI >> x_eig, FINEST_DPI >> y_eig);
}

static const struct os_error *word_for_selector(struct riscos *riscos, uint32_t selector, uint32_t *word)
{
    static const uint32_t wanted[] = {MODE_LOG2_DEPTH, MODE_X_EIG, MODE_Y_EIG};
    uint32_t values[COUNT_OF(wanted)];
    for (size_t i = 0; i < COUNT_OF(wanted); i++) {
        struct os_call call = {.r = {selector, wanted[i]}};
        const struct os_error *error = os_call(riscos, OS_READ_MODE_VARIABLE, &call);
        if (error)
            return error;
        if (call.carry)
            return &error_bad_sprite_mode;
        values[i] = call.r[2];
    }
    *word = word_for_pixels(1U << values[0], values[1], values[2]);
    return NULL;
}

static bool is_usual_dpi(unsigned dpi)
{
    enum { COARSEST_ROUNDED_UP = 23 };
    return dpi == (unsigned)FINEST_DPI >> sprite_eig(dpi) || dpi == COARSEST_ROUNDED_UP;
}

const struct os_error *sprite_set_mode(struct riscos *riscos, uint32_t mode, struct sprite *sprite)
{
    const struct vdu *vdu = console_vdu(riscos->mos);
    uint32_t word = mode == CURRENT_MODE ? vdu_mode_number(vdu) : mode;
    bool is_selector = word >= SPRITE_FIRST_MODE_WORD && word % 2 == 0;
    const struct os_error *error = is_selector ? word_for_selector(riscos, mode, &word) : NULL;
    if (error)
        return error;
    sprite->mode_word = word;
    if (sprite_decode_mode(word, sprite_numbered_mode, &sprite->mode) || sprite->mode.is_later)
        return &error_bad_sprite_mode;
    return is_usual_dpi(sprite->mode.x_dpi) && is_usual_dpi(sprite->mode.y_dpi) ? NULL : &error_bad_dpi;
}
