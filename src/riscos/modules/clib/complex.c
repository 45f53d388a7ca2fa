/*
 * <complex.h>, and the compiler's complex arithmetic. An argument is two doubles, or two floats of a word
 * each, with the real part first. A result is in F0 and F1. Floats are worked on as doubles.
 */
#include <complex.h>

#include "riscos/modules/clib/exceptions.h"

enum operation { MULTIPLY, DIVIDE, REVERSE_DIVIDE };

/* As CMPLX, which glibc does not give to Clang. */
static double complex from_parts(double real, double imaginary)
{
    const double parts[2] = {real, imaginary};
    double complex number;
    memcpy(&number, parts, sizeof number);
    return number;
}

/* These arguments are counted in complex numbers. */
static double complex complex_arg(struct clib_call *call, unsigned index, bool is_float)
{
    if (is_float)
        return from_parts(float_from(arg(call, 2 * index)), float_from(arg(call, 2 * index + 1)));
    return from_parts(double_arg(call, 4 * index), double_arg(call, 4 * index + 2));
}

static uint32_t return_result(struct clib_call *call, double complex result, bool is_float)
{
    /* Volatile, so that both parts are worked out before the exceptions are looked at. */
    volatile double real = is_float ? (float)creal(result) : creal(result);
    double imaginary = is_float ? (float)cimag(result) : cimag(result);
    clib_pass_on_exceptions(call, imaginary);
    return clib_return_complex(call, with_plain_nan(real), with_plain_nan(imaginary));
}

static uint32_t function_of_one(struct clib_call *call, bool is_float)
{
    clib_watch_exceptions(call);
    return return_result(call, call->entry->with.of_complex(complex_arg(call, 0, is_float)), is_float);
}

static uint32_t function_to_real(struct clib_call *call, bool is_float)
{
    clib_watch_exceptions(call);
    return return_result(call, call->entry->with.part(complex_arg(call, 0, is_float)), is_float);
}

static uint32_t power(struct clib_call *call, bool is_float)
{
    clib_watch_exceptions(call);
    return return_result(call, cpow(complex_arg(call, 0, is_float), complex_arg(call, 1, is_float)),
                         is_float);
}

/* In: F0 and F1, F2 and F3 the operands. */
static uint32_t operate(struct clib_call *call, bool is_float)
{
    volatile double parts[4]; /* so that no arithmetic starts before the watch does */
    for (unsigned reg = 0; reg < COUNT_OF(parts); reg++)
        parts[reg] = clib_read_fp_register(call, reg);
    clib_watch_exceptions(call);
    double complex left = from_parts(parts[0], parts[1]), right = from_parts(parts[2], parts[3]);
    switch (call->entry->with.value) {
    case MULTIPLY: return return_result(call, left * right, is_float);
    case DIVIDE: return return_result(call, left / right, is_float);
    default: return return_result(call, right / left, is_float);
    }
}

#define HANDLERS(for_doubles, for_floats, function)                                                          \
    static uint32_t for_doubles(struct clib_call *call)                                                      \
    {                                                                                                        \
        return function(call, false);                                                                        \
    }                                                                                                        \
    static uint32_t for_floats(struct clib_call *call)                                                       \
    {                                                                                                        \
        return function(call, true);                                                                         \
    }

HANDLERS(unary, unary_float, function_of_one)
HANDLERS(real_valued, real_valued_float, function_to_real)
HANDLERS(c_cpow, c_cpowf, power)
HANDLERS(arithmetic, arithmetic_float, operate)

static const struct clib_entry entries[] = {
    {COMPLEX_ENTRY(0), "_cxd_mul", arithmetic, ">f", {MULTIPLY}},
    {COMPLEX_ENTRY(1), "_cxf_mul", arithmetic_float, ">f", {MULTIPLY}},
    {COMPLEX_ENTRY(2), "_cxd_div", arithmetic, ">f", {DIVIDE}},
    {COMPLEX_ENTRY(3), "_cxf_div", arithmetic_float, ">f", {DIVIDE}},
    {COMPLEX_ENTRY(4), "_cxd_rdv", arithmetic, ">f", {REVERSE_DIVIDE}},
    {COMPLEX_ENTRY(5), "_cxf_rdv", arithmetic_float, ">f", {REVERSE_DIVIDE}},
    {COMPLEX_ENTRY(6), "cacos", unary, "ff>f", {.of_complex = cacos}},
    {COMPLEX_ENTRY(7), "cacosf", unary_float, "xx>f", {.of_complex = cacos}},
    {COMPLEX_ENTRY(8), "casin", unary, "ff>f", {.of_complex = casin}},
    {COMPLEX_ENTRY(9), "casinf", unary_float, "xx>f", {.of_complex = casin}},
    {COMPLEX_ENTRY(10), "catan", unary, "ff>f", {.of_complex = catan}},
    {COMPLEX_ENTRY(11), "catanf", unary_float, "xx>f", {.of_complex = catan}},
    {COMPLEX_ENTRY(12), "ccos", unary, "ff>f", {.of_complex = ccos}},
    {COMPLEX_ENTRY(13), "ccosf", unary_float, "xx>f", {.of_complex = ccos}},
    {COMPLEX_ENTRY(14), "csin", unary, "ff>f", {.of_complex = csin}},
    {COMPLEX_ENTRY(15), "csinf", unary_float, "xx>f", {.of_complex = csin}},
    {COMPLEX_ENTRY(16), "ctan", unary, "ff>f", {.of_complex = ctan}},
    {COMPLEX_ENTRY(17), "ctanf", unary_float, "xx>f", {.of_complex = ctan}},
    {COMPLEX_ENTRY(18), "cacosh", unary, "ff>f", {.of_complex = cacosh}},
    {COMPLEX_ENTRY(19), "cacoshf", unary_float, "xx>f", {.of_complex = cacosh}},
    {COMPLEX_ENTRY(20), "casinh", unary, "ff>f", {.of_complex = casinh}},
    {COMPLEX_ENTRY(21), "casinhf", unary_float, "xx>f", {.of_complex = casinh}},
    {COMPLEX_ENTRY(22), "catanh", unary, "ff>f", {.of_complex = catanh}},
    {COMPLEX_ENTRY(23), "catanhf", unary_float, "xx>f", {.of_complex = catanh}},
    {COMPLEX_ENTRY(24), "ccosh", unary, "ff>f", {.of_complex = ccosh}},
    {COMPLEX_ENTRY(25), "ccoshf", unary_float, "xx>f", {.of_complex = ccosh}},
    {COMPLEX_ENTRY(26), "csinh", unary, "ff>f", {.of_complex = csinh}},
    {COMPLEX_ENTRY(27), "csinhf", unary_float, "xx>f", {.of_complex = csinh}},
    {COMPLEX_ENTRY(28), "ctanh", unary, "ff>f", {.of_complex = ctanh}},
    {COMPLEX_ENTRY(29), "ctanhf", unary_float, "xx>f", {.of_complex = ctanh}},
    {COMPLEX_ENTRY(30), "cexp", unary, "ff>f", {.of_complex = cexp}},
    {COMPLEX_ENTRY(31), "cexpf", unary_float, "xx>f", {.of_complex = cexp}},
    {COMPLEX_ENTRY(32), "clog", unary, "ff>f", {.of_complex = clog}},
    {COMPLEX_ENTRY(33), "clogf", unary_float, "xx>f", {.of_complex = clog}},
    {COMPLEX_ENTRY(34), "cabs", real_valued, "ff>f", {.part = cabs}},
    {COMPLEX_ENTRY(35), "cabsf", real_valued_float, "xx>f", {.part = cabs}},
    {COMPLEX_ENTRY(36), "cpow", c_cpow, "ffff>f"},
    {COMPLEX_ENTRY(37), "cpowf", c_cpowf, "xxxx>f"},
    {COMPLEX_ENTRY(38), "csqrt", unary, "ff>f", {.of_complex = csqrt}},
    {COMPLEX_ENTRY(39), "csqrtf", unary_float, "xx>f", {.of_complex = csqrt}},
    {COMPLEX_ENTRY(40), "carg", real_valued, "ff>f", {.part = carg}},
    {COMPLEX_ENTRY(41), "cargf", real_valued_float, "xx>f", {.part = carg}},
    {COMPLEX_ENTRY(42), "cimag", real_valued, "ff>f", {.part = cimag}},
    {COMPLEX_ENTRY(43), "cimagf", real_valued_float, "xx>f", {.part = cimag}},
    {COMPLEX_ENTRY(44), "conj", unary, "ff>f", {.of_complex = conj}},
    {COMPLEX_ENTRY(45), "conjf", unary_float, "xx>f", {.of_complex = conj}},
    {COMPLEX_ENTRY(46), "cproj", unary, "ff>f", {.of_complex = cproj}},
    {COMPLEX_ENTRY(47), "cprojf", unary_float, "xx>f", {.of_complex = cproj}},
    {COMPLEX_ENTRY(48), "creal", real_valued, "ff>f", {.part = creal}},
    {COMPLEX_ENTRY(49), "crealf", real_valued_float, "xx>f", {.part = creal}},
};
CLIB_ENTRIES(clib_complex_entries, entries);
