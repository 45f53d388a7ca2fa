/* Pictures for a terminal, decoded again; and asking a terminal what it can show. */
#include "frontend/terminal/graphics.h"

#include <fcntl.h>
#include <png.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "frontend/terminal/images.h"
#include "host/library.h"
#include "mos/console/host.h"
#include "support/unit.h"

enum { WIDTH = 61, HEIGHT = 47, PIXELS = WIDTH * HEIGHT };

/* Runs of colours that whole percentages can give, and of transparency. */
static struct image random_image(uint64_t seed, uint32_t colours)
{
    struct image image;
    assert_true(image_create(&image, WIDTH, HEIGHT));
    for (uint32_t i = 0, pixel = 0; i < PIXELS; i++) {
        uint32_t n = random_below(&seed, colours + 1);
        if (random_below(&seed, 3) == 0)
            pixel = n == colours ? 0 : IMAGE_OPAQUE | n % 6 * 0x330000 | n / 6 % 6 * 0x3300 | n / 36 * 0x33;
        image.pixels[i] = pixel;
    }
    return image;
}

static unsigned take_number(char **at)
{
    *at += **at == ';';
    return (unsigned)strtoul(*at, at, 10);
}

static void decode_sixels(char *at, unsigned register_count, uint32_t pixels[PIXELS])
{
    static const char start[] = "\033P0;1q\"1;1;61;47";
    assert_memory_equal(at, start, strlen(start));
    uint32_t registers[256] = {0};
    unsigned colour = 0, x = 0, top = 0;
    for (at += strlen(start); *at != '\033';) {
        char code = *at++;
        if (code == '#') {
            colour = take_number(&at);
            assert_in_range(colour, 0, register_count - 1);
            for (int shift = 16, is_rgb = *at == ';' && take_number(&at) == 2; is_rgb && shift >= 0;
                 shift -= 8)
                registers[colour] |= IMAGE_OPAQUE | (take_number(&at) * 255 + 50) / 100 << shift;
        } else if (code == '$' || code == '-') {
            x = 0;
            top += code == '-' ? 6 : 0;
        } else {
            unsigned count = code == '!' ? take_number(&at) : 1,
                     bits = (unsigned)(code == '!' ? *at++ : code) - '?';
            for (unsigned i = 0; i < 6 * count; i++) {
                if (bits >> i % 6 & 1) {
                    assert_true(x + i / 6 < WIDTH && top + i % 6 < HEIGHT);
                    pixels[(top + i % 6) * WIDTH + x + i / 6] = registers[colour];
                }
            }
            x += count;
        }
    }
    assert_string_equal(at, "\033\\");
}

static void through_sixels(const struct image *image, unsigned registers, uint32_t pixels[PIXELS])
{
    struct ansi_text text = {0};
    assert_true(sixel_add(&text, image, registers) && buffer_append(&text.bytes, "", 1));
    decode_sixels((char *)text.bytes.data, registers, pixels);
    buffer_free(&text.bytes);
}

static void sixels_give_back_the_image(void **state)
{
    (void)state;
    for (uint32_t colours = 1; colours <= 216; colours += 43) {
        struct image image = random_image(colours, colours);
        uint32_t pixels[PIXELS] = {0};
        through_sixels(&image, 256, pixels);
        assert_memory_equal(pixels, image.pixels, sizeof pixels);
        image_free(&image);
    }
}

static void too_many_colours_become_near_ones(void **state)
{
    (void)state;
    struct image image = random_image(1, 216);
    uint32_t pixels[PIXELS] = {0};
    through_sixels(&image, 64, pixels);
    for (unsigned i = 0; i < 4 * PIXELS; i++) {
        int wanted = image.pixels[i / 4] >> i % 4 * 8 & 0xFF, got = pixels[i / 4] >> i % 4 * 8 & 0xFF;
        assert_in_range(abs(wanted - got), 0, 2 * 0x33 - 1); /* under two steps of the six levels */
    }
    image_free(&image);
}

struct png_reader {
    LIBRARY_FUNCTION(png_image_begin_read_from_memory);
    LIBRARY_FUNCTION(png_image_finish_read);
};

static void decode_png(const struct buffer *png, uint32_t pixels[PIXELS])
{
    static const struct library_symbol symbols[] = {
        LIBRARY_SYMBOL(struct png_reader, png_image_begin_read_from_memory),
        LIBRARY_SYMBOL(struct png_reader, png_image_finish_read),
    };
    struct png_reader reader;
    assert_null(
        library_load("libpng16.so.16", symbols, COUNT_OF(symbols), &reader, &(struct error_buffer){0}));
    png_image header = {.version = PNG_IMAGE_VERSION};
    assert_true(reader.png_image_begin_read_from_memory(&header, png->data, png->length));
    assert_true(header.width == WIDTH && header.height == HEIGHT);
    header.format = PNG_FORMAT_BGRA;
    assert_true(reader.png_image_finish_read(&header, NULL, pixels, 0, NULL));
    assert_int_equal(header.warning_or_error, 0);
}

static void kitty_gets_the_image_in_chunks(void **state)
{
    (void)state;
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    struct image image = random_image(1, 1);
    uint64_t seed = 2;
    for (unsigned i = 0; i < PIXELS; i++)
        image.pixels[i] = random_word(&seed);
    struct ansi_text text = {0};
    assert_true(kitty_add(&text, &image, KITTY_PICTURE) && buffer_append(&text.bytes, "", 1));
    struct buffer png = {0};
    unsigned chunks = 0;
    for (char *at = (char *)text.bytes.data; *at; chunks++) {
        char *data = strchr(at, ';') + 1, *end = strstr(data, "\033\\");
        assert_memory_equal(at, chunks ? "\033_Gm" : "\033_Ga", 4);
        assert_int_equal(data[-2], end[2] ? '1' : '0');
        assert_true(end - data <= 4096 && (end - data) % 4 == 0);
        for (uint32_t bits = 0, count = 0; data < end && *data != '='; data++) {
            bits = bits << 6 | (uint32_t)(strchr(digits, *data) - digits);
            if ((count += 6) >= 8)
                buffer_append(&png, &(uint8_t){(uint8_t)(bits >> (count -= 8))}, 1);
        }
        at = end + 2;
    }
    assert_true(chunks > 2);
    uint32_t pixels[PIXELS];
    decode_png(&png, pixels);
    assert_memory_equal(pixels, image.pixels, sizeof pixels);
    buffer_free(&png);
    buffer_free(&text.bytes);
    image_free(&image);
}

/* --- Asking */

struct terminal {
    int master;
    struct sink sink;
    struct keyboard keyboard;
    struct graphics graphics;
    char keys[16];
};

static void note_key(void *context, unsigned key)
{
    struct terminal *terminal = context;
    terminal->keys[strlen(terminal->keys)] = key == KEY_ESCAPE ? '\033' : (char)key;
}

/* The terminal has sent `input` already, and is asked. */
static enum graphics_kind ask(struct terminal *terminal, enum keyboard_grip grip, const char *input)
{
    *terminal = (struct terminal){posix_openpt(O_RDWR | O_NOCTTY)};
    assert_true(terminal->master >= 0 && grantpt(terminal->master) == 0 && unlockpt(terminal->master) == 0);
    int slave = open(ptsname(terminal->master), O_RDWR | O_NOCTTY);
    assert_int_equal(dup2(slave, STDIN_FILENO), STDIN_FILENO);
    assert_int_equal(write(terminal->master, input, strlen(input)), strlen(input));
    terminal->sink.descriptor = slave;
    terminal->keyboard = (struct keyboard){.decoder = {terminal, note_key}, .grip = grip};
    unsetenv("BRAZIL_GRAPHICS");
    assert_null(graphics_open(&terminal->graphics, &terminal->sink, &terminal->keyboard, NULL));
    return graphics_find_out(&terminal->graphics);
}

static void the_answers_choose_and_keys_among_them_are_kept(void **state)
{
    (void)state;
    struct terminal terminal;
    assert_int_equal(
        ask(&terminal, KEYBOARD_TAKEN,
            "a\033[6;30;15t\033[?1;0;16Sb\033[?2;0;1000;900S\033[?63;1;2;4;6;9;15;16;17;18;21;22;28cd"),
        GRAPHICS_SIXEL);
    assert_string_equal(terminal.keys, "ab");
    assert_int_equal(terminal.keyboard.decoder.answers.colour_registers, 16);
    struct point size = graphics_fit(&terminal.graphics, (struct point){320, 256}, (struct point){80, 24});
    assert_true(size.x == 640 && size.y == 512);
    size = graphics_fit(&terminal.graphics, (struct point){2000, 100}, (struct point){80, 24});
    assert_true(size.x == 1000 && size.y == 50);

    assert_int_equal(ask(&terminal, KEYBOARD_TAKEN, "\033_Gi=31;OK\033\\\033[?62;4c"), GRAPHICS_KITTY);
    assert_int_equal(ask(&terminal, KEYBOARD_TAKEN, "\033_Gi=31;ENOTSUP\033\\\033[?4;6c"), GRAPHICS_BLOCKS);
    assert_string_equal(terminal.keys, "");
}

static void a_silent_terminal_gets_blocks_and_its_late_answers_are_no_keys(void **state)
{
    (void)state;
    static const char late[] = "\033_Gi=31;OK\033\\\033[?1;0;256S\033[?62;4cx";
    struct terminal terminal;
    assert_int_equal(ask(&terminal, KEYBOARD_RELEASED, ""), GRAPHICS_BLOCKS);
    key_decoder_feed(&terminal.keyboard.decoder, (const uint8_t *)late, strlen(late));
    assert_string_equal(terminal.keys, "x");

    assert_int_equal(ask(&terminal, KEYBOARD_TAKEN, "\033_ab"), GRAPHICS_BLOCKS);
    assert_string_equal(terminal.keys, "\033_ab");
}

static void what_was_typed_ahead_for_the_shell_is_left(void **state)
{
    (void)state;
    struct terminal terminal;
    assert_int_equal(ask(&terminal, KEYBOARD_RELEASED, "make\n"), GRAPHICS_BLOCKS);
    char line[8] = "";
    assert_int_equal(read(STDIN_FILENO, line, sizeof line), 5);
    assert_string_equal(line, "make\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sixels_give_back_the_image),
        cmocka_unit_test(too_many_colours_become_near_ones),
        cmocka_unit_test(kitty_gets_the_image_in_chunks),
        cmocka_unit_test(the_answers_choose_and_keys_among_them_are_kept),
        cmocka_unit_test(a_silent_terminal_gets_blocks_and_its_late_answers_are_no_keys),
        cmocka_unit_test(what_was_typed_ahead_for_the_shell_is_left),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
