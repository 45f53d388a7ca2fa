/* What the files of the public library share. */
#pragma once

#include <brazil/brazil.h>

#include "host/fiber.h"
#include "machine/options.h"

/* A routine of the 6502 or the 80186. */
struct stepped_call {
    struct debuggee_watcher watcher;
    bool awaits_start; /* of the program itself */
    bool has_woken, is_running;
    uint16_t registers[DEBUGGEE_MOST_REGISTERS]; /* as they were before the processor was woken */
    uint32_t return_address;
    uint64_t instructions, cycles;
};

struct brazil_machine {
    char **arguments;
    struct options options;
    struct machine *machine;
    struct error_buffer error;

    struct fiber *fiber;
    bool started;
    enum brazil_state state;
    int status;
    uint64_t limit; /* on instructions and waiting together */

    struct buffer input;
    size_t input_taken;
    bool input_ended, input_wanted;
    struct buffer output[BRAZIL_STDERR + 1];
    struct buffer handed_out; /* the last output or file that the caller was given */

    uint32_t return_trap;
    uint32_t call_address; /* of a brazil_call() that the next run will start */
    enum call_distance call_distance;
    bool call_pending;
    struct stepped_call stepped;
    struct buffer swis;
};

/* What differs between the ARM and the other processors. */
struct processor_access {
    const struct os_error *(*get_register)(struct brazil_machine *embedding, unsigned n, uint32_t *value);
    const struct os_error *(*set_register)(struct brazil_machine *embedding, unsigned n, uint32_t value);
    const struct os_error *(*find_symbol)(struct brazil_machine *embedding, const char *name,
                                          uint32_t *address);
    const struct os_error *(*prepare_call)(struct brazil_machine *embedding, uint32_t address);
    const struct os_error *(*start_call)(struct brazil_machine *embedding); /* from the host's poll */
};

extern const struct processor_access arm_access, debuggee_access;
extern const struct os_error error_no_such_register, error_not_our_kernel;

/* Keeps the error for brazil_error(), and says whether there was none. */
bool embedding_succeeded(struct brazil_machine *embedding, const struct os_error *error);

/* Goes back to the caller of brazil_run(), until the next one. */
void embedding_pause(struct brazil_machine *embedding, enum brazil_state state);

/* Starts the routine of a brazil_call(), if one is waiting: then os_diverted. */
const struct os_error *embedding_start_call(struct brazil_machine *embedding);

bool embedding_is_over_budget(const struct brazil_machine *embedding);

/* Has the run pause before the first instruction of a 6502's or an 80186's program. */
void embedding_pause_at_start(struct brazil_machine *embedding);
