#include "frontend/terminal/graphics.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "frontend/png.h"
#include "frontend/terminal/images.h"

const struct os_error *graphics_open(struct graphics *graphics, struct sink *sink, struct keyboard *keyboard,
                                     struct error_buffer *errors)
{
    static const char *const names[] = {[GRAPHICS_NOT_KNOWN] = "",
                                        [GRAPHICS_BLOCKS] = "blocks",
                                        [GRAPHICS_SIXEL] = "sixel",
                                        [GRAPHICS_KITTY] = "kitty"};
    const char *name = getenv("BRAZIL_GRAPHICS");
    *graphics = (struct graphics){sink, keyboard};
    while (name && strcasecmp(name, names[graphics->kind]) != 0) {
        if (graphics->kind++ == GRAPHICS_KITTY)
            return error_format(errors, 0, "BRAZIL_GRAPHICS must be sixel, kitty or blocks, not '%.40s'",
                                name);
    }
    return graphics->kind == GRAPHICS_KITTY ? png_check_library(errors) : NULL;
}

/* Would kitty's protocol take a pixel? */
#define ASK_KITTY "\033_Gi=31,s=1,v=1,a=q,t=d,f=24;AAAA\033\\"
/*
 * How large is a cell? How many colour registers are there, and how large may sixels be? Last come the device
 * attributes, which every terminal gives, so that they end the wait.
 */
#define ASK_XTERM "\033[16t\033[?1;1;0S\033[?2;1;0S\033[c\r\033[K"

/* tmux and screen would take kitty's question for a new title. */
static const char *questions(void)
{
    return getenv("TMUX") || getenv("STY") ? ASK_XTERM : ASK_KITTY ASK_XTERM;
}

enum graphics_kind graphics_find_out(struct graphics *graphics)
{
    if (graphics->kind != GRAPHICS_NOT_KNOWN)
        return graphics->kind;
    const struct terminal_answers *answers = &graphics->keyboard->decoder.answers;
    if (isatty(graphics->sink->descriptor))
        keyboard_ask(graphics->keyboard, graphics->sink, questions());
    if (answers->has_kitty && !png_check_library(&(struct error_buffer){0}))
        graphics->kind = GRAPHICS_KITTY;
    else
        graphics->kind = answers->has_sixel ? GRAPHICS_SIXEL : GRAPHICS_BLOCKS;
    return graphics->kind;
}

struct point graphics_cell(const struct graphics *graphics)
{
    if (graphics->kind == GRAPHICS_BLOCKS)
        return (struct point){1, 2};
    struct winsize size = {0};
    ioctl(graphics->sink->descriptor, TIOCGWINSZ, &size);
    if (size.ws_col > 0 && size.ws_row > 0 && size.ws_xpixel >= size.ws_col && size.ws_ypixel >= size.ws_row)
        return (struct point){size.ws_xpixel / size.ws_col, size.ws_ypixel / size.ws_row};
    struct point told = graphics->keyboard->decoder.answers.cell;
    return told.x > 0 && told.y > 0 ? told : (struct point){8, 16};
}

struct point graphics_fit(const struct graphics *graphics, struct point size, struct point cells)
{
    enum { USUAL_CELL_HEIGHT = 14, LARGEST_SIDE = 4096, SIXEL_HEIGHT = 6 };
    struct point cell = graphics_cell(graphics), most = graphics->keyboard->decoder.answers.largest_sixel;
    struct point room = {MIN_OF(cells.x * cell.x, LARGEST_SIDE), MIN_OF(cells.y * cell.y, LARGEST_SIDE)};
    if (graphics->kind == GRAPHICS_SIXEL) {
        if (most.x > 0 && most.y > 0)
            room = (struct point){MIN_OF(room.x, most.x), MIN_OF(room.y, most.y)};
        room.y = MAX_OF(room.y - room.y % SIXEL_HEIGHT, 1); /* a band past the last line would scroll */
    }
    /* Tall cells mean a dense display, where each pixel is repeated. */
    int32_t scale = MIN_OF(MAX_OF(cell.y / USUAL_CELL_HEIGHT, 1), MIN_OF(room.x / size.x, room.y / size.y));
    if (scale > 0)
        return (struct point){size.x * scale, size.y * scale};
    if ((int64_t)size.x * room.y > (int64_t)size.y * room.x)
        return (struct point){room.x, (int32_t)MAX_OF((int64_t)size.y * room.x / size.x, 1)};
    return (struct point){(int32_t)MAX_OF((int64_t)size.x * room.y / size.y, 1), room.y};
}

static void add_half_blocks(struct ansi_text *text, const struct image *image)
{
    for (uint32_t y = 0; y < image->height; y += 2) {
        ansi_add(text, y > 0 ? "\r\n" : "");
        for (uint32_t x = 0; x < image->width; x++)
            ansi_add_pixels(text, image_row(image, y)[x],
                            y + 1 < image->height ? image_row(image, y + 1)[x] : 0);
        ansi_reset_style(text);
    }
}

bool graphics_add(const struct graphics *graphics, struct ansi_text *text, const struct image *image,
                  struct point size, bool is_frame)
{
    enum { USUAL_REGISTERS = 256 };
    struct image scaled;
    if (!image_create(&scaled, (uint32_t)size.x, (uint32_t)size.y))
        return false;
    image_resample(image, &scaled);
    unsigned registers = graphics->keyboard->decoder.answers.colour_registers;
    bool added = true;
    if (graphics->kind == GRAPHICS_SIXEL)
        added = sixel_add(text, &scaled, registers ? registers : USUAL_REGISTERS);
    else if (graphics->kind == GRAPHICS_KITTY)
        added = kitty_add(text, &scaled, is_frame ? KITTY_FRAME : KITTY_PICTURE);
    else
        add_half_blocks(text, &scaled);
    image_free(&scaled);
    return added;
}
