/*
 * The FPA's guards and arithmetic. FCMP would take NZCV from the guest, so a guard looks at a number's bits.
 *
 * FPCR is as Linux starts a process, and as the interpreter needs it too: rounding to nearest, with no
 * flushing to zero and no traps. No NaN is ever kept, so its sign and payload, which differ between hosts, do
 * not matter.
 */
#include "cpu/arm/jit/aarch64/private.h"
#include "cpu/fpa/execute.h"
#include "cpu/fpa/fpa.h"

static void read_bits(struct a64_assembler *a, a64_register to, a64_register value)
{
    a64_convert(a, A64_FMOV_TO_GENERAL, X(to), value);
}

/* Sets SCRATCH. */
static void read_exponent(struct a64_assembler *a, unsigned value)
{
    read_bits(a, SCRATCH, fp_register(value));
    a64_extract(a, A64_UBFM, X(SCRATCH), X(SCRATCH), DOUBLE_FRACTION_BITS, DOUBLE_EXPONENT_BITS);
}

void emit_guard_number(struct translator *t, unsigned value)
{
    struct a64_assembler *a = &t->a;
    a64_float_op(a, A64_FCMEQ, D(VECTOR_SCRATCH), fp_register(value), fp_register(value));
    read_bits(a, SCRATCH, D(VECTOR_SCRATCH));
    exit_from(t, a64_branch_if_zero(a, SCRATCH, true, A64_UNLINKED), JIT_EXIT_RARE);
}

void guard_below(struct translator *t, a64_register value, uint32_t limit)
{
    a64_op(&t->a, A64_SUB, value, value, a64_imm(limit));
    exit_from(t, a64_branch_if_bit(&t->a, value, SIGN_BIT, false, A64_UNLINKED), JIT_EXIT_RARE);
}

void emit_guard_finite(struct translator *t, unsigned value)
{
    read_exponent(&t->a, value);
    guard_below(t, SCRATCH, DOUBLE_EXPONENT_MASK);
}

void emit_guard_short(struct translator *t, unsigned value)
{
    read_bits(&t->a, SCRATCH, fp_register(value));
    a64_op(&t->a, A64_AND, SCRATCH, SCRATCH,
           a64_imm((1 << (DOUBLE_FRACTION_BITS - SINGLE_FRACTION_BITS)) - 1));
    exit_from(t, a64_branch_if_zero(&t->a, SCRATCH, false, A64_UNLINKED), JIT_EXIT_RARE);
}

struct stub *emit_guard_range(struct translator *t, struct range_guard guard)
{
    read_exponent(&t->a, guard.value);
    return guard_within(t, SCRATCH, DOUBLE_BIAS - guard.smallest, guard.smallest + guard.largest + 1, SPARE);
}

/* Doubling drops the sign. */
static uint32_t branch_if_zero(struct a64_assembler *a, unsigned value, bool is_zero, uint32_t target)
{
    read_bits(a, SCRATCH, fp_register(value));
    a64_op(a, A64_ADD, X(SCRATCH), X(SCRATCH), a64_reg(X(SCRATCH)));
    return a64_branch_if_zero(a, X(SCRATCH), is_zero, target);
}

void emit_zero_check(struct translator *t, const struct stub *stub)
{
    struct a64_assembler *a = &t->a;
    if (stub->factors[0] == stub->value) {
        branch_if_zero(a, stub->value, true, stub->back);
        return;
    }
    uint32_t failed = branch_if_zero(a, stub->value, false, A64_UNLINKED);
    branch_if_zero(a, stub->factors[0], true, stub->back);
    branch_if_zero(a, stub->factors[1], true, stub->back);
    a64_link_here(a, failed);
}

/* --- Operations */

void emit_fp_constant(struct translator *t, unsigned index)
{
    a64_float_constant(&t->a, fp_register(FP_OPERAND), fpa_constants[index]);
}

void emit_fp_negate(struct translator *t, unsigned value)
{
    a64_float_function(&t->a, A64_FNEG, fp_register(FP_OPERAND), fp_register(value));
}

void emit_fp_absolute(struct translator *t, unsigned value)
{
    a64_float_function(&t->a, A64_FABS, fp_register(FP_OPERAND), fp_register(value));
}

void emit_fp_arithmetic(struct translator *t, enum fpa_arithmetic operation, unsigned to, unsigned left,
                        unsigned right)
{
    static const enum a64_float_operation operations[] = {
        [FPA_ADD] = A64_FADD, [FPA_SUBTRACT] = A64_FSUB, [FPA_MULTIPLY] = A64_FMUL, [FPA_DIVIDE] = A64_FDIV};
    if (operation == FPA_SQUARE_ROOT)
        a64_float_function(&t->a, A64_FSQRT, fp_register(to), fp_register(right));
    else
        a64_float_op(&t->a, operations[operation], fp_register(to), fp_register(left), fp_register(right));
}

void emit_fp_move(struct translator *t, unsigned to, unsigned from, bool rounds_to_single)
{
    if (rounds_to_single) {
        a64_float_function(&t->a, A64_FCVT, S(VECTOR_SCRATCH), fp_register(from));
        a64_float_function(&t->a, A64_FCVT, fp_register(to), S(VECTOR_SCRATCH));
    } else if (to != from) {
        a64_float_function(&t->a, A64_FMOV, fp_register(to), fp_register(from));
    }
}

/* Only FRINTX, which rounds to nearest here, reports an inexact result. */
void emit_fp_round(struct translator *t, unsigned to, unsigned from, enum fpa_rounding rounding)
{
    static const enum a64_float_function functions[] = {[FPA_TO_NEAREST] = A64_FRINTX,
                                                        [FPA_TO_PLUS_INFINITY] = A64_FRINTP,
                                                        [FPA_TO_MINUS_INFINITY] = A64_FRINTM,
                                                        [FPA_TO_ZERO] = A64_FRINTZ};
    if (rounding != FPA_TO_NEAREST)
        a64_float_function(&t->a, A64_FRINTX, D(VECTOR_SCRATCH), fp_register(from));
    a64_float_function(&t->a, functions[rounding], fp_register(to), fp_register(from));
}

void emit_fp_from_integer(struct translator *t, unsigned to, unsigned n)
{
    a64_convert(&t->a, A64_SCVTF, fp_register(to), W(n));
}

void emit_fp_from_words(struct translator *t, unsigned to, unsigned high, unsigned low)
{
    a64_op(&t->a, A64_ORR, X(SCRATCH), X(low), a64_shifted(X(high), ARM_LSL, 32));
    a64_convert(&t->a, A64_FMOV_FROM_GENERAL, fp_register(to), X(SCRATCH));
}

/* C keeps the FPA's registers, the pointers and the saved flags. */
void emit_fp_shortcut(struct translator *t, fpa_shortcut *shortcut, unsigned left, unsigned right,
                      bool hides_inexact)
{
    struct a64_assembler *a = &t->a;
    flags_vacate_host(t);
    move_registers(a, STORE, W(0), ARM_PC, IN_FRAME(registers));
    if (hides_inexact)
        collect_inexact(a, locate_fpsr(a), W(0));
    a64_mov(a, X(0), a64_imm((uintptr_t)t->jit->cpu->coprocessor.fpa));
    a64_float_function(a, A64_FMOV, D(0), fp_register(left));
    a64_float_function(a, A64_FMOV, D(1), fp_register(right));
    a64_mov(a, X(JUMP), a64_imm((uintptr_t)shortcut));
    a64_branch_to(a, A64_BLR, JUMP);
    a64_float_function(a, A64_FMOV, fp_register(FP_RESULT), D(0));
    if (hides_inexact)
        discard_inexact(a, locate_fpsr(a), W(0));
    move_registers(a, LOAD, W(0), ARM_PC, IN_FRAME(registers));
}

static bool is_number(const struct translator *t, unsigned value)
{
    return value < FPA_REGISTERS && t->known.checked & IS_NUMBER << value;
}

/* The host gives 0 for a NaN. Out of range it gives INT32_MIN or INT32_MAX, but not "inexact". */
void emit_fp_to_integer(struct translator *t, unsigned n, unsigned from, enum fpa_rounding rounding)
{
    static const enum a64_conversion conversions[] = {[FPA_TO_NEAREST] = A64_FCVTNS,
                                                      [FPA_TO_PLUS_INFINITY] = A64_FCVTPS,
                                                      [FPA_TO_MINUS_INFINITY] = A64_FCVTMS,
                                                      [FPA_TO_ZERO] = A64_FCVTZS};
    struct a64_assembler *a = &t->a;
    if (!is_number(t, from))
        emit_guard_number(t, from);
    a64_convert(a, conversions[rounding], SCRATCH, fp_register(from));
    a64_op(a, A64_EOR, SPARE, SCRATCH, a64_shifted(SCRATCH, ARM_ASR, SIGN_BIT));
    a64_op(a, A64_ADD, SPARE, SPARE, a64_imm(1));
    exit_from(t, a64_branch_if_bit(a, SPARE, SIGN_BIT, true, A64_UNLINKED), JIT_EXIT_RARE);
    a64_mov(a, destination(t, n), a64_reg(SCRATCH));
}

/* Unless its operands are unordered, FCMP sets the flags as the FPA does. */
void emit_fp_compare(struct translator *t, unsigned left, unsigned right)
{
    bool may_be_unordered = !is_number(t, left) || !is_number(t, right);
    if (may_be_unordered)
        flags_vacate_host(t);
    a64_float_compare(&t->a, fp_register(left), fp_register(right));
    if (may_be_unordered)
        exit_from(t, a64_branch(&t->a, ARM_VS, A64_UNLINKED), JIT_EXIT_RARE);
    flags_set_materialised(t);
}

/* --- Loops are not vectorised. */

bool target_has_vectors(void)
{
    return false;
}

struct vector_ends emit_vector_loop(struct translator *t, const struct vector_loop *loop)
{
    (void)loop;
    return (struct vector_ends){.none_run = emit_jump(t, 0)};
}
