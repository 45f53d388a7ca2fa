/* Any bytes as ARM code, on either engine, must do just what single steps do. */
#include <stdio.h>
#include <stdlib.h>

#include "base/bytes.h"
#include "cpu/arm/disassemble.h"
#include "support/arm_twins.h"
#include "support/fuzz.h"

enum { HEADER_SIZE = 4, LONGEST_PROGRAM = 256, RUNS = 24, RUNS_PER_START = 4, BUDGET = 100 };

#define RETURN_TO_NEXT 0xE1B0F00Eu             /* MOVS PC,R14 */
#define RETURN_TO_NEXT_AFTER_ABORT 0xE25EF004u /* SUBS PC,R14,#4 */

static void load(struct arm_twins *twins, const uint8_t *code, uint32_t words)
{
    for (enum arm_exception exception = 0; exception <= ARM_EXCEPTION_FIQ; exception++)
        arm_twins_poke(twins, 4 * exception,
                       exception < ARM_EXCEPTION_DATA_ABORT ? RETURN_TO_NEXT : RETURN_TO_NEXT_AFTER_ABORT);
    for (uint32_t i = 0; i < words; i++) {
        char text[ARM_DISASSEMBLY_SIZE];
        arm_disassemble(&(struct arm_disassembler){i % 3, ARM_MODEL_ARM}, 4 * i, load_le32(code + 4 * i),
                        text);
        arm_twins_poke(twins, TWINS_CODE + 4 * i, load_le32(code + 4 * i));
    }
    arm_twins_poke(twins, TWINS_CODE + 4 * words, 0xEAFFFFFE - words); /* back to the start */
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < HEADER_SIZE)
        return 0;
    struct arm_twins twins;
    arm_twins_open(&twins, data[0] % 4, data[1] % 8 ? ARM_ENGINE_JIT : ARM_ENGINE_INTERPRETER,
                   1 + data[2] % 4);
    load(&twins, data + HEADER_SIZE, MIN_OF((size - HEADER_SIZE) / 4, LONGEST_PROGRAM));
    for (uint32_t run = 0; run < RUNS; run++) {
        if (run % RUNS_PER_START == 0) {
            arm_twins_set(&twins, ARM_PC, TWINS_CODE | (data[3] + run) << 28 | data[3] >> 6);
            for (uint32_t n = 0; n < ARM_PC; n++)
                arm_twins_set(&twins, n, n < 4 ? n * run : n * n * 0x180 + run);
        }
        if (!arm_twins_run(&twins, BUDGET)) {
            fprintf(stderr, "%s\n", twins.difference);
            abort();
        }
    }
    arm_twins_close(&twins);
    return 0;
}
