/*
 * Extended precision, on a host that has it. A register that is "widened" has its value in `wide` whether or
 * not a double can hold it. All are kept within the modest exponents of a double, so each result is guarded
 * as a double would be. The host's status is not read, so nothing is rounded until the FPSR has its inexact
 * flag.
 */
#include "cpu/arm/jit/translator/floating.h"

#ifdef TARGET_HAS_EXTENDED

static bool is_widened(const struct translator *t, unsigned n)
{
    return t->known.checked & IS_WIDENED << n;
}

static bool is_number(const struct translator *t, unsigned n)
{
    return t->known.checked & IS_NUMBER << n;
}

/* Whether it is known to come from extended arithmetic, so that a double is unlikely to hold it. */
static bool is_wide(const struct translator *t, unsigned n)
{
    return is_widened(t, n) && !is_number(t, n);
}

static unsigned widen(struct translator *t, unsigned n)
{
    if (!is_widened(t, n))
        emit_widen(t, n);
    t->known.checked |= IS_WIDENED << n;
    return n;
}

static unsigned widen_last(struct translator *t, const struct fpa_instruction *in)
{
    return in->constant ? (unsigned)WIDE_CONSTANT + in->fm : widen(t, in->fm);
}

static void deliver(struct translator *t, unsigned n)
{
    emit_wide_delivery(t, n);
    fp_note_written(t, n, false, false);
    t->known.checked = (t->known.checked & ~((uint64_t)IS_NUMBER << n)) | IS_WIDENED << n;
}

static void guard_rounding(struct translator *t)
{
    fp_guard_fpsr(t);
    fp_guard_inexact(t);
}

static void guard_result(struct translator *t)
{
    fp_guard_product(t, FP_RESULT, FP_RESULT, FP_RESULT, FPA_DOUBLE);
}

static bool translate_arithmetic(struct translator *t, const struct fpa_instruction *in,
                                 enum fpa_arithmetic operation)
{
    bool reversed = fpa_is_reversed(in->operation);
    guard_rounding(t);
    unsigned last = widen_last(t, in), first = fpa_is_dyadic(in->operation) ? widen(t, in->fn) : last;
    emit_wide_operation(t, operation, FPA_WIDE_RESULT, reversed ? last : first, reversed ? first : last);
    if (operation == FPA_MULTIPLY || operation == FPA_DIVIDE)
        fp_guard_product(t, FP_RESULT, in->fn, fp_last_operand(t, in), FPA_DOUBLE);
    else
        guard_result(t);
    deliver(t, in->fd);
    return true;
}

static bool translate_function(struct translator *t, const struct fpa_instruction *in)
{
    fpa_shortcut *shortcut = fpa_find_wide_shortcut(t->jit->cpu->coprocessor.fpa, in->operation);
    if (!shortcut)
        return false;
    unsigned last = widen_last(t, in);
    if (fpa_is_dyadic(in->operation))
        emit_wide_operation(t, FPA_COPY, FPA_WIDE_OPERAND, 0, widen(t, in->fn));
    emit_wide_operation(t, FPA_COPY, FPA_WIDE_RESULT, 0, last);
    fp_call_shortcut(t, shortcut, FP_RESULT, FP_OPERAND);
    guard_result(t);
    deliver(t, in->fd);
    return true;
}

/* In a region with no extended arithmetic, a register that is moved or saved usually holds a double. */
static bool may_be_wide(const struct translator *t, unsigned n)
{
    return !is_number(t, n) && (is_widened(t, n) || t->plan->calculates_in_extended);
}

static bool translate_move(struct translator *t, const struct fpa_instruction *in,
                           enum fpa_arithmetic operation)
{
    bool narrows = in->precision == FPA_DOUBLE && in->rounding == FPA_TO_NEAREST;
    if (in->constant || !(narrows || in->precision == FPA_EXTENDED) || !may_be_wide(t, in->fm))
        return false;
    if (narrows && !is_wide(t, in->fm))
        return false;
    if (narrows)
        guard_rounding(t);
    emit_wide_operation(t, operation, FPA_WIDE_RESULT, 0, widen(t, in->fm));
    if (narrows) {
        emit_fp_move(t, in->fd, FP_RESULT, false);
        fp_note_written(t, in->fd, true, false);
    } else {
        deliver(t, in->fd);
    }
    return true;
}

/* A difference that is not zero is too large to round to zero. */
static bool translate_comparison(struct translator *t, const struct fpa_instruction *in)
{
    if (!is_wide(t, in->fn) && (in->constant || !is_wide(t, in->fm)))
        return false;
    bool negates = in->operation == FPA_CNF || in->operation == FPA_CNFE;
    unsigned first = widen(t, in->fn), last = widen_last(t, in);
    emit_wide_operation(t, negates ? FPA_ADD : FPA_SUBTRACT, FPA_WIDE_RESULT, first, last);
    emit_fp_constant(t, 0);
    emit_fp_compare(t, FP_RESULT, FP_OPERAND);
    return true;
}

static void store_as_double(struct translator *t, struct fpa_instruction in, const struct access *access)
{
    guard_rounding(t);
    emit_wide_operation(t, FPA_COPY, FPA_WIDE_RESULT, 0, in.fd);
    in.fd = FP_RESULT;
    emit_fp_store(t, &in, access);
}

static bool translate_wide_transfer(struct translator *t, const struct fpa_instruction *in)
{
    bool loads = in->operation == FPA_LDF,
         narrows = !loads && in->precision == FPA_DOUBLE && is_wide(t, in->fd);
    bool is_extended =
        in->precision == FPA_EXTENDED && (loads ? t->plan->calculates_in_extended : may_be_wide(t, in->fd));
    if (!(narrows || is_extended) || (in->write_back && in->arm_register == ARM_PC))
        return false;
    struct access access = fp_plan_access(t, in);
    if (loads) {
        emit_wide_load(t, &access);
        deliver(t, in->fd);
    } else if (narrows) {
        store_as_double(t, *in, &access);
    } else {
        emit_wide_store(t, widen(t, in->fd), &access);
    }
    fp_write_back(t, in);
    return true;
}

bool translate_extended(struct translator *t, const struct fpa_instruction *in)
{
    enum fpa_arithmetic arithmetic = fpa_arithmetic_of(in->operation);
    if (arithmetic >= FPA_COPY)
        return translate_move(t, in, arithmetic);
    switch (in->operation) {
    case FPA_CMF:
    case FPA_CNF:
    case FPA_CMFE:
    case FPA_CNFE: return translate_comparison(t, in);
    case FPA_LDF:
    case FPA_STF: return translate_wide_transfer(t, in);
    default:
        if (in->precision != FPA_EXTENDED || in->rounding != FPA_TO_NEAREST)
            return false;
        return arithmetic ? translate_arithmetic(t, in, arithmetic) : translate_function(t, in);
    }
}

#else

bool translate_extended(struct translator *t, const struct fpa_instruction *in)
{
    (void)t;
    (void)in;
    return false;
}

#endif
