/* The screen as a front end shows it: the bank that is being displayed. */
#pragma once

#include "mos/vdu/surface.h"

struct screen_state {
    struct point size;         /* in cells */
    struct point pixels;       /* of the picture */
    struct point units;        /* graphics units across and up the screen, which give its shape */
    struct point cursor;       /* in cells from the top left; one past the edge while a new line is put off */
    struct point input_cursor; /* the same, but for cursor editing */
    bool cursor_shown;
    bool has_graphics, has_pointer;
    bool is_plain; /* nothing is in force that a roll of paper could not show */
    bool second_flash;

    /* Counts, of which only the changes mean anything. */
    uint32_t changes;
    uint32_t addressings; /* by clearing, plotting, windows, or moving the cursor at will */
    uint32_t scrolls;     /* of the whole screen, upwards */
};

void screen_read_state(const struct vdu *vdu, struct screen_state *state);

/* Fills `rgb` with &RRGGBB, top row first. False if the host is out of memory. */
bool screen_paint(struct vdu *vdu, bool second_flash, bool with_cursor, uint32_t *rgb);

/* Lays the pointer, if it is on, over that picture. The mouse is in graphics units. */
void screen_paint_pointer(const struct vdu *vdu, struct point mouse, uint32_t *rgb);

/* --- The parts of the picture, for a front end that cannot show pixels. Colours here are pixel values. */

struct screen_character {
    uint8_t code; /* 0 where only graphics have been drawn */
    uint32_t foreground, background;
    bool is_label;       /* it was printed at the graphics cursor, with no background, */
    struct point offset; /* and lies this many pixels right of its cell and below it */
};

/* The text that is in one cell, whatever has been drawn over it. */
struct screen_character screen_character_at(const struct vdu *vdu, struct point cell);

/* A space in the present colours. */
struct screen_character screen_blank(const struct vdu *vdu);

/* What a character means, if it were printed now; 0 if only its shape can tell. */
uint32_t screen_meaning(const struct vdu *vdu, uint8_t character);

/* NULL if the screen holds only text, or the host is out of memory. It lasts until the guest runs. */
const struct bitmap *screen_pixels(struct vdu *vdu);
