/* The debugging commands that Brazil's Supervisor and RISC OS's Debugger module share. */
#pragma once

#include "kernel/kernel.h"
#include "mos/commands.h"

enum {
    MONITOR_BREAK_POINTS = 16,
    MONITOR_SCRATCH_SIZE = 8,
    MONITOR_REGISTERS_SIZE = 600,
    MONITOR_REPLY_SIZE = 256,
};

struct monitor {
    struct kernel *kernel;
    const struct monitor_dialect *dialect;
    uint32_t scratch;    /* guest RAM, for running an instruction out of line */
    uint32_t user_start; /* where InitStore begins; it ends at the memory limit */
    /* Break point n is a branch to trap n of these; if 0, every break point is SWI BreakPt. */
    uint32_t break_traps;
    struct break_point {
        bool set;
        uint32_t address, original;
    } break_points[MONITOR_BREAK_POINTS];
};

struct monitor_range {
    uint32_t start, end; /* as they were typed; the end is not part of it */
    enum { RANGE_OPEN, RANGE_TO_ADDRESS, RANGE_BY_LENGTH } kind;
};

/* Where the Supervisor and the Debugger differ. A `width` is 1 for bytes or 4 for words. */
struct monitor_dialect {
    const struct os_error *(*read_number)(const char **text, uint32_t *value);
    uint32_t register_mask; /* for R0 to R15, as parameters */
    uint32_t pc_offset;     /* how far "pc" is below R15 */
    uint32_t undefined_instruction;
    bool hides_break_points; /* memory is shown and altered as it would be without them */

    const struct os_error *(*show_memory)(struct monitor *monitor, struct monitor_range range,
                                          unsigned width);
    const struct os_error *(*show_instructions)(struct monitor *monitor, struct monitor_range range);
    const struct os_error *(*alter_by_dialogue)(struct monitor *monitor, uint32_t address, unsigned width);
    const struct os_error *(*ask_about_out_of_line)(const struct monitor *monitor,
                                                    const struct break_point *point);

    const char *hex_prefix, *list_heading, *clear_all_question;
    const char *set_again; /* said when an address already has a break point */
    int dump_address_digits;
    struct os_error not_set, no_room;
};

// clang-format off
#define MONITOR_COMMANDS(X) \
    X("BreakClr", "[<address>]", "Takes away one break point, or all of them.", monitor_break_clear) \
    X("BreakList", "", "Lists the break points.", monitor_break_list) \
    X("BreakSet", "<address>", "Stops the program when it gets there.", monitor_break_set) \
    X("Continue", "", "Goes on from the saved registers.", monitor_continue) \
    X("InitStore", "[<word>]", "Fills the user's memory.", monitor_init_store) \
    X("Memory", "[B] <address> [[+|-]<end> [+<length>]]", "Shows memory as words or bytes.", monitor_memory) \
    X("MemoryA", "[B] <address> [<value>]", "Changes memory, asking for values if none is given.", \
      monitor_alter_memory) \
    X("MemoryI", "<address> [[+|-]<end> [+<length>]]", "Disassembles memory.", monitor_instructions) \
    X("ShowRegs", "", "Shows the registers of the last trap or break point.", monitor_show_registers)
// clang-format on

#define MONITOR_DECLARE(name, syntax, help, handler)                                                         \
    const struct os_error *handler(void *context, const char *tail);
MONITOR_COMMANDS(MONITOR_DECLARE)

enum { MONITOR_COMMAND_COUNT = 9 };
extern const struct command monitor_commands[MONITOR_COMMAND_COUNT]; /* their context is the monitor */

/* A number in hex, a symbol, or a register of the last trap: R0 to R15, SP, LR or PC. */
const struct os_error *monitor_parse_value(const struct monitor *monitor, const char **text, uint32_t *value);

uint32_t monitor_saved_register(const struct kernel *kernel, unsigned n);

/* The lines of ShowRegs, for the kernel's exception registers. */
void monitor_format_registers(const struct monitor *monitor, char text[MONITOR_REGISTERS_SIZE]);

/* NULL if there is none at that address. */
struct break_point *monitor_find_break_point(struct monitor *monitor, uint32_t address);
void monitor_clear_break_points(struct monitor *monitor);

/* --- For the dialects */

/* A byte or a word, at a multiple of its width. */
const struct os_error *monitor_peek(struct monitor *monitor, uint32_t address, unsigned width,
                                    uint32_t *value);
const struct os_error *monitor_poke(struct monitor *monitor, uint32_t address, unsigned width,
                                    uint32_t value);

/* The bytes of a value, lowest first, with a dot for a control code. `text` has room for a NUL after them. */
void monitor_as_characters(uint32_t value, unsigned width, char *text);

/* The heading of a dump whose lines have `columns` bytes, the first of them at `address`. */
const struct os_error *monitor_print_heading(struct mos *mos, uint32_t address, unsigned width,
                                             unsigned columns);

/* One such line, of which the first `count` bytes are filled in. */
const struct os_error *monitor_print_line(struct monitor *monitor, uint32_t address, unsigned width,
                                          unsigned columns, unsigned count);

/* A line with the name of the program's symbol at that address, if there is one. */
const struct os_error *monitor_print_label(const struct monitor *monitor, uint32_t address);
