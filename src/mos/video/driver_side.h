/* The video hardware's state, which the VDU driver holds, and what the driver tells it. */
#pragma once

#include "mos/video/video.h"

struct bank;

enum { CRTC_REGISTERS = 16, ULA_PALETTE_SIZE = 16 };

/* What a program has set, since the driver last set it. */
struct video_chips {
    uint8_t crtc[CRTC_REGISTERS], palette[ULA_PALETTE_SIZE];
    uint16_t crtc_set, palette_set; /* a bit for each */
    int64_t start_set_at;           /* the driver's `top_cell` when the start address was set */
    uint8_t crtc_address, control, wrap;
};

struct video {
    struct video_chips chips;
    struct video_watcher watcher;
    uint64_t modes_chosen; /* counting the first */
    bool has_been_lent;
    bool shadow_is_paged;
    uint8_t other_latches; /* the bits of ACCCON that do nothing here */
    uint8_t *hidden_ram;   /* whichever is not paged in; NULL until it is needed */
    struct vdu *stand_in;  /* NULL until it is needed */
    bool is_standing_in;
};

void video_add_calls(struct vdu *vdu);
void video_free(struct video *video);

/* The driver must call this before it reads or changes a bank that is lent. */
void video_take_back(struct vdu *vdu);

void video_mode_changed(struct vdu *vdu);
void video_screen_cleared(struct vdu *vdu);
void video_bank_made(struct vdu *vdu, struct bank *bank);
void video_colour_changed(struct vdu *vdu, unsigned colour);
void video_set_crtc(struct vdu *vdu, uint8_t number, uint8_t value);

/* Where the mode's memory begins, and where a character cell is now. */
uint16_t video_screen_start(const struct vdu *vdu);
uint16_t video_cell_address(const struct vdu *vdu, int32_t column, int32_t row);
