/* What the screen's files share. */
#pragma once

#include "mos/console/console.h"
#include "mos/vdu/extension.h"
#include "mos/vdu/pointer.h"
#include "riscos/console/modes.h"
#include "riscos/console/screen.h"
#include "riscos/console/selector.h"
#include "riscos/private.h"

/* What guests are given the addresses of. */
enum {
    /* Foreground, background, and the background as a plain store. SpriteExtend 0.99 knows this address. */
    WORKSPACE_PENS = 0x1480,
    WORKSPACE_CHANGED_BOX = SCREEN_WORKSPACE, /* a flag, then left, bottom, right, top */
    WORKSPACE_QUEUE = WORKSPACE_CHANGED_BOX + 5 * 4,
    WORKSPACE_SELECTOR = WORKSPACE_QUEUE + 12,
    WORKSPACE_NEW_SELECTOR = WORKSPACE_SELECTOR + 4 * LONGEST_SELECTOR,
};

_Static_assert(WORKSPACE_NEW_SELECTOR + 4 * LONGEST_SELECTOR <= SCREEN_WORKSPACE + SCREEN_WORKSPACE_SIZE,
               "the screen's workspace is too small");

enum { POINTER_SHAPES = 4 };

struct riscos_screen {
    uint32_t size;       /* of its memory */
    bool is_size_chosen; /* by the user or the guest */
    bool is_known;       /* the guest has been told where that is */
    bool is_touched;     /* and the guest has used it, so that it is mapped */

    bool has_changed_box;
    uint32_t hline; /* a trap, once it has been asked for */

    bool has_own_first_shape;      /* or else that is the arrow */
    uint8_t mouse_type;            /* of OS_Pointer */
    uint8_t pointer_setting;       /* of OS_Byte 106 */
    struct point pointer_position; /* while it is unlinked from the mouse */
    struct pointer_shape shapes[POINTER_SHAPES];
};

static inline struct vdu *vdu_of(const struct riscos *riscos)
{
    return console_vdu(riscos->mos);
}

/* screen_memory.c */
void screen_memory_start(struct riscos *riscos);
bool screen_has_room(void *context, uint32_t bytes, bool for_new_mode);

/* The guest is about to read the size, which may first grow if nothing depends on it yet. */
void screen_expect_size_check(struct riscos *riscos);

/* pointer.c */
void screen_pointer_start(struct riscos *riscos);
const struct os_error *screen_swi_pointer(struct kernel *kernel, struct arm *cpu);

/* mode_change.c. The specifier is a number or a selector's address. */
const struct os_error *screen_select_mode(struct riscos *riscos, uint32_t specifier);

/* palette.c: VDU 19, and the palette's part of VDU 20, through PaletteV. */
const struct os_error *screen_set_palette(struct riscos *riscos, const uint8_t parameters[5]);
const struct os_error *screen_reset_palette(struct riscos *riscos);

/* drawing.c */
void screen_publish_pens(void *context);
void screen_extend_changed_box(void *context, struct box box);
uint32_t screen_hline_address(struct riscos *riscos);

/* For the table in swis.c. */
swi_handler swi_screen_mode, swi_check_mode_valid, swi_read_palette, swi_set_colour, swi_changed_box;
