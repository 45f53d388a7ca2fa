/*
 * The screen's memory. It ends at &2000000 and is seen again from there, as on an Archimedes; one too large
 * for that lies above application space, and is seen twice if there is room. Its pages are mapped, and the
 * pixels moved into them, only when the guest first touches one.
 */
#include <string.h>

#include "guesses/screens.h"
#include "riscos/console/private.h"

enum {
    USUAL_END = 0x2000000,
    ROOM_AT_USUAL_END = RISCOS_RMA - RISCOS_APPLICATION - USUAL_END, /* each way: Sound's area is below */
};

static uint32_t room_above_application(const struct riscos *riscos)
{
    return RISCOS_LARGEST_RAM - riscos->settings.ram_size;
}

static uint32_t second_mapping_size(const struct riscos *riscos, uint32_t size)
{
    return size <= MAX_OF(room_above_application(riscos) / 2, ROOM_AT_USUAL_END) ? size : 0;
}

static uint32_t base_for(const struct riscos *riscos, uint32_t size)
{
    return size <= ROOM_AT_USUAL_END ? USUAL_END - size
                                     : RISCOS_SVC_STACK - second_mapping_size(riscos, size) - size;
}

struct screen_area screen_area(const struct riscos *riscos)
{
    const struct vdu *vdu = vdu_of(riscos);
    uint32_t size = riscos->screen->size;
    return (struct screen_area){
        .base = base_for(riscos, size),
        .size = size,
        .limit = MAX_OF(room_above_application(riscos), ROOM_AT_USUAL_END),
        .least = align_up(mode_bank_bytes(vdu_screen_mode(vdu)), RISCOS_PAGE_SIZE),
    };
}

/* --- Mapping it */

/* Until the guest has been told of an address, it may be counting on any that an Archimedes could have. */
static uint32_t mapped_size(const struct riscos_screen *screen)
{
    return screen->is_touched || screen->is_known ? screen->size
                                                  : MAX_OF(screen->size, ARCHIMEDES_LARGEST_SCREEN);
}

static void unmap(struct riscos *riscos)
{
    uint32_t size = mapped_size(riscos->screen);
    arm_memory_unmap(riscos->address_space, base_for(riscos, size),
                     size + second_mapping_size(riscos, riscos->screen->size));
}

static void first_touch(void *context, uint32_t address);

static void map(struct riscos *riscos)
{
    struct arm_memory *memory = riscos->address_space;
    uint32_t size = riscos->screen->size, mapped = mapped_size(riscos->screen);
    uint32_t base = base_for(riscos, size);
    arm_memory_map_alias(memory, base + size, second_mapping_size(riscos, size), base);
    if (!riscos->screen->is_touched) {
        arm_memory_map_on_demand(memory, base_for(riscos, mapped), mapped,
                                 (struct arm_demand){first_touch, riscos});
        return;
    }
    arm_memory_map_ram(memory, base, size);
    if (!riscos->settings.guest_of_another)
        vdu_place_screen(vdu_of(riscos), &riscos->kernel->memory, base);
}

static void first_touch(void *context, uint32_t address)
{
    struct riscos *riscos = context;
    struct riscos_screen *screen = riscos->screen;
    unmap(riscos);
    uint32_t end = base_for(riscos, screen->size) + screen->size;
    screen->size = guess_screen_size(&riscos->mos->guesses, end - address, screen->size);
    screen->is_touched = true;
    map(riscos);
}

void screen_memory_start(struct riscos *riscos)
{
    riscos->screen->size = screen_configured_size(riscos->mos);
    riscos->screen->is_size_chosen = riscos->mos->cmos[CMOS_SCREEN_PAGES] != 0;
    map(riscos);
}

/* --- Its size */

static void resize(struct riscos *riscos, uint32_t size)
{
    struct riscos_screen *screen = riscos->screen;
    if (size == screen->size)
        return;
    unmap(riscos);
    if (screen->is_touched) {
        uint32_t kept = MIN_OF(size, screen->size);
        uint8_t *bytes = arm_memory_patch(riscos->address_space, base_for(riscos, size), size);
        memmove(bytes, riscos->address_space->bytes + base_for(riscos, screen->size), kept);
        memset(bytes + kept, 0, size - kept);
    }
    screen->size = size;
    vdu_fit_banks(vdu_of(riscos), size);
    map(riscos);
}

void screen_resize(struct riscos *riscos, uint32_t size)
{
    riscos->screen->is_size_chosen = true;
    resize(riscos, size);
}

void screen_expect_size_check(struct riscos *riscos)
{
    const struct riscos_screen *screen = riscos->screen;
    if (!screen->is_size_chosen && !screen->is_known && !screen->is_touched)
        resize(riscos, guess_checked_screen_size(&riscos->mos->guesses, screen->size));
}

/* It grows for a further bank only while the guest has no address that this would spoil. */
bool screen_has_room(void *context, uint32_t bytes, bool for_new_mode)
{
    struct riscos *riscos = context;
    const struct riscos_screen *screen = riscos->screen;
    if (bytes <= screen->size)
        return true;
    if (bytes > screen_area(riscos).limit || (!for_new_mode && (screen->is_known || screen->is_touched)))
        return false;
    resize(riscos, align_up(bytes, RISCOS_PAGE_SIZE));
    return true;
}

uint32_t screen_configured_size(const struct mos *mos)
{
    return MAX_OF(mos->cmos[CMOS_SCREEN_PAGES] * (uint32_t)RISCOS_PAGE_SIZE, ARCHIMEDES_USUAL_SCREEN);
}

void screen_take_configured_size(struct riscos *riscos)
{
    screen_resize(riscos, MAX_OF(screen_configured_size(riscos->mos), screen_area(riscos).least));
}

/* --- Addresses */

uint32_t screen_reveal_base(struct riscos *riscos)
{
    if (!riscos->screen->is_known && !riscos->screen->is_touched) {
        unmap(riscos);
        riscos->screen->is_known = true;
        map(riscos);
    }
    return base_for(riscos, riscos->screen->size);
}

/* The block has a byte of flags, and then an offset. A screenful may run on into the second mapping. */
const struct os_error *screen_base_word(struct riscos *riscos, uint32_t block)
{
    struct vdu *vdu = vdu_of(riscos);
    uint8_t bytes[5];
    const struct os_error *error = guest_read(&riscos->kernel->memory, block, bytes, sizeof bytes);
    if (!error)
        error =
            guest_check(&riscos->kernel->memory, screen_reveal_base(riscos), 1); /* views need real memory */
    if (error)
        return error;
    uint32_t size = riscos->screen->size, offset = load_le32(bytes + 1) % size & ~3U;
    if (offset + mode_bank_bytes(vdu_screen_mode(vdu)) > size + second_mapping_size(riscos, size))
        return &error_bad_address;
    for (enum bank_role role = DRAWN_BANK; role <= SHOWN_BANK; role++) {
        if (bytes[0] >> role & 1 && !vdu_set_bank_offset(vdu, role, offset))
            return &error_no_host_memory;
    }
    return NULL;
}
