#include "mos/vdu/bitmap.h"

#include <string.h>

static void paint_word(uint8_t *word, struct pen_row masks, uint32_t bits)
{
    store_le32(word, (load_le32(word) | (masks.or_mask & bits)) ^ (masks.eor_mask & bits));
}

/* Four words at a time, as bytes, which compilers turn into vector instructions. */
static void paint_words(uint8_t *words, size_t count, struct pen_row masks)
{
    enum { GROUP = 16 };
    uint8_t or_bytes[GROUP], eor_bytes[GROUP];
    for (size_t i = 0; i < GROUP; i += 4) {
        store_le32(or_bytes + i, masks.or_mask);
        store_le32(eor_bytes + i, masks.eor_mask);
    }
    for (; count >= GROUP / 4; count -= GROUP / 4, words += GROUP) {
        for (size_t i = 0; i < GROUP; i++)
            words[i] = (words[i] | or_bytes[i]) ^ eor_bytes[i];
    }
    for (; count > 0; count--, words += 4)
        paint_word(words, masks, UINT32_MAX);
}

void bitmap_paint_row(const struct bitmap *bitmap, const struct pen *pen, int32_t y, int32_t left,
                      int32_t right)
{
    struct pen_row masks = pen->rows[bitmap_pattern_row(bitmap, y)];
    uint32_t first_bit = (uint32_t)left * bitmap->depth, last_bit = ((uint32_t)right + 1) * bitmap->depth - 1;
    uint32_t head = UINT32_MAX << first_bit % 32, tail = UINT32_MAX >> (31 - last_bit % 32);
    uint8_t *first = bitmap_row(bitmap, y) + first_bit / 32 * 4;
    size_t further = last_bit / 32 - first_bit / 32;
    if (further == 0) {
        paint_word(first, masks, head & tail);
        return;
    }
    paint_word(first, masks, head);
    paint_word(first + 4 * further, masks, tail);
    if (masks.or_mask == UINT32_MAX && masks.eor_mask == pixel_repeated(masks.eor_mask, 8))
        memset(first + 4, (uint8_t)~masks.eor_mask, 4 * (further - 1));
    else
        paint_words(first + 4, further - 1, masks);
}

void bitmap_paint_bits(const struct bitmap *bitmap, const struct pen *pen, int32_t y, int32_t left,
                       uint8_t bits)
{
    struct pen_row masks = pen->rows[bitmap_pattern_row(bitmap, y)];
    uint32_t depth = bitmap->depth, bit = (uint32_t)left * depth;
    uint8_t *word = bitmap_row(bitmap, y) + bit / 32 * 4;
    for (uint32_t pixel = pixel_mask(depth) << bit % 32; bits; word += 4, pixel = pixel_mask(depth)) {
        uint32_t inked = 0;
        for (; pixel; pixel = (uint32_t)((uint64_t)pixel << depth), bits = (uint8_t)(bits << 1))
            inked |= bits & 0x80 ? pixel : 0;
        paint_word(word, masks, inked);
    }
}

/* `count` bits, from 1 to 32, which may lie in two words. */
static uint32_t read_bits(const uint8_t *row, uint32_t bit, uint32_t count)
{
    const uint8_t *word = row + bit / 32 * 4;
    uint32_t bits = load_le32(word) >> bit % 32;
    return bit % 32 + count > 32 ? bits | load_le32(word + 4) << (32 - bit % 32) : bits;
}

void bitmap_move_row(const struct bitmap *bitmap, struct point to, struct point from, int32_t count)
{
    uint8_t *target = bitmap_row(bitmap, to.y);
    const uint8_t *source = bitmap_row(bitmap, from.y);
    uint32_t start = (uint32_t)to.x * bitmap->depth, source_start = (uint32_t)from.x * bitmap->depth;
    uint32_t end = start + (uint32_t)count * bitmap->depth;
    if ((start | source_start | end) % 8 == 0) {
        memmove(target + start / 8, source + source_start / 8, (end - start) / 8);
        return;
    }
    uint32_t first = start / 32, last = (end - 1) / 32;
    for (uint32_t i = 0; i <= last - first; i++) {
        uint32_t word = start > source_start ? last - i : first + i;
        uint32_t low = MAX_OF(start, word * 32), length = MIN_OF(end, word * 32 + 32) - low;
        uint32_t bits = read_bits(source, source_start + (low - start), length) << low % 32;
        paint_word(target + word * 4, pen_row_for(GCOL_SET, bits), pixel_mask(length) << low % 32);
    }
}

const struct pen inverting_pen = {{
    {0, UINT32_MAX},
    {0, UINT32_MAX},
    {0, UINT32_MAX},
    {0, UINT32_MAX},
    {0, UINT32_MAX},
    {0, UINT32_MAX},
    {0, UINT32_MAX},
    {0, UINT32_MAX},
}};

struct pattern plain_pattern(uint32_t pixels)
{
    struct pattern pattern;
    for (size_t i = 0; i < PATTERN_ROWS; i++)
        pattern.rows[i] = pixels;
    return pattern;
}

struct pen pattern_pen(enum gcol_action action, const struct pattern *pattern)
{
    struct pen pen;
    for (size_t i = 0; i < PATTERN_ROWS; i++)
        pen.rows[i] = pen_row_for(action, pattern->rows[i]);
    return pen;
}

void pen_make_transparent(struct pen *pen, const struct pattern *own, const struct pattern *other,
                          unsigned depth)
{
    for (size_t i = 0; i < PATTERN_ROWS; i++) {
        uint32_t differences = own->rows[i] ^ other->rows[i], opaque = 0;
        for (unsigned bit = 0; bit < 32; bit += depth) {
            if (differences >> bit & pixel_mask(depth))
                opaque |= pixel_mask(depth) << bit;
        }
        pen->rows[i].or_mask &= opaque;
        pen->rows[i].eor_mask &= opaque;
    }
}

bool pen_is_plain(const struct pen *pen, unsigned depth, uint32_t *pixel)
{
    *pixel = ~pen->rows[0].eor_mask & pixel_mask(depth);
    struct pen plain = plain_pen(GCOL_SET, pixel_repeated(*pixel, depth));
    return memcmp(pen, &plain, sizeof plain) == 0;
}
