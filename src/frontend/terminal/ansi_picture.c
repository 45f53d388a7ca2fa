#include "frontend/terminal/ansi_picture.h"

#include <string.h>

#include "frontend/screenshot.h"

void ansi_picture_forget(struct ansi_picture *picture)
{
    image_free(&picture->shown);
}

/* The last line is left free, since some terminals put the cursor below a picture, and would scroll. */
static struct point size_on_terminal(const struct graphics *graphics, struct point terminal,
                                     const struct vdu *vdu)
{
    return graphics_fit(graphics, screenshot_size(vdu),
                        (struct point){terminal.x, MAX_OF(terminal.y - 1, 1)});
}

void ansi_picture_update(struct ansi_picture *picture, const struct graphics *graphics, struct point terminal,
                         struct vdu *vdu, struct ansi_text *text)
{
    struct image image, *shown = &picture->shown;
    if (!screenshot_take(vdu, SCREEN_LIVE, &image))
        return;
    struct point size = size_on_terminal(graphics, terminal, vdu);
    bool is_in_place = shown->pixels && point_equal(size, picture->size);
    bool is_unchanged =
        is_in_place && shown->width == image.width && shown->height == image.height &&
        memcmp(shown->pixels, image.pixels, image_pixel_count(&image) * sizeof *image.pixels) == 0;
    if (!is_unchanged) {
        ansi_add(text, is_in_place ? "\033[H" : "\033[H\033[2J");
        graphics_add(graphics, text, &image, size, true);
    }
    image_free(shown);
    *picture = (struct ansi_picture){image, size};
}

void ansi_picture_print(const struct graphics *graphics, struct point terminal, struct vdu *vdu,
                        struct ansi_text *text)
{
    struct image image;
    if (screenshot_take(vdu, SCREEN_STILL, &image))
        graphics_add(graphics, text, &image, size_on_terminal(graphics, terminal, vdu), false);
    image_free(&image);
    ansi_add(text, "\r\n");
}

struct point ansi_picture_locate(const struct ansi_picture *picture, const struct graphics *graphics,
                                 const struct vdu *vdu, struct point cell)
{
    struct screen_state state;
    screen_read_state(vdu, &state);
    struct point step = graphics_cell(graphics), size = picture->size;
    int64_t x = MIN_OF(MAX_OF(cell.x, 0) * step.x + step.x / 2, size.x - 1);
    int64_t y = MIN_OF(MAX_OF(cell.y, 0) * step.y + step.y / 2, size.y - 1);
    return (struct point){(int32_t)(x * state.units.x / size.x),
                          (int32_t)((size.y - 1 - y) * state.units.y / size.y)};
}
