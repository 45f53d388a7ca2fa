/* The main and shadow RAM, which hold the driver's first two banks, and lending them. */
#include "mos/video/private.h"

#include <stdlib.h>
#include <string.h>

static uint32_t offset_of_bank(const struct vdu *vdu, bool shadow)
{
    return shadow ? mode_bank_bytes(&vdu->mode) : 0;
}

/* NULL if the driver has not used that RAM in this mode. */
static struct bank *bank_in(const struct vdu *vdu, bool shadow)
{
    struct bank *bank = vdu->dialect->has_bbc_video ? vdu->banks : NULL;
    while (bank && bank->offset != offset_of_bank(vdu, shadow))
        bank = bank->next;
    return bank;
}

bool is_shadow(const struct vdu *vdu, enum video_ram ram)
{
    switch (ram) {
    case PAGED_RAM: return vdu->common->video.shadow_is_paged;
    case DRAWN_RAM: return vdu->bank == bank_in(vdu, true);
    case SHOWN_RAM: return vdu->shown == bank_in(vdu, true);
    default: return ram == SHADOW_RAM;
    }
}

static uint8_t *bytes_of(const struct vdu *vdu, bool shadow)
{
    struct video *video = &vdu->common->video;
    if (shadow == video->shadow_is_paged)
        return &vdu->mos->memory[VIDEO_RAM_START];
    if (!video->hidden_ram)
        video->hidden_ram = calloc(1, VIDEO_RAM_SIZE);
    return video->hidden_ram;
}

static void tell_watcher(const struct vdu *vdu)
{
    const struct video *video = &vdu->common->video;
    const struct bank *bank = bank_in(vdu, video->shadow_is_paged);
    if (video->watcher.stale_from)
        video->watcher.stale_from(video->watcher.context,
                                  bank && !bank->is_lent ? video_screen_start(vdu) : VIDEO_RAM_END);
}

void video_watch(struct vdu *vdu, struct video_watcher watcher)
{
    vdu->common->video.watcher = watcher;
    tell_watcher(vdu);
}

/* --- Lending */

uint8_t *lend_ram(struct vdu *vdu, enum video_ram ram)
{
    bool shadow = is_shadow(vdu, ram);
    uint8_t *bytes = bytes_of(vdu, shadow);
    struct bank *bank = bank_in(vdu, shadow);
    if (bytes && bank && !bank->is_lent) {
        copy_bank_to_ram(vdu, bank, bytes);
        bank->is_lent = vdu->common->video.has_been_lent = true;
        vdu->quick_room = 0;
        tell_watcher(vdu);
    }
    return bytes;
}

uint8_t *video_span(struct vdu *vdu, enum video_ram ram, uint16_t address, uint32_t *length)
{
    uint32_t end = address < VIDEO_RAM_START ? VIDEO_RAM_START
                   : address < VIDEO_RAM_END ? VIDEO_RAM_END
                                             : MOS_MEMORY_SIZE;
    *length = MIN_OF(*length, end - address);
    if (end != VIDEO_RAM_END)
        return &vdu->mos->memory[address];
    bool is_on_screen = address + *length > video_screen_start(vdu);
    uint8_t *bytes = is_on_screen ? lend_ram(vdu, ram) : bytes_of(vdu, is_shadow(vdu, ram));
    return bytes ? &bytes[address - VIDEO_RAM_START] : NULL;
}

void bring_in_stores(struct vdu *vdu, struct bank *bank)
{
    const uint8_t *bytes = bank->is_lent ? bytes_of(vdu, bank->offset != 0) : NULL;
    if (bytes)
        copy_ram_to_bank(vdu, bank, bytes);
}

void video_take_back(struct vdu *vdu)
{
    bring_in_stores(vdu, vdu->bank);
    vdu->bank->is_lent = false;
    tell_watcher(vdu);
}

/* A bank that the driver has just made is whatever its RAM holds already. */
void video_bank_made(struct vdu *vdu, struct bank *bank)
{
    bank->is_lent = vdu->dialect->has_bbc_video && bank->offset <= offset_of_bank(vdu, true);
    tell_watcher(vdu);
}

/* --- Paging, and changes of mode */

bool page_in_ram(struct vdu *vdu, bool shadow)
{
    struct video *video = &vdu->common->video;
    if (shadow == video->shadow_is_paged)
        return true;
    uint8_t leaving[VIDEO_RAM_SIZE], *paged = bytes_of(vdu, !shadow), *hidden = bytes_of(vdu, shadow);
    if (!hidden)
        return false;
    memcpy(leaving, paged, VIDEO_RAM_SIZE);
    memcpy(paged, hidden, VIDEO_RAM_SIZE);
    memcpy(hidden, leaving, VIDEO_RAM_SIZE);
    video->shadow_is_paged = shadow;
    tell_watcher(vdu);
    return true;
}

/* The driver's own copy will clear most of it, but not what is beyond the last row. */
void reset_ram(struct vdu *vdu)
{
    uint16_t start = video_screen_start(vdu);
    uint8_t *bytes = vdu->common->video.has_been_lent ? bytes_of(vdu, vdu->shadow) : NULL;
    if (bytes)
        memset(&bytes[start - VIDEO_RAM_START], vdu->mode.kind == MODE_TELETEXT ? ' ' : 0,
               VIDEO_RAM_END - start);
    tell_watcher(vdu);
}

void video_make_way(struct vdu *vdu)
{
    const struct video *video = &vdu->common->video;
    if (!vdu->dialect->has_bbc_video || video->modes_chosen > 1 || vdu->banks->next || vdu->shadow)
        return;
    video_take_back(vdu);
    vdu->shadow = true;
    vdu->bank->offset = offset_of_bank(vdu, true);
    tell_watcher(vdu);
}

void video_free(struct video *video)
{
    vdu_destroy(video->stand_in);
    free(video->hidden_ram);
}
