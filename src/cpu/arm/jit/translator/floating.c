/* The FPA's data operations, comparisons and conversions, on singles and doubles. */
#include "cpu/arm/jit/translator/floating.h"

/* The value is known to be in range. `origin` is the operand that it has the magnitude of, or FP_RESULT. */
static void deliver(struct translator *t, const struct fpa_instruction *in, unsigned value, unsigned origin,
                    bool modest)
{
    bool was_single = origin != FP_RESULT && fp_is_single(t, origin);
    emit_fp_move(t, in->fd, value, in->precision == FPA_SINGLE && !was_single);
    fp_note_written(t, in->fd, modest, in->precision == FPA_SINGLE || was_single);
}

/* At least one operand is modest, so there can be no overflow. */
static void translate_safe_sum(struct translator *t, enum fpa_arithmetic operation, unsigned to,
                               unsigned left, unsigned right)
{
    bool are_modest = fp_is_modest(t, left) && fp_is_modest(t, right);
    fp_guard_number(t, left);
    fp_guard_number(t, right);
    emit_fp_arithmetic(t, operation, to, left, right);
    fp_note_written(t, to, are_modest, false);
    if (are_modest && ++t->known.modest_sums == MOST_MODEST_SUMS)
        t->known.modest = t->known.modest_sums = 0;
}

static bool translate_arithmetic(struct translator *t, const struct fpa_instruction *in,
                                 enum fpa_arithmetic operation)
{
    if (in->precision == FPA_EXTENDED || in->rounding != FPA_TO_NEAREST)
        return false;
    fp_guard_fpsr(t);
    unsigned last = fp_last_operand(t, in), first = operation == FPA_SQUARE_ROOT ? last : in->fn;
    bool reversed = fpa_is_reversed(in->operation);
    unsigned left = reversed ? last : first, right = reversed ? first : last;
    bool is_sum = operation == FPA_ADD || operation == FPA_SUBTRACT;
    if (is_sum && in->precision == FPA_DOUBLE && (fp_is_modest(t, left) || fp_is_modest(t, right))) {
        translate_safe_sum(t, operation, in->fd, left, right);
        return true;
    }
    /* Rounding to a double and then to a single is harmless if the operands are singles. */
    if (in->precision == FPA_SINGLE) {
        fp_guard_single(t, left);
        fp_guard_single(t, right);
    }
    emit_fp_arithmetic(t, operation, FP_RESULT, left, right);
    if (operation == FPA_MULTIPLY || operation == FPA_DIVIDE)
        fp_guard_product(t, FP_RESULT, left, right, in->precision);
    else if (in->precision == FPA_SINGLE)
        fp_guard_product(t, FP_RESULT, FP_RESULT, FP_RESULT, FPA_SINGLE);
    else
        emit_guard_finite(t, FP_RESULT); /* a sum that is too small to be normal is exact */
    fp_note_number(t, left);
    fp_note_number(t, right);
    deliver(t, in, FP_RESULT, FP_RESULT, !is_sum);
    return true;
}

static bool translate_function(struct translator *t, const struct fpa_instruction *in)
{
    fpa_shortcut *shortcut = fpa_find_shortcut(t->jit->cpu->coprocessor.fpa, in);
    if (!shortcut)
        return false;
    unsigned last = fp_last_operand(t, in);
    fp_call_shortcut(t, shortcut, fpa_is_dyadic(in->operation) ? in->fn : FP_RESULT, last);
    emit_guard_number(t, FP_RESULT);
    t->known.checked |= FPSR_IS_INEXACT;
    emit_fp_move(t, in->fd, FP_RESULT, false);
    bool may_be_huge = in->operation == FPA_EXP || in->operation == FPA_POW || in->operation == FPA_RPW;
    fp_note_written(t, in->fd, !may_be_huge, in->precision == FPA_SINGLE);
    return true;
}

static bool translate_move(struct translator *t, const struct fpa_instruction *in)
{
    if (in->precision == FPA_SINGLE && in->rounding != FPA_TO_NEAREST)
        return false;
    fp_guard_fpsr(t);
    unsigned value = fp_last_operand(t, in);
    if (in->precision == FPA_SINGLE)
        fp_guard_range(t, value, FPA_SINGLE);
    else
        fp_guard_number(t, value);
    if (in->operation == FPA_MNF)
        emit_fp_negate(t, value);
    else if (in->operation == FPA_ABS)
        emit_fp_absolute(t, value);
    bool alters_sign = in->operation == FPA_MNF || in->operation == FPA_ABS;
    deliver(t, in, alters_sign ? FP_OPERAND : value, value, fp_is_modest(t, value));
    return true;
}

static bool translate_round(struct translator *t, const struct fpa_instruction *in)
{
    if (in->precision == FPA_SINGLE)
        return false;
    fp_guard_fpsr(t);
    unsigned value = fp_last_operand(t, in);
    fp_guard_number(t, value);
    emit_fp_round(t, in->fd, value, in->rounding);
    fp_note_written(t, in->fd, fp_is_modest(t, value), false);
    return true;
}

static bool translate_float(struct translator *t, const struct fpa_instruction *in)
{
    if (in->precision == FPA_SINGLE && in->rounding != FPA_TO_NEAREST)
        return false;
    if (in->precision == FPA_SINGLE)
        fp_guard_fpsr(t);
    emit_fp_from_integer(t, in->fd, in->arm_register);
    deliver(t, in, in->fd, FP_RESULT, true);
    return true;
}

static bool translate_fix(struct translator *t, const struct fpa_instruction *in)
{
    flags_before_write(t, in->arm_register);
    fp_guard_fpsr(t);
    emit_fp_to_integer(t, in->arm_register, fp_last_operand(t, in), in->rounding);
    note_register_written(t, in->arm_register, false);
    return true;
}

static bool translate_read_status(struct translator *t, const struct fpa_instruction *in)
{
    flags_before_write(t, in->arm_register);
    emit_read_fpsr(t, in->arm_register);
    note_register_written(t, in->arm_register, false);
    return true;
}

static bool translate_write_status(struct translator *t, const struct fpa_instruction *in)
{
    emit_write_fpsr(t, in->arm_register);
    t->known.checked &= ~(FPSR_IS_PLAIN | FPSR_IS_INEXACT);
    return true;
}

static bool translate_comparison(struct translator *t, const struct fpa_instruction *in)
{
    unsigned last = fp_last_operand(t, in);
    if (in->operation == FPA_CNF || in->operation == FPA_CNFE) {
        emit_fp_negate(t, last);
        last = FP_OPERAND;
    }
    emit_fp_compare(t, in->fn, last);
    fp_note_number(t, in->fn);
    fp_note_number(t, last);
    return true;
}

static bool translate_operation(struct translator *t, const struct fpa_instruction *in)
{
    enum fpa_arithmetic arithmetic = fpa_arithmetic_of(in->operation);
    if (arithmetic)
        return arithmetic >= FPA_COPY ? translate_move(t, in) : translate_arithmetic(t, in, arithmetic);
    if (in->operation >= FPA_FLT && in->operation <= FPA_RFS && in->arm_register == ARM_PC)
        return false;
    switch (in->operation) {
    case FPA_RND:
    case FPA_URD: return translate_round(t, in);
    case FPA_FLT: return translate_float(t, in);
    case FPA_FIX: return translate_fix(t, in);
    case FPA_RFS: return translate_read_status(t, in);
    case FPA_WFS: return translate_write_status(t, in);
    case FPA_CMF:
    case FPA_CNF:
    case FPA_CMFE:
    case FPA_CNFE: return translate_comparison(t, in);
    default: return in->operation >= FPA_STF ? translate_fp_transfer(t, in) : translate_function(t, in);
    }
}

bool translate_floating_point(struct translator *t)
{
    struct fpa_instruction in;
    if (!t->jit->cpu->coprocessor.fpa || !fpa_decode(t->step->in.word, &in))
        return false;
    if (!translate_extended(t, &in) && !translate_operation(t, &in))
        return false;
    t->uses_fpa = true;
    walk_on(t);
    return true;
}
