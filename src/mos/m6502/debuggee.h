/* A 6502 for the tools, and running it under them. */
#pragma once

#include "cpu/m6502/m6502.h"
#include "mos/debug/debuggee.h"

struct m6502_debuggee {
    struct debuggee debuggee;
    struct m6502 *cpu;
    bool has_traps; /* its ROM is ours */
};

void m6502_debuggee_start(struct m6502_debuggee *debuggee, struct mos *mos, struct m6502 *cpu,
                          struct flat_memory *memory, bool has_traps);

/* m6502_run(), a step at a time if it is watched. It tells the MOS's clock of the instructions. */
enum m6502_stop m6502_run_watched(struct m6502_debuggee *debuggee);
