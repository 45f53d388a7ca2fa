/* Joining RISC OS to the VDU driver, and the vectors through which modules extend that. */
#include <stdlib.h>

#include "riscos/console/private.h"
#include "riscos/manager/user_modules.h"
#include "riscos/sprites/sprites.h"

enum { VDU_SETTING_FONT_COLOURS = 25, VDU_SETTING_FONT, VDU_SETTING_SPRITES };
enum { QUEUE_SIZE = 9, FIRST_SPRITE_PLOT = 0xE8, LAST_SPRITE_PLOT = 0xEF };

/* R0 is the first parameter, and R1 points to them all. */
static const struct os_error *offer(struct riscos *riscos, enum software_vector vector,
                                    const uint8_t *parameters)
{
    const struct os_error *error =
        guest_write(&riscos->kernel->memory, WORKSPACE_QUEUE, parameters, QUEUE_SIZE);
    if (error)
        return error;
    return vector_call_with(riscos, vector, &(struct swi_registers){.r = {parameters[0], WORKSPACE_QUEUE}});
}

const struct os_error *default_unknown_setting(struct kernel *kernel, struct arm *cpu)
{
    uint8_t values[2] = {0};
    guest_read(&kernel->memory, cpu->r[1], values, sizeof values);
    trace_line(&kernel->mos->trace, TRACE_CALLS, "VDU 23,%u,%u is unknown", cpu->r[0], values[1]);
    return NULL;
}

const struct os_error *default_unknown_plot(struct kernel *kernel, struct arm *cpu)
{
    trace_line(&kernel->mos->trace, TRACE_CALLS, "PLOT %u is unknown", cpu->r[0]);
    return NULL;
}

static const struct os_error *obey_setting(struct riscos *riscos, const uint8_t *parameters)
{
    if (parameters[0] == VDU_SETTING_SPRITES)
        return sprites_choose_or_get(riscos, parameters[1], parameters[2]);
    bool is_for_fonts = parameters[0] == VDU_SETTING_FONT_COLOURS || parameters[0] == VDU_SETTING_FONT;
    const struct os_error *error = is_for_fonts ? user_fonts_supply_manager(riscos) : NULL;
    if (error)
        return error;
    return offer(riscos, UNKNOWN_VDU_23_V, parameters);
}

static const struct os_error *obey_plot(struct riscos *riscos, const uint8_t *parameters)
{
    if (parameters[0] >= FIRST_SPRITE_PLOT && parameters[0] <= LAST_SPRITE_PLOT)
        return sprites_plot_chosen(riscos, parameters[0]);
    return offer(riscos, UNKNOWN_PLOT_V, parameters);
}

static const struct os_error *obey(void *context, uint8_t code, const uint8_t *parameters)
{
    struct riscos *riscos = context;
    switch (code) {
    case VDU_PALETTE: return screen_set_palette(riscos, parameters);
    case VDU_DEFAULT_COLOURS: return screen_reset_palette(riscos);
    case VDU_MODE: return screen_select_mode(riscos, parameters[0]);
    case VDU_SETTING: return obey_setting(riscos, parameters);
    default: return obey_plot(riscos, parameters);
    }
}

static const struct os_error *divert(void *context, uint8_t byte)
{
    return vector_call_with(context, VDU_EXTENSION_V, &(struct swi_registers){.r = {byte}});
}

bool screen_create(struct riscos *riscos)
{
    riscos->screen = calloc(1, sizeof *riscos->screen);
    if (!riscos->screen)
        return false;
    screen_memory_start(riscos);
    if (riscos->settings.guest_of_another)
        return true;
    screen_pointer_start(riscos);
    vdu_extend(vdu_of(riscos), (struct vdu_extension){
                                   .context = riscos,
                                   .obey = obey,
                                   .divert = divert,
                                   .has_room = screen_has_room,
                                   .pens_changed = screen_publish_pens,
                                   .pixels_changed = screen_extend_changed_box,
                               });
    return true;
}

void screen_destroy(struct riscos *riscos)
{
    free(riscos->screen);
}
