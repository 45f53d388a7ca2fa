/* The body of a vectorised loop. */
#include "base/bytes.h"
#include "cpu/arm/jit/x86_64/vectors.h"

/* The same operation on a whole YMM register of the loop's values, or on its lowest one. */
static struct x86_encoding packed(const struct vectors *v, struct x86_encoding encoding)
{
    encoding.prefix = v->is_single ? 0 : 0x66;
    return sse_256(encoding);
}

static struct x86_encoding scalar(const struct vectors *v, struct x86_encoding encoding)
{
    encoding.prefix = v->is_single ? 0xF3 : 0xF2;
    return encoding;
}

static void load(const struct vectors *v, unsigned to, struct x86_operand from)
{
    sse_op(v->a, sse_256(SSE_LOAD), to, 0, from);
}

static void store(const struct vectors *v, struct x86_operand to, unsigned from)
{
    sse_op(v->a, sse_256(SSE_STORE), from, 0, to);
}

/* --- Constants */

enum constant { ZEROS, SIGNS, MAGNITUDES, NARROW_BIAS, BEYOND_NARROW, WIDE_BIAS, WIDE_SPAN, CONSTANTS };

/*
 * But for the signs, they are for values as the guest stores them, with a double's exponent in the lower
 * word. A bias brings the lowest exponent of a range to 0. The wide range is the loop's, and the narrow one
 * is the power of two that fits in it.
 */
void vectors_assemble_constants(struct vectors *v)
{
    const uint64_t other_word = (uint64_t)UINT32_MAX << 32;
    uint32_t unit = 1u << (v->is_single ? SINGLE_FRACTION_BITS : DOUBLE_FRACTION_BITS - 32);
    uint32_t bias = v->is_single ? SINGLE_BIAS : DOUBLE_BIAS;
    uint32_t wide = v->loop->range, narrow = 1u << (31 - __builtin_clz(wide));
    const uint64_t constants[CONSTANTS] = {
        [SIGNS] = 1ull << (8 * v->size - 1),
        [MAGNITUDES] = other_word | INT32_MAX,
        [NARROW_BIAS] = (uint32_t)((narrow - bias) * unit),
        [BEYOND_NARROW] = -(2 * narrow * unit) & INT32_MAX,
        [WIDE_BIAS] = (uint32_t)((wide - bias) * unit),
        [WIDE_SPAN] = other_word | ((2 * wide + 1) * unit - 1),
    };
    x86_align(v->a, VECTOR_SIZE);
    v->constants = v->a->position;
    for (int i = 0; i < CONSTANTS * v->lanes; i++)
        x86_data(v->a, constants[i / v->lanes], v->size);
}

static struct x86_operand constant(const struct vectors *v, enum constant which)
{
    return x86_arena(v->constants + which * VECTOR_SIZE);
}

/* --- Addresses */

static enum stream_kind kind_of(const struct vectors *v, const struct vector_operation *operation)
{
    return v->loop->streams[operation->stream].kind;
}

static enum x86_register hold_stream(struct vectors *v, unsigned stream)
{
    enum x86_register reg = stream == 0 ? RAX : RCX;
    if (v->held[reg] != (int)stream)
        x86_mov(v->a, x86_reg(reg), ELEMENT(starts, stream));
    v->held[reg] = (int)stream;
    return reg;
}

/* As they are at the start of each round. */
static void hold_first_streams(struct vectors *v)
{
    for (unsigned i = 0; i < COUNT_OF(v->held); i++) {
        if (i < v->loop->stream_count && v->loop->streams[i].kind != STREAM_STRIDED)
            hold_stream(v, i);
        else
            v->held[i] = -1;
    }
}

/* The lowest address of the round's values. */
static struct x86_operand address_of(struct vectors *v, const struct vector_operation *operation)
{
    enum x86_register base = hold_stream(v, operation->stream);
    if (kind_of(v, operation) == STREAM_FIXED)
        return x86_at(base, operation->offset);
    return x86_indexed(base, RBP, 0, operation->offset + (v->loop->stride < 0 ? v->size - VECTOR_SIZE : 0));
}

static struct x86_operand gathered(const struct vectors *v, unsigned stream)
{
    unsigned index = 0;
    for (unsigned i = 0; i < stream; i++)
        index += v->loop->streams[i].kind == STREAM_STRIDED;
    return ELEMENT(gathered, index);
}

/* Into VALUE and the frame. The stream's start moves on. */
static void gather(struct vectors *v, unsigned stream)
{
    enum x86_register cursor = hold_stream(v, stream);
    struct x86_operand at = x86_in_guest(x86_at(cursor, 0));
    for (int lane = 0; lane < v->lanes; lane++) {
        int place = lane % (v->lanes / 2);
        unsigned half = lane < v->lanes / 2 ? VALUE : SPARE;
        if (place == 0)
            sse_load(v->a, half, at, v->size);
        else
            sse_op(v->a, v->is_single ? sse_with(SSE_INSERT_WORD, place) : SSE_LOAD_HIGH, half, half, at);
        x86_op(v->a, X86_ADD, x86_reg(cursor), ELEMENT(strides, stream));
    }
    x86_mov(v->a, ELEMENT(starts, stream), x86_reg(cursor));
    sse_op(v->a, sse_256(sse_with(SSE_INSERT_HALF, 1)), VALUE, VALUE, sse_reg(SPARE));
    store(v, gathered(v, stream), VALUE);
}

/* May change VALUE. */
static struct x86_operand source_of(struct vectors *v, const struct vector_operation *operation)
{
    if (kind_of(v, operation) == STREAM_STRIDED)
        return gathered(v, operation->stream);
    struct x86_operand source = x86_in_guest(address_of(v, operation));
    if (kind_of(v, operation) == STREAM_DENSE)
        return source;
    vector_broadcast(v, VALUE, source);
    return sse_reg(VALUE);
}

static struct x86_operand destination_of(struct vectors *v, const struct vector_operation *operation)
{
    struct x86_operand address = address_of(v, operation);
    if (!operation->is_near_code)
        return x86_in_guest(address);
    x86_lea(v->a, RCX, address);
    v->held[RAX] = v->held[RCX] = -1;
    return address_bypass_window(v->t, 4, (operation->is_in_cell ? v->size : VECTOR_SIZE) / 4, true);
}

/* --- The trial */

/* Rewriting a word of each page that the store will reach shows that it may. Changes RAX and RCX. */
static void try_pages(const struct vectors *v, const struct vector_operation *store)
{
    struct x86_assembler *a = v->a;
    bool rises = v->loop->stride > 0 || store->is_in_cell;
    x86_mov(a, ECX, ELEMENT(starts, store->stream));
    x86_op(a, X86_ADD, ECX, x86_imm(store->offset + (rises ? 0 : v->size)));
    x86_mov(a, EAX, ECX);
    x86_op(a, X86_ADD, rises ? EAX : ECX, store->is_in_cell ? x86_imm(v->size) : IN_VECTORS(distance));
    uint32_t next_page = a->position;
    x86_op(a, X86_OR, x86_in_guest(x86_at(RCX, 0)), x86_imm(0));
    x86_op(a, X86_ADD, ECX, x86_imm(ARM_PAGE_SIZE));
    x86_op(a, X86_CMP, ECX, EAX);
    x86_jump(a, X86_B, next_page);
    x86_op(a, X86_OR, x86_in_guest(x86_at(RAX, -4)), x86_imm(0));
}

static bool is_first_load(const struct vector_loop *loop, const struct vector_operation *operation)
{
    for (const struct vector_operation *earlier = loop->operations; earlier < operation; earlier++)
        if (earlier->action == VECTOR_LOAD && vector_is_same_place(earlier, operation))
            return false;
    return operation->action == VECTOR_LOAD;
}

/* Returns a link that is taken if a value is outside the narrow range, as zero is; 0 if nothing is loaded. */
static uint32_t try_transfers(struct vectors *v)
{
    const struct vector_operation *first = v->loop->operations, *end = first + v->loop->operation_count;
    bool has_loaded = false;
    for (const struct vector_operation *operation = first; operation < end; operation++) {
        if (!is_first_load(v->loop, operation))
            continue;
        bool gathers = kind_of(v, operation) == STREAM_STRIDED;
        if (gathers)
            gather(v, operation->stream);
        sse_op(v->a, sse_256(SSE_ADD_WORDS), has_loaded ? VALUE : WORST, BIAS,
               gathers ? sse_reg(VALUE) : source_of(v, operation));
        if (has_loaded)
            sse_op(v->a, sse_256(SSE_OR), WORST, WORST, sse_reg(VALUE));
        has_loaded = true;
    }
    for (const struct vector_operation *operation = first; operation < end; operation++)
        if (vector_stores(operation) && operation->is_near_code)
            destination_of(v, operation);
    if (!has_loaded)
        return 0;
    sse_op2(v->a, sse_256(SSE_TEST), WORST, constant(v, BEYOND_NARROW));
    return x86_jump(v->a, X86_NE, 0);
}

/* Sets the host's zero flag if each value is zero or in the wide range. */
static void look_closer(struct vectors *v)
{
    struct x86_assembler *a = v->a;
    load(v, WORST, constant(v, WIDE_SPAN));
    for (unsigned i = 0; i < v->loop->operation_count; i++) {
        if (!is_first_load(v->loop, &v->loop->operations[i]))
            continue;
        sse_op(a, sse_256(SSE_AND), VALUE, MAGNITUDE, source_of(v, &v->loop->operations[i]));
        sse_op(a, sse_256(v->is_single ? SSE_EQUAL_WORDS : SSE_EQUAL_QUADS), SPARE, VALUE,
               constant(v, ZEROS));
        sse_op(a, sse_256(SSE_ADD_WORDS), VALUE, VALUE, constant(v, WIDE_BIAS));
        sse_op(a, sse_256(SSE_AND_NOT), VALUE, SPARE, sse_reg(VALUE));
        sse_op(a, sse_256(SSE_HIGHER_WORDS), WORST, WORST, sse_reg(VALUE));
    }
    sse_op(a, sse_256(SSE_XOR), WORST, WORST, constant(v, WIDE_SPAN));
    sse_op2(a, sse_256(SSE_TEST), WORST, sse_reg(WORST));
}

/* --- The work */

static unsigned in_register(const struct vectors *v, unsigned n)
{
    if (!(v->loop->invariants >> n & 1))
        return xmm_of(n);
    load(v, VALUE, vector_operand(v, n));
    return VALUE;
}

/* Between the guest's order of words and the host's. */
static void convert(const struct vectors *v, unsigned to, struct x86_operand from)
{
    sse_op(v->a, sse_256(v->is_single ? SSE_LOAD : SSE_SWAP_WORDS), to, 0, from);
}

static void add_each(const struct vectors *v, struct x86_encoding encoding, unsigned total, unsigned operand)
{
    store(v, IN_VECTORS(terms), in_register(v, operand));
    for (int lap = 0; lap < v->lanes; lap++) {
        int lane = v->loop->stride > 0 ? lap : v->lanes - 1 - lap;
        sse_op(v->a, scalar(v, encoding), total, total, x86_displaced(IN_VECTORS(terms), lane * v->size));
    }
}

static void accumulate(const struct vectors *v, struct x86_encoding encoding,
                       const struct vector_operation *operation)
{
    unsigned total = xmm_of(operation->to);
    if (v->is_single)
        sse_op(v->a, SSE_DOUBLE_TO_SINGLE, total, total, sse_reg(total));
    add_each(v, encoding, total, operation->right);
    if (v->is_single)
        sse_op(v->a, SSE_SINGLE_TO_DOUBLE, total, total, sse_reg(total));
}

static void accumulate_in_cell(struct vectors *v, struct x86_encoding encoding,
                               const struct vector_operation *operation)
{
    unsigned total = vector_cell_register(v, operation);
    add_each(v, encoding, total, operation->right);
    if (v->is_single)
        sse_op(v->a, SSE_SINGLE_TO_DOUBLE, xmm_of(operation->to), total, sse_reg(total));
    else
        sse_op(v->a, SSE_COPY, xmm_of(operation->to), 0, sse_reg(total));
    convert(v, VALUE, sse_reg(total));
    sse_store(v->a, destination_of(v, operation), VALUE, v->size);
}

static void calculate(struct vectors *v, struct x86_encoding encoding,
                      const struct vector_operation *operation)
{
    if (operation->is_in_cell)
        accumulate_in_cell(v, encoding, operation);
    else if (v->loop->accumulators >> operation->to & 1)
        accumulate(v, encoding, operation);
    else
        sse_op(v->a, packed(v, encoding), xmm_of(operation->to), in_register(v, operation->left),
               vector_operand(v, operation->right));
}

static void perform(struct vectors *v, const struct vector_operation *operation)
{
    unsigned to = xmm_of(operation->to);
    struct x86_operand right = vector_operand(v, operation->right);
    switch (operation->action) {
    case VECTOR_LOAD:
    case VECTOR_RELOAD: convert(v, to, source_of(v, operation)); break;
    case VECTOR_STORE:
        convert(v, VALUE, right);
        store(v, destination_of(v, operation), VALUE);
        break;
    case FPA_COPY: load(v, to, right); break;
    case FPA_NEGATE:
        sse_op(v->a, sse_256(SSE_XOR), to, in_register(v, operation->right), constant(v, SIGNS));
        break;
    case FPA_ABSOLUTE:
        load(v, VALUE, constant(v, SIGNS));
        sse_op(v->a, sse_256(SSE_AND_NOT), to, VALUE, right);
        break;
    case FPA_ADD: calculate(v, SSE_ADD, operation); break;
    case FPA_SUBTRACT: calculate(v, SSE_SUBTRACT, operation); break;
    case FPA_MULTIPLY: calculate(v, SSE_MULTIPLY, operation); break;
    default: calculate(v, SSE_DIVIDE, operation); break;
    }
}

static void keep_last_lap(const struct vectors *v, unsigned xmm)
{
    enum { ALL_FROM_THE_LAST = 0xFF };
    if (v->loop->stride > 0) {
        sse_op(v->a, sse_256(sse_with(SSE_PERMUTE_QUADS, ALL_FROM_THE_LAST)), xmm, 0, sse_reg(xmm));
        if (v->is_single)
            sse_op(v->a, SSE_SWAP_WORDS, xmm, 0, sse_reg(xmm));
    }
    if (v->is_single)
        sse_op(v->a, SSE_SINGLE_TO_DOUBLE, xmm, xmm, sse_reg(xmm));
}

static void do_work(struct vectors *v)
{
    for (unsigned i = 0; i < v->loop->operation_count; i++)
        perform(v, &v->loop->operations[i]);
    for (unsigned n = 0; n < FPA_REGISTERS; n++)
        if ((v->loop->temporaries & ~v->loop->from_cells) >> n & 1)
            keep_last_lap(v, xmm_of(n));
}

void vectors_run_rounds(struct vectors *v)
{
    struct x86_assembler *a = v->a;
    for (unsigned i = 0; i < v->loop->operation_count; i++)
        if (vector_stores(&v->loop->operations[i]) && !v->loop->operations[i].is_near_code)
            try_pages(v, &v->loop->operations[i]);
    load(v, BIAS, constant(v, NARROW_BIAS));
    load(v, MAGNITUDE, constant(v, MAGNITUDES));
    hold_first_streams(v);
    emit_loop_alignment(v->t);
    uint32_t round = a->position, in_doubt = try_transfers(v), work = a->position;
    const struct vectors after_trial = *v;
    do_work(v);
    hold_first_streams(v);
    x86_op64(a, X86_ADD, x86_reg(RBP), x86_imm(v->loop->stride * v->lanes));
    x86_op(a, X86_CMP, x86_reg(RBP), IN_VECTORS(distance));
    x86_jump(a, X86_NE, round);
    if (!in_doubt)
        return;

    uint32_t done = x86_jump(a, X86_ALWAYS, 0);
    x86_link_here(a, in_doubt);
    *v = after_trial;
    look_closer(v);
    for (size_t i = 0; i < COUNT_OF(v->held); i++)
        if (after_trial.held[i] >= 0)
            hold_stream(v, after_trial.held[i]);
    x86_jump(a, X86_E, work);
    x86_link_here(a, done);
}
