#include "formats/sprites/picture.h"

#include <stdio.h>

#include "base/bytes.h"
#include "formats/palettes.h"

/* --- Modes that other makers' modules added */

enum { USUAL_DPI = 90 };

/* A guess: the palette has an entry for each colour, or 64 for 256. */
static bool guess_mode(const uint8_t *bytes, struct sprite *sprite)
{
    uint32_t palette_end = MIN_OF(load_le32(bytes + SPRITE_IMAGE), load_le32(bytes + SPRITE_MASK));
    uint32_t entries = (palette_end - SPRITE_HEADER_SIZE) / SPRITE_PALETTE_ENTRY_SIZE;
    uint8_t depth = entries == 2                      ? 1
                    : entries == 4                    ? 2
                    : entries == 16                   ? 4
                    : entries == 64 || entries == 256 ? 8
                                                      : 0;
    sprite->mode = (struct sprite_mode){.depth = depth, .x_dpi = USUAL_DPI, .y_dpi = USUAL_DPI};
    return depth != 0 && sprite->mode_word < SPRITE_FIRST_MODE_WORD;
}

bool sprite_picture_next(struct sprite_chain *chain, sprite_mode_lookup *lookup, struct filed_sprite *sprite)
{
    uint32_t size;
    if (!sprite_chain_next(chain, &sprite->bytes, &size))
        return false;
    sprite->fault = sprite_read(sprite->bytes, size, lookup, &sprite->header);
    if (sprite->fault == SPRITE_UNKNOWN_MODE && guess_mode(sprite->bytes, &sprite->header))
        sprite->fault = sprite_read_parts(sprite->bytes, size, &sprite->header);
    return true;
}

/* --- Describing */

static const char *colours_of(const struct sprite_mode *mode)
{
    static const char *const indexed[] = {[1] = "2", [2] = "4", [4] = "16", [8] = "256"};
    static const char *const direct[] = {
        [SPRITE_444] = "4096",       [SPRITE_555] = "32 thousand", [SPRITE_565] = "64 thousand",
        [SPRITE_888] = "16 million", [SPRITE_CMYK] = "CMYK",
    };
    return mode->colours == SPRITE_INDEXED ? indexed[mode->depth] : direct[mode->colours];
}

void sprite_describe(const struct filed_sprite *sprite, char *text, size_t size)
{
    const struct sprite *header = &sprite->header;
    const struct sprite_mode *mode = &header->mode;
    bool is_numbered = header->mode_word < SPRITE_FIRST_MODE_WORD;
    char shape[sizeof "65535 x 65535 dpi"];
    if (is_numbered)
        snprintf(shape, sizeof shape, "MODE %u", (uint8_t)header->mode_word);
    else
        snprintf(shape, sizeof shape, "%u x %u dpi", mode->x_dpi, mode->y_dpi);

    if (sprite->fault == SPRITE_DAMAGED)
        snprintf(text, size, "damaged: its header does not fit its contents");
    else if (sprite->fault == SPRITE_UNKNOWN_MODE && is_numbered)
        snprintf(text, size, "for %s, which is not one of Acorn's graphics modes", shape);
    else if (sprite->fault)
        snprintf(text, size, "of an unknown kind, such as JPEG or YCbCr (its mode word is &%08X)",
                 header->mode_word);
    else
        snprintf(text, size, "%u x %u, %s colours, %s%s%s", header->width, header->height, colours_of(mode),
                 shape, header->palette_entries && mode->colours == SPRITE_INDEXED ? ", palette" : "",
                 mode->has_alpha || (header->has_mask && mode->has_alpha_mask) ? ", alpha"
                 : header->has_mask                                            ? ", mask"
                                                                               : "");
}

/* --- Colours */

/* A sprite with no palette was drawn for the desktop's colours, which is how Paint shows it. */
static void read_colours(const struct filed_sprite *sprite, uint32_t colours[SPRITE_MOST_COLOURS])
{
    unsigned depth = sprite->header.mode.depth;
    if (sprite_read_palette(sprite->bytes, &sprite->header, colours))
        return;
    sprite_default_palette(depth, colours);
    for (unsigned i = 0; depth < 8 && i < 1U << depth; i++)
        colours[i] = __builtin_bswap32(desktop_rgb(depth, i));
}

/* Takes the lowest field from a pixel, and widens it to a byte by repeating its bits. */
static uint32_t take_level(uint32_t *pixel, unsigned bits)
{
    if (bits == 0)
        return UINT8_MAX;
    uint32_t level = (*pixel << (8 - bits)) & UINT8_MAX;
    *pixel >>= bits;
    for (; bits < 8; bits *= 2)
        level |= level >> bits;
    return level;
}

static uint32_t direct_colour(const struct sprite_mode *mode, uint32_t pixel)
{
    static const uint8_t fields[][4] = {
        [SPRITE_444] = {4, 4, 4, 4}, [SPRITE_555] = {5, 5, 5, 1},  [SPRITE_565] = {5, 6, 5, 0},
        [SPRITE_888] = {8, 8, 8, 8}, [SPRITE_CMYK] = {8, 8, 8, 8},
    };
    uint32_t levels[4];
    for (unsigned i = 0; i < 4; i++)
        levels[i] = take_level(&pixel, fields[mode->colours][i]);
    for (unsigned i = 0; i < 3 && mode->colours == SPRITE_CMYK; i++)
        levels[i] = (UINT8_MAX - levels[i]) * (UINT8_MAX - levels[3]) / UINT8_MAX;
    bool has_alpha = mode->has_alpha && mode->colours != SPRITE_CMYK && mode->depth != 24;
    uint32_t red = levels[mode->blue_first ? 2 : 0], blue = levels[mode->blue_first ? 0 : 2];
    return (has_alpha ? levels[3] << 24 : IMAGE_OPAQUE) | red << 16 | levels[1] << 8 | blue;
}

static uint32_t through_mask(const struct filed_sprite *sprite, uint32_t x, uint32_t row, uint32_t colour)
{
    uint32_t mask = sprite_pixel(sprite->bytes, &sprite->header.mask, x, row);
    if (mask == 0)
        return 0;
    if (!sprite->header.mode.has_alpha_mask)
        return colour;
    return (colour >> 24) * mask / UINT8_MAX << 24 | (colour & ~IMAGE_OPAQUE);
}

/* --- Setting out */

struct extent {
    uint64_t width, height;
};

/* How often each pixel is repeated along one side, to make it square. */
static uint32_t repeats(uint32_t dpi, uint32_t other_dpi)
{
    enum { MOST_REPEATS = 8 };
    return dpi == 0 || other_dpi <= dpi ? 1 : MIN_OF((other_dpi + dpi / 2) / dpi, MOST_REPEATS);
}

static struct extent square_size(const struct sprite *sprite)
{
    return (struct extent){(uint64_t)sprite->width * repeats(sprite->mode.x_dpi, sprite->mode.y_dpi),
                           (uint64_t)sprite->height * repeats(sprite->mode.y_dpi, sprite->mode.x_dpi)};
}

static uint32_t colour_at(const struct filed_sprite *sprite, const uint32_t *colours, uint32_t x,
                          uint32_t row)
{
    const struct sprite *header = &sprite->header;
    uint32_t pixel = sprite_pixel(sprite->bytes, &header->image, x, row);
    uint32_t colour =
        header->mode.colours == SPRITE_INDEXED
            ? IMAGE_OPAQUE | __builtin_bswap32(colours[pixel & ((1U << header->mode.depth) - 1)])
            : direct_colour(&header->mode, pixel);
    return header->has_mask ? through_mask(sprite, x, row, colour) : colour;
}

static void paint(const struct filed_sprite *sprite, const struct image *image, struct extent corner)
{
    const struct sprite *header = &sprite->header;
    uint32_t colours[SPRITE_MOST_COLOURS] = {0};
    if (header->mode.colours == SPRITE_INDEXED)
        read_colours(sprite, colours);
    uint32_t across = repeats(header->mode.x_dpi, header->mode.y_dpi);
    uint32_t down = repeats(header->mode.y_dpi, header->mode.x_dpi);
    for (uint32_t y = 0; y < header->height * down; y++) {
        uint32_t *row = image_row(image, (uint32_t)corner.height + y) + corner.width;
        for (uint32_t x = 0; x < header->width * across; x++)
            row[x] = colour_at(sprite, colours, x / across, y / down);
    }
}

/* Fills each row as a printer fills a line. With no image, it only measures. */
static struct extent set_out(const struct filed_sprite *sprites, size_t count, const struct image *image)
{
    enum { GAP = 8, USUAL_WIDTH = 640 };
    struct extent used = {0}, next = {0};
    for (size_t i = 0; i < count; i++) {
        struct extent size = square_size(&sprites[i].header);
        if (next.width > 0 && next.width + size.width > MAX_OF(used.width, USUAL_WIDTH))
            next = (struct extent){0, used.height + GAP};
        if (image)
            paint(&sprites[i], image, next);
        used.width = MAX_OF(used.width, next.width + size.width);
        used.height = MAX_OF(used.height, next.height + size.height);
        next.width += size.width + GAP;
    }
    return used;
}

bool sprites_make_image(const struct filed_sprite *sprites, size_t count, struct image *image)
{
    struct extent size = set_out(sprites, count, NULL);
    if (!image_create(image, size.width, size.height))
        return false;
    set_out(sprites, count, image);
    return true;
}
