/* An image as a terminal takes it, added at the cursor. False for want of memory. */
#pragma once

#include "formats/image.h"
#include "frontend/terminal/ansi_text.h"

/* sixel.c. It uses at most that many of the terminal's colour registers. */
bool sixel_add(struct ansi_text *text, const struct image *image, unsigned registers);

/* kitty.c. A frame takes the place of the last one, and leaves the cursor alone. */
enum kitty_use { KITTY_PICTURE, KITTY_FRAME };

bool kitty_add(struct ansi_text *text, const struct image *image, enum kitty_use use);
