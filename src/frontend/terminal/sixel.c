/* DEC's sixels, as in chapter 14 of the VT330/VT340 Programmer Reference Manual, volume 2. */
#include "frontend/terminal/images.h"

#include <stdlib.h>
#include <string.h>

#include "base/bytes.h"
#include "frontend/terminal/quantise.h"

enum { BAND_HEIGHT = 6, EMPTY_SIXEL = '?' };

/* Six rows, sorted by colour. */
struct band {
    uint8_t *sixels;                       /* a row of the image's width for each colour */
    uint32_t lengths[MOST_CHOSEN_COLOURS]; /* up to the last that is not empty */
};

static unsigned percentage(uint32_t level)
{
    return ((level & UINT8_MAX) * 100 + UINT8_MAX / 2) / UINT8_MAX;
}

static void add_runs(struct ansi_text *text, const uint8_t *sixels, uint32_t length)
{
    enum { WORTH_COUNTING = 4 };
    for (uint32_t x = 0, run; x < length; x += run) {
        for (run = 1; x + run < length && sixels[x + run] == sixels[x];)
            run++;
        char same[WORTH_COUNTING];
        memset(same, EMPTY_SIXEL + sixels[x], sizeof same);
        if (run >= WORTH_COUNTING)
            ansi_add_format(text, "!%u%c", run, *same);
        else
            buffer_append(&text->bytes, same, run);
    }
}

static void fill_band(struct band *band, const struct image *image, const uint8_t *indices, uint32_t top)
{
    for (uint32_t y = top; y < MIN_OF(top + BAND_HEIGHT, image->height); y++) {
        for (uint32_t x = 0; x < image->width; x++) {
            if (!pixel_shows(image_row(image, y)[x]))
                continue;
            size_t colour = indices[(size_t)y * image->width + x];
            band->sixels[colour * image->width + x] |= 1 << (y - top);
            band->lengths[colour] = MAX_OF(band->lengths[colour], x + 1);
        }
    }
}

/* Leaves the band empty. */
static void add_band(struct ansi_text *text, struct band *band, uint32_t width)
{
    for (unsigned colour = 0; colour < MOST_CHOSEN_COLOURS; colour++) {
        if (band->lengths[colour] == 0)
            continue;
        uint8_t *sixels = band->sixels + (size_t)colour * width;
        ansi_add_format(text, "#%u", colour);
        add_runs(text, sixels, band->lengths[colour]);
        ansi_add(text, "$");
        memset(sixels, 0, band->lengths[colour]);
        band->lengths[colour] = 0;
    }
}

bool sixel_add(struct ansi_text *text, const struct image *image, unsigned registers)
{
    struct chosen_colours colours;
    uint8_t *indices = malloc(image_pixel_count(image));
    struct band band = {calloc(MOST_CHOSEN_COLOURS, image->width)};
    bool ready =
        indices && band.sixels && quantise(image, MIN_OF(registers, MOST_CHOSEN_COLOURS), &colours, indices);
    if (ready) {
        /* Pixels are square, and those that are not set stay as they were. */
        ansi_add_format(text, "\033P0;1q\"1;1;%u;%u", image->width, image->height);
        for (unsigned i = 0; i < colours.count; i++)
            ansi_add_format(text, "#%u;2;%u;%u;%u", i, percentage(colours.rgb[i] >> 16),
                            percentage(colours.rgb[i] >> 8), percentage(colours.rgb[i]));
        for (uint32_t top = 0; top < image->height; top += BAND_HEIGHT) {
            ansi_add(text, top > 0 ? "-" : "");
            fill_band(&band, image, indices, top);
            add_band(text, &band, image->width);
        }
        ansi_add(text, "\033\\");
    }
    free(indices);
    free(band.sixels);
    return ready;
}
