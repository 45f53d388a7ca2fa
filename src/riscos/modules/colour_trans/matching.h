/*
 * Choosing among a mode's colours. A colour is &BBGGRRxx, and a colour number is the value of a pixel. The
 * arithmetic, down to which of two equal matches wins, was fitted to the results of ColourTrans 1.65.
 */
#pragma once

#include "formats/sprites/sprite.h"
#include "mos/vdu/bitmap.h"

enum { RED, GREEN, BLUE, CHANNELS };
enum { MOST_PALETTE_ENTRIES = 256 };

static inline int channel_of(uint32_t colour, unsigned channel)
{
    return colour >> 8 * (channel + 1) & UINT8_MAX;
}

/* Each level is first brought within 0 to 255. */
uint32_t colour_from_levels(const int levels[CHANNELS]);

enum palette_kind {
    PALETTE_LISTED,   /* each entry is as it is given */
    PALETTE_STANDARD, /* the 256 default colours */
    PALETTE_DIRECT,   /* 16 or 32 bits, and no entries */
};

struct palette {
    enum palette_kind kind;
    uint8_t depth;
    bool has_tints; /* so a GCOL is not a colour number */
    uint32_t colours[MOST_PALETTE_ENTRIES];
};

static inline unsigned palette_size(const struct palette *palette)
{
    return palette->kind == PALETTE_DIRECT ? 0 : 1U << palette->depth;
}

uint32_t palette_colour(const struct palette *palette, uint32_t number);

/* `loadings` is &BBGGRR00: how much the square of an error in each channel counts. */
uint32_t colour_distance(uint32_t a, uint32_t b, uint32_t loadings);
uint32_t nearest_colour(const struct palette *palette, uint32_t colour, uint32_t loadings);
uint32_t furthest_colour(const struct palette *palette, uint32_t colour, uint32_t loadings);

static inline uint32_t gcol_of(const struct palette *palette, uint32_t number)
{
    return palette->has_tints ? gcol_of_pixel((uint8_t)number) : number;
}

/* A pattern that looks like the colour from a distance. */
struct pattern dither_colour(const struct palette *palette, uint32_t colour, uint32_t loadings);

/* For anti-aliasing: colours `first` to `first + offset` lead from the background to the foreground. */
struct colour_ramp {
    uint32_t background, first;
    int32_t offset;
};

/* The longest that a palette of up to 16 colours has, with an offset of at most `longest` either way. */
struct colour_ramp find_ramp(const struct palette *palette, uint32_t background, uint32_t foreground,
                             unsigned longest, uint32_t loadings);
