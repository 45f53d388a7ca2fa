/* The interpreter's state, and the ways in which one op passes control to another. */
#pragma once

#include "base/bytes.h"
#include "basic/assembler/assembler.h"
#include "basic/basic.h"
#include "basic/numbers/random.h"
#include "basic/runtime/arrays.h"
#include "basic/runtime/code.h"
#include "basic/runtime/memory.h"
#include "basic/runtime/places.h"
#include "basic/runtime/programs.h"
#include "basic/runtime/stack.h"
#include "basic/runtime/variables.h"

enum { MOST_OPERANDS = 192 };

struct basic {
    /* The address that the running op would reach, if no op jumped, when its slice of the budget is used. */
    uintptr_t deadline;
    double real; /* a result on its way to being checked */
    struct basic_machine machine;

    /* BASIC V has one stack, and these all point to it. BASIC IV has a stack for each. */
    struct stack stacks[4], *fors, *repeats, *gosubs;

    struct code_cache code;
    struct heap heap;
    uint32_t page, top, memory_end;
    uint32_t data;       /* READ goes on from the comma or CR there */
    uint32_t data_after; /* what that becomes once a number that has been read is safely stored */
    uint32_t count, width;
    struct rnd rnd;
    struct error_handler handler;
    bool quits_at_end;

    struct value zero; /* a constant */

    /* What an FN or EVAL gave, and what SYS or MOUSE did. */
    struct value result, registers[OS_REGISTERS + 1];
    uint8_t result_text[STRING_BUFFER_SIZE];

    /* Why the last op gave NULL, and where it was. */
    const struct os_error *failure;
    uint32_t failed_at;

    struct last_error {
        struct error_buffer buffer;
        unsigned line;
    } last_error;

    struct nesting {
        unsigned count;
        size_t floor; /* the innermost run ends when the stack is no deeper than this */
        struct op end, *escapee;
    } nesting;

    struct tracer {
        uint32_t below_line; /* 0 when lines are not traced */
        bool calls, steps;
        uint32_t channel;
    } tracer;

    struct typed_fields { /* what is left of the line that INPUT has read */
        uint8_t text[STRING_BUFFER_SIZE];
        size_t at, length;
        bool has_more;
    } typed;

    struct prompt {
        unsigned listo;
        uint32_t next_line, step; /* of AUTO */
    } prompt;

    uint32_t budget, spent; /* in ops */
    int32_t uncounted;      /* instructions of the last slice, of which the clock has yet to be told */
    unsigned lines_read;
    struct op own_op; /* for yield_to() */
    struct array undimensioned;
    struct assembler assembler;
    uint32_t next_assembly; /* where the last statement that it took ended */
    struct unit main, *libraries;
    struct first_program {
        enum basic_action action;
        struct buffer contents;
        bool has_contents;
    } first;
    struct text_watch watch;
    struct variables variables;
    struct keyword_index *keywords;
    struct arena temporary_arena;
    struct value *temporaries[MOST_OPERANDS][TYPE_COUNT];
};

static inline bool is_basic_v(const struct basic *basic)
{
    return basic->machine.dialect == BASIC_V;
}

static inline struct stack *main_stack(struct basic *basic)
{
    return &basic->stacks[0];
}

/* '@', or a capital letter. */
static inline int32_t *resident(struct basic *basic, char letter)
{
    return &basic->variables.residents[letter - '@'].integer;
}

static inline const struct os_error *basic_error(const struct basic *basic, enum basic_error error)
{
    return basic_error_in(basic->machine.dialect, error);
}

/* False if it is too big, as to BASIC IV the least integer is. */
static inline bool integer_of_real(const struct basic *basic, double real, int32_t *integer)
{
    return real_to_integer(real, integer) && (*integer != INT32_MIN || is_basic_v(basic));
}

/* The quick way to up to four bytes, or NULL. */
static inline const uint8_t *memory_for_reading(const struct basic *basic, uint32_t address)
{
    const struct basic_machine *machine = &basic->machine;
    bool is_plain =
        address < machine->size - 3 && machine->pages[address >> MEMORY_PAGE_SHIFT] & MEMORY_READABLE;
    return is_plain ? machine->bytes + address : NULL;
}

static inline uint8_t *memory_for_writing(const struct basic *basic, uint32_t address, uint32_t size)
{
    const struct basic_machine *machine = &basic->machine;
    bool is_plain = address - basic->watch.gap_start < basic->watch.gap_size &&
                    machine->pages[address >> MEMORY_PAGE_SHIFT] == MEMORY_PLAIN_RAM &&
                    machine->pages[(address + size - 1) >> MEMORY_PAGE_SHIFT] == MEMORY_PLAIN_RAM;
    return is_plain ? machine->bytes + address : NULL;
}

/*
 * --- Passing control. An op calls the next as a tail call. A jump returns to the run loop once a short slice
 * of the budget is used, so the host's stack has a bound even where the C compiler keeps every frame.
 */

static inline struct op *next(struct basic *basic, struct op *op)
{
    return op[1].run(basic, op + 1);
}

static inline struct op *jump_from(struct basic *basic, uintptr_t op, struct op *to)
{
    intptr_t left = (intptr_t)(basic->deadline - op - sizeof *to);
    basic->deadline = (uintptr_t)to + (uintptr_t)left;
    return left > 0 ? to->run(basic, to) : to;
}

static inline struct op *jump(struct basic *basic, struct op *op, struct op *to)
{
    return jump_from(basic, (uintptr_t)op, to);
}

/* Counts more work than one op's. */
static inline void charge(struct basic *basic, size_t ops)
{
    enum { MOST_AT_ONCE = 1 << 16 };
    basic->deadline -= MIN_OF(ops, MOST_AT_ONCE) * sizeof(struct op);
}

/* Ends the slice. */
static inline struct op *yield(struct basic *basic, struct op *to)
{
    basic->deadline = (uintptr_t)to;
    return to;
}

/* Ends the slice, and goes on with a handler that belongs to no statement. */
static inline struct op *yield_to(struct basic *basic, op_handler *handler)
{
    basic->own_op = (struct op){handler};
    return yield(basic, &basic->own_op);
}

/* These raise an error, or pass os_diverted on. */
struct op *fail_at(struct basic *basic, uint32_t where, const struct os_error *error) __attribute__((cold));
struct op *fail_with(struct basic *basic, const struct op *op, const struct os_error *error)
    __attribute__((cold));
struct op *fail(struct basic *basic, const struct op *op, enum basic_error error) __attribute__((cold));

static inline struct op *next_unless(struct basic *basic, struct op *op, const struct os_error *error)
{
    return error ? fail_with(basic, op, error) : next(basic, op);
}

/* --- Expressions that are compiled as the program runs. Each leaves its value in basic->result. */

/* For EVAL and READ: runs one, and goes on at op->target. */
struct op *call_expression(struct basic *basic, struct op *op, struct op *code);

/*
 * For the assembler, which waits in host code. If the program leaves the expression for good, this gives an
 * error that the op must pass to finish_nested().
 */
const struct os_error *run_nested(struct basic *basic, struct op *code);
struct op *finish_nested(struct basic *basic, const struct op *op, const struct os_error *error);
