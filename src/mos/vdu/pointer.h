/* The mouse pointer, which the display lays over the screen's pixels. */
#pragma once

#include "mos/vdu/vdu.h"

enum { POINTER_SIDE = 32, POINTER_ROW_BYTES = POINTER_SIDE / 4 };

struct pointer_shape {
    uint8_t rows[POINTER_SIDE][POINTER_ROW_BYTES]; /* two bits to a pixel; 0 is transparent */
    struct point active;                           /* the pixel that points, from the top left */
};

struct pointer {
    struct pointer_shape shape;
    bool follows_mouse;
    struct point position; /* if it does not: in graphics units from the screen's bottom left */
};

/* It is copied. NULL turns the pointer off. */
void vdu_show_pointer(struct vdu *vdu, const struct pointer *pointer);
