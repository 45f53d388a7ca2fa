/* The usual case of one of the C library's mathematical functions. */
#include "cpu/arm/jit/translator/floating.h"

static void take_argument(struct translator *t, unsigned to, unsigned high_register, bool is_float)
{
    emit_fp_from_words(t, to, high_register, high_register + 1);
    if (is_float) {
        emit_guard_short(t, to);
        fp_guard_product(t, to, to, to, FPA_SINGLE);
    } else {
        emit_guard_finite(t, to);
    }
}

/* A result of zero may have underflowed, so the guard is given a factor that is not zero. */
static void call_function(struct translator *t, struct arm_leaf_math math)
{
    enum { ONE = 1 };
    bool is_float = math.kind == ARM_MATH_FLOAT || math.kind == ARM_MATH_FLOATS;
    fp_guard_fpsr(t);
    take_argument(t, FP_RESULT, 0, is_float);
    if (math.kind == ARM_MATH_DOUBLES || math.kind == ARM_MATH_FLOATS)
        take_argument(t, FP_OPERAND, 2, is_float);
    fp_call_shortcut(t, (fpa_shortcut *)math.function, FP_RESULT, FP_OPERAND);
    emit_fp_constant(t, ONE);
    fp_guard_product(t, FP_RESULT, FP_OPERAND, FP_OPERAND, is_float ? FPA_SINGLE : FPA_DOUBLE);
    emit_fp_move(t, 0, FP_RESULT, is_float);
    fp_note_written(t, 0, true, is_float);
}

static void do_inline(struct translator *t, enum arm_math_kind kind)
{
    emit_fp_from_words(t, FP_RESULT, 0, 1);
    if (kind == ARM_MATH_FABS)
        emit_fp_absolute(t, FP_RESULT);
    else if (kind == ARM_MATH_SQRT)
        emit_fp_arithmetic(t, FPA_SQUARE_ROOT, FP_OPERAND, FP_RESULT, FP_RESULT);
    else
        emit_fp_round(t, FP_OPERAND, FP_RESULT,
                      kind == ARM_MATH_CEIL ? FPA_TO_PLUS_INFINITY : FPA_TO_MINUS_INFINITY);
    emit_guard_finite(t, FP_OPERAND);
    emit_fp_move(t, 0, FP_OPERAND, false);
    fp_note_written(t, 0, false, false);
}

bool translate_math_leaf(struct translator *t, struct arm_leaf_math math)
{
    if (!math.kind || !t->jit->cpu->coprocessor.fpa)
        return false;
    t->uses_fpa = true;
    fp_guard_inexact(t);
    if (math.kind >= ARM_MATH_FABS)
        do_inline(t, math.kind);
    else
        call_function(t, math);
    return true;
}
