/* What the Debugger's files share. */
#pragma once

#include "kernel/monitor/monitor.h"

struct debugger {
    struct monitor monitor; /* first, so that the dialect can find the rest */
    uint32_t text;          /* in the RMA, after the monitor's scratch space: the last disassembly */
    /* The last instruction that was disassembled, for warnings about the one after it. */
    uint32_t last_address, last_word;
};

/* dialect.c */
extern const struct monitor_dialect debugger_dialect;
const struct os_error *debugger_disassemble(struct debugger *debugger, uint32_t word, uint32_t address,
                                            char text[ARM_DISASSEMBLY_SIZE]);
