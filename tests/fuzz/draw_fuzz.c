/* Draw_ProcessPath. The input gives its registers, a matrix, a line's style, dashes, and then the path. */
#include "support/fuzz.h"

#include "mos/console/console.h"
#include "riscos/guest.h"
#include "support/riscos_rig.h"

enum { TIME_LIMIT = 200000, BLOCKS = 0x20000, PATH = BLOCKS + 64, OUTPUT = 0x40000, MOST_WORDS = 1024 };

struct input {
    const uint8_t *at, *end;
};

static uint32_t take_byte(struct input *input)
{
    return input->at < input->end ? *input->at++ : 0;
}

/* Mostly on the screen; sometimes an address in the path, or a value at which arithmetic goes wrong. */
static uint32_t take_number(struct input *input)
{
    static const uint32_t edges[] = {0, 1, UINT32_MAX, INT32_MAX, 1U << 31, 1U << 30, PATH, PATH + 12};
    uint32_t byte = take_byte(input);
    return byte < 0xE0 ? byte << 10 | take_byte(input) : edges[byte % COUNT_OF(edges)];
}

static size_t take_path(struct input *input, uint32_t *words)
{
    static const uint8_t parameters[] = {0, 1, 2, 2, 0, 0, 6, 2, 2, 0};
    size_t count = 0;
    while (input->at < input->end && count < MOST_WORDS - 8) {
        uint32_t type = count ? take_byte(input) % 16 : 2;
        words[count++] = type = type < COUNT_OF(parameters) ? type : 8;
        for (unsigned i = 0; i < parameters[type]; i++)
            words[count++] = take_number(input);
    }
    words[count++] = 0;
    return count;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const uint32_t outputs[] = {0, 1, 1, 2, 3, OUTPUT, OUTPUT | 1U << 31, PATH};
    struct input input = {data, data + size};
    struct riscos_rig *rig = riscos_rig_create(TIME_LIMIT);
    const struct kernel *kernel = rig->riscos->kernel;
    uint32_t choices = take_byte(&input), flags = take_byte(&input) % 64 | take_byte(&input) % 16 << 27;
    uint32_t flatness = take_number(&input), thickness = take_number(&input), words[MOST_WORDS];
    for (unsigned i = 0; i < 16; i++)
        words[i] = take_number(&input);
    words[6] &= 0x030303;
    words[11] %= 5;
    write_words(kernel, BLOCKS, words, 16);
    write_words(kernel, PATH, words, take_path(&input, words));
    write_words(kernel, OUTPUT, (uint32_t[]){0, 0x10000}, 2);

    console_write(rig->mos, (uint8_t[]){22, choices & 0x80 ? 22 : 13}, 2);
    RIG_SWI(rig, "Draw_ProcessPath", PATH, flags, choices & 8 ? BLOCKS : 0, flatness, thickness, BLOCKS + 24,
            choices & 16 ? BLOCKS + 40 : 0, outputs[choices % COUNT_OF(outputs)]);
    RIG_SWI(rig, "OS_ReadPoint", 0, 0);
    riscos_rig_destroy(rig);
    return 0;
}
