/* What kind of pictures the terminal can show, and how large. */
#pragma once

#include "formats/image.h"
#include "frontend/sink.h"
#include "frontend/terminal/ansi_text.h"
#include "frontend/terminal/keyboard.h"

enum graphics_kind { GRAPHICS_NOT_KNOWN, GRAPHICS_BLOCKS, GRAPHICS_SIXEL, GRAPHICS_KITTY };

struct graphics {
    struct sink *sink;
    struct keyboard *keyboard; /* where the terminal's answers arrive, among any keys */
    enum graphics_kind kind;
};

/* Takes BRAZIL_GRAPHICS, if it is set. An error is bad usage. */
const struct os_error *graphics_open(struct graphics *graphics, struct sink *sink, struct keyboard *keyboard,
                                     struct error_buffer *errors);

/*
 * Asks the terminal, the first time. All other output must have been written. A terminal that does not
 * understand may print some of the question, so the cursor's line is cleared.
 */
enum graphics_kind graphics_find_out(struct graphics *graphics);

/* The size of one of the terminal's cells, in the pixels that an image has there. */
struct point graphics_cell(const struct graphics *graphics);

/* The size at which to show an image of square pixels, within that many cells. */
struct point graphics_fit(const struct graphics *graphics, struct point size, struct point cells);

/* Adds an image at the cursor, at that size. The cursor ends on its last line, unless it is a frame. */
bool graphics_add(const struct graphics *graphics, struct ansi_text *text, const struct image *image,
                  struct point size, bool is_frame);
