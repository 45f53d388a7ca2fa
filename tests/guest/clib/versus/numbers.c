/* <math.h>, integer division and <time.h>. */
#include "common.h"

#include <float.h>
#include <locale.h>
#include <math.h>
#include <time.h>

/* clang-format off */
#define NAMED(name) {#name, name}
/* clang-format on */

static double random_real(void)
{
    static const double special[] = {0, 0, 1, 0.5, 2, 3, 709, 711, 1000, 1e-300, 1e300, DBL_MAX};
    double value = below(3) ? below(100000) / 4096.0 : ANY(special);
    return below(3) || value == 0 ? value : -value;
}

/* To 40 bits, since the last few are the host's. ansilib loses the sign of a zero. */
static void show_real(double value)
{
    enum { HALF = 0x1000, KEPT = -0x2000 };
    real number;
    number.value = value == 0 ? 0 : value;
    number.words[1] += HALF;
    printf(" %08x%08x", number.words[0] + (number.words[1] < HALF), number.words[1] & KEPT);
}

static void show(const char *name, double x, double y, double result)
{
    int number = errno;
    printf("%s %.15g %.15g", name, x, y);
    show_real(result);
    errno = number;
    show_result(0);
}

static void mathematics(void)
{
    static const struct {
        const char *name;
        double (*function)(double);
    } unary[] = {NAMED(acos), NAMED(asin), NAMED(atan), NAMED(cos),  NAMED(sin), NAMED(tan),
                 NAMED(cosh), NAMED(sinh), NAMED(tanh), NAMED(exp),  NAMED(log), NAMED(log10),
                 NAMED(sqrt), NAMED(ceil), NAMED(fabs), NAMED(floor)};
    double x = random_real(), y = random_real(), part;
    int i, power = (int)below(1200) - 600;
    for (i = 0; i < COUNT(unary); i++)
        show(unary[i].name, x, 0, unary[i].function(x));
    show("atan2", x, y, atan2(x, y));
    show("pow", x, y, pow(x, y));
    if (fabs(x) <= 1000 && (y == 0 || fabs(y) > 1e-9)) /* beyond this ansilib's is inexact, or endless */
        show("fmod", x, y, fmod(x, y));
    if (x >= 1e-9 || (x > -1e9 && x < -1e-9)) /* ansilib misses an underflow, and the sign of an overflow */
        show("ldexp", x, power, ldexp(x, power));
    part = frexp(x, &power);
    show("frexp", x, power, part);
    y = modf(x, &part);
    show("modf", x, part, y);
}

static void integers(void)
{
    int top = (int)random_word(), bottom = (int)random_word();
    div_t result;
    bottom = bottom >> below(32) | 1;
    result = div(top, bottom);
    printf("div %d %d %d %d %d %u %u", top, bottom, result.quot, top / bottom, top % bottom,
           (unsigned)top / bottom, (unsigned)top % bottom);
    show_result(result.rem);
    printf("ldiv %ld %d %u %ld", ldiv(top, bottom).rem, top / 10, (unsigned)top / 10, labs(top));
    show_result(abs(bottom));
}

static void show_tm(const char *name, const struct tm *tm, time_t seconds)
{
    printf("%s %d/%d/%d %d:%d:%d %d %d %d", name, tm->tm_year, tm->tm_mon, tm->tm_mday, tm->tm_hour,
           tm->tm_min, tm->tm_sec, tm->tm_wday, tm->tm_yday, tm->tm_isdst);
    show_result(seconds);
}

static void dates(void)
{
    time_t seconds = random_word() >> below(2) & 0xBFFFFFFF; /* to ansilib, 2100 is a leap year */
    struct tm tm;
    char format[4], text[80];
    int i;
    show_tm("localtime", localtime(&seconds), seconds);
    tm = *gmtime(&seconds);
    show_tm("gmtime", &tm, seconds);
    printf("ctime");
    show_text(below(2) ? ctime(&seconds) : asctime(&tm));
    show_real(difftime(seconds, random_word()));
    show_result(0);
    for (i = 0; i < 6; i++) {
        const char *locale = setlocale(LC_TIME, below(2) ? "C" : "UK");
        sprintf(format, "%%%c", "aAbBcdHIjmMpSUwWxXyYZ%q"[below(23)]);
        if (tm.tm_yday < 7 && (format[1] == 'U' || format[1] == 'W')) /* ansilib has no week 0 */
            continue;
        printf("strftime %s %s", locale, format);
        printf(" [%s]", strftime(text, below(8) ? sizeof text : 4, format, &tm) ? text : "too long");
        show_result(0);
    }
    (&tm.tm_sec)[below(6)] += (int)below(120) - 100;
    tm.tm_isdst = (int)below(3) - 1;
    show_tm("mktime", &tm, mktime(&tm));
}

int main(void)
{
    int i;
    for (i = 0; i < 600; i++) {
        mathematics();
        integers();
        dates();
    }
    for (i = 0; i < 400; i++) {
        if (i == 200)
            srand(42);
        printf("rand");
        show_result(rand());
    }
    return 0;
}
