/* Numbers in text, against the host's strtoull and strtod. */
#include "support/unit.h"

#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "riscos/modules/clib/numerals.h"

enum { CASES = 20000, LONGEST = 24 };

static void random_text(uint64_t *seed, const char *alphabet, char text[LONGEST + 1])
{
    uint32_t length = random_below(seed, LONGEST + 1);
    for (uint32_t i = 0; i < length; i++)
        text[i] = alphabet[random_below(seed, strlen(alphabet))];
    text[length] = '\0';
}

static void integers_agree_with_the_host(void **state)
{
    (void)state;
    static const unsigned bases[] = {0, 0, 2, 8, 10, 16, 36};
    uint64_t seed = 1;
    for (unsigned i = 0; i < CASES; i++) {
        char text[LONGEST + 1], *end;
        random_text(&seed, "00000111177789fFxX-+z", text);
        unsigned base = bases[random_below(&seed, 7)];
        struct integer_numeral numeral = {.base = base};
        while (clib_integer_accept(&numeral, text[numeral.offered]))
            continue;
        errno = 0;
        uint64_t expected = strtoull(text, &end, (int)base);
        assert_int_equal(numeral.length, end - text);
        assert_int_equal(numeral.overflowed, errno == ERANGE);
        if (!numeral.overflowed)
            assert_int_equal(numeral.negative ? -numeral.magnitude : numeral.magnitude, expected);
    }
}

static void expect_real(const char *text)
{
    struct real_numeral numeral = {.is_c99 = true};
    while (clib_real_accept(&numeral, text[numeral.offered]))
        continue;
    char *end;
    bool in_range;
    errno = 0;
    double expected = strtod(text, &end), value = clib_real_value(&numeral, &in_range);
    assert_int_equal(numeral.length, end - text);
    assert_int_equal(in_range, errno != ERANGE || fpclassify(expected) == FP_SUBNORMAL);
    if (isnan(expected)) {
        assert_true(isnan(value) && signbit(value) == signbit(expected));
        return;
    }
    if (isinf(expected) && !in_range)
        expected = copysign(DBL_MAX, expected);
    assert_memory_equal(&value, &expected, sizeof value);
    float expected_float = strtof(text, NULL), as_float = clib_float_value(&numeral, &in_range);
    assert_memory_equal(&as_float, &expected_float, sizeof as_float);
}

static void reals_agree_with_the_host(void **state)
{
    (void)state;
    uint64_t seed = 2;
    for (unsigned i = 0; i < CASES; i++) {
        char text[LONGEST + 1];
        random_text(&seed, "0001234567899..eE-+", text);
        expect_real(text);
    }
}

static void c99s_forms_agree_with_the_host(void **state)
{
    (void)state;
    static const char *const pieces[] = {
        "0x", "0X",  "-0x", "0",   "1",     "8f", "Ace", "e",   ".", "p", "P-", "10", "+",
        "-",  "inf", "INF", "ini", "inity", "i",  "n",   "NaN", "(", ")", "_",  "x",  "fffffffffffff8"};
    uint64_t seed = 3;
    for (unsigned i = 0; i < CASES; i++) {
        char text[128] = "", *end = stpcpy(text, i % 2 ? "0x" : "");
        for (uint32_t count = random_below(&seed, 7); count > 0; count--)
            end = stpcpy(end, pieces[random_below(&seed, sizeof pieces / sizeof pieces[0])]);
        expect_real(text);
    }
    expect_real("nan(a_1)x");
}

static void c90_has_none_of_them(void **state)
{
    (void)state;
    struct real_numeral numeral = {0};
    assert_false(clib_real_accept(&numeral, 'i') || clib_real_accept(&numeral, 'n'));
    assert_true(clib_real_accept(&numeral, '0') && !clib_real_accept(&numeral, 'x'));
}

static void a_far_digit_breaks_a_tie(void **state)
{
    (void)state;
    char text[2000] = "9007199254740993.";
    size_t start = strlen(text);
    memset(text + start, '0', sizeof text - start - 1);
    expect_real(text);
    text[sizeof text - 2] = '1';
    expect_real(text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(integers_agree_with_the_host),   cmocka_unit_test(reals_agree_with_the_host),
        cmocka_unit_test(c99s_forms_agree_with_the_host), cmocka_unit_test(c90_has_none_of_them),
        cmocka_unit_test(a_far_digit_breaks_a_tie),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
