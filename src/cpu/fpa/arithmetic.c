/* The algebraic operations, done exactly in integers so that extended precision is the same on every host. */
#include "cpu/fpa/arithmetic.h"

#include <math.h>

#include "base/bytes.h"

/* An operand is its high half times 2 to this power. */
static int32_t scale_of(struct fpa_number number)
{
    return number.exponent - 63;
}

/* By one place or more. */
static struct wide shift_right_sticky(struct wide bits, int32_t places)
{
    if (places >= 128)
        return wide_from(!wide_is_zero(bits));
    struct wide shifted = wide_shift_right(bits, places);
    shifted.low |= !wide_is_zero(wide_shift_left(bits, 128 - places));
    return shifted;
}

static int compare_magnitudes(struct fpa_number a, struct fpa_number b)
{
    if (a.kind != b.kind)
        return a.kind < b.kind ? -1 : 1;
    if (a.kind != FPA_FINITE)
        return 0;
    if (a.exponent != b.exponent)
        return a.exponent < b.exponent ? -1 : 1;
    return wide_is_below(b.significand, a.significand) - wide_is_below(a.significand, b.significand);
}

int fpa_compare(struct fpa_number a, struct fpa_number b)
{
    if (a.kind == FPA_ZERO && b.kind == FPA_ZERO)
        return 0;
    int order = a.negative == b.negative ? compare_magnitudes(a, b) : 1;
    return a.negative ? -order : order;
}

struct fpa_number fpa_add(struct fpa_context *context, struct fpa_number a, struct fpa_number b)
{
    int order = compare_magnitudes(a, b);
    bool subtract = a.negative != b.negative;
    if (subtract && order == 0) {
        return a.kind == FPA_INFINITE ? fpa_invalid(context)
                                      : fpa_special(FPA_ZERO, context->rounding == FPA_TO_MINUS_INFINITY);
    }
    struct fpa_number larger = order > 0 ? a : b;
    struct fpa_number smaller = order > 0 ? b : a;
    if (larger.kind != FPA_FINITE || smaller.kind == FPA_ZERO)
        return larger;

    /* Both move down one place to make room for a carry. */
    struct wide base = wide_shift_right(larger.significand, 1);
    struct wide aligned = shift_right_sticky(smaller.significand, 1 + larger.exponent - smaller.exponent);
    struct wide total = subtract ? wide_subtract(base, aligned) : wide_add(base, aligned);
    return fpa_scaled(larger.negative, total, larger.exponent - 126);
}

struct fpa_number fpa_multiply(struct fpa_context *context, struct fpa_number a, struct fpa_number b)
{
    bool negative = a.negative != b.negative;
    if (a.kind == FPA_INFINITE || b.kind == FPA_INFINITE)
        return a.kind == FPA_ZERO || b.kind == FPA_ZERO ? fpa_invalid(context)
                                                        : fpa_special(FPA_INFINITE, negative);
    return fpa_scaled(negative, wide_multiply(a.significand.high, b.significand.high),
                      scale_of(a) + scale_of(b));
}

struct fpa_number fpa_divide(struct fpa_context *context, struct fpa_number a, struct fpa_number b)
{
    bool negative = a.negative != b.negative;
    if (a.kind != FPA_FINITE || b.kind != FPA_FINITE) {
        if (a.kind == b.kind)
            return fpa_invalid(context);
        if (a.kind == FPA_FINITE && b.kind == FPA_ZERO)
            context->exceptions |= FPA_DIVIDE_BY_ZERO;
        return fpa_special(a.kind > b.kind ? FPA_INFINITE : FPA_ZERO, negative);
    }
    uint64_t divisor = b.significand.high;
    struct wide_division high = wide_divide(wide_shift_right(a.significand, 1), divisor);
    struct wide_division low = wide_divide((struct wide){high.remainder, 0}, divisor);
    struct wide quotient = {high.quotient, low.quotient | (low.remainder != 0)};
    return fpa_scaled(negative, quotient, a.exponent - b.exponent - 127);
}

/* As IEEE 754 has it: the quotient is rounded to the nearest integer, or the even one of two. */
struct fpa_number fpa_remainder(struct fpa_context *context, struct fpa_number a, struct fpa_number b)
{
    enum { PLACES_AT_ONCE = 63 };
    if (a.kind == FPA_INFINITE || b.kind == FPA_ZERO)
        return fpa_invalid(context);
    if (a.kind == FPA_ZERO || b.kind == FPA_INFINITE || a.exponent < b.exponent - 1)
        return a;

    uint64_t dividend = a.significand.high, divisor = b.significand.high;
    if (a.exponent < b.exponent) {
        /* The quotient is 0, or 1 if a is more than half of b. */
        return dividend <= divisor
                   ? a
                   : fpa_scaled(!a.negative, wide_from(divisor - (dividend - divisor)), scale_of(a));
    }

    struct wide_division step = wide_divide(wide_from(dividend), divisor);
    for (int32_t places = a.exponent - b.exponent; places > 0; places -= PLACES_AT_ONCE)
        step =
            wide_divide(wide_shift_left(wide_from(step.remainder), MIN_OF(places, PLACES_AT_ONCE)), divisor);
    uint64_t excess = step.remainder, shortfall = divisor - excess;
    if (excess > shortfall || (excess == shortfall && step.quotient % 2))
        return fpa_scaled(!a.negative, wide_from(shortfall), scale_of(b));
    return fpa_scaled(a.negative, wide_from(excess), scale_of(b));
}

/*
 * For a radicand of 127 or 128 bits. One step of Newton's method, from just below, takes the host's 53 bits
 * past 64. The quarter outweighs its rounding errors, so that the step lands on the root or on the next
 * number.
 */
static uint64_t integer_square_root(struct wide radicand)
{
    uint64_t root = (uint64_t)(sqrt((double)radicand.high) * (0x1p32 - 0x1p-18));
    struct wide rest = wide_subtract(radicand, wide_multiply(root, root));
    root += (uint32_t)(((double)rest.high * 0x1p64 + (double)rest.low) / (2 * (double)root) + 0.25);
    return wide_is_below(radicand, wide_multiply(root, root)) ? root - 1 : root;
}

struct fpa_number fpa_square_root(struct fpa_context *context, struct fpa_number a)
{
    if (a.negative && a.kind != FPA_ZERO)
        return fpa_invalid(context);
    if (a.kind != FPA_FINITE)
        return a;
    bool even = a.exponent % 2 == 0;
    struct wide radicand = wide_shift_right(a.significand, even);
    uint64_t root = integer_square_root(radicand);
    struct wide rest = wide_subtract(radicand, wide_multiply(root, root));

    /* The next bit is set if (root + 1/2)^2 is below the radicand, which it never equals. */
    uint64_t fraction = (wide_is_below(wide_from(root), rest) ? FPA_TOP_BIT : 0) | !wide_is_zero(rest);
    return fpa_scaled(false, (struct wide){root, fraction}, (a.exponent - 127 + even) / 2 - 64);
}

struct fpa_number fpa_round_to_integer(struct fpa_context *context, struct fpa_number a)
{
    /* Rounding a large value to its precision makes it whole, and it must be rounded only once. */
    if (a.kind != FPA_FINITE || a.exponent >= (int32_t)fpa_significant_bits(context->precision))
        return a;
    return fpa_round_to_multiple(context, a, 0);
}

uint32_t fpa_fix(struct fpa_context *context, struct fpa_number a)
{
    /* The PRM is silent on a NaN. FPEmulator 4.08 gives the most negative integer. */
    uint32_t limit = (uint32_t)INT32_MAX + (a.negative || a.kind == FPA_NAN);
    if (a.kind == FPA_FINITE)
        a = fpa_round_to_multiple(context, a, 0);
    if (a.kind == FPA_ZERO)
        return 0;
    if (a.kind == FPA_FINITE && a.exponent < 32) {
        uint32_t magnitude = (uint32_t)(a.significand.high >> (63 - a.exponent));
        if (magnitude <= limit)
            return a.negative ? -magnitude : magnitude;
    }
    context->exceptions = FPA_INVALID;
    return limit;
}
