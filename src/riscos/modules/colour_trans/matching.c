#include "riscos/modules/colour_trans/matching.h"
#include "formats/palettes.h"

#include <stdlib.h>

enum { TINTS = 4 };

uint32_t colour_from_levels(const int levels[CHANNELS])
{
    uint32_t colour = 0;
    for (unsigned channel = 0; channel < CHANNELS; channel++)
        colour |= (uint32_t)MIN_OF(MAX_OF(levels[channel], 0), UINT8_MAX) << 8 * (channel + 1);
    return colour;
}

uint32_t palette_colour(const struct palette *palette, uint32_t number)
{
    if (palette->kind != PALETTE_DIRECT)
        return palette->colours[number];
    if (palette->depth == 32)
        return number << 8;
    uint32_t high = bgr_from_555(number) << 8;
    return high | (high >> 5 & 0x07070700);
}

uint32_t colour_distance(uint32_t a, uint32_t b, uint32_t loadings)
{
    int red = channel_of(a, RED) - channel_of(b, RED), green = channel_of(a, GREEN) - channel_of(b, GREEN);
    int blue = channel_of(a, BLUE) - channel_of(b, BLUE);
    return (uint32_t)(red * red * channel_of(loadings, RED) + green * green * channel_of(loadings, GREEN) +
                      blue * blue * channel_of(loadings, BLUE));
}

/* --- The nearest and the furthest */

static uint32_t direct_colour(unsigned depth, uint32_t colour)
{
    if (depth == 32)
        return colour >> 8;
    return bgr_to_555(colour >> 8);
}

/* In the standard palette, each channel is a tint of &11 times 0 to 3, and a shade of &44 times 0 to 3. */
static int nearest_shade(int level, int tint)
{
    int above_tint = level - tint * 0x11;
    return (above_tint >= 0x22) + (above_tint >= 0x66) + (above_tint >= 0xAA);
}

/* Gives how far each tint's best is from the colour. */
static void try_tints(uint32_t colour, uint32_t loadings, uint32_t distances[TINTS])
{
    for (int tint = 0; tint < TINTS; tint++)
        distances[tint] = 0;
    for (unsigned channel = 0; channel < CHANNELS; channel++) {
        int level = channel_of(colour, channel), loading = channel_of(loadings, channel);
        for (int tint = 0; tint < TINTS; tint++) {
            int error = level - tint * 0x11 - nearest_shade(level, tint) * 0x44;
            distances[tint] += (uint32_t)(error * error * loading);
        }
    }
}

static uint32_t nearest_with_tint(uint32_t colour, int tint)
{
    int gcol = tint;
    for (unsigned channel = 0; channel < CHANNELS; channel++)
        gcol |= nearest_shade(channel_of(colour, channel), tint) << 2 * (channel + 1);
    return pixel_of_gcol((uint8_t)gcol);
}

/* For the furthest, RISC OS 3.10 and 3.71 both give only the worst of the four tints' best. */
static uint32_t standard_colour(uint32_t colour, uint32_t loadings, bool furthest)
{
    uint32_t distances[TINTS];
    try_tints(colour, loadings, distances);
    int chosen = TINTS - 1;
    for (int tint = TINTS - 2; tint >= 0; tint--)
        chosen = (distances[tint] < distances[chosen]) != furthest ? tint : chosen;
    return nearest_with_tint(colour, chosen);
}

uint32_t nearest_colour(const struct palette *palette, uint32_t colour, uint32_t loadings)
{
    if (palette->kind == PALETTE_DIRECT)
        return direct_colour(palette->depth, colour);
    if (palette->kind == PALETTE_STANDARD)
        return standard_colour(colour, loadings, false);
    uint32_t best = 0, least = UINT32_MAX;
    for (uint32_t number = 0, count = palette_size(palette); number < count; number++) {
        uint32_t distance = colour_distance(colour, palette->colours[number], loadings);
        best = distance < least ? number : best;
        least = MIN_OF(least, distance);
    }
    return best;
}

uint32_t furthest_colour(const struct palette *palette, uint32_t colour, uint32_t loadings)
{
    if (palette->kind == PALETTE_DIRECT)
        return direct_colour(palette->depth, ~colour);
    if (palette->kind == PALETTE_STANDARD)
        return standard_colour(colour, loadings, true);
    uint32_t worst = 0, most = 0;
    for (uint32_t number = 0, count = palette_size(palette); number < count; number++) {
        uint32_t distance = colour_distance(colour, palette->colours[number], loadings);
        worst = distance >= most ? number : worst;
        most = MAX_OF(most, distance);
    }
    return worst;
}

/* --- Dithering */

static unsigned luminance(uint32_t colour)
{
    return (77U * channel_of(colour, RED) + 150U * channel_of(colour, GREEN) +
            28U * channel_of(colour, BLUE) + 127) /
           255;
}

/* Seventeen greys, by Bayer's matrix. */
static struct pattern dither_two_colours(const struct palette *palette, uint32_t colour, uint32_t loadings)
{
    static const uint8_t thresholds[4][4] = {{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}};
    uint32_t dark = pixel_repeated(nearest_colour(palette, 0, loadings), 1);
    unsigned level = luminance(colour) * 53 / 800;
    struct pattern pattern;
    for (unsigned row = 0; row < PATTERN_ROWS; row++) {
        uint32_t lit = 0;
        for (unsigned x = 0; x < 4; x++)
            lit |= (uint32_t)(level > thresholds[row % 4][x]) << x;
        pattern.rows[row] = pixel_repeated(lit, 4) ^ dark;
    }
    return pattern;
}

enum { CELL_PIXELS = 4 };

struct choice {
    uint32_t number, colour;
};

/* Each pixel makes up for the mean error of those before it. They are left in falling order of colour. */
static void choose_cell(const struct palette *palette, uint32_t colour, uint32_t loadings,
                        struct choice cell[CELL_PIXELS])
{
    int sums[CHANNELS] = {0};
    uint32_t wanted = colour;
    for (int count = 1; count <= CELL_PIXELS; count++) {
        uint32_t number = nearest_colour(palette, wanted, loadings);
        /* With 32 thousand colours, Acorn's takes a level's low three bits to be 0. */
        struct choice chosen = {number,
                                palette_colour(palette, number) & (palette->depth == 16 ? 0xF8F8F800 : ~0U)};
        int place = count - 1, levels[CHANNELS];
        for (; place > 0 && cell[place - 1].colour < chosen.colour; place--)
            cell[place] = cell[place - 1];
        cell[place] = chosen;
        for (unsigned channel = 0; channel < CHANNELS; channel++) {
            sums[channel] += channel_of(chosen.colour, channel);
            levels[channel] = 2 * channel_of(colour, channel) - sums[channel] / count;
        }
        wanted = colour_from_levels(levels);
    }
}

static int brightness(uint32_t colour, uint32_t loadings)
{
    int sum = 0;
    for (unsigned channel = 0; channel < CHANNELS; channel++)
        sum += channel_of(colour, channel) * channel_of(loadings, channel);
    return sum;
}

struct pattern dither_colour(const struct palette *palette, uint32_t colour, uint32_t loadings)
{
    /* The ways to lay a cell out, row by row. The two pixels most alike in brightness go on a diagonal. */
    static const uint8_t layouts[][CELL_PIXELS] = {{0, 2, 3, 1}, {0, 1, 3, 2}, {0, 1, 2, 3},
                                                   {1, 0, 3, 2}, {1, 0, 2, 3}, {2, 0, 1, 3}};
    if (palette->depth == 1)
        return dither_two_colours(palette, colour, loadings);
    if (palette->depth == 32)
        return plain_pattern(direct_colour(palette->depth, colour));

    struct choice cell[CELL_PIXELS];
    choose_cell(palette, colour, loadings, cell);
    const uint8_t *layout = layouts[0];
    int least = INT32_MAX, brightnesses[CELL_PIXELS];
    for (size_t i = 0; i < CELL_PIXELS; i++)
        brightnesses[i] = brightness(cell[i].colour, loadings);
    for (size_t i = 0; i < COUNT_OF(layouts); i++) {
        int contrast = abs(brightnesses[layouts[i][0]] - brightnesses[layouts[i][3]]);
        if (contrast < least) {
            least = contrast;
            layout = layouts[i];
        }
    }
    struct pattern pattern;
    for (unsigned row = 0; row < PATTERN_ROWS; row++) {
        const uint8_t *pair = &layout[row % 2 * 2];
        pattern.rows[row] = pixel_repeated(cell[pair[0]].number | cell[pair[1]].number << palette->depth,
                                           2U * palette->depth);
    }
    return pattern;
}

/* --- Ramps */

/* Whether each of the `count` colours next to the foreground's is less than a step from its ideal. */
static bool is_ramp(const struct palette *palette, uint32_t background, uint32_t foreground, int end,
                    int count, int direction, uint32_t loadings)
{
    int steps[CHANNELS], levels[CHANNELS]; /* in 256ths */
    for (unsigned channel = 0; channel < CHANNELS; channel++) {
        steps[channel] =
            (channel_of(background, channel) - channel_of(foreground, channel)) * 256 / (count + 1);
        levels[channel] = abs(steps[channel]) / 256;
    }
    uint32_t tolerance = colour_distance(colour_from_levels(levels), 0, loadings);
    for (int i = 1; i <= count; i++) {
        int number = end + direction * i;
        for (unsigned channel = 0; channel < CHANNELS; channel++)
            levels[channel] = channel_of(foreground, channel) + (i * steps[channel] >> 8);
        if (number < 0 || number >= (int)palette_size(palette) ||
            colour_distance(palette->colours[number], colour_from_levels(levels), loadings) >= tolerance)
            return false;
    }
    return true;
}

struct colour_ramp find_ramp(const struct palette *palette, uint32_t background, uint32_t foreground,
                             unsigned longest, uint32_t loadings)
{
    uint32_t paper = nearest_colour(palette, background, loadings);
    int ink = (int)nearest_colour(palette, foreground, loadings);
    for (int count = (int)longest; count > 0; count--) {
        for (int direction = 1; direction >= -1; direction -= 2) {
            if (is_ramp(palette, background, foreground, ink, count, direction, loadings))
                return (struct colour_ramp){paper, (uint32_t)(ink + direction * count), -direction * count};
        }
    }
    return (struct colour_ramp){paper, (uint32_t)ink, 0};
}
