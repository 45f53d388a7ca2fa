/* For a system that adds to the VDU driver, and gives the screen memory that a guest can address. */
#pragma once

#include "mos/vdu/surface.h"

struct vdu_extension {
    void *context;

    /*
     * Finishes VDU 19, 20 or 22, or a VDU 23 or a PLOT that the driver does not know. It may run the guest.
     * VDU 20 has reset all but the palette, and the PLOT has moved the cursor.
     */
    const struct os_error *(*obey)(void *context, uint8_t code, const uint8_t *parameters);

    /* Takes each byte in place of the driver, while bit 5 of OSBYTE 3 is set. */
    const struct os_error *(*divert)(void *context, uint8_t byte);

    /* Whether the screen's memory has room for so many bytes of banks, or can be given it. */
    bool (*has_room)(void *context, uint32_t bytes, bool for_new_mode);

    /* These two are called only once they have been asked for. Neither may run the guest. */
    void (*pens_changed)(void *context);
    void (*pixels_changed)(void *context, struct box box);
};

void vdu_extend(struct vdu *vdu, struct vdu_extension extension);
void vdu_report_pens(struct vdu *vdu);
void vdu_report_pixels(struct vdu *vdu, bool wanted);

/* VDU 19 and VDU 22 as the driver does them. Bit 7 of a mode's number asks for a shadow mode. */
void vdu_set_palette(struct vdu *vdu, const uint8_t parameters[5]);
bool vdu_select_numbered_mode(struct vdu *vdu, uint8_t number);

/* Output returns to the screen. False, with the mode as it was, if there is no room for it. */
bool vdu_select_mode(struct vdu *vdu, const struct mode *mode, uint32_t specifier, bool shadow);

/* --- The screen's memory, which holds the banks one after another */

enum bank_role { DRAWN_BANK, SHOWN_BANK };

uint32_t vdu_bank_offset(const struct vdu *vdu, enum bank_role role);

/* Makes a screenful start anywhere, as OSWORD 22 does. False if the host has no memory. */
bool vdu_set_bank_offset(struct vdu *vdu, enum bank_role role, uint32_t offset);

/* Forgets the banks that do not fit in so many bytes. The first takes the place of one that is in use. */
void vdu_fit_banks(struct vdu *vdu, uint32_t bytes);

/* Where output goes, if that is not the screen. */
uint32_t vdu_bitmap_address(const struct vdu *vdu);

/*
 * The first call puts what has been drawn into the guest's memory, which is the truth from then on. Later
 * calls say where that has been moved to.
 */
void vdu_place_screen(struct vdu *vdu, const struct guest_memory *memory, uint32_t address);
