/* Formats, special values, the FPSR and traps. */
#include "support/unit.h"

#include <math.h>
#include <string.h>

#include "base/bytes.h"
#include "support/fpa_rig.h"

static int set_up(void **state)
{
    struct fpa *fpa = *state = test_calloc(1, sizeof *fpa);
    fpa_reset(fpa);
    fpa_set_fpsr(fpa, 0);
    return 0;
}

static int tear_down(void **state)
{
    fpa_free(*state);
    test_free(*state);
    return 0;
}

static unsigned take_flags(struct fpa *fpa)
{
    unsigned flags = fpa->fpsr & FPA_EXCEPTIONS;
    fpa->fpsr &= ~flags;
    return flags;
}

static const struct os_error *run(struct fpa *fpa, enum fpa_operation operation, double a, double b,
                                  uint32_t *word)
{
    fpa_set_double(fpa, 1, a);
    fpa_set_double(fpa, 2, b);
    return rig_operate(fpa, operation, FPA_DOUBLE, FPA_TO_NEAREST, word);
}

static void expect_stored(struct fpa *fpa, enum fpa_precision precision, const uint32_t expected[4])
{
    uint32_t words[4] = {0};
    assert_null(rig_transfer(fpa, FPA_STF, precision, 0, words));
    assert_memory_equal(words, expected, sizeof words);
}

static void each_format_has_its_layout(void **state)
{
    struct fpa *fpa = *state;
    fpa_set_double(fpa, 0, -0.15625);
    expect_stored(fpa, FPA_SINGLE, (uint32_t[4]){0xBE200000});
    expect_stored(fpa, FPA_DOUBLE, (uint32_t[4]){0xBFC40000, 0});
    expect_stored(fpa, FPA_EXTENDED, (uint32_t[4]){0x80003FFC, 0xA0000000, 0});
    expect_stored(fpa, FPA_PACKED, (uint32_t[4]){0xC0001156, 0x25000000, 0});
    fpa_set_fpsr(fpa, FPSR_EXPANDED_PACKED);
    expect_stored(fpa, FPA_PACKED, (uint32_t[4]){0xC0000001, 0x15625000, 0, 0});
    assert_int_equal(take_flags(fpa), 0);

    fpa_set_double(fpa, 0, 0.1);
    expect_stored(fpa, FPA_PACKED, (uint32_t[4]){0x40000001, 0x10000000, 0x00000000, 0x05551115});
    assert_int_equal(take_flags(fpa), FPA_INEXACT);
    fpa_set_double(fpa, 0, -INFINITY);
    expect_stored(fpa, FPA_PACKED, (uint32_t[4]){0x8FFFFFFF});
    expect_stored(fpa, FPA_EXTENDED, (uint32_t[4]){0x80007FFF});
}

static void extended_values_survive_expanded_packed_decimal(void **state)
{
    struct fpa *fpa = *state;
    uint64_t seed = 1;
    fpa_set_fpsr(fpa, FPSR_EXPANDED_PACKED);
    for (int round = 0; round < 500; round++) {
        uint32_t value[4] = {random_word(&seed) & 0x80007FFE, random_word(&seed) | 0x80000000,
                             random_word(&seed)};
        uint32_t packed[4];
        rig_transfer(fpa, FPA_LDF, FPA_EXTENDED, 1, value);
        assert_null(rig_transfer(fpa, FPA_STF, FPA_PACKED, 1, packed));
        assert_null(rig_transfer(fpa, FPA_LDF, FPA_PACKED, 0, packed));
        expect_stored(fpa, FPA_EXTENDED, value);
    }
}

static void packed_exponents_beyond_the_range_overflow_and_underflow(void **state)
{
    struct fpa *fpa = *state;
    fpa_set_fpsr(fpa, FPSR_EXPANDED_PACKED);
    rig_transfer(fpa, FPA_LDF, FPA_PACKED, 0, (uint32_t[4]){0x09999999, 0x10000000});
    assert_true(fpa->f[0] == INFINITY);
    assert_int_equal(take_flags(fpa), FPA_OVERFLOW | FPA_INEXACT);
    rig_transfer(fpa, FPA_LDF, FPA_PACKED, 0, (uint32_t[4]){0x49999999, 0x10000000});
    assert_true(fpa->f[0] == 0);
    assert_int_equal(take_flags(fpa), FPA_UNDERFLOW | FPA_INEXACT);
}

static void special_operands_raise_what_the_manual_lists(void **state)
{
    static const struct {
        enum fpa_operation operation;
        unsigned flags;
        double a, b, result;
    } cases[] = {
        {FPA_SUF, FPA_INVALID, INFINITY, INFINITY, NAN},
        {FPA_MUF, FPA_INVALID, 0, INFINITY, NAN},
        {FPA_DVF, FPA_INVALID, 0, 0, NAN},
        {FPA_RMF, FPA_INVALID, 1, 0, NAN},
        {FPA_RMF, FPA_INVALID, INFINITY, 1, NAN},
        {FPA_SQT, FPA_INVALID, 0, -1, NAN},
        {FPA_ASN, FPA_INVALID, 0, 1.5, NAN},
        {FPA_SIN, FPA_INVALID, 0, INFINITY, NAN},
        {FPA_ACS, FPA_INVALID, 0, -1.5, NAN},
        {FPA_COS, FPA_INVALID, 0, -INFINITY, NAN},
        {FPA_TAN, FPA_INVALID, 0, INFINITY, NAN},
        {FPA_LGN, FPA_INVALID, 0, -1, NAN},
        {FPA_POW, FPA_INVALID, -8, 0.5, NAN},
        {FPA_POW, FPA_INVALID, 0, -1, NAN},
        {FPA_RPW, FPA_INVALID, 0.5, -8, NAN},
        {FPA_RDF, FPA_DIVIDE_BY_ZERO, 0, -1, -INFINITY},
        {FPA_LOG, FPA_DIVIDE_BY_ZERO, 0, 0, -INFINITY},
        {FPA_EXP, FPA_OVERFLOW | FPA_INEXACT, 0, 1e300, INFINITY},
        {FPA_EXP, FPA_UNDERFLOW | FPA_INEXACT, 0, -1e300, 0},
        {FPA_SQT, 0, 0, -0.0, -0.0},
        {FPA_RMF, 0, 7, 2, -1},
        {FPA_RPW, 0, 3, -2, -8},
        {FPA_LOG, 0, 0, 1000, 3},
        {FPA_COS, 0, 0, 0, 1},
        {FPA_RSF, 0, 4, 1, -3},
        {FPA_FML, 0, 4, 3, 12},
        {FPA_FDV, 0, 1, 4, 0.25},
        {FPA_NRM, 0, 0, 6, 6},
        {FPA_FRD, 0, 4, 1, 0.25},
        {FPA_URD, FPA_INEXACT, 0, 2.5, 2},
        {FPA_POL, FPA_INEXACT, 0, 1, M_PI_2},
        {FPA_ADF, 0, NAN, 1, NAN},
    };
    struct fpa *fpa = *state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_null(run(fpa, cases[i].operation, cases[i].a, cases[i].b, NULL));
        double result = fpa_get_double(fpa, 0);
        bool same = isnan(cases[i].result)
                        ? isnan(result)
                        : result == cases[i].result && signbit(result) == signbit(cases[i].result);
        if (!same || take_flags(fpa) != cases[i].flags)
            fail_msg("case %zu gave %g", i, result);
    }
}

static void fix_rounds_and_saturates(void **state)
{
    static const struct {
        double value;
        int32_t results[4];
    } cases[] = {
        {2.5, {2, 3, 2, 2}},
        {-3.5, {-4, -3, -4, -3}},
        {1e-300, {0, 1, 0, 0}},
        {-2147483648.0, {INT32_MIN, INT32_MIN, INT32_MIN, INT32_MIN}},
        {2147483647.5, {INT32_MAX, INT32_MAX, INT32_MAX, INT32_MAX}},
    };
    struct fpa *fpa = *state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        for (unsigned rounding = 0; rounding < 4; rounding++) {
            uint32_t word;
            fpa_set_double(fpa, 2, cases[i].value);
            rig_operate(fpa, FPA_FIX, FPA_SINGLE, rounding, &word);
            assert_int_equal((int32_t)word, cases[i].results[rounding]);
            bool too_large = cases[i].value > INT32_MAX && rounding <= FPA_TO_PLUS_INFINITY;
            assert_int_equal(take_flags(fpa) == FPA_INVALID, too_large);
        }
    }
}

static unsigned compare(struct fpa *fpa, enum fpa_operation operation, double a, double b)
{
    uint32_t word;
    assert_null(run(fpa, operation, a, b, &word));
    return word >> 28;
}

static void comparisons_set_the_flags(void **state)
{
    enum { N = 8, Z = 4, C = 2, V = 1 };
    struct fpa *fpa = *state;
    assert_int_equal(compare(fpa, FPA_CMF, -2, -1), N);
    assert_int_equal(compare(fpa, FPA_CMF, 0, -0.0), Z | C);
    assert_int_equal(compare(fpa, FPA_CNF, 1, -1), Z | C);
    assert_int_equal(compare(fpa, FPA_CNFE, 1, 1), C);
    assert_int_equal(compare(fpa, FPA_CMF, NAN, 1), V);
    assert_int_equal(take_flags(fpa), 0);
    fpa_set_fpsr(fpa, FPSR_ALTERNATIVE_CARRY);
    assert_int_equal(compare(fpa, FPA_CMFE, 1, NAN), C | V);
    assert_int_equal(take_flags(fpa), FPA_INVALID);
}

static void a_trap_gives_its_error_and_leaves_the_destination(void **state)
{
    static const double operands[][2] = {{0, 0}, {1e300, 1e-300}, {1, 0}, {0x1p-1000, 0x1p40}, {1, 3}};
    static const unsigned flags[] = {FPA_INVALID, FPA_OVERFLOW | FPA_INEXACT, FPA_DIVIDE_BY_ZERO,
                                     FPA_UNDERFLOW, FPA_INEXACT};
    struct fpa *fpa = *state;
    for (unsigned i = 0; i < COUNT_OF(operands); i++) {
        fpa_set_fpsr(fpa, FPA_EXCEPTIONS << FPSR_TRAP_SHIFT);
        fpa_set_double(fpa, 0, 42);
        const struct os_error *error = run(fpa, FPA_DVF, operands[i][0], operands[i][1], NULL);
        assert_int_equal(error ? error->number : 0, 0x80000200 + i);
        assert_true(fpa->f[0] == 42);
        assert_int_equal(take_flags(fpa), flags[i]);
    }
}

static void the_control_bits_work(void **state)
{
    struct fpa *fpa = *state;
    rig_operate(fpa, FPA_WFS, 0, 0, &(uint32_t){UINT32_MAX});
    assert_int_equal(fpa->fpsr, 0x011F1F1F);

    fpa_set_fpsr(fpa, FPSR_NO_DENORMALS);
    run(fpa, FPA_MUF, 0x1p-1000, 0x1p-40, NULL);
    assert_true(fpa->f[0] == 0);

    fpa_set_fpsr(fpa, 0);
    rig_transfer(fpa, FPA_LDF, FPA_SINGLE, 0, &(uint32_t){0x7F800001});
    expect_stored(fpa, FPA_DOUBLE, (uint32_t[4]){0x7FF00000, 0x20000000});
    fpa_set_fpsr(fpa, FPSR_NAN_EXCEPTION);
    uint32_t saved[FPA_EXTENDED_WORDS];
    fpa_save_register(fpa, 0, saved);
    fpa_restore_register(fpa, 0, saved);
    expect_stored(fpa, FPA_SINGLE, (uint32_t[4]){0x7F800001});
    assert_int_equal(take_flags(fpa), 0);
    expect_stored(fpa, FPA_DOUBLE, (uint32_t[4]){0x7FF80000, 0x20000000});
    assert_int_equal(take_flags(fpa), FPA_INVALID);
}

/* The words are GNU as's for the same text. */
static void instructions_disassemble(void **state)
{
    (void)state;
    static const struct {
        uint32_t word;
        const char *text;
    } cases[] = {
        {0xEE010182, "ADFD    F0,F1,F2"},     {0x1EC6716E, "POLNESZ F7,F6,#0.5"},
        {0xEE8C312F, "RMFEP   F3,F4,#10.0"},  {0xEE10910D, "MNFS    F1,#5.0"},
        {0xEEF8A143, "NRMEM   F2,F3"},        {0xEE0591F0, "FLTDZ   F5,R9"},
        {0xEE103157, "FIXM    R3,F7"},        {0xEE201110, "WFS     R1"},
        {0xEE50E110, "RFC     R14"},          {0xEEF2F119, "CNFE    F2,#1.0"},
        {0xCE96F110, "CMFGT   F6,F0"},        {0xED7291FF, "LDFP    F1,[R2,#-1020]!"},
        {0xECAD4101, "STFS    F4,[R13],#4"},  {0xED2D420C, "SFM     F4,4,[R13,#-48]!"},
        {0x0DD0E200, "LFMEQ   F6,3,[R0,#0]"},
    };
    char text[40];
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_true(fpa_disassemble(cases[i].word, 0x8000, text, sizeof text));
        assert_string_equal(text, cases[i].text);
    }
    assert_true(fpa_disassemble(0xED9F8102, 0x8000, text, sizeof text));
    assert_string_equal(text, "LDFD    F0,&00008010");

    static const uint32_t others[] = {0xEE000300, 0xEED00100, 0xEE080180, 0xEE600110, 0xEE900110, 0xE1A00100};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        assert_false(fpa_disassemble(others[i], 0, text, sizeof text));
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(each_format_has_its_layout),
        TEST(extended_values_survive_expanded_packed_decimal),
        TEST(packed_exponents_beyond_the_range_overflow_and_underflow),
        TEST(special_operands_raise_what_the_manual_lists),
        TEST(fix_rounds_and_saturates),
        TEST(comparisons_set_the_flags),
        TEST(a_trap_gives_its_error_and_leaves_the_destination),
        TEST(the_control_bits_work),
        cmocka_unit_test(instructions_disassemble),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
