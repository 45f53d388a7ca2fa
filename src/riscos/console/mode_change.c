/* Finding out about modes, and changing to one. */
#include <stdio.h>

#include "formats/palettes.h"
#include "riscos/commands/tail.h"
#include "riscos/console/private.h"
#include "riscos/sprites/sprites.h"

enum {
    SERVICE_MODE_CHANGE = 0x46,
    SERVICE_PRE_MODE_CHANGE = 0x4D,
    SERVICE_MODE_EXTENSION = 0x50,
    SERVICE_MODE_CHANGING = 0x89
};

#define ANY_MONITOR UINT32_MAX

static const struct os_error error_no_room = {0x19, "Not enough memory to change to this screen mode"};

static bool is_number(uint32_t specifier)
{
    return specifier <= UINT8_MAX;
}

static bool is_sprite_mode_word(uint32_t specifier)
{
    return !is_number(specifier) && specifier & 1;
}

static const struct os_error *find_sprite_mode(uint32_t word, struct mode *mode)
{
    struct sprite_mode found;
    if (sprite_decode_mode(word, NULL, &found) != SPRITE_SOUND || found.is_later)
        return &error_mode_not_available;
    *mode = (struct mode){
        .depth = found.depth,
        .x_eig = (uint8_t)sprite_eig(found.x_dpi),
        .y_eig = (uint8_t)sprite_eig(found.y_dpi),
    };
    return NULL;
}

static const struct os_error *find_numbered_mode(struct riscos *riscos, uint32_t number, struct mode *mode)
{
    if (number < RISCOS_MODE_COUNT) {
        *mode = riscos_modes[number];
        return NULL;
    }
    uint32_t r[SWI_REGISTERS] = {0, SERVICE_MODE_EXTENSION, number, ANY_MONITOR};
    const struct os_error *error = riscos_service(riscos, r);
    if (error)
        return error;
    return r[1] == SERVICE_CLAIMED ? workspace_list_mode(&riscos->kernel->memory, r[4], mode)
                                   : &error_mode_not_available;
}

const struct os_error *riscos_find_mode(struct riscos *riscos, uint32_t specifier, struct mode *mode)
{
    if (specifier == CURRENT_MODE) {
        *mode = *vdu_mode(vdu_of(riscos));
        return NULL;
    }
    if (is_sprite_mode_word(specifier))
        return find_sprite_mode(specifier, mode);
    if (is_number(specifier))
        return find_numbered_mode(riscos, specifier % SHADOW_MODE, mode);
    struct selector selector;
    const struct os_error *error = selector_read(&riscos->kernel->memory, specifier, &selector);
    if (error)
        return error;
    return selector_mode(&selector, mode);
}

static const struct os_error *find_screen_mode(struct riscos *riscos, uint32_t specifier, struct mode *mode)
{
    return is_sprite_mode_word(specifier) ? &error_mode_not_available
                                          : riscos_find_mode(riscos, specifier, mode);
}

/* --- Changing */

static const struct os_error *announce(struct riscos *riscos, uint32_t service, uint32_t specifier)
{
    return riscos_service(riscos, (uint32_t[SWI_REGISTERS]){0, service, specifier, MULTISYNC_MONITOR});
}

static const struct os_error *start_numbered_mode(struct riscos *riscos, uint8_t number)
{
    struct mode mode;
    const struct os_error *error = find_numbered_mode(riscos, number % SHADOW_MODE, &mode);
    if (error == &os_diverted)
        return error;
    bool fits = error ? vdu_select_numbered_mode(vdu_of(riscos), number) /* which finds a substitute */
                      : vdu_select_mode(vdu_of(riscos), &mode, number % SHADOW_MODE, number & SHADOW_MODE);
    return fits ? NULL : &error_no_room;
}

/* The mode is known by the address of our own copy of its selector. */
static const struct os_error *start_selected_mode(struct riscos *riscos, uint32_t address)
{
    struct selector selector;
    struct mode mode;
    const struct os_error *error = selector_read(&riscos->kernel->memory, address, &selector);
    if (!error)
        error = selector_mode(&selector, &mode);
    if (error)
        return error;
    if (!vdu_select_mode(vdu_of(riscos), &mode, WORKSPACE_SELECTOR, false))
        return &error_no_room;
    return write_words(riscos->kernel, WORKSPACE_SELECTOR, selector.words, selector.length);
}

/* A module may put another mode in its place, or claim the service to stop the change. */
const struct os_error *screen_select_mode(struct riscos *riscos, uint32_t specifier)
{
    uint32_t r[SWI_REGISTERS] = {0, SERVICE_PRE_MODE_CHANGE, specifier};
    const struct os_error *error = riscos_service(riscos, r);
    if (error)
        return error;
    if (r[1] == SERVICE_CLAIMED)
        return r[0] ? riscos_guest_error(riscos, r[0]) : NULL;
    error = is_number(r[2]) ? start_numbered_mode(riscos, (uint8_t)r[2]) : start_selected_mode(riscos, r[2]);
    if (error)
        return error;
    screen_select_pointer(riscos, 0);
    console_bound_mouse(riscos->mos, NULL);
    specifier = vdu_mode_number(vdu_of(riscos));
    error = announce(riscos, SERVICE_MODE_CHANGING, specifier);
    if (!error && vector_is_claimed(riscos, PALETTE_V))
        error = screen_reset_palette(riscos);
    if (error)
        return error;
    return announce(riscos, SERVICE_MODE_CHANGE, specifier);
}

/* A number goes through OSWRCH, so that it is in raw output and spool files too. */
const struct os_error *screen_select_checked_mode(struct riscos *riscos, uint32_t specifier)
{
    struct mode mode;
    const struct os_error *error = find_screen_mode(riscos, specifier, &mode);
    if (error)
        return error;
    if (is_number(specifier))
        return console_write(riscos->mos, (uint8_t[]){VDU_MODE, (uint8_t)specifier}, 2);
    return screen_select_mode(riscos, specifier);
}

void screen_set_desktop_palette(struct riscos *riscos, bool is_grey)
{
    enum { GREY = 0x010101 };
    struct vdu *vdu = vdu_of(riscos);
    const struct mode *mode = vdu_screen_mode(vdu);
    uint32_t last = mode_last_colour(mode);
    for (uint32_t i = 0; mode->depth <= (is_grey ? 8 : 4) && i <= last; i++) {
        uint32_t rgb =
            is_grey && mode->depth >= 4 ? i * UINT8_MAX / last * GREY : desktop_rgb(mode->depth, i);
        vdu_set_palette_entry(vdu, i, BOTH_FLASHES, rgb);
    }
}

const struct os_error *screen_select_described_mode(struct riscos *riscos, const char *description)
{
    uint32_t number;
    const char *rest = description;
    if (take_number(&rest, &number) && !*rest)
        return is_number(number) ? screen_select_checked_mode(riscos, number) : &error_mode_not_available;
    struct selector selector;
    bool is_grey = false;
    const struct os_error *error = selector_parse(description, &selector, &is_grey);
    if (!error)
        error = write_words(riscos->kernel, WORKSPACE_NEW_SELECTOR, selector.words, selector.length);
    if (!error)
        error = screen_select_checked_mode(riscos, WORKSPACE_NEW_SELECTOR);
    if (!error && !is_number(vdu_mode_number(vdu_of(riscos))))
        screen_set_desktop_palette(riscos, is_grey);
    return error;
}

/* --- The SWIs */

/* CheckModeValid. In: R0 mode. Out: if it cannot be had, C set, R0 why, and R1 the mode to use instead. */
const struct os_error *swi_check_mode_valid(struct kernel *kernel, struct arm *cpu)
{
    enum { NO_SUCH_MODE = -1, NO_ROOM = -2 };
    struct riscos *riscos = riscos_of(kernel);
    struct mode mode;
    const struct os_error *error = find_screen_mode(riscos, cpu->r[0], &mode);
    if (error == &os_diverted)
        return error;
    bool exists = !error;
    bool fits = exists && mode_bank_bytes(&mode) <= screen_area(riscos).limit;
    if (!fits) {
        cpu->r[0] = (uint32_t)(exists ? NO_ROOM : NO_SUCH_MODE);
        cpu->r[1] = exists ? (uint32_t)NO_ROOM : 0;
    }
    arm_set_carry(cpu, !fits);
    return NULL;
}

/* In: R2 how many to skip, R6 a buffer or 0, R7 its size. Out: R2 less one for each, R6, R7; R1 0 if full. */
static const struct os_error *enumerate_modes(struct riscos *riscos, struct arm *cpu)
{
    enum { SERVICE_ENUMERATE = 0x8D, DEPTHS = 6, HEADER = 24, NAME_SIZE = 12, FORMAT = 1, FRAME_RATE = 60 };
    static const struct point sizes[] = {{320, 256},  {640, 256},   {640, 480},   {640, 512},  {800, 600},
                                         {1024, 768}, {1280, 1024}, {1600, 1200}, {1920, 1080}};
    cpu->r[1] = SERVICE_ENUMERATE;
    for (uint32_t i = 0; i < COUNT_OF(sizes) * DEPTHS; i++) {
        uint32_t width = (uint32_t)sizes[i / DEPTHS].x, height = (uint32_t)sizes[i / DEPTHS].y;
        if ((width * height << i % DEPTHS) / 8 > screen_area(riscos).limit)
            continue;
        char name[NAME_SIZE + 1] = "";
        uint32_t name_size = align_up((uint32_t)snprintf(name, sizeof name, "%u x %u", width, height) + 1, 4);
        const uint32_t header[] = {HEADER + name_size, FORMAT, width, height, i % DEPTHS, FRAME_RATE};
        bool skipped = (int32_t)cpu->r[2] > 0;
        if (!skipped && cpu->r[6]) {
            if (cpu->r[7] < header[0]) {
                cpu->r[1] = SERVICE_CLAIMED;
                return NULL;
            }
            const struct os_error *error = write_words(riscos->kernel, cpu->r[6], header, COUNT_OF(header));
            if (!error)
                error = guest_write(&riscos->kernel->memory, cpu->r[6] + HEADER, name, name_size);
            if (error)
                return error;
            cpu->r[6] += header[0];
        }
        cpu->r[7] -= skipped ? 0 : header[0];
        cpu->r[2]--;
    }
    return NULL;
}

/* ScreenMode. In: R0 reason, R1 the mode to select. Out: R1 the present mode, if that was asked. */
const struct os_error *swi_screen_mode(struct kernel *kernel, struct arm *cpu)
{
    enum { SELECT, READ, ENUMERATE };
    struct riscos *riscos = riscos_of(kernel);
    switch (cpu->r[0]) {
    case SELECT: return screen_select_checked_mode(riscos, cpu->r[1]);
    case READ: cpu->r[1] = vdu_mode_number(vdu_of(riscos)); return NULL;
    case ENUMERATE: return enumerate_modes(riscos, cpu);
    default:
        return mos_error(kernel->mos, ERROR_UNIMPLEMENTED, "OS_ScreenMode %u is not implemented", cpu->r[0]);
    }
}
