#include "support/unit.h"

#include <string.h>

#include "base/bytes.h"
#include "formats/sprites/area.h"
#include "riscos/sprites/sprites.h"

enum { ROOM = 4096 };

static struct sprite laid_out(uint32_t mode_word, uint32_t width, uint32_t height, bool has_mask)
{
    struct sprite sprite = {"name", .mode_word = mode_word, .width = width, .height = height,
                            .has_mask = has_mask};
    assert_int_equal(sprite_decode_mode(mode_word, sprite_numbered_mode, &sprite.mode), SPRITE_SOUND);
    assert_true(sprite_lay_out(&sprite));
    return sprite;
}

static void test_the_two_kinds_of_mask(void **state)
{
    (void)state;
    struct sprite old = laid_out(12, 33, 2, true), new = laid_out(sprite_mode_word(4, 90, 45), 33, 2, true);
    assert_int_equal(old.size, 44 + 2 * 20 + 2 * 20);
    assert_int_equal(new.size, 44 + 2 * 20 + 2 * 8);
    assert_int_equal(new.mode_word, 0x180B40B5);
    assert_int_equal(laid_out(2, 5, 1, false).image.stride, 8); /* MODE 2 stores each pixel twice */
}

static void test_mode_words(void **state)
{
    (void)state;
    struct sprite_mode mode;
    assert_int_equal(sprite_decode_mode(7, sprite_numbered_mode, &mode), SPRITE_UNKNOWN_MODE);
    assert_int_equal(sprite_decode_mode(0x8000, sprite_numbered_mode, &mode), SPRITE_UNKNOWN_MODE);
    assert_int_equal(sprite_decode_mode(0x481680B5, sprite_numbered_mode, &mode), SPRITE_UNKNOWN_TYPE);
    assert_int_equal(sprite_decode_mode(0x7860C051, sprite_numbered_mode, &mode), SPRITE_SOUND);
    assert_true(mode.depth == 32 && mode.blue_first && mode.has_alpha && mode.is_later && mode.x_dpi == 90);
}

static void test_a_short_palette_of_256_colours(void **state)
{
    (void)state;
    uint8_t bytes[ROOM] = {0};
    struct sprite sprite = laid_out(13, 1, 1, false);
    sprite.palette_entries = 16;
    store_le32(bytes + SPRITE_HEADER_SIZE + 8, 0xF0F0F010);
    uint32_t colours[SPRITE_MOST_COLOURS];
    assert_true(sprite_read_palette(bytes, &sprite, colours));
    assert_int_equal(colours[0x01], 0x77337700);
    assert_int_equal(colours[0xF1], 0xFFFFFF00);
    assert_int_equal(colours[0x90], 0x88008800);
}

/* However a header is damaged, a sprite that passes lies within its room. */
static void test_damaged_headers(void **state)
{
    (void)state;
    static const uint32_t modes[] = {0, 2, 12, 13, 0x281680B5, 0x301680B5, 0xB01680B5, 0x401680B5};
    uint64_t seed = 1;
    unsigned passed = 0;
    for (unsigned round = 0; round < 20000; round++) {
        uint8_t header[SPRITE_HEADER_SIZE];
        struct sprite sprite =
            laid_out(modes[round % COUNT_OF(modes)], 1 + random_below(&seed, 20), 9, round & 8);
        sprite_write_header(&sprite, header);
        store_le32(header + 4 * (4 + random_below(&seed, 6)), random_word(&seed) >> random_below(&seed, 32));
        if (sprite_read(header, ROOM, sprite_numbered_mode, &sprite) != SPRITE_SOUND)
            continue;
        passed++;
        const struct sprite_plane *planes[] = {&sprite.image, &sprite.mask};
        for (unsigned i = 0; i <= sprite.has_mask; i++) {
            assert_in_range(planes[i]->offset + (uint64_t)planes[i]->stride * sprite.height, 48, ROOM);
            assert_true(planes[i]->first_bit + sprite.width * planes[i]->step <= planes[i]->stride * 8);
        }
    }
    assert_in_range(passed, 1000, 19000);
}

static void test_a_chain_that_loops_ends(void **state)
{
    (void)state;
    uint8_t file[12 + 2 * 48 + 5] = {2, [4] = 16, [8] = 16 + 2 * 48, [12] = 48, [12 + 48] = 48};
    assert_true(is_sprite_file(file, sizeof file));
    store_le32(file + 12 + 48, (uint32_t)-48);
    assert_false(is_sprite_file(file, sizeof file));
    struct sprite_chain chain;
    const uint8_t *sprite;
    uint32_t size;
    assert_true(sprite_file_open(file, sizeof file, &chain));
    assert_true(sprite_chain_next(&chain, &sprite, &size));
    assert_false(sprite_chain_next(&chain, &sprite, &size));
    assert_int_equal(chain.left, 48);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_two_kinds_of_mask),          cmocka_unit_test(test_mode_words),
        cmocka_unit_test(test_a_short_palette_of_256_colours), cmocka_unit_test(test_damaged_headers),
        cmocka_unit_test(test_a_chain_that_loops_ends),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
