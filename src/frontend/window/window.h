/* --vdu window: the screen, keyboard and mouse through SDL2. */
#pragma once

#include "formats/image.h"
#include "mos/mos.h"

struct window;

const struct os_error *window_open(struct mos *mos, const char *title, struct window **opened);
void window_close(struct window *window);

/* Gives the console the keys and the mouse. Closing the window ends the run. */
void window_read_events(struct window *window);

/* Shows an image, which is kept and not copied, in place of the screen. NULL goes back to that. */
void window_show_image(struct window *window, const struct image *image);

void window_refresh(struct window *window);
