/* --trace calls: what a MOS call's pointer leads to, for the 6502 and the 80186. */
#pragma once

#include "base/text_line.h"
#include "mos/mos.h"

enum call_data {
    DATA_NONE,
    DATA_CHARACTER, /* in A */
    DATA_COMMAND,
    DATA_OSFIND,
    DATA_OSFILE,
    DATA_OSGBPB,
    DATA_OSARGS,
    DATA_OSBYTE,
    DATA_OSWORD,
};

struct traced_call {
    const struct mos *mos;
    const struct guest_memory *memory;
    enum call_data data;
    uint8_t a;        /* on entry */
    uint32_t pointer; /* a pointer in its block has the same top half */
};

/* Each adds a space first, if it adds anything. */
void trace_add_arguments(struct text_line *line, const struct traced_call *call);
void trace_add_results(struct text_line *line, const struct traced_call *call);

/* In quotes, up to `terminator` or that many bytes. A long one is cut short. */
enum { NO_TERMINATOR = -1 };
void trace_add_string(struct text_line *line, const struct guest_memory *memory, uint32_t address,
                      int terminator, size_t most);
