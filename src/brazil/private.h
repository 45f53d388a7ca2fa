/* What the files of the Brazil operating system share. */
#pragma once

#include "brazil/brazil_os.h"
#include "brazil/direct_tube.h"
#include "kernel/kernel.h"
#include "kernel/monitor/monitor.h"

enum { FILE_BUFFER_SIZE = 20 * 1024, COMMAND_SIZE = 2048 };

enum {
    PROGRAM_HANDLERS = 1 << HANDLER_ERROR | 1 << HANDLER_ESCAPE | 1 << HANDLER_EVENT |
                       1 << HANDLER_UNDEFINED | 1 << HANDLER_PREFETCH_ABORT | 1 << HANDLER_DATA_ABORT |
                       1 << HANDLER_ADDRESS_EXCEPTION,
    PROMPT_HANDLERS =
        PROGRAM_HANDLERS | 1 << HANDLER_CALLBACK | 1 << HANDLER_BREAK_POINT | 1 << HANDLER_UNUSED_SWI,
};

struct brazil {
    struct mos *mos;
    struct kernel *kernel;
    struct arm_memory *address_space;
    uint32_t ram_size;
    struct monitor monitor;
    struct direct_tube direct_tube;

    uint32_t prompt_trap, interrupt_return_traps, exit_routine;
    bool has_prompt; /* the user asked for one, so programs end there */
    bool in_gos;     /* so does a program's *GOS, until Quit */

    unsigned escape_updates; /* of the MOS's, those delivered */
    unsigned unanswered_escapes;
};

/* programs.c */
void programs_install(struct brazil *brazil);
const struct os_error *programs_start(void *context, const struct program *program);

/* interrupts.c */
void interrupts_install(struct brazil *brazil);
const struct os_error *interrupts_deliver(void *context);

/* dialect.c */
extern const struct monitor_dialect supervisor_dialect;

/* supervisor.c */
void supervisor_install(struct brazil *brazil);
const struct os_error *supervisor_command(void *context, const char *line);

/* The Transfer command. The context is the `struct brazil`. */
const struct os_error *supervisor_transfer(void *context, const char *tail);
const struct os_error *supervisor_enter(struct brazil *brazil);

/* endings.c */
const struct os_error *endings_default_handler(void *context, enum handler_number handler);
const struct os_error *endings_abandon(void *context);
