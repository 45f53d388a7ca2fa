/* C99's real and complex functions and the atomics, against the host's, on seeded arguments. */
#include "support/unit.h"

#include <complex.h>
#include <fenv.h>
#include <float.h>
#include <math.h>
#include <stdio.h>

#include "riscos/modules/clib/floating.h"
#include "support/clib_rig.h"

enum { CASES = 300, RESULT = RIG_DATA, SERIOUS = FPA_INVALID | FPA_DIVIDE_BY_ZERO | FPA_OVERFLOW };

/* The host's functions for floats are its own, and ours narrow those for doubles. */
#define FLOAT_TOLERANCE (16 * FLT_EPSILON)

#define WORDS(x) (uint32_t)(double_bits(x) >> 32), (uint32_t)double_bits(x)
// clang-format off
#define BOTH(name) {#name, #name "f", name, name##f}
#define FLOAT_ONLY(name) {NULL, #name, NULL, name}
#define NAMED(name) {#name, #name "f", name}
// clang-format on

static struct fpa *fpa_of(const struct clib_rig *rig)
{
    return rig->machine->kernel->cpu->coprocessor.fpa;
}

static double random_real(uint64_t *seed)
{
    static const double special[] = {0, 1, 0.5, 2, 2.5, 3, 0x1p31, 0x1p63, 1e30, INFINITY, NAN};
    double sign = random_below(seed, 3) ? 1 : -1;
    if (random_below(seed, 4) == 0)
        return sign * special[random_below(seed, COUNT_OF(special))];
    return sign * ldexp(random_word(seed) + random_word(seed) * 0x1p-32, (int)random_below(seed, 12) - 37);
}

/* Starts a case, with no flags and no traps on either side. */
static void clear_flags(const struct clib_rig *rig)
{
    fpa_set_fpsr(fpa_of(rig), 0);
    feclearexcept(FE_ALL_EXCEPT);
}

static void expect_same(const char *name, double got, double expected, double tolerance)
{
    bool same = isnan(expected) ? isnan(got) : double_bits(got) == double_bits(expected);
    if (!same && !(tolerance > 0 && fabs(got - expected) <= tolerance + FLT_TRUE_MIN))
        fail_msg("%s gave %a, and the host %a", name, got, expected);
}

/* Call the host's function last, so that its flags are still there. */
static void expect_result(const struct clib_rig *rig, const char *name, double expected, double tolerance)
{
    unsigned raised = (fetestexcept(FE_INVALID) ? FPA_INVALID : 0) |
                      (fetestexcept(FE_DIVBYZERO) ? FPA_DIVIDE_BY_ZERO : 0) |
                      (fetestexcept(FE_OVERFLOW) ? FPA_OVERFLOW : 0);
    if ((fpa_of(rig)->fpsr & SERIOUS) != raised)
        fail_msg("%s raised %x, and the host %x", name, fpa_of(rig)->fpsr & SERIOUS, raised);
    expect_same(name, fpa_get_double(fpa_of(rig), 0), expected,
                isfinite(expected) ? tolerance * fabs(expected) : 0);
}

#define CHECK(name, host, tolerance, ...)                                                                    \
    do {                                                                                                     \
        clear_flags(rig);                                                                                    \
        RIG_CALL(rig, clib_rig_slot(name), __VA_ARGS__);                                                     \
        feclearexcept(FE_ALL_EXCEPT);                                                                        \
        expect_result(rig, name, host, tolerance);                                                           \
    } while (0)

static void functions_of_one_number(void **state)
{
    static const struct {
        const char *name, *float_name;
        double (*function)(double);
        float (*float_function)(float);
    } functions[] = {
        BOTH(acosh),       BOTH(asinh),        BOTH(atanh),       BOTH(exp2),         BOTH(expm1),
        BOTH(log1p),       BOTH(log2),         BOTH(logb),        FLOAT_ONLY(cbrtf),  BOTH(erf),
        BOTH(erfc),        BOTH(lgamma),       BOTH(tgamma),      BOTH(nearbyint),    BOTH(rint),
        BOTH(round),       BOTH(trunc),        FLOAT_ONLY(acosf), FLOAT_ONLY(asinf),  FLOAT_ONLY(atanf),
        FLOAT_ONLY(cosf),  FLOAT_ONLY(sinf),   FLOAT_ONLY(tanf),  FLOAT_ONLY(coshf),  FLOAT_ONLY(sinhf),
        FLOAT_ONLY(tanhf), FLOAT_ONLY(expf),   FLOAT_ONLY(logf),  FLOAT_ONLY(log10f), FLOAT_ONLY(sqrtf),
        FLOAT_ONLY(ceilf), FLOAT_ONLY(floorf), FLOAT_ONLY(fabsf),
    };
    struct clib_rig *rig = *state;
    uint64_t seed = 1;
    for (unsigned i = 0; i < CASES * COUNT_OF(functions); i++) {
        unsigned f = i % COUNT_OF(functions);
        double x = random_real(&seed);
        if (functions[f].name)
            CHECK(functions[f].name, functions[f].function(x), 0, WORDS(x));
        CHECK(functions[f].float_name, functions[f].float_function((float)x), FLOAT_TOLERANCE, WORDS(x));
    }
}

static void functions_of_two_numbers(void **state)
{
    static const struct {
        const char *name, *float_name;
        double (*function)(double, double);
        float (*float_function)(float, float);
    } functions[] = {
        BOTH(nextafter), BOTH(fdim),     BOTH(fmax),         BOTH(fmin),        BOTH(hypot),
        BOTH(remainder), BOTH(copysign), FLOAT_ONLY(atan2f), FLOAT_ONLY(fmodf), FLOAT_ONLY(powf),
    };
    struct clib_rig *rig = *state;
    uint64_t seed = 2;
    for (unsigned i = 0; i < CASES * COUNT_OF(functions); i++) {
        unsigned f = i % COUNT_OF(functions);
        double x = random_real(&seed), y = random_real(&seed);
        if (functions[f].name)
            CHECK(functions[f].name, functions[f].function(x, y), 0, WORDS(x), WORDS(y));
        CHECK(functions[f].float_name, functions[f].float_function((float)x, (float)y),
              functions[f].name ? 0 : FLOAT_TOLERANCE, WORDS(x), WORDS(y));
    }
}

static void functions_of_other_shapes(void **state)
{
    struct clib_rig *rig = *state;
    uint64_t seed = 3;
    for (unsigned i = 0; i < CASES; i++) {
        /* Volatile, so that the compiler leaves each of the host's calls where it is. */
        volatile double x = random_real(&seed), y = random_real(&seed), z = random_real(&seed);
        int power = (int)random_below(&seed, 2400) - 1200, whole = 0;
        float part;
        CHECK("cbrt", cbrt(x), 4 * DBL_EPSILON, WORDS(x));
        CHECK("fma", fma(x, y, z), 0, WORDS(x), WORDS(y), WORDS(z));
        CHECK("fmaf", fmaf(x, y, z), 0, WORDS(x), WORDS(y), WORDS(z));
        CHECK("nexttoward", nexttoward(x, y), 0, WORDS(x), WORDS(y));
        CHECK("nexttowardf", nexttowardf(x, x), 0, WORDS(x), WORDS(x));
        CHECK(i % 2 ? "scalbn" : "scalbln", scalbn(x, power), 0, WORDS(x), power);
        CHECK(i % 2 ? "scalbnf" : "scalblnf", scalbnf(x, power / 8), 0, WORDS(x), power / 8);
        CHECK("ldexpf", ldexpf(x, power), 0, WORDS(x), power);
        CHECK("modff", modff(x, &part), 0, WORDS(x), RESULT);
        expect_same("modff", float_from(load_le32(rig->memory + RESULT)), part, 0);
        if (!isfinite(x) || x == 0 || !isnormal(y))
            continue;
        CHECK("frexpf", frexpf(x, &whole), 0, WORDS(x), RESULT);
        assert_int_equal((int32_t)load_le32(rig->memory + RESULT), whole);
        CHECK("remquo", remquo(x, y, &whole), 0, WORDS(x), WORDS(y), RESULT);
        assert_int_equal((int32_t)load_le32(rig->memory + RESULT) % 8, whole % 8);
        CHECK("remquof", remquof(x, y, &whole), 0, WORDS(x), WORDS(y), RESULT);
        assert_int_equal((int32_t)load_le32(rig->memory + RESULT) % 8, whole % 8);
        assert_int_equal((int32_t)RIG_CALL(rig, clib_rig_slot("ilogb"), WORDS(x)), ilogb(x));
        assert_int_equal((int32_t)RIG_CALL(rig, clib_rig_slot("ilogbf"), WORDS(x)), ilogbf(x));
    }
    assert_int_equal((int32_t)RIG_CALL(rig, clib_rig_slot("ilogb"), WORDS(0.0)), -INT32_MAX);
    assert_int_equal((int32_t)RIG_CALL(rig, clib_rig_slot("ilogbf"), WORDS(NAN)), INT32_MIN);
}

static void expect_integer(struct clib_rig *rig, const char *name, double x, double whole)
{
    bool is_long_long = name[1] == 'l';
    double limit = is_long_long ? 0x1p63 : 0x1p31;
    clear_flags(rig);
    uint32_t low = RIG_CALL(rig, clib_rig_slot(name), WORDS(x));
    bool fits = whole >= -limit && whole < limit;
    assert_int_equal(fpa_of(rig)->fpsr & SERIOUS, fits ? 0 : FPA_INVALID);
    if (fits)
        assert_int_equal(is_long_long ? (int64_t)((uint64_t)rig->r1 << 32 | low) : (int32_t)low,
                         (int64_t)whole);
}

static void rounding_to_integers(void **state)
{
    uint64_t seed = 4;
    for (unsigned i = 0; i < CASES; i++) {
        double x = random_real(&seed) * (i % 2 ? 1 : 1e9);
        unsigned skipped = random_below(&seed, 2);
        expect_integer(*state, &"llrint"[skipped], x, rint(x));
        expect_integer(*state, &"llrintf"[skipped], x, rintf((float)x));
        expect_integer(*state, &"llround"[skipped], x, round(x));
        expect_integer(*state, &"llroundf"[skipped], x, roundf((float)x));
    }
}

union complex_parts {
    double complex number;
    double parts[2];
};

/* Its parts suit floats too. */
static union complex_parts random_complex(uint64_t *seed)
{
    /* Volatile, since GCC 12 loses the rounding when it does both at once. */
    volatile float real = (float)random_real(seed), imaginary = (float)random_real(seed);
    return (union complex_parts){.parts = {real, imaginary}};
}

#define COMPLEX_WORDS(z) WORDS((z).parts[0]), WORDS((z).parts[1])
#define COMPLEX_FLOATS(z) float_bits((float)(z).parts[0]), float_bits((float)(z).parts[1])

static void expect_complex(const struct clib_rig *rig, const char *name, double complex expected,
                           bool is_float)
{
    union complex_parts both = {expected};
    for (unsigned reg = 0; reg < 2; reg++)
        expect_same(name, fpa_get_double(fpa_of(rig), reg),
                    is_float ? (float)both.parts[reg] : both.parts[reg], 0);
}

static void complex_functions(void **state)
{
    static const struct {
        const char *name, *float_name;
        double complex (*function)(double complex);
    } functions[] = {
        NAMED(cacos),  NAMED(casin),  NAMED(catan),  NAMED(ccos),  NAMED(csin),  NAMED(ctan),
        NAMED(cacosh), NAMED(casinh), NAMED(catanh), NAMED(ccosh), NAMED(csinh), NAMED(ctanh),
        NAMED(cexp),   NAMED(clog),   NAMED(csqrt),  NAMED(conj),  NAMED(cproj),
    };
    static const struct {
        const char *name, *float_name;
        double (*function)(double complex);
    } parts[] = {NAMED(cabs), NAMED(carg), NAMED(cimag), NAMED(creal)};
    struct clib_rig *rig = *state;
    uint64_t seed = 5;
    clear_flags(rig);
    for (unsigned i = 0; i < CASES * COUNT_OF(functions); i++) {
        unsigned f = i % COUNT_OF(functions), p = i % COUNT_OF(parts);
        union complex_parts z = random_complex(&seed);
        RIG_CALL(rig, clib_rig_slot(functions[f].name), COMPLEX_WORDS(z));
        expect_complex(rig, functions[f].name, functions[f].function(z.number), false);
        RIG_CALL(rig, clib_rig_slot(functions[f].float_name), COMPLEX_FLOATS(z));
        expect_complex(rig, functions[f].float_name, functions[f].function(z.number), true);
        CHECK(parts[p].name, parts[p].function(z.number), 0, COMPLEX_WORDS(z));
        CHECK(parts[p].float_name, (float)parts[p].function(z.number), 0, COMPLEX_FLOATS(z));
    }
}

static void complex_arithmetic(void **state)
{
    static const char *const names[] = {"_cxd_mul", "_cxf_mul", "_cxd_div",
                                        "_cxf_div", "_cxd_rdv", "_cxf_rdv"};
    struct clib_rig *rig = *state;
    uint64_t seed = 6;
    clear_flags(rig);
    for (unsigned i = 0; i < CASES * COUNT_OF(names); i++) {
        unsigned n = i % COUNT_OF(names);
        union complex_parts a = random_complex(&seed), b = random_complex(&seed);
        const double complex results[] = {a.number * b.number, a.number / b.number, b.number / a.number};
        for (unsigned reg = 0; reg < 4; reg++)
            fpa_set_double(fpa_of(rig), reg, (reg < 2 ? a : b).parts[reg % 2]);
        RIG_CALL(rig, clib_rig_slot(names[n]), 0);
        expect_complex(rig, names[n], results[n / 2], n % 2);
        RIG_CALL(rig, clib_rig_slot("cpow"), COMPLEX_WORDS(a), COMPLEX_WORDS(b));
        expect_complex(rig, "cpow", cpow(a.number, b.number), false);
        RIG_CALL(rig, clib_rig_slot("cpowf"), COMPLEX_FLOATS(a), COMPLEX_FLOATS(b));
        expect_complex(rig, "cpowf", cpow(a.number, b.number), true);
    }
}

static unsigned atomic_slot(const char *operation, unsigned size)
{
    char name[64];
    snprintf(name, sizeof name, "_kernel_atomic_%s_%u", operation, size);
    return clib_rig_slot(name);
}

static uint64_t object_at(const struct clib_rig *rig, uint32_t address)
{
    return (uint64_t)load_le32(rig->memory + address + 4) << 32 | load_le32(rig->memory + address);
}

static void atomics_touch_only_their_objects(void **state)
{
    static const char *const operations[] = {"store",     "load",     "exchange", "fetch_add",
                                             "fetch_xor", "fetch_or", "fetch_and"};
    enum { OBJECT = RIG_DATA, EXPECTED = RIG_DATA + 8 };
    struct clib_rig *rig = *state;
    uint64_t seed = 7;
    for (unsigned i = 0; i < CASES * COUNT_OF(operations); i++) {
        unsigned n = i % COUNT_OF(operations), size = 1 << random_below(&seed, 4);
        uint32_t low = random_word(&seed), high = random_word(&seed);
        uint64_t old = object_at(rig, OBJECT), value = (uint64_t)high << 32 | low,
                 mask = UINT64_MAX >> (64 - 8 * size);
        const uint64_t results[] = {value, old, value, old + value, old ^ value, old | value, old & value};
        uint32_t result = RIG_CALL(rig, atomic_slot(operations[n], size), OBJECT, low, high);
        assert_int_equal((uint64_t)rig->r1 << 32 | result, old & mask);
        assert_int_equal(object_at(rig, OBJECT), (old & ~mask) | (results[n] & mask));

        /* A failure gives the value to expect next time. */
        unsigned slot = atomic_slot(i % 2 ? "compare_exchange_weak" : "compare_exchange_strong", size);
        rig->memory[EXPECTED] = ~rig->memory[OBJECT];
        assert_false(RIG_CALL(rig, slot, OBJECT, EXPECTED, high, low));
        assert_true(RIG_CALL(rig, slot, OBJECT, EXPECTED, high, low));
        assert_int_equal(object_at(rig, OBJECT) & mask, ((uint64_t)low << 32 | high) & mask);
    }
    RIG_CALL(rig, clib_rig_slot("_kernel_atomic_flag_clear_explicit"), OBJECT);
    assert_false(RIG_CALL(rig, clib_rig_slot("_kernel_atomic_flag_test_and_set_explicit"), OBJECT));
    assert_true(RIG_CALL(rig, clib_rig_slot("_kernel_atomic_flag_test_and_set_explicit"), OBJECT));
}

/* A client with no heap, such as a module, allocates from the RMA. */
static void aligned_blocks_in_the_rma_all_come_back(void **state)
{
    (void)state;
    struct clib_rig rig;
    clib_rig_start(&rig, 0);
    store_le32(rig.memory + RIG_STATICS + offsetof(struct kernel_statics, heap), 0);
    uint32_t first = RIG_CALL(&rig, clib_rig_slot("malloc"), 9000);
    RIG_CALL(&rig, clib_rig_slot("free"), first);
    for (uint32_t alignment = 4; alignment <= 4096; alignment *= 2) {
        uint32_t block = RIG_CALL(&rig, clib_rig_slot("aligned_alloc"), alignment, 8);
        assert_true(is_in_rma(block) && block % alignment == 0);
        block = RIG_CALL(&rig, clib_rig_slot("realloc"), clib_rig_string(&rig, block, "aligned"), 100);
        assert_string_equal((char *)rig.memory + block, "aligned");
        RIG_CALL(&rig, clib_rig_slot("free"), block);
    }
    assert_int_equal(RIG_CALL(&rig, clib_rig_slot("malloc"), 9000), first);
    clib_rig_stop(&rig);
}

/* The numbers are those of the stubs of 5.97. */
static void chunk_5_can_be_long(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        unsigned number;
    } entries[] = {{"atoll", 54},    {"acosf", 63},       {"fmaf", 113},
                   {"isblank", 114}, {"copysign", 116},   {"_cxd_mul", 125},
                   {"crealf", 174},  {"_fgetpos64", 175}, {"_tmpfile64", 181}};
    for (size_t i = 0; i < COUNT_OF(entries); i++)
        assert_int_equal(clib_rig_slot(entries[i].name), C99_ENTRY(entries[i].number));
}

int main(void)
{
    struct clib_rig rig;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(functions_of_one_number, &rig),
        cmocka_unit_test_prestate(functions_of_two_numbers, &rig),
        cmocka_unit_test_prestate(functions_of_other_shapes, &rig),
        cmocka_unit_test_prestate(rounding_to_integers, &rig),
        cmocka_unit_test_prestate(complex_functions, &rig),
        cmocka_unit_test_prestate(complex_arithmetic, &rig),
        cmocka_unit_test_prestate(atomics_touch_only_their_objects, &rig),
        cmocka_unit_test(aligned_blocks_in_the_rma_all_come_back),
        cmocka_unit_test(chunk_5_can_be_long),
    };
    clib_rig_start(&rig, 0);
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    clib_rig_stop(&rig);
    return failures;
}
