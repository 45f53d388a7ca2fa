#include "frontend/terminal/ansi_text.h"

#include <stdio.h>
#include <string.h>

#include "base/utf8.h"
#include "formats/image.h"

enum { BLACK = 0x000000, WHITE = 0xFFFFFF, CHOSEN = 0x1000000, SGR_FOREGROUND = 30, SGR_BACKGROUND = 40 };

void ansi_add(struct ansi_text *text, const char *string)
{
    buffer_append(&text->bytes, string, strlen(string));
}

void ansi_add_format(struct ansi_text *text, const char *format, ...)
{
    char string[64];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(string, sizeof string, format, arguments);
    va_end(arguments);
    ansi_add(text, string);
}

void ansi_add_unicode(struct ansi_text *text, uint32_t unicode)
{
    char bytes[UTF8_LONGEST];
    buffer_append(&text->bytes, bytes, utf8_encode(unicode, bytes));
}

/* A level of xterm's colour cube: 0, 95, 135, 175, 215 or 255. */
static unsigned cube_level(unsigned level)
{
    return level < 48 ? 0 : level < 115 ? 1 : (level - 35) / 40;
}

static void add_colour(struct ansi_text *text, unsigned base, uint32_t colour)
{
    enum { EXTENDED = 8, OWN = 9, FIRST_OF_CUBE = 16 };
    unsigned red = colour >> 16 & 0xFF, green = colour >> 8 & 0xFF, blue = colour & 0xFF;
    bool primary = red % 0xFF == 0 && green % 0xFF == 0 && blue % 0xFF == 0;
    if (!colour)
        ansi_add_format(text, "\033[%um", base + OWN);
    else if (primary && !text->exact_colours)
        ansi_add_format(text, "\033[%um", base + ((red & 1) | (green & 2) | (blue & 4)));
    else if (text->true_colour)
        ansi_add_format(text, "\033[%u;2;%u;%u;%um", base + EXTENDED, red, green, blue);
    else
        ansi_add_format(text, "\033[%u;5;%um", base + EXTENDED,
                        FIRST_OF_CUBE + 36 * cube_level(red) + 6 * cube_level(green) + cube_level(blue));
}

static struct ansi_style style_of(const struct ansi_text *text, const struct screen_cell *cell)
{
    struct ansi_style style = {CHOSEN | cell->foreground, CHOSEN | cell->background, false, cell->flashing};
    if (text->exact_colours)
        return style;
    if (cell->background == WHITE && cell->foreground == BLACK)
        return (struct ansi_style){0, 0, true, cell->flashing};
    if (cell->background == BLACK && (cell->foreground != BLACK || cell->unicode == ' '))
        style.background = 0;
    if (cell->background == BLACK && cell->foreground == WHITE)
        style.foreground = 0;
    return style;
}

static void add_styled(struct ansi_text *text, uint32_t unicode, struct ansi_style style)
{
    if (unicode == ' ' && !style.reversed)
        style.foreground = text->style.foreground;
    if (style.foreground != text->style.foreground)
        add_colour(text, SGR_FOREGROUND, style.foreground);
    if (style.background != text->style.background)
        add_colour(text, SGR_BACKGROUND, style.background);
    if (style.reversed != text->style.reversed)
        ansi_add(text, style.reversed ? "\033[7m" : "\033[27m");
    if (style.flashing != text->style.flashing)
        ansi_add(text, style.flashing ? "\033[5m" : "\033[25m");
    text->style = style;
    ansi_add_unicode(text, unicode);
}

void ansi_add_cell(struct ansi_text *text, const struct screen_cell *cell)
{
    add_styled(text, cell->unicode, style_of(text, cell));
}

void ansi_add_pixels(struct ansi_text *text, uint32_t upper, uint32_t lower)
{
    enum { UPPER_HALF = 0x2580, LOWER_HALF = 0x2584 };
    upper = pixel_shows(upper) ? CHOSEN | (upper & WHITE) : 0;
    lower = pixel_shows(lower) ? CHOSEN | (lower & WHITE) : 0;
    if (upper == lower)
        add_styled(text, ' ', (struct ansi_style){.background = lower});
    else if (upper)
        add_styled(text, UPPER_HALF, (struct ansi_style){.foreground = upper, .background = lower});
    else
        add_styled(text, LOWER_HALF, (struct ansi_style){.foreground = lower});
}

void ansi_reset_style(struct ansi_text *text)
{
    if (text->style.foreground || text->style.background || text->style.reversed || text->style.flashing)
        ansi_add(text, "\033[0m");
    text->style = (struct ansi_style){0};
}

bool ansi_is_blank(const struct ansi_text *text, const struct screen_cell *cell)
{
    return cell->unicode == ' ' && cell->background == BLACK && !text->exact_colours;
}
