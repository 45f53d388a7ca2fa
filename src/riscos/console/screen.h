/* What RISC OS adds to the VDU driver: screen memory, modes of any size, vectors, and the pointer. */
#pragma once

#include "mos/vdu/modes.h"
#include "riscos/riscos.h"

bool screen_create(struct riscos *riscos);
void screen_destroy(struct riscos *riscos);

/* --- Modes */

enum { MULTISYNC_MONITOR = 1 }; /* the type that we claim to have */

/*
 * A specifier is CURRENT_MODE, a number, a selector's address or a sprite's mode word, which gives no size.
 * For a number that is not ours the modules are asked, so the guest may run.
 */
const struct os_error *riscos_find_mode(struct riscos *riscos, uint32_t specifier, struct mode *mode);

/* OS_ScreenMode 0: a number or a selector's address. One that we lack is an error. */
const struct os_error *screen_select_checked_mode(struct riscos *riscos, uint32_t specifier);

/* *WimpMode: a number, or a string such as "X640 Y480 C256". */
const struct os_error *screen_select_described_mode(struct riscos *riscos, const char *description);

/* Up to 16 colours, and up to 4 greys, are the desktop's. More greys run from black to white. */
void screen_set_desktop_palette(struct riscos *riscos, bool is_grey);

/* --- Its memory, which is dynamic area 2 */

struct screen_area {
    uint32_t base, size, limit;
    uint32_t least; /* that the present mode can do with */
};

struct screen_area screen_area(const struct riscos *riscos);

/* The area's address, for giving to the guest. */
uint32_t screen_reveal_base(struct riscos *riscos);

/* The size is whole pages, from `least` to `limit`. The area's base moves, and its contents with it. */
void screen_resize(struct riscos *riscos, uint32_t size);

/* *Configure ScreenSize. It takes effect at once too, since there will be no reset. */
enum { CMOS_SCREEN_PAGES = 143 };

uint32_t screen_configured_size(const struct mos *mos);
void screen_take_configured_size(struct riscos *riscos);

/* --- The pointer */

/* OS_Word 21 and 22. */
const struct os_error *screen_pointer_word(struct riscos *riscos, uint32_t block);
const struct os_error *screen_base_word(struct riscos *riscos, uint32_t block);

/* OS_Byte 106. Returns the old setting. */
uint8_t screen_select_pointer(struct riscos *riscos, uint8_t setting);

/* *Pointer 1: makes shape 1 the arrow, in its own colours, and shows it. */
void screen_show_arrow(struct riscos *riscos);
