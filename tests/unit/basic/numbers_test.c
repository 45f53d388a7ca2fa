/* Five-byte reals, numerals and RND. Expected values are BASIC V 1.16's, or BASIC IV's where it is named. */
#include "support/unit.h"

#include <math.h>

#include "base/bytes.h"
#include "basic/numbers/functions.h"
#include "basic/numbers/numerals.h"
#include "basic/numbers/random.h"

static enum real_fault operate(char operation, double a, double b, double *result)
{
    if (operation == '^')
        return real_power(a, b, result);
    bool fits = operation == '+'   ? real_add(a, b, result)
                : operation == '*' ? real_multiply(a, b, result)
                                   : real_divide(a, b, result);
    return fits ? REAL_OK : REAL_TOO_BIG;
}

/* The least number that a sum can have is stored as zero. */
static double as_stored(double x)
{
    uint8_t bytes[REAL_SIZE];
    real_store(BASIC_V, bytes, x);
    return real_load(BASIC_V, bytes);
}

static void operators(void **state)
{
    (void)state;
    static const struct {
        char operation;
        double a, b, result;
        unsigned error;
    } cases[] = {
        {'+', 0x1p+0, 0x1p-32, 0x1.00000002p+0, 0},
        {'+', 0x1.00000002p+0, 0x1p-32, 0x1.00000002p+0, 0},
        {'+', 0x1.8p+0, -0x1.4p-31, 0x1.7ffffffcp+0, 0},
        {'+', 0x1.8p+0, -0x1p-32, 0x1.7ffffffep+0, 0},
        {'+', 0x1.8p+0, -0x1p-33, 0x1.8p+0, 0},
        {'+', 0x1p+0, -0x1.8p-33, 0x1p+0, 0},
        {'+', 0x1.8p+126, 0x1p+126, 0, 20},
        {'+', 0x1.4p-128, -0x1p-128, 0, 0},
        {'+', 0x1.cp-128, -0x1p-128, 0x1.8p-129, 0},
        {'*', 0x1.0001p+0, 0x1.0001p+0, 0x1.00020002p+0, 0},
        {'*', 0x1.9999999ap-4, 0x1.4p+3, 0x1p+0, 0},
        {'*', 0x1p+64, 0x1p+63, 0, 20},
        {'*', 0x1p-64, 0x1.8p-66, 0, 0},
        {'/', 0x1p+0, 0x1.8p+1, 0x1.55555556p-2, 0},
        {'/', 0x1p+1, 0x1.8p+1, 0x1.55555556p-1, 0},
        {'/', 0x1.2ced32a2p+126, 0x1p-1, 0, 20},
        {'^', 0x1.1999999ap+0, 0x1.cp+2, 0x1.f2df1fcp+0, 0},
        {'^', 0x1.1999999ap+0, -0x1.4p+2, 0x1.3de9664cp-1, 0},
        {'^', 0x1p+1, 0x1p-1, 0x1.6a09e668p+0, 0},
        {'^', 0x1p+1, 0x1.fcp+6, 0x1.ffffff1ep+126, 0},
        {'^', 0x1.1999999ap+0, -0x1.2p+1, 0x1.9d2d6168p-1, 0},
        {'^', 0, 0, 0x1p+0, 0},
        {'^', 0, -0x1p+0, 0, 18},
        {'^', -0x1p+3, 0x1.55555556p-2, 0, 22},
        {'^', -0x1p+0, 0x1.f48p+9, 0, 22},
        {'^', 0x1p+1, 0x1.9p+7, 0, 24},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        double result;
        assert_int_equal(operate(cases[i].operation, cases[i].a, cases[i].b, &result), cases[i].error);
        if (!cases[i].error && as_stored(result) != cases[i].result)
            fail_msg("%a %c %a is %a", cases[i].a, cases[i].operation, cases[i].b, result);
    }
}

static void functions(void **state)
{
    (void)state;
    static const struct {
        enum real_fault (*function)(double, double *);
        double x, result;
        unsigned error;
    } cases[] = {
        {real_sqr, 0x1p+1, 0x1.6a09e668p+0, 0},
        {real_sqr, 0x1.00000002p+0, 0x1p+0, 0},
        {real_sqr, -0x1p+0, 0, 21},
        {real_sin, 0x1p+0, 0x1.aed548f2p-1, 0},
        {real_sin, 0x1.921fb544p+1, 0x1.0b3ep-33, 0},
        {real_sin, 0x1.e848p+19, -0x1.6664b20ep-2, 0},
        {real_sin, 0x1p+23, 0, 23},
        {real_cos, 0x1p+0, 0x1.14a280fap-1, 0},
        {real_cos, 0x1.8p+2, 0x1.eb9b7096p-1, 0},
        {real_cos, 0x1.921fb544p+0, 0x1.0b3ep-34, 0},
        {real_tan, 0x1p-1, 0x1.17b4f5cp-1, 0},
        {real_tan, 0x1p+1, -0x1.17af62e2p+1, 0},
        {real_tan, 0x1.921fb544p+0, 0x1.ea7623d8p+33, 0},
        {real_asn, 0x1.33333334p-2, 0x1.380159e2p-2, 0},
        {real_asn, -0x1.ccccccccp-1, -0x1.1ea93704p+0, 0},
        {real_acs, 0x1.33333334p-2, 0x1.441f5ecap+0, 0},
        {real_acs, 0x1.ccccccccp-1, 0x1.cdd9f8fep-2, 0},
        {real_acs, -0x1.ccccccccp-1, 0x1.58647624p+1, 0},
        {real_atn, 0x1.9999999ap-3, 0x1.94441f8ep-3, 0},
        {real_atn, 0x1.ccccccccp-1, 0x1.77338a7ep-1, 0},
        {real_atn, -0x1.4p+2, -0x1.5f973152p+0, 0},
        {real_ln, 0x1.9999999ap-4, -0x1.26bb1bbap+1, 0},
        {real_ln, 0x1p+1, 0x1.62e42feep-1, 0},
        {real_ln, 0, 0, 22},
        {real_log, 0x1.f4p+9, 0x1.7ffffffep+1, 0},
        {real_log, 0x1.cp+2, 0x1.b0b0b0b6p-1, 0},
        {real_exp, 0x1p+0, 0x1.5bf0a8b2p+1, 0},
        {real_exp, -0x1.64p+6, 0x1.840fbc0ap-129, 0},
        {real_exp, 0x1.60666666p+6, 0, 20},
        {real_exp, 0x1.68p+6, 0, 24},
        {real_deg, 0x1p+0, 0x1.ca5dc1a6p+5, 0},
        {real_rad, 0x1.68p+7, 0x1.921fb542p+1, 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        double result;
        assert_int_equal(cases[i].function(cases[i].x, &result), cases[i].error);
        if (!cases[i].error && result != cases[i].result)
            fail_msg("case %zu gives %a", i, result);
    }
}

/* Short mantissas make ties, and exponents within 40 of each other make sums that are not exact. */
static double random_real(uint64_t *seed, int exponent)
{
    uint32_t mantissa = (random_word(seed) | 1u << 31) >> random_below(seed, 32) << random_below(seed, 2);
    double x = ldexp(mantissa | 1, exponent + (int)random_below(seed, 20));
    return random_below(seed, 2) ? x : -x;
}

static void quick_arithmetic_agrees_with_integers(void **state)
{
    (void)state;
    static const struct {
        char operation;
        bool (*slowly)(double, double, double *);
    } ways[] = {{'+', real_add_slowly}, {'*', real_multiply_slowly}, {'/', real_divide_slowly}};
    uint64_t seed = 1;
    for (int i = 0; i < 600000; i++) {
        int exponent = (int)random_below(&seed, 203) - 128;
        double a = random_real(&seed, exponent), b = random_real(&seed, exponent), quick, slow;
        bool fits = ways[i % 3].slowly(a, b, &slow);
        assert_int_equal(operate(ways[i % 3].operation, a, b, &quick) == REAL_OK, fits);
        if (fits && double_bits(quick) != double_bits(slow))
            fail_msg("%a %c %a is %a or %a", a, ways[i % 3].operation, b, quick, slow);
    }
}

static void bytes_and_integers(void **state)
{
    (void)state;
    uint8_t bytes[REAL_SIZE];
    real_store(BASIC_V, bytes, -REAL_PI);
    assert_memory_equal(bytes, "\xA2\xDA\x0F\xC9\x82", REAL_SIZE);
    real_store(BASIC_IV, bytes, -REAL_PI);
    assert_memory_equal(bytes, "\x82\xC9\x0F\xDA\xA2", REAL_SIZE);
    assert_true(real_load(BASIC_IV, bytes) == -REAL_PI);

    int32_t integer = 0;
    assert_true(real_to_integer(-2147483647.5, &integer) && integer == -2147483647);
    assert_true(real_floor(-2147483647.5, &integer) && integer == INT32_MIN);
    assert_false(real_floor(INT32_MIN, &integer));
    assert_false(real_to_integer(2147483648.0, &integer));
}

static struct numeral read_number(const char *text)
{
    struct numeral numeral;
    assert_true(numeral_read_signed(BASIC_V, (const uint8_t *)text, strlen(text), &numeral));
    return numeral;
}

static void reading(void **state)
{
    (void)state;
    assert_true(read_number(" -2147483647").is_integer);
    assert_false(read_number("2147483648").is_integer);
    assert_true(read_number("1E0").is_integer);
    assert_false(read_number("1E2").is_integer);
    assert_int_equal(read_number("1.2.3").length, 3);
    assert_int_equal(read_number("1E+").length, 3);
    assert_int_equal(read_number("- 3").length, 0);
    assert_true(read_number("1e3").real == 1);
    assert_true(read_number("1E100").real == 1e10);
    assert_true(read_number("1E-39").real == 0);
    assert_true(read_number("26029767700.00").real == 26029767696.0);
    assert_false(numeral_read((const uint8_t *)"1.8E38", 6, &(struct numeral){0}));
}

static void writing(void **state)
{
    (void)state;
    static const struct {
        enum basic_dialect dialect;
        uint32_t format;
        const char *number, *text;
    } cases[] = {
        {BASIC_V, 0x90A, "2147483647", "2.14748365E9"},
        {BASIC_V, 0x90A, ".0999", "0.0999"},
        {BASIC_IV, 0x90A, ".0999", "9.99E-2"},
        {BASIC_V, 0x90A, ".001", "1E-3"},
        {BASIC_V, 0x90A, ".099999999999", "0.1"},
        {BASIC_V, 0, "7.7", "7.699999999"},
        {BASIC_V, 0x500, "-114.625", "-114.62"},
        {BASIC_V, 0x3030A, "1234.5678", "1.23E3"},
        {BASIC_V, 0x1010A, "99.9999", "1.E2  "},
        {BASIC_V, 0x1030A, "0", "0.00E0  "},
        {BASIC_V, 0x2000A, "-.3", "-0."},
        {BASIC_V, 0x2000A, ".5", "1."},
        {BASIC_V, 0x2020A, ".006", "0.01"},
        {BASIC_V, 0x2020A, "1E-5", "0.00"},
        {BASIC_V, 0x2020A, "123456789", "123456789"},
        {BASIC_V, 0x2140A, "1E-5", "0.0000100000"},
        {BASIC_V, 0x82020A, "1234.5678", "1234,57"},
        {BASIC_IV, 0x82020A, "1234.5678", "1.2E3"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char text[NUMERAL_TEXT_SIZE];
        size_t length =
            numeral_write(cases[i].dialect, read_number(cases[i].number).real, cases[i].format, text);
        assert_string_equal(text, cases[i].text);
        assert_int_equal(length, strlen(text));
    }
}

static void format_strings(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        uint32_t format;
    } cases[] = {{"F10.2", 0x2020A}, {"+g8.3", 0x1000308}, {"E,4", 0x810404},
                 {"5", 0x20305},     {"G300.", 0x32C},     {" F", 0x20304}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_int_equal(
            numeral_parse_format((const uint8_t *)cases[i].text, strlen(cases[i].text), 0x1020304),
            cases[i].format);
}

static void random_numbers(void **state)
{
    (void)state;
    struct rnd rnd;
    rnd_start(&rnd, BASIC_V);
    assert_int_equal(rnd_integer(&rnd), 0x658FBF78);
    assert_int_equal(rnd_integer(&rnd), 0x49305B2F);
    rnd_start(&rnd, BASIC_IV);
    assert_int_equal(rnd_integer(&rnd), 0x750FBE70);
    rnd_seed(&rnd, -5);
    assert_int_equal(rnd_range(&rnd, INT32_MAX), 0x5D1D1D3E);
    assert_true(rnd_last_fraction(&rnd) == 0x0.BA3A3A7Dp0);
    assert_int_equal(rnd_range(&rnd, 1000), 492);
    assert_true(rnd_fraction(&rnd) == 0x0.372AEE80p0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(operators),
        cmocka_unit_test(functions),
        cmocka_unit_test(quick_arithmetic_agrees_with_integers),
        cmocka_unit_test(bytes_and_integers),
        cmocka_unit_test(reading),
        cmocka_unit_test(writing),
        cmocka_unit_test(format_strings),
        cmocka_unit_test(random_numbers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
