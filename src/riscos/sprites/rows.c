#include "riscos/sprites/rows.h"

static uint32_t word_or_zero(const uint8_t *row, uint32_t bytes, uint32_t index)
{
    return index < bytes / 4 ? load_le32(row + 4 * index) : 0;
}

void row_fetch(uint32_t *words, struct bit_span span, const uint8_t *from, uint32_t from_bytes,
               uint32_t from_bit)
{
    /* Counted from a word before the row, since the span's first word may start there. */
    uint32_t start = 32 + from_bit - span.first % 32, index = start / 32, count = span_words(span);
    uint64_t low = word_or_zero(from, from_bytes, index - 1);
    for (uint32_t i = 0; i < count; i++) {
        uint64_t high = word_or_zero(from, from_bytes, index + i);
        words[i] = (uint32_t)((high << 32 | low) >> start % 32);
        low = high;
    }
}

__attribute__((always_inline)) static inline void pack_words(uint32_t *words, uint32_t count,
                                                             const uint32_t *values, unsigned depth)
{
    for (uint32_t i = 0; i < count; i++) {
        uint32_t word = 0;
#pragma GCC unroll 32
        for (unsigned bit = 0; bit < 32; bit += depth)
            word |= (*values++ & pixel_mask(depth)) << bit;
        words[i] = word;
    }
}

void row_pack(uint32_t *words, struct bit_span span, const uint32_t *values, unsigned depth)
{
    switch (depth) {
    case 1: pack_words(words, span_words(span), values, 1); break;
    case 2: pack_words(words, span_words(span), values, 2); break;
    case 4: pack_words(words, span_words(span), values, 4); break;
    case 8: pack_words(words, span_words(span), values, 8); break;
    case 16: pack_words(words, span_words(span), values, 16); break;
    default: pack_words(words, span_words(span), values, 32); break;
    }
}

/* Each word of `from` makes whole words, since the pixels get no shallower. */
#define TRANSLATOR(from_depth, to_depth)                                                                     \
    static void translate_##from_depth##_to_##to_depth(uint32_t *words, uint32_t count,                      \
                                                       const uint32_t *from, const uint32_t *table)          \
    {                                                                                                        \
        for (uint32_t i = 0; i < count; i += (to_depth) / (from_depth))                                      \
            translate_word(words + i, *from++, table, from_depth, to_depth);                                 \
    }

__attribute__((always_inline)) static inline void
translate_word(uint32_t *words, uint32_t from, const uint32_t *table, unsigned from_depth, unsigned to_depth)
{
    uint32_t word = 0;
#pragma GCC unroll 32
    for (unsigned i = 0; i < 32 / from_depth; i++) {
        word |= (table[from >> i * from_depth & pixel_mask(from_depth)] & pixel_mask(to_depth))
                << i * to_depth % 32;
        if ((i + 1) * to_depth % 32 == 0) {
            *words++ = word;
            word = 0;
        }
    }
}

TRANSLATOR(1, 8)
TRANSLATOR(1, 32)
TRANSLATOR(4, 4)
TRANSLATOR(4, 8)
TRANSLATOR(4, 32)
TRANSLATOR(8, 8)
TRANSLATOR(8, 32)

row_translator *row_translator_for(unsigned from_depth, unsigned to_depth)
{
    static const struct {
        uint8_t from_depth, to_depth;
        row_translator *translator;
    } pairs[] = {
        {1, 8, translate_1_to_8},   {1, 32, translate_1_to_32}, {4, 4, translate_4_to_4},
        {4, 8, translate_4_to_8},   {4, 32, translate_4_to_32}, {8, 8, translate_8_to_8},
        {8, 32, translate_8_to_32},
    };
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        if (pairs[i].from_depth == from_depth && pairs[i].to_depth == to_depth)
            return pairs[i].translator;
    }
    return NULL;
}

static inline void combine_word(uint8_t *to, uint32_t pixels, uint32_t solid, struct ink ink)
{
    uint32_t or_mask = (pixels & ink.set.or_mask) | (~pixels & ink.clear.or_mask);
    uint32_t eor_mask = (pixels & ink.set.eor_mask) | (~pixels & ink.clear.eor_mask);
    store_le32(to, (load_le32(to) | (or_mask & solid)) ^ (eor_mask & solid));
}

void row_combine(uint8_t *to, const struct row *row, bool is_masked, struct ink ink)
{
    uint32_t last = span_words(row->span) - 1, unmasked = is_masked ? 0 : UINT32_MAX;
    uint32_t left_edge = UINT32_MAX << row->span.first % 32, right_edge = UINT32_MAX >> -row->span.end % 32;
    to += row->span.first / 32 * 4;
    if (last == 0)
        left_edge &= right_edge;
    else
        combine_word(to + 4 * last, row->pixels[last], (row->solid[last] | unmasked) & right_edge, ink);
    combine_word(to, row->pixels[0], (row->solid[0] | unmasked) & left_edge, ink);
    for (uint32_t i = 1; i < last; i++)
        combine_word(to + 4 * i, row->pixels[i], row->solid[i] | unmasked, ink);
}
