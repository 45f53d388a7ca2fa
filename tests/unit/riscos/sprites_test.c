/* OS_SpriteOp on seeded random sprites, against what each call means pixel by pixel. */
#include "support/sprite_rig.h"

#include <string.h>

#include "formats/sprites/area.h"
#include "mos/vdu/bitmap.h"
#include "riscos/guest.h"
#include "support/unit.h"

enum { AREA_SIZE = 0x20000, BY_NAME = 0x100, BY_POINTER = 0x200, MOST_SIDE = 80 };

/* What a sprite holds, with y from the bottom. */
struct picture {
    struct sprite header;
    uint32_t pixels[MOST_SIDE][MOST_SIDE];
    bool solid[MOST_SIDE][MOST_SIDE];
};

static void look(struct riscos_rig *rig, uint32_t address, struct picture *picture)
{
    struct guest_sprite sprite;
    assert_null(sprite_find(rig->riscos, SPRITE_BY_POINTER, 0, address, &sprite));
    const struct sprite *header = &sprite.header;
    memset(picture, 0, sizeof *picture);
    picture->header = *header;
    for (uint32_t y = 0, row = header->height - 1; y < header->height; y++, row--) {
        for (uint32_t x = 0; x < header->width; x++) {
            picture->pixels[y][x] = sprite_pixel(sprite.bytes, &header->image, x, row);
            picture->solid[y][x] = !header->has_mask || sprite_pixel(sprite.bytes, &header->mask, x, row);
        }
    }
}

static void expect_picture(struct riscos_rig *rig, uint32_t address, const struct picture *wanted)
{
    struct picture got;
    look(rig, address, &got);
    assert_int_equal(got.header.width, wanted->header.width);
    assert_int_equal(got.header.height, wanted->header.height);
    assert_memory_equal(got.pixels, wanted->pixels, sizeof got.pixels);
    assert_memory_equal(got.solid, wanted->solid, sizeof got.solid);
}

static uint32_t combined(enum gcol_action action, uint32_t old, uint32_t new, unsigned depth)
{
    const uint32_t results[] = {new, old | new, old &new, old ^ new, ~old, old, old & ~new, old | ~new};
    return results[action] & pixel_mask(depth);
}

/* Output goes to a random canvas, and there is a random sprite of the same mode to plot on it. */
struct scene {
    uint32_t area, canvas, sprite;
    unsigned x_eig, y_eig;
    struct picture wanted, source;
};

static void set_scene(struct riscos_rig *rig, uint64_t *seed, struct scene *scene)
{
    uint32_t mode = rig_sprite_modes[random_below(seed, RIG_SPRITE_MODES)];
    assert_int_equal(SPRITE_OP(rig, BY_POINTER + 60, 0, 0, 1), 0);
    assert_int_equal(SPRITE_OP(rig, BY_POINTER + 9, scene->area), 0);
    struct sprite canvas = {"canvas", .mode_word = mode, .width = 75, .height = 40};
    scene->canvas = rig_add_sprite(rig, scene->area, canvas, *seed).address;
    scene->sprite = rig_add_sprite(rig, scene->area, rig_random_header(seed, "s", mode, 40), *seed).address;
    look(rig, scene->canvas, &scene->wanted);
    look(rig, scene->sprite, &scene->source);
    scene->x_eig = (unsigned)__builtin_ctz(180 / scene->wanted.header.mode.x_dpi);
    scene->y_eig = (unsigned)__builtin_ctz(180 / scene->wanted.header.mode.y_dpi);
    assert_int_equal(SPRITE_OP(rig, BY_POINTER + 60, scene->area, scene->canvas), 0);
}

static void expect_plot(struct scene *scene, int32_t x, int32_t y, uint32_t from_x, uint32_t from_y,
                        uint32_t action)
{
    struct picture *wanted = &scene->wanted;
    if ((uint32_t)x < wanted->header.width && (uint32_t)y < wanted->header.height &&
        (action < 8 || scene->source.solid[from_y][from_x]))
        wanted->pixels[y][x] = combined(action % 8, wanted->pixels[y][x],
                                        scene->source.pixels[from_y][from_x], wanted->header.image.step);
}

static void every_action_plots_plainly_and_scaled(void **state)
{
    struct riscos_rig *rig = *state;
    struct scene scene = {rig_sprite_area(rig, AREA_SIZE)};
    uint32_t factors = rig_space(rig, 16);
    uint64_t seed = 1;
    for (uint32_t round = 0; round < 1500; round++) {
        set_scene(rig, &seed, &scene);
        uint32_t scale[] = {1, 1, 1, 1}, action = random_below(&seed, 16);
        for (unsigned i = 0; round % 2 && i < 4; i++)
            scale[i] = i % 2 == 0 && scene.wanted.header.mode.doubled ? 1 : 1 + random_below(&seed, 4);
        assert_null(write_words(rig->riscos->kernel, factors, scale, 4));
        int32_t left = (int32_t)random_below(&seed, 100) - 30, bottom = (int32_t)random_below(&seed, 60) - 30;
        assert_int_equal(SPRITE_OP(rig, BY_POINTER + (round % 2 ? 52 : 34), scene.area, scene.sprite,
                                   (uint32_t)left << scene.x_eig, (uint32_t)bottom << scene.y_eig, action,
                                   factors),
                         0);
        for (uint32_t y = 0; y < scene.source.header.height * scale[1] / scale[3]; y++) {
            for (uint32_t x = 0; x < scene.source.header.width * scale[0] / scale[2]; x++)
                expect_plot(&scene, left + (int32_t)x, bottom + (int32_t)y,
                            ((x + 1) * scale[2] - 1) / scale[0], ((y + 1) * scale[3] - 1) / scale[1], action);
        }
        expect_picture(rig, scene.canvas, &scene.wanted);
    }
}

static void a_table_translates_between_any_depths(void **state)
{
    enum { INDEXED_MODES = RIG_SPRITE_MODES - 2, WIDE_TABLE = 0x20 };
    struct riscos_rig *rig = *state;
    struct scene scene = {rig_sprite_area(rig, AREA_SIZE)};
    uint32_t table = rig_space(rig, 1024);
    uint64_t seed = 5;
    for (uint32_t round = 0; round < 600; round++) {
        set_scene(rig, &seed, &scene);
        struct sprite header =
            rig_random_header(&seed, "t", rig_sprite_modes[random_below(&seed, INDEXED_MODES)], 40);
        unsigned depth = scene.wanted.header.mode.depth;
        if (header.mode.doubled || scene.wanted.header.mode.doubled)
            continue;
        uint32_t sprite = rig_add_sprite(rig, scene.area, header, seed).address, entries[256];
        look(rig, sprite, &scene.source);
        for (uint32_t i = 0; i < COUNT_OF(entries); i++) {
            entries[i] = random_word(&seed) & pixel_mask(depth);
            guest_write_word(&rig->riscos->kernel->memory, table + i * MAX_OF(depth / 8, 1), entries[i]);
        }
        int32_t left = (int32_t)random_below(&seed, 80) - 20;
        uint32_t action = random_below(&seed, 16);
        assert_int_equal(SPRITE_OP(rig, BY_POINTER + 52, scene.area, sprite, (uint32_t)left << scene.x_eig, 0,
                                   action | WIDE_TABLE, 0, table),
                         0);
        for (uint32_t i = 0; i < header.width * header.height; i++) {
            uint32_t x = i % header.width, y = i / header.width;
            scene.source.pixels[y][x] = entries[scene.source.pixels[y][x]];
            expect_plot(&scene, left + (int32_t)x, (int32_t)y, x, y, action);
        }
        expect_picture(rig, scene.canvas, &scene.wanted);
    }
}

static void a_quarter_turn_moves_each_pixel(void **state)
{
    struct riscos_rig *rig = *state;
    struct scene scene = {rig_sprite_area(rig, AREA_SIZE)};
    uint32_t block = rig_space(rig, 32);
    uint64_t seed = 2;
    for (uint32_t round = 0; round < 300; round++) {
        set_scene(rig, &seed, &scene);
        uint32_t width = scene.source.header.width, height = scene.source.header.height,
                 action = random_below(&seed, 16);
        uint32_t across = 256U << scene.x_eig, up = 256U << scene.y_eig, x0 = 30 * across, y0 = 3 * up;
        uint32_t x1 = x0 - height * across, y1 = y0 + width * up;
        const uint32_t corners[] = {x1, y0, x1, y1, x0, y1, x0, y0}; /* clockwise from the top left */
        const uint32_t matrix[] = {0, 0x10000 * up / across, -(0x10000 * across / up), 0, x0, y0, 0, 0};
        assert_null(write_words(rig->riscos->kernel, block, round % 2 ? corners : matrix, 8));
        assert_int_equal(
            SPRITE_OP(rig, BY_POINTER + 56, scene.area, scene.sprite, round % 2, 0, action, block), 0);
        for (uint32_t i = 0; i < width * height; i++)
            expect_plot(&scene, 29 - (int32_t)(i / width), 3 + (int32_t)(i % width), i % width, i / width,
                        action);
        expect_picture(rig, scene.canvas, &scene.wanted);
    }
}

/* The new sprite comes after the canvas. What is outside the canvas is the background, which is 0. */
static void getting_copies_the_output(void **state)
{
    struct riscos_rig *rig = *state;
    struct scene scene = {rig_sprite_area(rig, AREA_SIZE)};
    uint32_t name = rig_string(rig, "S");
    uint64_t seed = 3;
    for (uint32_t round = 0; round < 300; round++) {
        set_scene(rig, &seed, &scene);
        uint32_t left = random_below(&seed, 90) - 10, bottom = random_below(&seed, 50) - 10;
        struct picture wanted = {
            {.width = 1 + random_below(&seed, 50), .height = 1 + random_below(&seed, 50)}};
        assert_int_equal(SPRITE_OP(rig, BY_NAME + 16, scene.area, name, 0,
                                   (left + wanted.header.width - 1) << scene.x_eig, bottom << scene.y_eig,
                                   left << scene.x_eig, (bottom + wanted.header.height - 1) << scene.y_eig),
                         0);
        assert_int_equal(rig->r[2], scene.sprite);
        for (uint32_t y = 0; y < wanted.header.height; y++) {
            for (uint32_t x = 0; x < wanted.header.width; x++) {
                wanted.solid[y][x] = true;
                if (left + x < MOST_SIDE && bottom + y < MOST_SIDE)
                    wanted.pixels[y][x] = scene.wanted.pixels[bottom + y][left + x];
            }
        }
        expect_picture(rig, scene.sprite, &wanted);
    }
}

/* Each pair of calls undoes itself, and the sprite that follows is moved without harm. */
static void edits_can_be_undone(void **state)
{
    static const uint32_t pairs[][2] = {{33, 33}, {47, 47}, {31, 32}, {45, 46},
                                        {57, 57}, {58, 58}, {54, 54}, {37, 37}};
    struct riscos_rig *rig = *state;
    uint32_t area = rig_sprite_area(rig, AREA_SIZE), after = rig_string(rig, "AFTER");
    uint64_t seed = 4;
    for (uint32_t round = 0; round < 800; round++) {
        const uint32_t *pair = pairs[round % COUNT_OF(pairs)];
        uint32_t mode = rig_sprite_modes[random_below(&seed, RIG_SPRITE_MODES - (pair[0] == 37 ? 2 : 0))];
        SPRITE_OP(rig, BY_NAME + 9, area);
        struct picture first, second;
        uint32_t address = rig_add_sprite(rig, area, rig_random_header(&seed, "s", mode, 40), seed).address;
        look(rig, address, &first);
        look(rig, rig_add_sprite(rig, area, rig_random_header(&seed, "after", mode, 9), seed).address,
             &second);
        uint32_t at =
            pair[0] == 37 ? 1 : random_below(&seed, MIN_OF(first.header.width, first.header.height) + 1);
        assert_int_equal(SPRITE_OP(rig, BY_POINTER + pair[0], area, address, at, 37), 0);
        assert_int_equal(
            SPRITE_OP(rig, BY_POINTER + pair[1], area, address, pair[0] == 37 ? 0 : at, (uint32_t)-37), 0);
        expect_picture(rig, address, &first);
        assert_int_equal(SPRITE_OP(rig, BY_NAME + 17, area), 0);
        assert_int_equal(SPRITE_OP(rig, BY_NAME + 24, area, after), 0);
        expect_picture(rig, rig->r[2], &second);
    }
}

static void damage_is_an_error(void **state)
{
    enum { BAD_DATA = 0x71E, BAD_MODE = 0x708 };
    static const struct {
        uint32_t offset, value, error;
    } cases[] = {
        {SPRITE_LAST_ROW, 0xFFFFFF, BAD_DATA},  {SPRITE_LAST_WORD, UINT32_MAX, BAD_DATA},
        {SPRITE_LAST_BIT, 32, BAD_DATA},        {SPRITE_IMAGE, (uint32_t)-8, BAD_DATA},
        {SPRITE_MASK, 0x3000000, BAD_DATA},     {SPRITE_NEXT, 0, BAD_DATA},
        {SPRITE_NEXT, (uint32_t)-16, BAD_DATA}, {SPRITE_MODE, 7, BAD_MODE},
        {SPRITE_MODE, 0x8000, BAD_MODE},
    };
    struct riscos_rig *rig = *state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        uint32_t area = rig_sprite_area(rig, 256);
        uint32_t address =
            rig_add_sprite(rig, area, (struct sprite){"s", .width = 8, .height = 8}, 1).address;
        guest_write_word(&rig->riscos->kernel->memory, address + cases[i].offset, cases[i].value);
        assert_int_equal(SPRITE_OP(rig, BY_NAME + 34, area, rig_string(rig, "s")), cases[i].error);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(every_action_plots_plainly_and_scaled, riscos_rig_set_up,
                                        riscos_rig_tear_down),
        cmocka_unit_test_setup_teardown(a_table_translates_between_any_depths, riscos_rig_set_up,
                                        riscos_rig_tear_down),
        cmocka_unit_test_setup_teardown(a_quarter_turn_moves_each_pixel, riscos_rig_set_up,
                                        riscos_rig_tear_down),
        cmocka_unit_test_setup_teardown(getting_copies_the_output, riscos_rig_set_up, riscos_rig_tear_down),
        cmocka_unit_test_setup_teardown(edits_can_be_undone, riscos_rig_set_up, riscos_rig_tear_down),
        cmocka_unit_test_setup_teardown(damage_is_an_error, riscos_rig_set_up, riscos_rig_tear_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
