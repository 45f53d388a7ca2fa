/* What the estimates share. In their error analyses u is 2^-53, the relative error of one rounding. */
#pragma once

#include <float.h>
#include <math.h>

#include "cpu/fpa/estimates/estimates.h"
#include "host/fused.h"

#define ALWAYS_INLINE inline __attribute__((always_inline))

#define LN_2 ((struct pair){0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56})
#define PI ((struct pair){0x1.921fb54442d18p+1, 0x1.1a62633145c07p-53})
#define NO_ESTIMATE ((struct fpa_estimate){{NAN, NAN}, NAN})

enum {
    EXP_STEPS = 512,
    LOG_STEP_BITS = 9,
    LOG_STEPS = 1 << LOG_STEP_BITS,
    SINE_STEPS = 2048,
    ARCTANGENT_STEPS = 256,
};

struct fpa_tables {
    unsigned filled;               /* a bit for each table */
    struct pair powers[EXP_STEPS]; /* 2^(i / EXP_STEPS), split */
    struct logarithm {
        double reciprocal; /* the multiple of 2^-10 that is nearest to 1 / (1 + i / LOG_STEPS) */
        struct pair log;   /* -ln(reciprocal). The high part is a multiple of 2^-42. */
    } logarithms[LOG_STEPS];
    struct pair sines[SINE_STEPS];                 /* of i / SINE_STEPS of a turn, split */
    struct pair arctangents[ARCTANGENT_STEPS + 1]; /* of i / ARCTANGENT_STEPS */
};

extern const struct fpa_estimator fpa_exp, fpa_lgn, fpa_log, fpa_pow, fpa_rpw;
extern const struct fpa_estimator fpa_sin, fpa_cos, fpa_tan, fpa_asn, fpa_acs, fpa_atn, fpa_pol;

/* As the function that fpa_find_wide_shortcut gives. */
double fpa_estimate_wide(struct fpa *fpa, const struct fpa_estimator *estimator);

/* A whole number below 2^31, in both forms. */
struct whole {
    double value;
    int32_t integer;
};

static inline struct whole nearest_whole(double x)
{
    const double rounder = 0x1.8p52; /* its last place is 1 */
    double sum = x + rounder;
    return (struct whole){sum - rounder, (int32_t)(uint32_t)double_bits(sum)};
}

/*
 * Until the FPSR has its inexact flag, a result is of use only if it is known to be inexact. That matters to
 * libraries such as Acorn's ansilib, whose exp() and pow() clear the FPSR first. Callers test the flag
 * themselves, to spare the usual case the work of being sure.
 */
static inline double if_inexact(struct fpa *fpa, bool is_surely_inexact, double result)
{
    if (!is_surely_inexact)
        return NAN;
    fpa->fpsr |= FPA_INEXACT;
    return result;
}

static inline double round_to_double(struct fpa *fpa, struct fpa_estimate estimate)
{
    double above = estimate.value.high + (estimate.value.low + estimate.error);
    double below = estimate.value.high + (estimate.value.low - estimate.error);
    if (!(above <= below && fabs(above) > FPA_SMALLEST_ESTIMATE))
        return NAN;
    if (fpa->fpsr & FPA_INEXACT)
        return above;
    return if_inexact(fpa, fabs(two_sum(estimate.value.high, estimate.value.low).low) > estimate.error,
                      above);
}

/* Refuses a value so near a tie that its error could matter. */
static inline double round_to_single(struct fpa *fpa, double rough)
{
    enum { PLACE = 1 << (DBL_MANT_DIG - FLT_MANT_DIG) };
    const uint32_t error = (uint32_t)(FPA_ROUGH_ERROR * 0x1p53); /* in a double's last places */
    uint64_t bits = double_bits(rough) + PLACE / 2;
    bool is_normal = (bits << 1) - (double_bits(2 * FLT_MIN) << 1) <
                     (double_bits(FLT_MAX) - double_bits(2 * FLT_MIN)) << 1;
    if (!is_normal || (bits + error) % PLACE <= 2 * error)
        return NAN;
    double result = double_from_bits(bits - bits % PLACE);
    if (fpa->fpsr & FPA_INEXACT)
        return result;
    return if_inexact(fpa, (double_bits(rough) + error) % PLACE > 2 * error, result);
}

#define SHORTCUT(name, expression)                                                                           \
    static double name(struct fpa *fpa, double fn, double fm)                                                \
    {                                                                                                        \
        return fpa->fpsr & FPSR_WATCHES_ROUNDING ? NAN : (expression);                                       \
    }                                                                                                        \
    HOST_FUSED static double name##_fused(struct fpa *fpa, double fn, double fm)                             \
    {                                                                                                        \
        return fpa->fpsr & FPSR_WATCHES_ROUNDING ? NAN : (expression);                                       \
    }

/* Defines an estimator by two expressions in `tables`, `fn` and `fm`. The shortcuts have them inline. */
#define ESTIMATOR(name, expression, rough_expression)                                                        \
    static ALWAYS_INLINE struct fpa_estimate name##_estimate(const struct fpa_tables *tables,                \
                                                             struct pair fn, struct pair fm)                 \
    {                                                                                                        \
        (void)fn;                                                                                            \
        return expression;                                                                                   \
    }                                                                                                        \
    static ALWAYS_INLINE double name##_rough(const struct fpa_tables *tables, double fn, double fm)          \
    {                                                                                                        \
        (void)tables, (void)fn;                                                                              \
        return rough_expression;                                                                             \
    }                                                                                                        \
    SHORTCUT(name##s, round_to_single(fpa, name##_rough(fpa->tables, fn, fm)))                               \
    SHORTCUT(name##d, round_to_double(fpa, name##_estimate(fpa->tables, pair_of(fn), pair_of(fm))))          \
    static double name##e(struct fpa *fpa, double fn, double fm)                                             \
    {                                                                                                        \
        (void)fn, (void)fm;                                                                                  \
        return fpa_estimate_wide(fpa, &(name));                                                              \
    }                                                                                                        \
    const struct fpa_estimator name = {                                                                      \
        name##_estimate, name##_rough, {name##s, name##d}, {name##s_fused, name##d_fused}, name##e}
