/* The guest's screen as one picture, on a terminal that has sixel or kitty graphics. */
#pragma once

#include "frontend/terminal/graphics.h"

/* A zeroed one is not on the terminal. */
struct ansi_picture {
    struct image shown; /* the screen's own pixels, as they were last sent */
    struct point size;  /* on the terminal, in its pixels */
};

void ansi_picture_forget(struct ansi_picture *picture);

/* Adds what brings a terminal of that many cells up to date. */
void ansi_picture_update(struct ansi_picture *picture, const struct graphics *graphics, struct point terminal,
                         struct vdu *vdu, struct ansi_text *text);

/* Adds the screen at the cursor, to stay in the terminal's history, and ends the line. */
void ansi_picture_print(const struct graphics *graphics, struct point terminal, struct vdu *vdu,
                        struct ansi_text *text);

/* The middle of one of the terminal's cells, in graphics units. */
struct point ansi_picture_locate(const struct ansi_picture *picture, const struct graphics *graphics,
                                 const struct vdu *vdu, struct point cell);
