/*
 * A floating point loop that can be run several laps at a time, as a back end needs to know it.
 *
 * It is one block, in one precision. Its integer half is linear, so its addresses and its length are known at
 * the start. If every value that it loads is in range, no operation can raise any exception but "inexact".
 */
#pragma once

#include "cpu/arm/jit/plan.h"
#include "cpu/arm/jit/translator/linear.h"
#include "cpu/fpa/decode.h"
#include "cpu/fpa/fpa.h"

enum {
    VECTOR_MAX_STEPS = 64,
    VECTOR_MAX_STREAMS = 10,
    VECTOR_MAX_GATHERS = 4,
    VECTOR_MAX_CELLS = 2,
    VECTOR_MAX_INVARIANTS = 8,
    VECTOR_MAX_OFFSET = 2048,
};

enum stream_kind {
    STREAM_DENSE,   /* it moves by the loop's stride. Only this kind has VECTOR_STORE. */
    STREAM_FIXED,   /* it does not move. A total may be kept there. */
    STREAM_STRIDED, /* it has its own stride, and serves one load. The loop's stride is positive. */
};

/* Addresses that move together. The back end must check that both parts are multiples of four. */
struct vector_stream {
    struct linear start, stride;
    enum stream_kind kind;
};

/* An action is one of these, or any enum fpa_arithmetic but the square root. */
enum vector_transfer {
    VECTOR_LOAD = FPA_ABSOLUTE + 1,
    VECTOR_RELOAD, /* of what this lap has stored, which need not be in range */
    VECTOR_STORE,
};

/* An operand is F0-F7, or this plus an index in fpa_constants. */
enum { VECTOR_CONSTANT = FPA_REGISTERS, VECTOR_OPERANDS = 2 * FPA_REGISTERS };

/*
 * An action on one value uses `right`. A sum whose `to` is an accumulator has that as `left`. One that
 * `is_in_cell` loads a total from a fixed stream into `to`, adds or subtracts `right`, and stores it again;
 * nothing else in the lap names that place, and nothing later names that register.
 */
struct vector_operation {
    uint8_t action, to, left, right;
    uint8_t stream;
    bool is_in_cell;
    bool is_near_code; /* as in struct access */
    int16_t offset;    /* from the stream's address */
};

struct vector_loop {
    const struct jit_step *tail; /* the branch back */
    unsigned length;             /* in steps */
    enum fpa_precision precision;
    int32_t stride; /* plus or minus the size of a value */
    struct linear_loop integers;

    /* Sets of operands. An accumulator takes the values of the laps one by one, since their order matters. */
    uint16_t invariants, accumulators, temporaries;
    uint16_t from_cells; /* temporaries that end the lap with such a total */
    uint16_t divisors;   /* invariants that must not be zero */

    /* Loaded values and invariants must be zero, or have an exponent from -range to range. */
    int range;

    unsigned stream_count, operation_count;
    struct vector_stream streams[VECTOR_MAX_STREAMS];
    struct vector_operation operations[VECTOR_MAX_STEPS];
};

/* False if no such loop starts at this step. */
bool vector_loop_find(const struct jit_step *head, struct vector_loop *loop);

static inline int vector_value_size(const struct vector_loop *loop)
{
    return loop->precision == FPA_SINGLE ? sizeof(float) : sizeof(double);
}

static inline bool vector_is_transfer(const struct vector_operation *operation)
{
    return operation->action >= VECTOR_LOAD || operation->is_in_cell;
}

static inline bool vector_stores(const struct vector_operation *operation)
{
    return operation->action == VECTOR_STORE || operation->is_in_cell;
}

static inline bool vector_is_same_place(const struct vector_operation *a, const struct vector_operation *b)
{
    return a->stream == b->stream && a->offset == b->offset;
}
