/* --trace instructions, for a 6502 or an 80186. */
#pragma once

#include "mos/debug/debuggee.h"

struct debuggee_trace {
    struct debuggee_watcher watcher;
    struct text_line line; /* of the instruction that is running; empty if it is not to be shown */
    uint16_t registers[DEBUGGEE_MOST_REGISTERS];
};

/* The trace stays the caller's. */
void debuggee_trace_attach(struct debuggee *debuggee, struct debuggee_trace *trace);
