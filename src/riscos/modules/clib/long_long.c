/* What newer compilers call for long long. One takes two registers, the low half first. */
#include <math.h>

#include "riscos/modules/clib/floating.h"

/* The letters after an operation's name: l is a long long, u and s are unsigned and signed words. */
enum form { LL, LU, LS, UU, SS };

struct operands {
    uint64_t left, right;
};

static uint64_t signed_arg(struct clib_call *call, unsigned index)
{
    return (uint64_t)(int64_t)(int32_t)arg(call, index);
}

static struct operands operands(struct clib_call *call)
{
    switch (call->entry->with.value) {
    case LU: return (struct operands){long_arg(call, 0), arg(call, 2)};
    case LS: return (struct operands){long_arg(call, 0), signed_arg(call, 2)};
    case UU: return (struct operands){arg(call, 0), arg(call, 1)};
    case SS: return (struct operands){signed_arg(call, 0), signed_arg(call, 1)};
    default: return (struct operands){long_arg(call, 0), long_arg(call, 2)};
    }
}

#define OPERATION(name, expression)                                                                          \
    static uint32_t name(struct clib_call *call)                                                             \
    {                                                                                                        \
        struct operands in = operands(call);                                                                 \
        return return_long(call, (expression));                                                              \
    }

OPERATION(convert, in.left)
OPERATION(sum, in.left + in.right)
OPERATION(difference, in.left - in.right)
OPERATION(reverse_difference, in.right - in.left)
OPERATION(product, (in.left * in.right))
OPERATION(complement, ~in.left)
OPERATION(negate, -in.left)
OPERATION(magnitude, (int64_t)in.left < 0 ? -in.left : in.left)
OPERATION(both, (in.left & in.right))
OPERATION(either, in.left | in.right)
OPERATION(exclusive_or, in.left ^ in.right)
OPERATION(shift_left, in.right < 64 ? in.left << in.right : 0)
OPERATION(shift_right, in.right < 64 ? in.left >> in.right : 0)
OPERATION(shift_right_signed, (uint64_t)((int64_t)in.left >> MIN_OF(in.right, 63)))

enum { SIGNED = 1, REVERSED = 2, BY_TEN = 4 };

/* Leaves the quotient in `left` and the remainder in `right`. */
static struct operands divide(struct clib_call *call, uint64_t dividend, uint64_t divisor, bool is_signed)
{
    if (divisor == 0) {
        clib_fail(call, &clib_divide_by_zero);
        return (struct operands){0};
    }
    if (!is_signed)
        return (struct operands){dividend / divisor, dividend % divisor};
    if (divisor == UINT64_MAX)
        return (struct operands){-dividend, 0};
    return (struct operands){(int64_t)dividend / (int64_t)divisor, (int64_t)dividend % (int64_t)divisor};
}

/* Out: R0 and R1 quotient, R2 and R3 remainder. */
static uint32_t quotient(struct clib_call *call)
{
    unsigned how = call->entry->with.value;
    uint64_t first = long_arg(call, 0), second = how & BY_TEN ? 10 : long_arg(call, 2);
    struct operands result = how & REVERSED ? divide(call, second, first, how & SIGNED)
                                            : divide(call, first, second, how & SIGNED);
    call->cpu->r[2] = (uint32_t)result.right;
    call->cpu->r[3] = (uint32_t)(result.right >> 32);
    return return_long(call, result.left);
}

static uint32_t c_lldiv(struct clib_call *call)
{
    struct operands result = divide(call, long_arg(call, 1), long_arg(call, 3), true);
    store_integer(call, arg(call, 0), result.left, sizeof(uint64_t));
    store_integer(call, arg(call, 0) + sizeof(uint64_t), result.right, sizeof(uint64_t));
    return arg(call, 0);
}

/* The result is in the flags, as a subtraction would leave them. */
static uint32_t compare(struct clib_call *call)
{
    bool reversed = call->entry->with.value & REVERSED;
    uint64_t left = long_arg(call, reversed ? 2 : 0), right = long_arg(call, reversed ? 0 : 2);
    int64_t result;
    bool overflow = __builtin_sub_overflow((int64_t)left, (int64_t)right, &result);
    uint32_t flags = (result < 0 ? ARM_N : 0) | (result == 0 ? ARM_Z : 0) | (left >= right ? ARM_C : 0) |
                     (overflow ? ARM_V : 0);
    clib_jump(call, call->cpu->r[ARM_LR]);
    set_flags(call, flags);
    return 0;
}

/* These take and give floating point numbers as bits in integer registers. */

static uint32_t to_double(struct clib_call *call)
{
    uint64_t value = long_arg(call, 0);
    uint64_t bits = double_bits(call->entry->with.value & SIGNED ? (double)(int64_t)value : (double)value);
    call->cpu->r[1] = (uint32_t)bits;
    return (uint32_t)(bits >> 32);
}

static uint32_t to_float(struct clib_call *call)
{
    uint64_t value = long_arg(call, 0);
    return float_bits(call->entry->with.value & SIGNED ? (float)(int64_t)value : (float)value);
}

/* A value out of range gives the nearest limit. */
static uint32_t truncate_real(struct clib_call *call, double value)
{
    if (isnan(value))
        return return_long(call, 0);
    if (!(call->entry->with.value & SIGNED))
        return return_long(call, value >= 0x1p64 ? UINT64_MAX : (uint64_t)fmax(value, 0));
    return return_long(call, value >= 0x1p63 ? INT64_MAX : (int64_t)fmax(value, -0x1p63));
}

static uint32_t from_double(struct clib_call *call)
{
    return truncate_real(call, double_arg(call, 0));
}

static uint32_t from_float(struct clib_call *call)
{
    return truncate_real(call, float_from(arg(call, 0)));
}

static const struct clib_entry entries[] = {
    {LONG_LONG_ENTRY(2), "_ll_from_u", convert, "x>l", {UU}},
    {LONG_LONG_ENTRY(3), "_ll_from_l", convert, "d>l", {SS}},
    {LONG_LONG_ENTRY(4), "_ll_to_l", convert, "l>d", {LL}},
    {LONG_LONG_ENTRY(5), "_ll_add", sum, "ll>l", {LL}},
    {LONG_LONG_ENTRY(6), "_ll_addlu", sum, "lx>l", {LU}},
    {LONG_LONG_ENTRY(7), "_ll_addls", sum, "ld>l", {LS}},
    {LONG_LONG_ENTRY(8), "_ll_adduu", sum, "xx>l", {UU}},
    {LONG_LONG_ENTRY(9), "_ll_addss", sum, "dd>l", {SS}},
    {LONG_LONG_ENTRY(10), "_ll_sub", difference, "ll>l", {LL}},
    {LONG_LONG_ENTRY(11), "_ll_sublu", difference, "lx>l", {LU}},
    {LONG_LONG_ENTRY(12), "_ll_subls", difference, "ld>l", {LS}},
    {LONG_LONG_ENTRY(13), "_ll_subuu", difference, "xx>l", {UU}},
    {LONG_LONG_ENTRY(14), "_ll_subss", difference, "dd>l", {SS}},
    {LONG_LONG_ENTRY(15), "_ll_rsb", reverse_difference, "ll>l", {LL}},
    {LONG_LONG_ENTRY(16), "_ll_rsblu", reverse_difference, "lx>l", {LU}},
    {LONG_LONG_ENTRY(17), "_ll_rsbls", reverse_difference, "ld>l", {LS}},
    {LONG_LONG_ENTRY(18), "_ll_rsbuu", reverse_difference, "xx>l", {UU}},
    {LONG_LONG_ENTRY(19), "_ll_rsbss", reverse_difference, "dd>l", {SS}},
    {LONG_LONG_ENTRY(20), "_ll_mul", product, "ll>l", {LL}},
    {LONG_LONG_ENTRY(21), "_ll_mullu", product, "lx>l", {LU}},
    {LONG_LONG_ENTRY(22), "_ll_mulls", product, "ld>l", {LS}},
    {LONG_LONG_ENTRY(23), "_ll_muluu", product, "xx>l", {UU}},
    {LONG_LONG_ENTRY(24), "_ll_mulss", product, "dd>l", {SS}},
    {LONG_LONG_ENTRY(25), "_ll_udiv", quotient, "ll>l", {0}},
    {LONG_LONG_ENTRY(26), "_ll_urdv", quotient, "ll>l", {REVERSED}},
    {LONG_LONG_ENTRY(27), "_ll_udiv10", quotient, "l>l", {BY_TEN}},
    {LONG_LONG_ENTRY(28), "_ll_sdiv", quotient, "ll>l", {SIGNED}},
    {LONG_LONG_ENTRY(29), "_ll_srdv", quotient, "ll>l", {SIGNED | REVERSED}},
    {LONG_LONG_ENTRY(30), "_ll_sdiv10", quotient, "l>l", {SIGNED | BY_TEN}},
    {LONG_LONG_ENTRY(31), "_ll_not", complement, "l>l", {LL}},
    {LONG_LONG_ENTRY(32), "_ll_neg", negate, "l>l", {LL}},
    {LONG_LONG_ENTRY(33), "_ll_and", both, "ll>l", {LL}},
    {LONG_LONG_ENTRY(34), "_ll_or", either, "ll>l", {LL}},
    {LONG_LONG_ENTRY(35), "_ll_eor", exclusive_or, "ll>l", {LL}},
    {LONG_LONG_ENTRY(36), "_ll_shift_l", shift_left, "ld>l", {LU}},
    {LONG_LONG_ENTRY(37), "_ll_ushift_r", shift_right, "ld>l", {LU}},
    {LONG_LONG_ENTRY(38), "_ll_sshift_r", shift_right_signed, "ld>l", {LU}},
    {LONG_LONG_ENTRY(39), "_ll_cmpu", compare, "ll>", {0}},
    {LONG_LONG_ENTRY(40), "_ll_cmpge", compare, "ll>", {0}},
    {LONG_LONG_ENTRY(41), "_ll_cmple", compare, "ll>", {REVERSED}},
    {LONG_LONG_ENTRY(42), "_ll_uto_d", to_double, "l>", {0}},
    {LONG_LONG_ENTRY(43), "_ll_sto_d", to_double, "l>", {SIGNED}},
    {LONG_LONG_ENTRY(44), "_ll_uto_f", to_float, "l>x", {0}},
    {LONG_LONG_ENTRY(45), "_ll_sto_f", to_float, "l>x", {SIGNED}},
    {LONG_LONG_ENTRY(46), "_ll_ufrom_d", from_double, "f>l", {0}},
    {LONG_LONG_ENTRY(47), "_ll_sfrom_d", from_double, "f>l", {SIGNED}},
    {LONG_LONG_ENTRY(48), "_ll_ufrom_f", from_float, "x>l", {0}},
    {LONG_LONG_ENTRY(49), "_ll_sfrom_f", from_float, "x>l", {SIGNED}},
    {C99_ENTRY(52), "llabs", magnitude, "l>l", {LL}},
    {C99_ENTRY(53), "lldiv", c_lldiv, "xll>"},
    {EXTRA_ENTRY(3), "imaxabs", magnitude, "l>l", {LL}},
    {EXTRA_ENTRY(4), "imaxdiv", c_lldiv, "xll>"},
};
CLIB_ENTRIES(clib_long_long_entries, entries);
