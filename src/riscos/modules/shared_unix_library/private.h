/* What the parts of SharedUnixLibrary share. The layouts are those of UnixLib's internal/unix.h. */
#pragma once

#include "base/buffer.h"
#include "cpu/fpa/fpa.h"
#include "fs/fs.h"
#include "guesses/c_libraries.h"
#include "riscos/module.h"

/* struct __sul_process, in words. Those that are not named start as zero. */
enum process_word {
    PROCESS_MALLOC = 2,
    PROCESS_FREE,
    PROCESS_EXIT,
    PROCESS_ID,
    PROCESS_PARENT_ID,
    PROCESS_GROUP,
    PROCESS_USER_ID,
    PROCESS_EFFECTIVE_USER_ID,
    PROCESS_GROUP_ID,
    PROCESS_EFFECTIVE_GROUP_ID,
    PROCESS_UMASK = 15,
    PROCESS_DESCRIPTORS,
    PROCESS_MOST_DESCRIPTORS,
    PROCESS_DESCRIPTOR_SIZE,
    PROCESS_HANDLE_SIZE,
    PROCESS_CONSOLE = 21,
    PROCESS_SERIAL_PORT,
    PROCESS_ENVIRONMENT,
    PROCESS_STATUS,
    PROCESS_CHILDREN,
    PROCESS_NEXT_CHILD,
    PROCESS_FORK,
    PROCESS_ENVIRONMENT_SIZE,
    PROCESS_EXEC,
    PROCESS_WIMP_SLOT,
    PROCESS_WORDS = 32,
};

/* In PROCESS_STATUS. */
enum {
    PROCESS_RETURN_CODE = 0xFF,
    PROCESS_IS_ZOMBIE = 1 << 19,
    PROCESS_WAS_FORKED = 1 << 21,
    PROCESS_WAS_EXECED = 1 << 22,
    PROCESS_IS_DYNAMIC = 1 << 23,
};

enum { ERROR_UNKNOWN_KEY = 0x81A401, ERROR_STILL_ACTIVE, ERROR_CLIENT_TOO_OLD };

enum { MOST_PROCESSES = 64, FIRST_SAVED_FP_REGISTER = 4 };

/* A parent, which waits inside its call of fork until the child has ended. */
struct waiting_parent {
    uint32_t id;      /* 0 if there is none */
    uint32_t pointer; /* the address of UnixLib's pointer to its process */
    uint32_t r[ARM_PC + 1];
    uint32_t f[FPA_REGISTERS - FIRST_SAVED_FP_REGISTER][FPA_EXTENDED_WORDS];
    bool is_vfork;
    uint8_t redirected_input, redirected_output;
    /* Its application space, apart from the gap between its heap and its stack. A vfork puts this off. */
    bool is_saved;
    uint32_t stack;
    struct buffer below_gap, above_gap;
};

/* A command that exec is running. */
struct exec {
    char leaf[FS_NAME_SIZE]; /* of the program that may take the process over */
    unsigned depth;          /* of its nest */
    bool is_taken;
    bool has_exited; /* through this module, so UnixLib has set the status */
};

struct process {
    uint32_t id;       /* its block in the RMA; 0 in a free slot */
    unsigned depth;    /* of the program that made it */
    uint32_t slot_end; /* to be put back when it ends */
    struct waiting_parent parent;
    struct exec *exec; /* the innermost, or NULL */
};

struct processes {
    struct process items[MOST_PROCESSES];
    struct typed_arguments typed; /* PROGRAM's */
};

/* --- arguments.c */

/* Respells the command line of the program that is starting, if its tail is PROGRAM's. */
const struct os_error *escape_typed_arguments(struct module_instance *instance);

/* --- processes.c */

extern const struct os_error sul_error_unknown_key;

/* NULL if there is none. */
struct process *process_find(struct processes *processes, uint32_t id);

/* Its block is still to be filled in. */
const struct os_error *process_create(struct module_instance *instance, struct process **made);

/* Makes room, if there is none, by forgetting those that a new program must have replaced. */
void processes_make_room(struct module_instance *instance);

/* Frees what the host holds. */
void process_forget(struct process *process);

/* Returns to its parent; or exits, if it has none. */
const struct os_error *process_end(struct module_instance *instance, struct process *process, int32_t status);

/* sul_exit(id, status) */
const struct os_error *process_exit(struct module_instance *instance, struct process *process,
                                    int32_t status);

/* --- fork.c */

/* sul_fork(id, pointer, heap_end, stack), on the processor's registers. For a vfork the last two are 0. */
const struct os_error *process_fork(struct module_instance *instance, uint32_t parent);

/* False if too much is held already. */
bool parent_save_memory(struct module_instance *instance, struct waiting_parent *parent, uint32_t heap_end,
                        uint32_t stack);

/* Makes the parent's call of fork return the child's ID. */
const struct os_error *parent_resume(struct riscos *riscos, const struct waiting_parent *parent,
                                     uint32_t child);

/* --- exec.c */

/* sul_exec(id, command, heap_end, stack), on the processor's registers. */
const struct os_error *process_exec(struct module_instance *instance, struct process *process);

/* The process whose exec has started the program that is running, if no other has taken it. Or NULL. */
struct process *process_take_over(struct module_instance *instance);
