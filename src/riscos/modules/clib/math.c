/* <math.h>, on the host's library. Errors give Acorn's results: never a NaN or an infinity, which trap. */
#include <float.h>
#include <math.h>

#include "riscos/modules/clib/floating.h"

#define GUEST_HUGE_VAL DBL_MAX

static uint32_t return_error(struct clib_call *call, enum guest_errno number, double value)
{
    set_errno(call, number);
    return clib_return_double(call, value);
}

static uint32_t domain_error(struct clib_call *call)
{
    return return_error(call, GUEST_EDOM, -GUEST_HUGE_VAL);
}

/* `can_vanish` says that the true result is not zero. ansilib gives no subnormal for one. */
static uint32_t return_checked(struct clib_call *call, double result, bool finite_arguments, bool can_vanish)
{
    if (finite_arguments && isnan(result))
        return domain_error(call);
    if (finite_arguments && isinf(result))
        return return_error(call, GUEST_ERANGE, copysign(GUEST_HUGE_VAL, result));
    if (finite_arguments && can_vanish && !isnormal(result) && (result == 0 || !expects_c99(call)))
        return return_error(call, GUEST_ERANGE, copysign(0, result));
    return clib_return_double(call, result);
}

static uint32_t unary(struct clib_call *call)
{
    double x = double_arg(call, 0);
    return return_checked(call, call->entry->with.unary(x), isfinite(x), false);
}

static uint32_t c_exp(struct clib_call *call)
{
    double x = double_arg(call, 0);
    return return_checked(call, exp(x), isfinite(x), true);
}

/* Two zeros have no angle. */
static double strict_atan2(double y, double x)
{
    return x == 0 && y == 0 ? NAN : atan2(y, x);
}

static uint32_t c_atan2(struct clib_call *call)
{
    double y = double_arg(call, 0), x = double_arg(call, 2), angle = strict_atan2(y, x);
    return isnan(angle) && !isunordered(x, y) ? domain_error(call) : clib_return_double(call, angle);
}

static uint32_t c_pow(struct clib_call *call)
{
    double x = double_arg(call, 0), y = double_arg(call, 2);
    if (x == 0 && y < 0)
        return domain_error(call);
    double result = pow(x, y);
    bool are_finite = isfinite(x) && isfinite(y);
    /* In ansilib and in 5.97, a result that is out of range loses its sign. */
    if (are_finite && x != 0 && (isinf(result) || result == 0))
        result = fabs(result);
    return return_checked(call, result, are_finite, x != 0);
}

static uint32_t c_fmod(struct clib_call *call)
{
    double x = double_arg(call, 0), y = double_arg(call, 2);
    return y == 0 ? domain_error(call) : return_checked(call, fmod(x, y), isfinite(x) && isfinite(y), false);
}

static uint32_t c_ldexp(struct clib_call *call)
{
    double x = double_arg(call, 0);
    return return_checked(call, ldexp(x, (int32_t)arg(call, 2)), isfinite(x), x != 0);
}

static uint32_t c_frexp(struct clib_call *call)
{
    int exponent = 0;
    double fraction = frexp(double_arg(call, 0), &exponent);
    store_word(call, arg(call, 2), exponent);
    return clib_return_double(call, fraction);
}

static uint32_t c_modf(struct clib_call *call)
{
    double whole, fraction = modf(double_arg(call, 0), &whole);
    store_double(call, arg(call, 2), whole);
    return clib_return_double(call, fraction);
}

static uint32_t store_packed(struct clib_call *call)
{
    clib_return_double(call, double_arg(call, 0));
    clib_store_packed(call, arg(call, 2));
    return 0;
}

static uint32_t load_packed(struct clib_call *call)
{
    uint32_t status = clib_read_fpsr(call);
    clib_write_fpsr(call, status & ~(FPA_EXCEPTIONS << FPSR_TRAP_SHIFT | FPA_EXCEPTIONS));
    clib_load_packed(call, arg(call, 0));
    uint32_t raised = clib_read_fpsr(call);
    double value = clib_read_fp_register(call, 0);
    clib_write_fpsr(call, status);
    return return_checked(call, value, raised & (FPA_OVERFLOW | FPA_UNDERFLOW), true);
}

static const struct clib_entry entries[] = {
    {LIBRARY_ENTRY(24), "_stfp", store_packed, "fx>"},
    {LIBRARY_ENTRY(25), "_ldfp", load_packed, "x>f"},
    {LIBRARY_ENTRY(132), "acos", unary, "f>f", {.unary = acos}, .math = ARM_MATH_DOUBLE},
    {LIBRARY_ENTRY(133), "asin", unary, "f>f", {.unary = asin}, .math = ARM_MATH_DOUBLE},
    {LIBRARY_ENTRY(134), "atan", unary, "f>f", {.unary = atan}, .math = ARM_MATH_DOUBLE},
    {LIBRARY_ENTRY(135), "atan2", c_atan2, "ff>f", {.binary = strict_atan2}, .math = ARM_MATH_DOUBLES},
    {LIBRARY_ENTRY(136), "cos", unary, "f>f", {.unary = cos}, .math = ARM_MATH_DOUBLE},
    {LIBRARY_ENTRY(137), "sin", unary, "f>f", {.unary = sin}, .math = ARM_MATH_DOUBLE},
    {LIBRARY_ENTRY(138), "tan", unary, "f>f", {.unary = tan}, .math = ARM_MATH_DOUBLE},
    {LIBRARY_ENTRY(139), "cosh", unary, "f>f", {.unary = cosh}, .math = ARM_MATH_DOUBLE},
    {LIBRARY_ENTRY(140), "sinh", unary, "f>f", {.unary = sinh}, .math = ARM_MATH_DOUBLE},
    {LIBRARY_ENTRY(141), "tanh", unary, "f>f", {.unary = tanh}, .math = ARM_MATH_DOUBLE},
    {LIBRARY_ENTRY(142), "exp", c_exp, "f>f", {.unary = exp}, .math = ARM_MATH_DOUBLE},
    {LIBRARY_ENTRY(143), "frexp", c_frexp, "fx>f"},
    {LIBRARY_ENTRY(144), "ldexp", c_ldexp, "fd>f"},
    {LIBRARY_ENTRY(145), "log", unary, "f>f", {.unary = log}, .math = ARM_MATH_DOUBLE},
    {LIBRARY_ENTRY(146), "log10", unary, "f>f", {.unary = log10}, .math = ARM_MATH_DOUBLE},
    {LIBRARY_ENTRY(147), "modf", c_modf, "fx>f"},
    {LIBRARY_ENTRY(148), "pow", c_pow, "ff>f", {.binary = pow}, .math = ARM_MATH_DOUBLES},
    {LIBRARY_ENTRY(149), "sqrt", unary, "f>f", {.unary = sqrt}, .math = ARM_MATH_SQRT},
    {LIBRARY_ENTRY(150), "ceil", unary, "f>f", {.unary = ceil}, .math = ARM_MATH_CEIL},
    {LIBRARY_ENTRY(151), "fabs", unary, "f>f", {.unary = fabs}, .math = ARM_MATH_FABS},
    {LIBRARY_ENTRY(152), "floor", unary, "f>f", {.unary = floor}, .math = ARM_MATH_FLOOR},
    {LIBRARY_ENTRY(153), "fmod", c_fmod, "ff>f", {.binary = fmod}, .math = ARM_MATH_DOUBLES},
};
CLIB_ENTRIES(clib_math_entries, entries);
