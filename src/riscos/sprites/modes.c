/* The mode that a sprite records. */
#include "riscos/sprites/private.h"

#include "riscos/console/modes.h"

enum { FINEST_DPI = 180, COARSEST_EIG = 3 };

bool sprite_numbered_mode(uint32_t number, struct sprite_mode *mode)
{
    enum { SHADOW = 0x80, LOG2_BPC = 10 };
    uint32_t log2_step;
    if (!riscos_mode_variable(NULL, number, LOG2_BPC, &log2_step))
        return false;
    const struct mode *screen = &riscos_modes[number & ~SHADOW];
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
