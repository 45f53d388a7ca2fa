/* The Draw module. The exact numbers are those that Acorn's 1.09 gives. */
#include "support/unit.h"

#include <stdio.h>
#include <string.h>

#include "mos/console/console.h"
#include "riscos/guest.h"
#include "riscos/modules/draw/path.h"
#include "riscos/vectors/vectors.h"
#include "support/module_twins.h"

enum { CLOSE = 1 << 27, FLATTEN = 1 << 28, THICKEN = 1 << 29, ROOM = 4000 };
enum { IN_PLACE, FILL, COUNT = 3 };

#define WORDS(rig, ...)                                                                                      \
    put_words(rig, (const int32_t[]){__VA_ARGS__}, sizeof((const int32_t[]){__VA_ARGS__}) / 4)

static uint32_t put_words(struct riscos_rig *rig, const int32_t *words, size_t count)
{
    uint32_t address = rig_space(rig, 4 * (uint32_t)count);
    write_words(rig->riscos->kernel, address, (const uint32_t *)words, count);
    return address;
}

static const char *listed(struct riscos_rig *rig, uint32_t address)
{
    struct path path = {0};
    assert_null(path_read(&rig->riscos->kernel->memory, address, &path));
    size_t length = 0;
    *rig->text = '\0';
    for (size_t i = 0; i < path_length(&path); i++) {
        const struct element *element = &path_begin(&path)[i];
        length += (size_t)snprintf(rig->text + length, sizeof rig->text - length,
                                   is_close(element->type) ? "%d " : "%d,%d,%d ", element->type,
                                   element->to.x, element->to.y);
    }
    path_free(&path);
    return rig->text;
}

struct process {
    uint32_t path, flags, matrix, flatness, thickness, style, dashes;
};

/* The path that comes out, or the error. */
static const char *processed(struct riscos_rig *rig, struct process p)
{
    uint32_t output = WORDS(rig, 0, ROOM);
    rig_space(rig, ROOM);
    const char *error = RIG_SWI(rig, "Draw_ProcessPath", p.path, p.flags, p.matrix, p.flatness, p.thickness,
                                p.style, p.dashes, output);
    return *error ? error : listed(rig, output);
}

#define EXPECT_PATH(expected, ...)                                                                           \
    assert_string_equal(processed(rig, (struct process){__VA_ARGS__}), expected)

static void test_closing_flattening_and_transforming(void **state)
{
    struct riscos_rig *rig = *state;
    EXPECT_PATH("2,1,1 5 2,3,3 5 3,4,4 7,5,5 ", WORDS(rig, 2, 1, 1, 2, 3, 3, 3, 4, 4, 7, 5, 5, 0), CLOSE);
    uint32_t curve = WORDS(rig, 2, 0, 0, 6, 0, 4001, 6003, 10000, 10000, 10000, 0);
    EXPECT_PATH("2,0,0 8,1000,3250 8,3500,6500 8,6750,9000 8,10000,10000 ", curve, FLATTEN);
    EXPECT_PATH("2,0,0 8,3500,6500 8,10000,10000 ", curve, FLATTEN, .flatness = 1024);
    EXPECT_PATH("2,1,0 8,2,-1 8,3,4 ", WORDS(rig, 2, 1, -1, 8, 3, -3, 8, 5, 7, 0),
                .matrix = WORDS(rig, 0x8000, 0, 0, 0x8000, 0, 0));
    EXPECT_PATH("2,1,1 8,4,4 ", WORDS(rig, 0x102, 1, 1, 1, (int32_t)WORDS(rig, 8, 4, 4, 0)));
}

static void test_dashing(void **state)
{
    struct riscos_rig *rig = *state;
    uint32_t bend = WORDS(rig, 2, 0, 0, 8, 10000, 0, 8, 13000, 4000, 0);
    EXPECT_PATH("2,0,0 8,3500,0 7,7500,0 8,10000,0 8,10900,1200 7,13000,4000 ", bend,
                .dashes = WORDS(rig, 500, 1, 4000));
    EXPECT_PATH("2,0,0 8,5000,0 7,10000,0 8,10000,0 8,13000,4000 7,13000,4000 ", bend,
                .dashes = WORDS(rig, 0, 2, 5000, 5000));
    EXPECT_PATH("2,0,0 8,7000,0 7,9000,0 8,10000,0 8,10000,6000 7,10000,8000 8,10000,10000 8,6465,6465 "
                "7,5051,5051 8,102,102 4 ",
                WORDS(rig, 2, 0, 0, 8, 10000, 0, 8, 10000, 10000, 5, 0),
                .dashes = WORDS(rig, 0, 2, 7000, 2000));
    EXPECT_PATH("2,0,0 8,10000,0 8,13000,4000 ", bend, .dashes = WORDS(rig, 0, 2, 0, 0));
}

static void test_thickening(void **state)
{
    struct riscos_rig *rig = *state;
    uint32_t line = WORDS(rig, 2, 0, 0, 8, 1000, 0, 0),
             corner = WORDS(rig, 2, 0, 0, 8, 1000, 0, 8, 1000, 1000, 0);
#define FIRST "2,1000,0 8,1000,100 8,0,100 8,0,0 8,0,-100 8,1000,-100 5 "
#define SECOND "2,1000,1000 8,900,1000 8,900,0 8,1000,0 8,1100,0 8,1100,1000 5 "
    EXPECT_PATH("3,0,0 8,1000,0 ", line, THICKEN);
    EXPECT_PATH(FIRST "2,1000,0 8,1000,-100 8,1100,-100 8,1100,0 5 " SECOND, corner, THICKEN,
                .thickness = 200, .style = WORDS(rig, 0, 0x16B00, 0, 0));
    EXPECT_PATH(FIRST "2,1000,0 8,1000,-100 8,1100,0 5 " SECOND, corner, THICKEN, .thickness = 200,
                .style = WORDS(rig, 0, 0x16900, 0, 0));
    EXPECT_PATH(FIRST "2,0,0 8,0,100 8,-100,100 8,-100,-100 8,0,-100 5 2,1000,-100 8,1000,-400 8,1600,0 "
                      "8,1000,400 8,1000,100 8,1000,0 5 ",
                line, THICKEN, .thickness = 200, .style = WORDS(rig, 0x20302, 0, 0x3000200, 0));
    EXPECT_PATH("2,105,5 6,5,105 6,-95,5 6,5,-95 6,105,5 5 ", WORDS(rig, 2, 5, 5, 0), THICKEN,
                .thickness = 200, .style = WORDS(rig, 0x10100, 0, 0, 0));
    EXPECT_PATH("Invalid cap and join specification", corner, THICKEN, .thickness = 200,
                .style = WORDS(rig, 0, 0xFFFF, 0, 0));
    EXPECT_PATH("Invalid cap and join specification", line, THICKEN, .thickness = 200,
                .style = WORDS(rig, 3, 0, 0, 0));
}

static void test_each_kind_of_output(void **state)
{
    struct riscos_rig *rig = *state;
    uint32_t path = WORDS(rig, 2, 0, 0, 6, 5, 900, 10, -70, 20, 0, 0), buffer = WORDS(rig, 0, 80);
    rig_space(rig, 80);
    assert_string_equal(RIG_SWI(rig, "Draw_ProcessPath", path, [7] = COUNT), "");
    assert_int_equal(rig->r[0], 48);
    for (uint32_t i = 1; i <= 2; i++) {
        assert_string_equal(RIG_SWI(rig, "Draw_TransformPath", path, buffer + 40 * (i - 1)), "");
        assert_int_equal(rig->r[0], buffer + 40 * i);
    }
    assert_string_equal(RIG_SWI(rig, "Draw_TransformPath", path, buffer + 80), "Output path full");
    assert_string_equal(
        RIG_SWI(rig, "Draw_TransformPath", path, IN_PLACE, WORDS(rig, 0x10000, 0, 0, 0x10000, 1, 2)), "");
    assert_string_equal(RIG_SWI(rig, "Draw_ProcessPath", path, [7] = buffer | 1U << 31), "");
    const int32_t bounds[] = {1, -68, 21, 902};
    for (uint32_t i = 0; i < COUNT_OF(bounds); i++)
        assert_int_equal((int32_t)rig_word_at(rig, buffer + 4 * i), bounds[i]);
    assert_string_equal(RIG_SWI(rig, "Draw_ProcessPath", path, FLATTEN), "Operation may change path length");
}

static void test_damaged_paths_are_refused(void **state)
{
    struct riscos_rig *rig = *state;
    uint32_t line = WORDS(rig, 2, 0, 0, 8, INT32_MAX, 0, 0),
             curve = WORDS(rig, 2, 0, 0, 6, 1, 2, 3, 4, 5, 6, 0);
    EXPECT_PATH("Bad path element", WORDS(rig, 9));
    EXPECT_PATH("Path elements out of order", WORDS(rig, 2, 1, 1, 5, 8, 1, 1, 0));
    EXPECT_PATH("Invalid address", line + 1);
    EXPECT_PATH("Reserved bits not zero", line, 0x40);
    EXPECT_PATH("Path needs to be flattened", curve, .dashes = WORDS(rig, 0, 1, 4));
    EXPECT_PATH("Overflow while transforming point", line, .matrix = WORDS(rig, 0x20000, 0, 0, 0, 0, 0));
    EXPECT_PATH("Dash pattern has more than 4096 elements", line, .dashes = WORDS(rig, 0, 4097));
    EXPECT_PATH("Path has more than 1048576 elements", line, .dashes = WORDS(rig, 0, 1, 1));
    uint32_t loop = rig->free;
    EXPECT_PATH("Path has more than 1048576 elements", WORDS(rig, 1, (int32_t)loop));
    assert_string_equal(RIG_SWI(rig, "Draw_FillFP", line), "Facility not in this version of Draw");
    console_write(rig->mos, (uint8_t[]){22, 7}, 2);
    assert_string_equal(RIG_SWI(rig, "Draw_Fill", line), "Draw can only plot to graphics modes");
}

/* The bottom left corner of MODE 28, from the top, after plotting by EOR. A pixel is 512 units wide. */
static const char *picture(struct riscos_rig *rig, const char *call, uint32_t path, uint32_t style,
                           uint32_t matrix)
{
    enum { WIDTH = 7, HEIGHT = 5 };
    console_write(rig->mos, (uint8_t[]){22, 28, 18, 3, 63}, 5);
    assert_string_equal(RIG_SWI(rig, call, path, style, matrix), "");
    const struct bitmap *bitmap = rig_bitmap(rig);
    char *at = rig->text;
    for (int32_t y = HEIGHT - 1; y >= 0; y--, *at++ = y < 0 ? '\0' : ' ') {
        for (int32_t x = 0; x < WIDTH; x++)
            *at++ = bitmap_get(bitmap, x, y) ? '#' : '.';
    }
    return rig->text;
}

static void test_fill_styles(void **state)
{
    struct riscos_rig *rig = *state;
    uint32_t box = WORDS(rig, 2, 400, 600, 8, 3000, 600, 8, 3000, 2000, 8, 400, 2000, 0);
    assert_string_equal(picture(rig, "Draw_Fill", box, 0, 0), "....... .#####. .#####. .#####. .......");
    assert_string_equal(picture(rig, "Draw_Fill", box, 0x20, 0), "....... ....... .####.. ....... .......");
    assert_string_equal(picture(rig, "Draw_Fill", box, 0x08, 0), "....... #...... #...... #...... .......");
    assert_string_equal(picture(rig, "Draw_Fill", box, 0x04, 0), "####### ......# ......# ......# #######");
    assert_string_equal(picture(rig, "Draw_Fill", box, 0x31, 0), "....... ....... ....... ....... .......");
    uint32_t mirror = WORDS(rig, -0x10000, 0, 0, 0x10000, 3400, 0);
    assert_string_equal(picture(rig, "Draw_Fill", box, 0x33, mirror),
                        "....... .#####. .#####. .#####. .......");

    uint32_t nested = WORDS(rig, 2, 0, 0, 8, 3584, 0, 8, 3584, 2560, 8, 0, 2560, 2, 1024, 512, 8, 2048, 512,
                            8, 2048, 1536, 8, 1024, 1536, 0);
    assert_string_equal(picture(rig, "Draw_Fill", nested, 0x30, 0),
                        "####### ####### ####### ####### #######");
    assert_string_equal(picture(rig, "Draw_Fill", nested, 0x32, 0),
                        "####### ####### ##..### ##..### #######");
}

static void test_thin_lines(void **state)
{
    struct riscos_rig *rig = *state;
    uint32_t cross = WORDS(rig, 2, 256, 1280, 8, 3328, 1280, 2, 768, 256, 8, 2816, 2304, 0);
    assert_string_equal(picture(rig, "Draw_Stroke", cross, 0, 0), ".....#. ....#.. ###.### ..#.... .#.....");
    assert_string_equal(picture(rig, "Draw_Stroke", cross, 1U << 31, 0),
                        ".....#. ....#.. ####### ..#.... .#.....");
    uint32_t vast = WORDS(rig, 2, INT32_MIN, INT32_MIN, 8, INT32_MAX, INT32_MAX, 0);
    assert_string_equal(picture(rig, "Draw_Stroke", vast, 0, 0), "....#.. ...#... ..#.... .#..... #......");
}

static const struct os_error *note_reason(void *context, struct arm *cpu, bool *claimed)
{
    *(uint32_t *)context = cpu->r[8];
    *claimed = cpu->r[0] == 0;
    return NULL;
}

static void test_calls_go_through_the_vector(void **state)
{
    struct riscos_rig *rig = *state;
    uint32_t reason = 0, path = WORDS(rig, 2, 0, 0, 0);
    assert_string_equal(RIG_SWI(rig, "OS_CallAVector", path, [8] = 8, [9] = DRAW_V), "");
    assert_int_equal(rig->r[0], 20);
    assert_null(vector_claim(rig->riscos, DRAW_V, note_reason, &reason));
    assert_string_equal(RIG_SWI(rig, "Draw_StrokePath", path, [8] = 99), "");
    assert_int_equal(reason, 6);
    assert_int_equal(rig->r[0], 20);
    assert_int_equal(rig->r[8], 99);
    assert_string_equal(RIG_SWI(rig, "Draw_Fill", 0), "");
    assert_int_equal(reason, 2);
}

#define RIG_TEST(test) cmocka_unit_test_setup_teardown(test, riscos_rig_set_up, riscos_rig_tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(test_closing_flattening_and_transforming),
        RIG_TEST(test_dashing),
        RIG_TEST(test_thickening),
        RIG_TEST(test_each_kind_of_output),
        RIG_TEST(test_damaged_paths_are_refused),
        RIG_TEST(test_fill_styles),
        RIG_TEST(test_thin_lines),
        RIG_TEST(test_calls_go_through_the_vector),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
