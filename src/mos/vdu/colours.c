/* Text and graphics colours, fill patterns, and the pens that are made of them. */
#include <string.h>

#include "formats/palettes.h"
#include "mos/vdu/driver.h"

enum { BACKGROUND_FLAG = 0x80, LAST_OF_64_COLOURS = 63, TINT_MASK = 0xC0 };

/* The top half of a GCOL action: 1 to 4 are the four patterns. */
enum { PATTERN_SHIFT = 4, NO_PATTERN = 0, GIANT_PATTERN = 5, GIVEN_PATTERN = 6 };

/* --- 256 colours: a number is %BBGGRR and a tint %TT000000, but a pixel is %BGGRBRTT */

/* With more colours, a number and a tint mean what they do in the default palette. */
static uint32_t pixel_value(const struct vdu *vdu, struct colour colour)
{
    unsigned n = colour.number, depth = vdu->mode.depth;
    if (depth < 8)
        return n;
    uint32_t pixel = (n & 0x20) << 2 | (n & 0x0E) << 3 | (n & 0x10) >> 1 | (n & 0x01) << 2 | colour.tint >> 6;
    if (depth == 8)
        return pixel;
    uint32_t bgr = __builtin_bswap32(default_rgb(8, pixel)) >> 8;
    return depth == 32 ? bgr : bgr_to_555(bgr);
}

struct colour vdu_pixel_colour(uint8_t pixel)
{
    return (struct colour){(pixel & 0x80) >> 2 | (pixel & 0x70) >> 3 | (pixel & 0x08) << 1 |
                               (pixel & 0x04) >> 2,
                           (uint8_t)(pixel << 6)};
}

/* --- Text */

uint8_t vdu_ink(struct vdu *vdu, uint32_t pixel)
{
    if (!vdu->inks)
        return (uint8_t)pixel;
    for (unsigned ink = 0; ink < vdu->ink_count; ink++) {
        if (vdu->inks[ink] == pixel)
            return (uint8_t)ink;
    }
    if (vdu->ink_count == INK_COUNT) {
        /* The old inks are used again, so only the canvas can remember the colours of what is printed. */
        vdu_fix_printed_text(vdu, ALL_TEXT);
        vdu->ink_count = 1;
        vdu_renew_inks(vdu);
    }
    vdu->inks[vdu->ink_count] = pixel;
    return (uint8_t)vdu->ink_count++;
}

void vdu_renew_inks(struct vdu *vdu)
{
    vdu->text_pixels[FOREGROUND] &= mode_last_colour(&vdu->mode);
    vdu->text_pixels[BACKGROUND] &= mode_last_colour(&vdu->mode);
    vdu->next_cell.foreground = vdu_ink(vdu, vdu->text_pixels[FOREGROUND]);
    vdu->next_cell.background = vdu_ink(vdu, vdu->text_pixels[BACKGROUND]);
}

void vdu_set_text_pixel(struct vdu *vdu, enum ground ground, uint32_t pixel)
{
    vdu->text_pixels[ground] = pixel;
    vdu_renew_inks(vdu);
}

uint32_t vdu_text_pixel(const struct vdu *vdu, enum ground ground)
{
    return vdu->text_pixels[ground];
}

void vdu_swap_text_colours(struct vdu *vdu)
{
    struct colour colour = vdu->text_colours[FOREGROUND];
    uint32_t pixel = vdu->text_pixels[FOREGROUND];
    vdu->text_colours[FOREGROUND] = vdu->text_colours[BACKGROUND];
    vdu->text_pixels[FOREGROUND] = vdu->text_pixels[BACKGROUND];
    vdu->text_colours[BACKGROUND] = colour;
    vdu_set_text_pixel(vdu, BACKGROUND, pixel);
}

/* --- COLOUR, GCOL and TINT */

static void renew(struct vdu *vdu, const struct colour pair[2], enum ground ground)
{
    if (pair == vdu->text_colours)
        vdu_set_text_pixel(vdu, ground, pixel_value(vdu, pair[ground]));
    else
        vdu_renew_pens(vdu);
}

void vdu_set_colour(struct vdu *vdu, struct colour pair[2], uint8_t action, uint8_t code)
{
    enum ground ground = code & BACKGROUND_FLAG ? BACKGROUND : FOREGROUND;
    pair[ground].number = code & MIN_OF(mode_last_colour(&vdu->mode), LAST_OF_64_COLOURS);
    pair[ground].action = action >> PATTERN_SHIFT > GIANT_PATTERN ? action % (1 << PATTERN_SHIFT) : action;
    renew(vdu, pair, ground);
}

void vdu_set_tint(struct vdu *vdu, enum vdu_ink ink, uint8_t tint)
{
    struct colour *pair = ink >= INK_GRAPHICS ? vdu->graphics_colours : vdu->text_colours;
    pair[ink % 2].tint = tint & TINT_MASK;
    renew(vdu, pair, ink % 2);
}

void vdu_reset_colours(struct vdu *vdu)
{
    enum { WHITE_OF_16 = 7 };
    uint8_t white =
        vdu->mode.depth == 4 ? WHITE_OF_16 : MIN_OF(mode_last_colour(&vdu->mode), LAST_OF_64_COLOURS);
    vdu->text_colours[FOREGROUND] = (struct colour){white, TINT_MASK};
    vdu->text_colours[BACKGROUND] = (struct colour){0};
    memcpy(vdu->graphics_colours, vdu->text_colours, sizeof vdu->graphics_colours);
    vdu->text_pixels[BACKGROUND] = 0;
    renew(vdu, vdu->text_colours, FOREGROUND);
    vdu_renew_pens(vdu);
}

/* --- Patterns */

/* With more than 256 colours, a byte of pattern is only part of a pixel. */
static unsigned pattern_depth(const struct vdu *vdu)
{
    return MIN_OF(vdu->mode.depth, 8);
}

/* As mode 0 has. Its patterns make each dot two pixels wide. */
static bool has_narrow_pixels(const struct vdu *vdu)
{
    return vdu->mode.depth == 1 && vdu->mode.x_eig < vdu->mode.y_eig;
}

/* Where a bit of a pixel is in a byte of pattern. The BBC Micro interleaves the pixels, leftmost on top. */
static unsigned pattern_bit(const struct vdu *vdu, unsigned pixel, unsigned bit)
{
    unsigned depth = pattern_depth(vdu), pixels = 8 / depth;
    return vdu->native_patterns ? pixel * depth + bit : bit * pixels + (pixels - 1 - pixel);
}

static uint32_t in_native_order(const struct vdu *vdu, uint8_t byte)
{
    uint32_t native = 0;
    for (unsigned i = 0, depth = pattern_depth(vdu); i < 8; i++)
        native |= (byte >> pattern_bit(vdu, i / depth, i % depth) & 1U) << i;
    return native;
}

/* Two colours side by side in each of four rows. With 256 colours, one %TTBBGGRR in each of eight. */
void vdu_set_simple_pattern(struct vdu *vdu, unsigned pattern, const uint8_t colours[8])
{
    unsigned depth = pattern_depth(vdu), widening = has_narrow_pixels(vdu);
    for (unsigned row = 0; row < PATTERN_ROWS; row++) {
        unsigned byte = 0;
        for (unsigned i = 0; i < 8; i++) {
            uint8_t colour = colours[depth == 8 ? row : row % 4 * 2 + (i / depth >> widening) % 2];
            if (vdu->mode.depth == 8)
                colour = (uint8_t)pixel_value(
                    vdu, (struct colour){colour & LAST_OF_64_COLOURS, colour & TINT_MASK});
            byte |= (colour >> i % depth & 1U) << pattern_bit(vdu, i / depth, i % depth);
        }
        vdu->patterns[pattern][row] = (uint8_t)byte;
    }
}

static uint8_t from_native_order(const struct vdu *vdu, uint32_t native)
{
    uint32_t byte = 0;
    for (unsigned i = 0, depth = pattern_depth(vdu); i < 8; i++)
        byte |= (native >> i & 1U) << pattern_bit(vdu, i / depth, i % depth);
    return (uint8_t)byte;
}

/* Under RISC OS 3.10, the patterns that are already defined keep their looks. */
void vdu_interleave_patterns(struct vdu *vdu, bool interleaved)
{
    if (vdu->native_patterns == !interleaved)
        return;
    vdu->native_patterns = false; /* so that both conversions are to or from the other order */
    for (unsigned pattern = 0; pattern < PATTERN_COUNT; pattern++) {
        for (uint8_t *row = vdu->patterns[pattern]; row < vdu->patterns[pattern] + PATTERN_ROWS; row++)
            *row = interleaved ? from_native_order(vdu, *row) : (uint8_t)in_native_order(vdu, *row);
    }
    vdu->native_patterns = !interleaved;
}

/* As MOS 3.20 and RISC OS 3.10 draw them. */
void vdu_reset_patterns(struct vdu *vdu)
{
    /* By the log of the depth; four rows from the top, with the pixels interleaved. */
    static const uint8_t defaults[][PATTERN_COUNT][PATTERN_ROWS / 2] = {
        {{0xAA, 0x00, 0xAA, 0x00},
         {0xAA, 0x55, 0xAA, 0x55},
         {0xFF, 0x55, 0xFF, 0x55},
         {0x11, 0x22, 0x44, 0x88}},
        {{0xA5, 0x0F, 0xA5, 0x0F},
         {0xA5, 0x5A, 0xA5, 0x5A},
         {0xF0, 0x5A, 0xF0, 0x5A},
         {0xF5, 0xFA, 0xF5, 0xFA}},
        {{0x0B, 0x07, 0x0B, 0x07},
         {0x23, 0x13, 0x23, 0x13},
         {0x0E, 0x0D, 0x0E, 0x0D},
         {0x1F, 0x2F, 0x1F, 0x2F}},
        {{0xFC, 0xFD, 0xFE, 0xFF},
         {0x03, 0x02, 0x01, 0x00},
         {0x23, 0x22, 0x21, 0x20},
         {0xDC, 0xDD, 0xDE, 0xDF}},
    };
    static const uint8_t for_narrow_pixels[PATTERN_COUNT][PATTERN_ROWS / 2] = {{0xCC, 0x00, 0xCC, 0x00},
                                                                               {0xCC, 0x33, 0xCC, 0x33},
                                                                               {0xFF, 0x33, 0xFF, 0x33},
                                                                               {0x03, 0x0C, 0x30, 0xC0}};
    unsigned depth = pattern_depth(vdu);
    vdu->native_patterns = false;
    for (unsigned pattern = 0; pattern < PATTERN_COUNT; pattern++) {
        const uint8_t *rows =
            has_narrow_pixels(vdu) ? for_narrow_pixels[pattern] : defaults[__builtin_ctz(depth)][pattern];
        for (unsigned row = 0; row < PATTERN_ROWS; row++)
            vdu->patterns[pattern][row] = rows[row % (PATTERN_ROWS / 2)];
    }
}

void vdu_reset_dots(struct vdu *vdu)
{
    vdu->dots = 0xAAAAAAAAAAAAAAAA;
    vdu->dot_count = 8;
    vdu->next_dot = 0;
}

/* --- Pens */

/* The low half of a word, with each pixel twice. */
static uint32_t doubled_pixels(uint32_t pixels, unsigned depth)
{
    uint32_t doubled = 0;
    for (unsigned bit = 0; bit < 16; bit += depth)
        doubled |= (pixels >> bit & pixel_mask(depth)) * (1U << depth | 1) << 2 * bit;
    return doubled;
}

/* The giant pattern is all four side by side, and RISC OS does not double its pixels. */
static uint32_t pattern_word(const struct vdu *vdu, unsigned number, unsigned row)
{
    uint32_t word = 0;
    for (unsigned i = 0; i < PATTERN_COUNT; i++)
        word |= in_native_order(vdu, vdu->patterns[number == GIANT_PATTERN ? i : number - 1][row]) << 8 * i;
    return vdu->mode.doubled && number != GIANT_PATTERN ? doubled_pixels(word, vdu->mode.depth) : word;
}

struct pattern vdu_graphics_pattern(const struct vdu *vdu, enum ground ground)
{
    struct colour colour = vdu->graphics_colours[ground];
    unsigned number = colour.action >> PATTERN_SHIFT;
    if (number == NO_PATTERN)
        return plain_pattern(pixel_repeated(pixel_value(vdu, colour), vdu->mode.depth));
    struct pattern pattern = vdu->given_patterns[ground];
    for (unsigned row = 0; number < GIVEN_PATTERN && row < PATTERN_ROWS; row++)
        pattern.rows[row] = pattern_word(vdu, number, row);
    return pattern;
}

struct pattern vdu_placed_pattern(const struct vdu *vdu, enum ground ground)
{
    struct pattern pattern = vdu_graphics_pattern(vdu, ground), placed;
    if (point_equal(vdu->pattern_shift, (struct point){0, 0}))
        return pattern;
    unsigned bits = (uint32_t)vdu->pattern_shift.x * mode_stored_depth(&vdu->mode) % 32;
    for (unsigned row = 0; row < PATTERN_ROWS; row++)
        placed.rows[(row + (uint32_t)vdu->pattern_shift.y) % PATTERN_ROWS] =
            pattern.rows[row] << bits | pattern.rows[row] >> (32 - bits) % 32;
    return placed;
}

static void renew_pen(struct vdu *vdu, enum ground ground)
{
    struct colour colour = vdu->graphics_colours[ground];
    if (colour.action <= GCOL_ACTION_MASK) {
        vdu->pens[ground] =
            plain_pen(colour.action, pixel_repeated(pixel_value(vdu, colour), vdu->mode.depth));
        return;
    }
    struct pattern own = vdu_placed_pattern(vdu, ground);
    vdu->pens[ground] = pattern_pen(colour.action & GCOL_ACTION_MASK, &own);
    if (colour.action & GCOL_TRANSPARENT && vdu->dialect->has_transparency) {
        struct pattern other = vdu_placed_pattern(vdu, ground == FOREGROUND ? BACKGROUND : FOREGROUND);
        pen_make_transparent(&vdu->pens[ground], &own, &other, mode_stored_depth(&vdu->mode));
    }
}

void vdu_renew_pens(struct vdu *vdu)
{
    renew_pen(vdu, FOREGROUND);
    renew_pen(vdu, BACKGROUND);
    if (vdu->common->reports_pens)
        vdu->common->extension.pens_changed(vdu->common->extension.context);
}

const struct pen *vdu_pen(const struct vdu *vdu, enum ground ground)
{
    return &vdu->pens[ground];
}

uint8_t vdu_graphics_action(const struct vdu *vdu, enum ground ground)
{
    return vdu->graphics_colours[ground].action;
}

void vdu_set_graphics_pattern(struct vdu *vdu, enum ground ground, uint8_t action,
                              const struct pattern *pattern)
{
    vdu->given_patterns[ground] = *pattern;
    vdu->graphics_colours[ground].action =
        GIVEN_PATTERN << PATTERN_SHIFT | (action & (GCOL_ACTION_MASK | GCOL_TRANSPARENT));
    vdu_renew_pens(vdu);
}

void vdu_set_pattern_origin(struct vdu *vdu, struct point origin)
{
    struct point pixel = vdu_to_pixels(vdu, origin);
    vdu->pattern_shift = (struct point){pixel.x, vdu->mode.height - pixel.y};
    vdu_renew_pens(vdu);
}
