/* The 6502s and the 80186 of a machine, as the tools see them: --labels and --trace instructions. */
#pragma once

#include "machine/job.h"
#include "mos/debug/instruction_trace.h"

struct debugging {
    struct debuggee *processor;    /* NULL if it is an ARM */
    struct debuggee *io_processor; /* NULL if there is no Tube, since it is then the processor */
    struct label_sets labels;
    struct debuggee_trace traces[2];
};

/* Once `processor` is set, and the I/O processor is made. An error is bad usage. */
const struct os_error *debugging_start(struct debugging *debugging, struct mos *mos,
                                       const struct string_list *label_files);
void debugging_release(struct debugging *debugging);
