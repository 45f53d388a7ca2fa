/* --vdu ansi: scrolling like any command until the guest addresses the screen, and then showing all of it. */
#pragma once

#include "frontend/sink.h"
#include "frontend/terminal/ansi_picture.h"
#include "frontend/terminal/ansi_roll.h"
#include "frontend/terminal/ansi_screen.h"

struct ansi {
    struct vdu *driver;
    struct vdu *vdu; /* as video_display() last gave it */
    struct sink *sink;
    struct graphics *graphics;
    struct ansi_roll roll; /* its text is all that waits to be written */

    bool full_screen, cursor_hidden, reporting_mouse, mouse_wanted;
    bool has_seen_utf8; /* so the roll's columns are not the screen's */
    bool suspended, resume_full_screen;
    struct ansi_screen screen;
    struct ansi_picture picture;   /* in its place, for graphics on a terminal that has them */
    uint32_t addressings, changes; /* as last seen */
    bool second_flash;

    /* What would have scrolled by, if the guest turns out to have gone back to plain printing. */
    struct ansi_roll held;
    bool holding;
    uint32_t held_from; /* the count of scrolls */
    size_t held_screen; /* the bytes of the screen as it was then */
};

void ansi_open(struct ansi *ansi, struct vdu *vdu, struct graphics *graphics);
void ansi_close(struct ansi *ansi);

/* The console's `show`. */
void ansi_show(struct ansi *ansi, uint8_t code);

/* Brings the terminal up to date. */
void ansi_refresh(struct ansi *ansi);

/* Makes way for a message on the same terminal, which should end its own line. */
void ansi_make_way(struct ansi *ansi);

/* Around Ctrl-Z; resuming is also for a change of size. */
void ansi_suspend(struct ansi *ansi);
void ansi_resume(struct ansi *ansi);

/* The middle of one of the terminal's cells, in graphics units. */
struct point ansi_locate(const struct ansi *ansi, struct point cell);

/* The size of the terminal on that descriptor; boundless if it is none. */
struct point ansi_terminal_size(int descriptor);
