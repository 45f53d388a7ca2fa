/* Integer arithmetic, <math.h> and <time.h>. Run it with SOURCE_DATE_EPOCH=1000000000 and --deterministic. */
#include "check.h"

/* The quotient is in R0 and the remainder in R1. */
typedef unsigned long long pair;
#define PAIR(low, high) ((pair)(unsigned)(high) << 32 | (unsigned)(low))
pair _kernel_udiv(int, int), _kernel_sdiv(int, int), _kernel_udiv10(int), _kernel_sdiv10(int);
pair x$udivide(int, int), x$divide(int, int);
int _kernel_urem(int, int), _kernel_srem(int, int), x$uremainder(int, int), x$remainder(int, int);
int x$multiply(int, int), x$divtest(int), abs(int), labs(int);
void div(int *, int, int), ldiv(int *, int, int);

void acos(real), asin(real), atan(real), atan2(real, real), cos(real), sin(real), tan(real), cosh(real);
void sinh(real), tanh(real), exp(real), frexp(real, int *), ldexp(real, int), log(real), log10(real);
void modf(real, real *), pow(real, real), sqrt(real), ceil(real), fabs(real), floor(real), fmod(real, real);
void _stfp(real, unsigned *), _ldfp(const unsigned *);
extern real __huge_val;

struct tm {
    int sec, min, hour, mday, mon, year, wday, yday, isdst;
};
unsigned clock(void), time(unsigned *), mktime(struct tm *),
    strftime(char *, size_t, const char *, struct tm *);
struct tm *gmtime(unsigned *), *localtime(unsigned *);
char *asctime(struct tm *), *ctime(unsigned *);
void difftime(unsigned, unsigned);

#define R real_of

static void integers(void)
{
    CHECK(_kernel_udiv(16, -1) == PAIR(0x0FFFFFFF, 15) && x$udivide(7, 23) == PAIR(3, 2));
    CHECK(_kernel_sdiv(7, -23) == PAIR(-3, -2) && x$divide(-7, 23) == PAIR(-3, 2));
    CHECK(x$divide(-1, 0x80000000) == PAIR(0x80000000, 0));
    CHECK(_kernel_udiv10(-1) == PAIR(429496729, 5) && _kernel_sdiv10(-19) == PAIR(-1, -9));
    CHECK(_kernel_urem(10, -1) == 5 && x$uremainder(7, 23) == 2);
    CHECK(_kernel_srem(7, -23) == -2 && x$remainder(-7, 23) == 2);
    CHECK(x$multiply(-6, 7) == -42 && x$divtest(5) == 5 && abs(-3) == 3 && labs(4) == 4);
    int result[4];
    div(result, -23, 7);
    ldiv(result + 2, 23, -7);
    CHECK(result[0] == -3 && result[1] == -2 && result[2] == -3 && result[3] == 2);
}

static void functions(void)
{
    CHECK_NEAR(acos(R(0.5)), 1.0471975512);
    CHECK_NEAR(asin(R(0.5)), 0.523598775598);
    CHECK_NEAR(atan(R(1)), 0.785398163397);
    CHECK_NEAR(atan2(R(1), R(-1)), 2.35619449019);
    CHECK_NEAR(cos(R(1)), 0.540302305868);
    CHECK_NEAR(sin(R(1)), 0.841470984808);
    CHECK_NEAR(tan(R(1)), 1.55740772465);
    CHECK_NEAR(cosh(R(1)), 1.54308063482);
    CHECK_NEAR(sinh(R(1)), 1.17520119364);
    CHECK_NEAR(tanh(R(1)), 0.761594155956);
    CHECK_NEAR(exp(R(1)), 2.71828182846);
    CHECK_NEAR(log(R(10)), 2.30258509299);
    CHECK(RETURNS(log10(R(1000)), 3) && RETURNS(pow(R(-2), R(5)), -32) && RETURNS(sqrt(R(2.25)), 1.5));
    CHECK(RETURNS(ceil(R(-1.5)), -1) && RETURNS(floor(R(-1.5)), -2) && RETURNS(fabs(R(-1.5)), 1.5));
    CHECK(RETURNS(fmod(R(-7.5), R(2)), -1.5) && RETURNS(ldexp(R(3), 4), 48));

    int exponent;
    real whole;
    unsigned packed[4];
    CHECK(RETURNS(frexp(R(48), &exponent), 0.75) && exponent == 6);
    CHECK(RETURNS(modf(R(-3.25), &whole), -0.25) && whole == R(-3));
    _stfp(R(1250), packed);
    CHECK(packed[0] == 0x00003125 && RETURNS((sqrt(R(4)), _ldfp(packed)), 1250));

    CHECK(__huge_val == R(__DBL_MAX__));
    CHECK_ERRNO(RETURNS(sqrt(R(-1)), -__DBL_MAX__), EDOM);
    CHECK_ERRNO(RETURNS(log(R(0)), -__DBL_MAX__), ERANGE);
    CHECK_ERRNO(RETURNS(exp(R(1000)), __DBL_MAX__), ERANGE);
    CHECK_ERRNO(RETURNS(exp(R(-1000)), 0), ERANGE);
    CHECK_ERRNO(RETURNS(fmod(R(1), R(0)), -__DBL_MAX__), EDOM);
}

static void dates(void)
{
    unsigned now = 0, start = clock();
    CHECK(time(&now) == now && now - 1000000000 < 10);
    now = 1000000000;
    CHECK_TEXT(ctime(&now), "Sun Sep  9 01:46:40 2001\n");
    struct tm tm = *gmtime(&now);
    CHECK(tm.yday == 251 && tm.wday == 0 && localtime(&now)->hour == 1);
    CHECK(RETURNS(difftime(5, 0x80000005), -2147483648.0));

    char text[80];
    CHECK(strftime(text, sizeof text, "%a %A %b %B %c|%I%p %j %m %U %w %W %y%%", &tm) == 69);
    CHECK_TEXT(text, "Sun Sunday Sep September 09 Sep 2001 01:46:40|01AM 252 09 36 0 36 01%");
    CHECK(strftime(text, 5, "%Y", &tm) == 4 && strftime(text, 4, "%Y", &tm) == 0);

    tm = (struct tm){.sec = -1, .mday = 1, .mon = 14, .year = 199};
    CHECK(mktime(&tm) == 4107542399u);
    CHECK_TEXT(asctime(&tm), "Sun Feb 28 23:59:59 2100\n");
    tm.year = 60;
    CHECK(mktime(&tm) == 0xFFFFFFFF);

    for (volatile int spin = 0; spin < 100000; spin++)
        continue;
    CHECK(clock() > start && clock() < start + 100);
}

int main(void)
{
    integers();
    functions();
    dates();
    return failures;
}
