/* The VDU codes for sprites, from the BBC Micro's Graphics Extension ROM. They report no errors. */
#include "riscos/sprites/private.h"

#include <stdio.h>

#include "mos/console/console.h"
#include "riscos/commands/os_calls.h"

static const struct os_error *quietly(struct riscos *riscos, struct os_call call)
{
    return os_call(riscos, OS_SPRITE_OP, &call) == &os_diverted ? &os_diverted : NULL;
}

const struct os_error *sprites_choose_or_get(struct riscos *riscos, uint8_t action, uint8_t number)
{
    enum { CHOOSE, GET };
    char name[sizeof "255"];
    snprintf(name, sizeof name, "%u", number);
    if (action > GET)
        return NULL;
    return quietly(
        riscos, (struct os_call){.r[0] = action == CHOOSE ? REASON_SELECT : REASON_GET, .string[2] = name});
}

const struct os_error *sprites_plot_chosen(struct riscos *riscos, uint8_t code)
{
    enum { MOVE, FOREGROUND_ACTION, INVERT, MASK, EFFECTS, ACTION_AND_MASK = 0x0F };
    if (!riscos->sprites || code % EFFECTS == MOVE)
        return NULL;
    uint32_t action = vdu_graphics_action(console_vdu(riscos->mos), FOREGROUND) & ACTION_AND_MASK;
    return quietly(riscos, (struct os_call){
                               .r[0] = code % EFFECTS == MASK ? REASON_PLOT_MASK : REASON_PUT,
                               .string[2] = riscos->sprites->chosen.text,
                               .r[5] = code % EFFECTS == INVERT ? GCOL_INVERT : action,
                           });
}
