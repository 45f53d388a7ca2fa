/* Building text for a terminal: cells, their colours, and moves of the cursor. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "frontend/terminal/cells.h"

/* A zeroed one is empty, and has the terminal's own colours in force. */
struct ansi_text {
    struct buffer bytes;
    bool true_colour;
    bool exact_colours; /* white on black is just that, rather than the terminal's own colours */
    struct ansi_style {
        uint32_t foreground, background; /* 0 for the terminal's own, else a flag and &RRGGBB */
        bool reversed, flashing;
    } style;
};

void ansi_add(struct ansi_text *text, const char *string);
void ansi_add_format(struct ansi_text *text, const char *format, ...) PRINTF_LIKE(2, 3);
void ansi_add_unicode(struct ansi_text *text, uint32_t unicode);
void ansi_add_cell(struct ansi_text *text, const struct screen_cell *cell);

/* Two pixels of an image in one cell. Set exact_colours first. */
void ansi_add_pixels(struct ansi_text *text, uint32_t upper, uint32_t lower);

void ansi_reset_style(struct ansi_text *text);

/* Whether the cell looks as if nothing had been written there. */
bool ansi_is_blank(const struct ansi_text *text, const struct screen_cell *cell);
