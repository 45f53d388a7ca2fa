/* What is known of the FPA's registers, and the guards that establish it. */
#include "cpu/arm/jit/translator/floating.h"

void fp_note_written(struct translator *t, unsigned n, bool is_modest, bool is_single)
{
    t->known.checked =
        (t->known.checked & ~((IS_SINGLE | IS_WIDENED) << n)) | IS_NUMBER << n | is_single * IS_SINGLE << n;
    t->known.modest = (t->known.modest & ~(1u << n)) | (is_modest || is_single) << n;
    t->known.unguarded &= ~(1u << n);
}

bool fp_is_single(const struct translator *t, unsigned value)
{
    return value == FP_OPERAND || t->known.checked & IS_SINGLE << value;
}

bool fp_is_modest(const struct translator *t, unsigned value)
{
    return fp_is_single(t, value) || t->known.modest >> value & 1;
}

void fp_note_number(struct translator *t, unsigned value)
{
    if (value == FP_OPERAND)
        return;
    t->known.checked |= IS_NUMBER << value;
    t->known.unguarded &= ~(1u << value);
}

void fp_guard_fpsr(struct translator *t)
{
    if (!(t->known.checked & FPSR_IS_PLAIN))
        emit_guard_plain_fpsr(t)->kind = STUB_EXITS_UNLESS_PLAIN;
    t->known.checked |= FPSR_IS_PLAIN;
}

void fp_guard_inexact(struct translator *t)
{
    if (!(t->known.checked & FPSR_IS_INEXACT))
        emit_guard_inexact(t);
    t->known.checked |= FPSR_IS_INEXACT;
}

void fp_guard_number(struct translator *t, unsigned value)
{
    if (value != FP_OPERAND && !(t->known.checked & IS_NUMBER << value))
        emit_guard_number(t, value);
    fp_note_number(t, value);
}

/* A single's outermost exponents are left out, since rounding may yet carry a number across them. */
void fp_guard_product(struct translator *t, unsigned value, unsigned left, unsigned right,
                      enum fpa_precision precision)
{
    struct range_guard guard = {
        .value = value,
        .smallest = precision == FPA_SINGLE ? SINGLE_BIAS - 2 : MODEST_EXPONENT - 1,
        .largest = precision == FPA_SINGLE ? SINGLE_BIAS - 2 : MODEST_EXPONENT,
    };
    struct stub *stub = emit_guard_range(t, guard);
    stub->kind = STUB_EXITS_UNLESS_ZERO;
    stub->value = value;
    stub->factors[0] = left;
    stub->factors[1] = right;
}

void fp_guard_range(struct translator *t, unsigned value, enum fpa_precision precision)
{
    if (!fp_is_single(t, value))
        fp_guard_product(t, value, value, value, precision);
}

void fp_guard_single(struct translator *t, unsigned value)
{
    if (fp_is_single(t, value))
        return;
    emit_guard_short(t, value);
    fp_guard_range(t, value, FPA_SINGLE);
    fp_note_written(t, value, true, true);
}

unsigned fp_last_operand(struct translator *t, const struct fpa_instruction *in)
{
    if (!in->constant)
        return in->fm;
    emit_fp_constant(t, in->fm);
    return FP_OPERAND;
}

void fp_call_shortcut(struct translator *t, fpa_shortcut *shortcut, unsigned left, unsigned right)
{
    emit_fp_shortcut(t, shortcut, left, right, !(t->known.checked & FPSR_IS_INEXACT));
}
