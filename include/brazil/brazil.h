/*
 * libbrazil: Acorn second processors inside your own program.
 *
 * A machine is made from the brazil command's own arguments, and then runs only inside brazil_run(). It never
 * touches the process's standard streams or terminal. Machines share nothing, so each may have a thread of
 * its own; but one machine is always run by the same thread.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct brazil_machine brazil_machine;

/*
 * `arguments` is a command line without the command's name, ending with NULL; it is copied. The options that
 * concern the host's screen, sound and debugger are not taken. On failure returns NULL, and writes the
 * reason to `message`, which may be NULL.
 */
brazil_machine *brazil_new(const char *const *arguments, char *message, size_t size);

/* Stops the guest if it has not finished, and saves its open files. NULL is allowed. */
void brazil_free(brazil_machine *machine);

/* Why the last function that returned false did so. */
const char *brazil_error(const brazil_machine *machine);

/* --- Running */

enum brazil_state {
    BRAZIL_PAUSED,      /* the budget is used up */
    BRAZIL_NEEDS_INPUT, /* the guest has asked for input that it has not been given */
    BRAZIL_RETURNED,    /* the routine of brazil_call() has returned */
    BRAZIL_FINISHED,    /* for good: see brazil_exit_status() */
};

#define BRAZIL_NO_LIMIT UINT64_MAX

/*
 * Runs for about `budget` instructions; the JIT may overshoot by a few hundred. Time that the guest spends
 * waiting counts too, at four instructions a microsecond. A first run with a budget of 0 loads the program
 * and stops before its first instruction.
 */
enum brazil_state brazil_run(brazil_machine *machine, uint64_t budget);

/* The status that the brazil command would have, or -1 before BRAZIL_FINISHED. */
int brazil_exit_status(const brazil_machine *machine);

/* --- Input and output */

bool brazil_give_input(brazil_machine *machine, const void *bytes, size_t length);
void brazil_end_input(brazil_machine *machine);

enum brazil_stream { BRAZIL_STDOUT, BRAZIL_STDERR };

/*
 * Takes all that has been written since the last call, as `--vdu text` gives it, with a NUL after it. It
 * lasts until the next call on this machine. `length` may be NULL. A run pauses when a megabyte is waiting.
 */
const char *brazil_take_output(brazil_machine *machine, enum brazil_stream stream, size_t *length);

/* --- Files, by the guest's names for them */

bool brazil_put_file(brazil_machine *machine, const char *name, uint32_t load, uint32_t exec,
                     const void *bytes, size_t length);

/* The contents last until the next call on this machine. NULL on failure. */
const void *brazil_get_file(brazil_machine *machine, const char *name, size_t *length);

/* --- Memory. &FFFFxxxx is the I/O processor's. An 80186's address is its segment << 16 | its offset. */

bool brazil_read_memory(brazil_machine *machine, uint32_t address, void *bytes, size_t length);
bool brazil_write_memory(brazil_machine *machine, uint32_t address, const void *bytes, size_t length);

/* --- The processor. These fail on an ARM that has --client-rom. */

enum { BRAZIL_6502_A, BRAZIL_6502_X, BRAZIL_6502_Y, BRAZIL_6502_S, BRAZIL_6502_P, BRAZIL_6502_PC };

enum {
    BRAZIL_80186_AX,
    BRAZIL_80186_CX,
    BRAZIL_80186_DX,
    BRAZIL_80186_BX,
    BRAZIL_80186_SP,
    BRAZIL_80186_BP,
    BRAZIL_80186_SI,
    BRAZIL_80186_DI,
    BRAZIL_80186_ES,
    BRAZIL_80186_CS,
    BRAZIL_80186_SS,
    BRAZIL_80186_DS,
    BRAZIL_80186_IP,
    BRAZIL_80186_FLAGS,
};

/*
 * `n` is one of those; or on the ARM it is 0 to 15, in the current mode, and R15 has the flags and mode too,
 * with the next instruction's address. A value that is too big for the register is refused.
 */
bool brazil_get_register(brazil_machine *machine, unsigned n, uint32_t *value);
bool brazil_set_register(brazil_machine *machine, unsigned n, uint32_t value);

/* Looks in the symbols of the ARM's ELF program, or in the files of --labels. Load the program first. */
bool brazil_find_symbol(brazil_machine *machine, const char *name, uint32_t *address);

/*
 * Has the next run call a routine, whose return ends a run with BRAZIL_RETURNED. The return address goes in
 * the ARM's R14, or on the stack. The other registers stay as they are; whatever was running is given up, and
 * a later run would end it. A run's budget is the limit on the routine, and is exact on the 6502 and the
 * 80186.
 */
bool brazil_call(brazil_machine *machine, uint32_t address);

/* The same for a routine of the 80186 that ends with RETF. brazil_call() is for one that ends with RET. */
bool brazil_call_far(brazil_machine *machine, uint32_t address);

enum brazil_counter {
    BRAZIL_INSTRUCTIONS, /* on the 6502 and the 80186, where a repeated string instruction is one */
    BRAZIL_CYCLES,       /* on the 6502, with a 65C02's times */
};

/* How much the last routine has run, with its return. The MOS's work, and DOS's, is left out. */
bool brazil_count(brazil_machine *machine, enum brazil_counter counter, uint64_t *count);

/* --- The ARM's SWIs */

/*
 * Serves a SWI. It may change R0 to R12, and use the functions above other than brazil_run() and
 * brazil_free(). It returns NULL, or the text of an error to raise.
 */
typedef const char *brazil_swi_handler(brazil_machine *machine, uint32_t registers[13], void *context);

/* The number is from &200 to &FFFFFF, without RISC OS's X bit. It comes before any module's. */
bool brazil_add_swi(brazil_machine *machine, uint32_t number, brazil_swi_handler *handler, void *context);

#ifdef __cplusplus
}
#endif
