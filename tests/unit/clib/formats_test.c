/* sprintf, sscanf, mktime and strftime, against the host's. */
#include "support/unit.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

#include "riscos/modules/clib/floating.h"
#include "support/clib_rig.h"

#pragma GCC diagnostic ignored "-Wformat-nonliteral"
#pragma GCC diagnostic ignored "-Wformat-y2k"

enum {
    SPRINTF = LIBRARY_ENTRY(93),
    SSCANF = LIBRARY_ENTRY(96),
    MKTIME = LIBRARY_ENTRY(31),
    SNPRINTF = C99_ENTRY(31)
};
enum { FORMAT = RIG_DATA, TEXT = RIG_DATA + 0x100, OUTPUT = RIG_DATA + 0x200, CASES = 5000 };

static char pick(uint64_t *seed, const char *choices)
{
    return choices[random_below(seed, strlen(choices))];
}

/* With any of the flags, and perhaps a width and a precision. */
static void random_conversion(uint64_t *seed, char format[32], const char *flags, const char *size,
                              char letter)
{
    char *at = format + sprintf(format, "<%%");
    for (; *flags; flags++) {
        if (random_below(seed, 3) == 0)
            *at++ = *flags;
    }
    if (random_below(seed, 2))
        at += sprintf(at, "%u", 1 + random_below(seed, 30));
    if (random_below(seed, 2))
        at += sprintf(at, ".%u", random_below(seed, random_below(seed, 50) ? 20 : 1500));
    sprintf(at, "%s%c>", size, letter);
}

static void expect_printed(struct clib_rig *rig, const char *format, uint32_t first, uint32_t second,
                           const char *expected)
{
    uint32_t length = RIG_CALL(rig, SPRINTF, OUTPUT, clib_rig_string(rig, FORMAT, format), first, second);
    if (strcmp((char *)rig->memory + OUTPUT, expected) != 0)
        fail_msg("%s gave %s, not %s", format, rig->memory + OUTPUT, expected);
    assert_int_equal(length, strlen(expected));
}

static void printf_agrees_with_the_host(void **state)
{
    struct clib_rig *rig = *state;
    uint64_t seed = 1;
    char format[32], expected[2000];
    for (unsigned i = 0; i < CASES; i++) {
        uint32_t low = random_word(&seed) >> random_below(&seed, 32), high = random_word(&seed);
        random_conversion(&seed, format, "-+ #0", &"hh"[random_below(&seed, 3)], pick(&seed, "diouxX"));
        snprintf(expected, sizeof expected, format, i % 2 ? low : -low);
        expect_printed(rig, format, i % 2 ? low : -low, 0, expected);

        random_conversion(&seed, format, "-+ #0", "ll", pick(&seed, "diouxX"));
        snprintf(expected, sizeof expected, format, (unsigned long long)high << 32 | low);
        expect_printed(rig, format, low, high, expected);

        uint64_t bits = i % 2 ? (uint64_t)high << 32 | low : double_bits((int32_t)low / 1000.0);
        random_conversion(&seed, format, "-+ #0", "", pick(&seed, "aAeEfFgG"));
        snprintf(expected, sizeof expected, format, double_from(bits >> 32, bits));
        expect_printed(rig, format, bits >> 32, bits, expected);

        random_conversion(&seed, format, "-", "", 's');
        snprintf(expected, sizeof expected, format, "some words");
        expect_printed(rig, format, clib_rig_string(rig, TEXT, "some words"), 0, expected);
    }
}

static void printf_survives_odd_formats(void **state)
{
    struct clib_rig *rig = *state;
    expect_printed(rig, "%*d|", -4, 7, "7   |");
    expect_printed(rig, "%.*d|100%", -4, 0, "0|100");
    expect_printed(rig, "%%%y%1$s%s", 0, 0, "%y$s");
    expect_printed(rig, "abc%hn", TEXT, 0, "abc");
    assert_int_equal(load_le16(rig->memory + TEXT), 3);
    assert_int_equal(RIG_CALL(rig, SNPRINTF, OUTPUT, 3, clib_rig_string(rig, FORMAT, "%99999999999d"), 1),
                     UINT32_MAX);
    assert_string_equal((char *)rig->memory + OUTPUT, "  ");
}

static void scanf_agrees_with_the_host(void **state)
{
    static const char *const conversions[] = {"%d", "%3d", "%hd", "%o",     "%u",      "%s",      "%2s",
                                              "%c", " %c", "%n",  "%[0-4]", "%[^], ]", "%*d%%%d", ",%d"};
    enum { FIELD = 32 };
    struct clib_rig *rig = *state;
    uint64_t seed = 2;
    for (unsigned i = 0; i < CASES; i++) {
        char format[32], text[9] = "";
        snprintf(format, sizeof format, "%s%s", conversions[random_below(&seed, COUNT_OF(conversions))],
                 conversions[random_below(&seed, COUNT_OF(conversions))]);
        for (uint32_t at = random_below(&seed, sizeof text); at-- > 0;)
            text[at] = pick(&seed, "0123789  ,]%a");

        _Alignas(int) uint8_t expected[2][FIELD] = {0};
        memset(rig->memory + OUTPUT, 0, sizeof expected);
        int count = sscanf(text, format, expected[0], expected[1]);
        int32_t got = RIG_CALL(rig, SSCANF, clib_rig_string(rig, TEXT, text),
                               clib_rig_string(rig, FORMAT, format), OUTPUT, OUTPUT + FIELD);
        if (got != count || memcmp(rig->memory + OUTPUT, expected, sizeof expected) != 0)
            fail_msg("\"%s\" on \"%s\" gave %d, and the host %d", format, text, got, count);
    }
}

static void mktime_undoes_gmtime(void **state)
{
    struct clib_rig *rig = *state;
    uint64_t seed = 3;
    for (unsigned i = 0; i < CASES; i++) {
        struct tm tm;
        time_t seconds = random_word(&seed);
        gmtime_r(&seconds, &tm);
        int shift = (int)random_below(&seed, 200) - 100;
        const int fields[] = {
            tm.tm_sec,         tm.tm_min, tm.tm_hour + 24 * shift, tm.tm_mday - shift, tm.tm_mon - 12 * shift,
            tm.tm_year + shift};
        for (size_t field = 0; field < COUNT_OF(fields); field++)
            store_le32(rig->memory + OUTPUT + 4 * field, fields[field]);
        assert_int_equal(RIG_CALL(rig, MKTIME, OUTPUT), seconds);
    }
}

static void strftime_agrees_with_the_host(void **state)
{
    static const char format[] =
        "%a%A%b%B%c%C%d%D%e%F%g%G%h%H%I%j%m%M%n%p%r%R%S%t%T%u%U%V%w%W%x%X%y%Y%z%Z%%%Ec%Od";
    struct clib_rig *rig = *state;
    uint64_t seed = 4;
    for (unsigned i = 0; i < CASES / 5; i++) {
        /* Half are near a new year, where weeks are awkward. */
        time_t seconds = i % 2 ? random_word(&seed)
                               : (1 + i % 127) * INT64_C(31556952) + random_below(&seed, 1 << 20) - (1 << 19);
        struct tm tm;
        char expected[300];
        size_t length = strftime(expected, sizeof expected, format, gmtime_r(&seconds, &tm));
        store_le32(rig->memory + TEXT, (uint32_t)seconds);
        uint32_t fields = RIG_CALL(rig, clib_rig_slot("gmtime"), TEXT);
        assert_int_equal(RIG_CALL(rig, clib_rig_slot("strftime"), OUTPUT, sizeof expected,
                                  clib_rig_string(rig, FORMAT, format), fields),
                         length);
        assert_string_equal((char *)rig->memory + OUTPUT, expected);
    }
}

int main(void)
{
    struct clib_rig rig;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(printf_agrees_with_the_host, &rig),
        cmocka_unit_test_prestate(printf_survives_odd_formats, &rig),
        cmocka_unit_test_prestate(scanf_agrees_with_the_host, &rig),
        cmocka_unit_test_prestate(mktime_undoes_gmtime, &rig),
        cmocka_unit_test_prestate(strftime_agrees_with_the_host, &rig),
    };
    clib_rig_start(&rig, 0);
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    clib_rig_stop(&rig);
    return failures;
}
