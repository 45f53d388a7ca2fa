/* One RISC OS sprite: its header, checked, and its palette. The layout is that of PRM 1-749 and 5a-104. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Offsets in a sprite. */
enum {
    SPRITE_NEXT = 0,
    SPRITE_NAME = 4,
    SPRITE_LAST_WORD = 16,
    SPRITE_LAST_ROW = 20,
    SPRITE_FIRST_BIT = 24,
    SPRITE_LAST_BIT = 28,
    SPRITE_IMAGE = 32,
    SPRITE_MASK = 36,
    SPRITE_MODE = 40,
    SPRITE_HEADER_SIZE = 44, /* the palette follows */
};

enum {
    SPRITE_NAME_LENGTH = 12,
    SPRITE_PALETTE_ENTRY_SIZE = 8, /* &BBGGRRxx, for each flash state */
    SPRITE_MOST_COLOURS = 256,
    SPRITE_FIRST_MODE_WORD = 256, /* less is a mode's number */
    SPRITE_LARGEST_SIDE = 1 << 24,
    FINEST_DPI = 180, /* one pixel for each graphics unit */
};

/* How a pixel gives its colour. Red is in the lowest bits. */
enum sprite_colours {
    SPRITE_INDEXED,
    SPRITE_555,
    SPRITE_888, /* in 32 bits, or packed in 24 */
    SPRITE_565,
    SPRITE_444,
    SPRITE_CMYK,
};

struct sprite_mode {
    enum sprite_colours colours;
    uint8_t depth; /* bits in a pixel */
    bool doubled;  /* each pixel is stored twice, as in MODE 2 */
    uint16_t x_dpi, y_dpi;

    /* What RISC OS 3.7 does not know. */
    bool is_later;
    bool blue_first, has_alpha, has_alpha_mask;
};

/* Describes a numbered mode. False if there is none, or it has no graphics. */
typedef bool sprite_mode_lookup(uint32_t number, struct sprite_mode *mode);

/* The image or the mask: rows of words from the top, with the leftmost pixel in the lowest bits. */
struct sprite_plane {
    uint32_t offset;   /* from the start of the sprite */
    uint32_t stride;   /* in bytes */
    uint8_t first_bit; /* the left-hand wastage */
    uint8_t step;      /* bits from one pixel to the next */
};

struct sprite {
    char name[SPRITE_NAME_LENGTH + 1];
    uint32_t size;   /* its offset to the next, which is not checked */
    uint32_t extent; /* the bytes that its parts really take up */
    uint32_t mode_word;
    struct sprite_mode mode;
    uint32_t width, height; /* pixels */
    uint32_t palette_entries;
    bool has_mask;
    struct sprite_plane image, mask;
};

enum sprite_fault {
    SPRITE_SOUND,
    SPRITE_DAMAGED,
    SPRITE_UNKNOWN_MODE,
    SPRITE_UNKNOWN_TYPE, /* such as JPEG or YCbCr */
};

enum sprite_fault sprite_decode_mode(uint32_t word, sprite_mode_lookup *lookup, struct sprite_mode *mode);

/* RISC OS 3.5's word for a depth of 1 to 32 bits. */
uint32_t sprite_mode_word(unsigned depth, unsigned x_dpi, unsigned y_dpi);

/*
 * If the sprite is sound, its palette, image and mask lie within the `room` bytes at `bytes`. Only the header
 * is read. Whatever the fault, a whole header gives the name, the size and the mode word.
 */
enum sprite_fault sprite_read(const uint8_t *bytes, size_t room, sprite_mode_lookup *lookup,
                              struct sprite *sprite);

/* The rest of that, for a caller that has supplied a mode which was unknown. */
enum sprite_fault sprite_read_parts(const uint8_t *bytes, size_t room, struct sprite *sprite);

/*
 * Works out the planes, the size and the extent from the mode, the width, the height, the palette, has_mask
 * and image.first_bit. False if the sprite would be empty or too large.
 */
bool sprite_lay_out(struct sprite *sprite);

void sprite_write_header(const struct sprite *sprite, uint8_t bytes[SPRITE_HEADER_SIZE]);

/* A pixel as it is stored, so twice over in a doubled mode. Rows count from the top. */
uint32_t sprite_pixel(const uint8_t *bytes, const struct sprite_plane *plane, uint32_t x, uint32_t row);
void sprite_set_pixel(uint8_t *bytes, const struct sprite_plane *plane, uint32_t x, uint32_t row,
                      uint32_t value);

/* --- palette.c. Colours are &BBGGRR00. */

/* The colours that a mode of that depth starts with; flashing ones in their first state. */
void sprite_default_palette(unsigned depth, uint32_t colours[SPRITE_MOST_COLOURS]);

/* Makes 256 colours from the first 16, as the first video chip did. */
void sprite_extend_palette(uint32_t colours[SPRITE_MOST_COLOURS]);

/*
 * Fills in a colour for each value of an indexed sprite's pixels, from its own palette. Where that is short,
 * it is extended as the first video chip did in 256 colours, and otherwise by the default. False if it has
 * none.
 */
bool sprite_read_palette(const uint8_t *bytes, const struct sprite *sprite,
                         uint32_t colours[SPRITE_MOST_COLOURS]);

/* With 256 colours, a pixel of %BGGRBRTT is a GCOL of %BBGGRRTT. */
static inline uint8_t gcol_of_pixel(uint8_t pixel)
{
    return (pixel & 0x87) | (pixel & 0x70) >> 1 | (pixel & 0x08) << 3;
}

static inline uint8_t pixel_of_gcol(uint8_t gcol)
{
    return (gcol & 0x87) | (gcol & 0x38) << 1 | (gcol & 0x40) >> 3;
}
