/* A run of OS_SpriteOp calls on a sound area, between which its headers are damaged. */
#include "support/fuzz.h"

#include "base/bytes.h"
#include "formats/sprites/area.h"
#include "riscos/programs/programs.h"
#include "support/sprite_rig.h"

enum { TIME_LIMIT = 50000, AREA_SIZE = 0x8000, SPRITES = 3, CALL_SIZE = 8, MOST_CALLS = 64, DAMAGE = 0xE0 };

struct input {
    struct riscos_rig *rig;
    const uint8_t *data;
    size_t size;
    uint32_t copy, numbers, area, sprites[SPRITES], names[SPRITES];
};

/* A byte becomes a small number, a place in the input, a block of small numbers, a mode or an extreme. */
static uint32_t value_of(const struct input *input, uint8_t byte)
{
    static const uint32_t edges[] = {UINT32_MAX, (uint32_t)-9, INT32_MAX, 1U << 31,
                                     0x10000,    0x1000,       0x100,     0xFFFFFF};
    if (byte < 0x80)
        return byte / 4U * (byte & 1);
    if (byte < 0xA0)
        return input->copy + 4U * (byte - 0x80);
    if (byte < 0xD0)
        return input->numbers + 4U * (byte - 0xA0);
    if (byte < 0xE0)
        return input->names[byte % SPRITES];
    return byte < 0xF8 ? rig_sprite_modes[byte % RIG_SPRITE_MODES] : edges[byte - 0xF8];
}

static void make_call(const struct input *input, const uint8_t *call)
{
    uint32_t sprite = input->sprites[call[1] % SPRITES],
             r[SWI_REGISTERS] = {call[0] % 64U, input->area, sprite};
    if (call[0] >= DAMAGE) {
        uint32_t address = call[0] % 4 ? sprite + call[2] % SPRITE_HEADER_SIZE
                                       : input->area + call[2] % SPRITE_AREA_HEADER_SIZE;
        guest_write_word(&input->rig->riscos->kernel->memory, address & ~3U, value_of(input, call[3]));
        return;
    }
    r[0] += (call[1] >> 6 ? 1 + (call[1] >> 7) : 0) * SPRITE_BY_NAME;
    if (r[0] < SPRITE_BY_POINTER)
        r[2] = input->names[call[1] % SPRITES];
    for (unsigned n = 3; n < CALL_SIZE; n++)
        r[n] = value_of(input, call[n]);
    rig_sprite_op(input->rig, r);
}

static const struct os_error *run(void *context)
{
    static const char *const names[SPRITES] = {"a", "b", "c"};
    struct input *input = context;
    struct riscos_rig *rig = input->rig;
    uint64_t seed = load_le32(input->data);
    input->copy = rig_bytes(rig, input->data, input->size);
    input->numbers = rig_space(rig, 1024);
    for (uint32_t i = 0; i < 64; i++) {
        uint8_t byte = input->data[i % input->size];
        guest_write_word(&rig->riscos->kernel->memory, input->numbers + 4 * i,
                         (uint32_t)(byte % 16 - 2) << byte / 16);
    }
    input->area = rig_sprite_area(rig, AREA_SIZE);
    for (unsigned i = 0; i < SPRITES; i++) {
        struct sprite header =
            rig_random_header(&seed, names[i], rig_sprite_modes[input->data[i] % RIG_SPRITE_MODES], 30);
        input->sprites[i] = rig_add_sprite(rig, input->area, header, seed).address;
        input->names[i] = rig_string(rig, names[i]);
    }
    for (size_t i = 1; i < MIN_OF(input->size / CALL_SIZE, MOST_CALLS) && !rig->mos->stopped; i++)
        make_call(input, input->data + i * CALL_SIZE);
    return NULL;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < CALL_SIZE)
        return 0;
    struct input input = {riscos_rig_create(TIME_LIMIT), data, size};
    programs_nest(input.rig->riscos, run, &input, NULL);
    riscos_rig_destroy(input.rig);
    return 0;
}
