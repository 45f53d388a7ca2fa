/*
 * Calls the C library's entries with any arguments, and scribbles on its statics and heap between calls.
 * The input is the list of calls, and is also the data that their pointers point into.
 */
#include "support/fuzz.h"

#include <string.h>

#include "base/bytes.h"
#include "support/clib_rig.h"

enum { ARGUMENTS = 5, STEP_SIZE = 2 + 2 * ARGUMENTS, MOST_STEPS = 64, TIME_LIMIT = 200000 };

/* Those that make files or run commands would leave things behind. */
static bool changes_files(unsigned slot)
{
    static const unsigned slots[] = {
        KERNEL_ENTRY(9),   KERNEL_ENTRY(17),   KERNEL_ENTRY(18),   KERNEL_ENTRY(20),  KERNEL_ENTRY(22),
        KERNEL_ENTRY(45),  LIBRARY_ENTRY(18),  LIBRARY_ENTRY(74),  LIBRARY_ENTRY(83), LIBRARY_ENTRY(87),
        LIBRARY_ENTRY(88), LIBRARY_ENTRY(183), LIBRARY_ENTRY(184), EXTRA_ENTRY(12),   EXTRA_ENTRY(13),
        EXTRA_ENTRY(17),   EXTRA_ENTRY(22),    EXTRA_ENTRY(23),    C99_ENTRY(176),    C99_ENTRY(177),
        C99_ENTRY(181),
    };
    for (size_t i = 0; i < COUNT_OF(slots); i++) {
        if (slots[i] == slot)
            return true;
    }
    return false;
}

static uint32_t argument(const struct clib_rig *rig, const uint8_t *code, uint32_t last_result)
{
    uint32_t offset = load_le16(code) >> 3;
    switch (code[0] % 8) {
    case 0: return offset;
    case 1: return -offset;
    case 2: return last_result + offset % 16;
    case 3: return load_le32(rig->memory + RIG_DATA + offset);
    case 4: return RIG_STATICS + offset % 0x1000;
    case 5: return rig->sp + offset % 0x800;
    default: return RIG_DATA + offset;
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct clib_rig rig;
    clib_rig_start(&rig, TIME_LIMIT);
    size = MIN_OF(size, RIG_WORKSPACE - RIG_DATA);
    memcpy(rig.memory + RIG_DATA, data, size);
    uint32_t result = 0;
    for (size_t step = 0; step < MIN_OF(size / STEP_SIZE, MOST_STEPS) && !rig.machine->mos->stopped; step++) {
        const uint8_t *code = data + step * STEP_SIZE;
        unsigned slot = load_le16(code) % ENTRY_SLOTS;
        uint32_t arguments[ARGUMENTS];
        for (unsigned i = 0; i < ARGUMENTS; i++)
            arguments[i] = argument(&rig, code + 2 + 2 * i, result);
        if (changes_files(slot))
            guest_write_word(&rig.machine->kernel->memory, arguments[0], arguments[1]);
        else
            result = clib_rig_call(&rig, slot, arguments, ARGUMENTS);
    }
    clib_rig_stop(&rig);
    return 0;
}
