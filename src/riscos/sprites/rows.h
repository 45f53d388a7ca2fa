/* Combining a row of pixels with a bitmap's, a word at a time. Positions are in bits. */
#pragma once

#include "mos/vdu/surface.h"

enum { MOST_ROW_WORDS = LARGEST_BITMAP_SIDE + 32, MOST_ROW_PIXELS = 2 * LARGEST_BITMAP_SIDE };

/* The bits from `first` up to but not including `end`. */
struct bit_span {
    uint32_t first, end;
};

/* A row on its way to a bitmap. Its word 0 is the one that holds the span's first bit. */
struct row {
    struct bit_span span;
    uint32_t pixels[MOST_ROW_WORDS];
    uint32_t solid[MOST_ROW_WORDS]; /* the bits that are to be plotted */
};

/* What a clear bit and a set bit of a row do to the bit beneath. */
struct ink {
    struct pen_row clear, set;
};

static inline struct ink ink_of_action(enum gcol_action action)
{
    return (struct ink){pen_row_for(action, 0), pen_row_for(action, UINT32_MAX)};
}

static inline uint32_t span_words(struct bit_span span)
{
    return (span.end + 31) / 32 - span.first / 32;
}

/* Fills a span's words from another row, of `from_bytes`, so that its bit `from_bit` is the span's first. */
void row_fetch(uint32_t *words, struct bit_span span, const uint8_t *from, uint32_t from_bytes,
               uint32_t from_bit);

/* The same, from a value for each pixel of those words, even where it is outside the span. */
void row_pack(uint32_t *words, struct bit_span span, const uint32_t *values, unsigned depth);

/*
 * Fills `count` words, and up to 31 more, with the table's entries for the pixels that are packed in `from`.
 * It is there for the commonest pairs of depths, and NULL for the rest.
 */
typedef void row_translator(uint32_t *words, uint32_t count, const uint32_t *from, const uint32_t *table);
row_translator *row_translator_for(unsigned from_depth, unsigned to_depth);

/* Unless it is masked, all of the span is solid. */
void row_combine(uint8_t *to, const struct row *row, bool is_masked, struct ink ink);
