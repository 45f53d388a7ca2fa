/* The chunks that came with APCS-32: long long, and C99's first functions. Its input is "7". */
#include "check.h"

typedef long long wide;
wide _ll_from_u(int), _ll_from_l(int), _ll_not(wide), _ll_neg(wide), llabs(wide);
wide _ll_and(wide, wide), _ll_or(wide, wide), _ll_eor(wide, wide);
wide _ll_shift_l(wide, int), _ll_ushift_r(wide, int), _ll_sshift_r(wide, int);
wide _ll_udiv(wide, wide), _ll_urdv(wide, wide), _ll_sdiv(wide, wide), _ll_srdv(wide, wide);
wide _ll_udiv10(wide), _ll_sdiv10(wide), _ll_ufrom_d(real), _ll_sfrom_d(real), _ll_ufrom_f(int),
    _ll_sfrom_f(int);
real _ll_uto_d(wide), _ll_sto_d(wide);
int _ll_to_l(wide), _ll_uto_f(wide), _ll_sto_f(wide);
void _ll_cmpu(void), _ll_cmpge(void), _ll_cmple(void), lldiv(wide *, wide, wide);
void *__rt_allocauto(size_t), __rt_freeauto(void *);

int __fpclassifyf(void), __fpclassifyd(void), __signbitf(void), __signbitd(void);
void __copysignd(void), __copysignf(void), nan(const char *), nanf(const char *);
typedef void unary(real), binary(real, real);
binary nextafter, nextafterf, fdim, fdimf, fmax, fmaxf, fmin, fminf, hypot, hypotf, remainder, remainderf;
unary fabsf, ceilf, floorf, nearbyint, nearbyintf, rint, rintf, round, roundf, trunc, truncf;
int lrint(real), lrintf(real), lround(real), lroundf(real);
int feclearexcept(int), fegetexceptflag(int *, int), feraiseexcept(int), fesetexceptflag(int *, int);
int fetestexcept(int), fegetround(void), fesetround(int), fegetenv(int *), feholdexcept(int *);
int fesetenv(int *), feupdateenv(int *);
int snprintf(char *, size_t, const char *, ...), _snprintf(char *, size_t, const char *, ...);
int vsnprintf(char *, size_t, const char *, guest_va_list), vscanf(const char *, guest_va_list);
int vfscanf(FILE *, const char *, guest_va_list), vsscanf(const char *, const char *, guest_va_list);

#define R real_of
#define BIG 0x123456789LL
#define WORD 0xFFFFFFFELL

#define CHECK_FORMS(name, operation)                                                                         \
    wide name(wide, wide), name##lu(wide, int), name##ls(wide, int), name##uu(int, int), name##ss(int, int); \
    CHECK(name(BIG, -5) == operation(BIG, -5) && name##lu(3, -2) == operation(3, WORD));                     \
    CHECK(name##ls(BIG, -2) == operation(BIG, -2) && name##uu(3, -2) == operation(3, WORD));                 \
    CHECK(name##ss(3, -2) == operation(3, -2))
#define ADD(a, b) ((a) + (b))
#define SUB(a, b) ((a) - (b))
#define RSB(a, b) ((b) - (a))
#define MUL(a, b) ((a) * (b))

/* Calls with two long longs, and gives R2 and R3, or NZCV. */
static wide other_results(void *entry, wide first, wide second, int wants_flags)
{
    register wide r0 __asm__("r0") = first, r2 __asm__("r2") = second;
    unsigned r15;
    __asm__ volatile("mov lr, pc; mov pc, %3; mov %2, pc"
                     : "+r"(r0), "+r"(r2), "=r"(r15)
                     : "r"(entry)
                     : "ip", "lr", "cc");
    return wants_flags ? r15 >> 28 : r2;
}

static void long_longs(void)
{
    CHECK_FORMS(_ll_add, ADD);
    CHECK_FORMS(_ll_sub, SUB);
    CHECK_FORMS(_ll_rsb, RSB);
    CHECK_FORMS(_ll_mul, MUL);
    CHECK(_ll_from_u(-2) == WORD && _ll_from_l(-2) == -2 && _ll_to_l(BIG) == 0x23456789);
    CHECK(_ll_not(BIG) == ~BIG && _ll_neg(BIG) == -BIG && llabs(-BIG) == BIG);
    CHECK(_ll_and(BIG, WORD) == (BIG & WORD) && _ll_or(BIG, WORD) == (BIG | WORD) &&
          _ll_eor(BIG, -1) == ~BIG);
    CHECK(_ll_shift_l(BIG, 8) == BIG << 8 && _ll_ushift_r(-1, 60) == 15 && _ll_sshift_r(-BIG, 64) == -1);
    CHECK(_ll_udiv(-1, BIG) == (wide)(-1ULL / BIG) && _ll_urdv(7, BIG) == BIG / 7 &&
          _ll_udiv10(BIG) == BIG / 10);
    CHECK(_ll_sdiv(-BIG, 7) == -BIG / 7 && _ll_srdv(-7, BIG) == BIG / -7 && _ll_sdiv10(-BIG) == -BIG / 10);
    CHECK(other_results(_ll_sdiv, -BIG, 1000, 0) == -BIG % 1000);
    CHECK(other_results(_ll_cmpu, BIG, BIG, 1) == 6 && other_results(_ll_cmpge, -1, BIG, 1) == 10);
    CHECK(other_results(_ll_cmple, -1, BIG, 1) == 0);
    CHECK(_ll_uto_d(-1) == R(0x1p64) && _ll_sto_d(-1) == R(-1) && _ll_uto_f(2) == 0x40000000);
    CHECK(_ll_sto_f(-2) == (int)0xC0000000 && _ll_ufrom_d(R(1e30)) == -1 && _ll_sfrom_d(R(-2.9)) == -2);
    CHECK(_ll_ufrom_f(0x40000000) == 2 && _ll_sfrom_f(0xC0000000) == -2);

    wide *result = __rt_allocauto(16);
    lldiv(result, -BIG, 1000);
    CHECK(result[0] == -BIG / 1000 && result[1] == -BIG % 1000);
    __rt_freeauto(result);
}

static void functions(void)
{
    load_f0_f1(R(-1e-40), R(1));
    CHECK(__fpclassifyf() == 1 && __fpclassifyd() == 2 && __signbitf() && __signbitd());
    CHECK(RETURNS(__copysignd(), 1e-40) && RETURNS((load_f0_f1(R(2), R(-1)), __copysignf()), -2));
    CHECK((nan(""), __fpclassifyd()) == 4 && (fabsf(R(1)), nanf(""), __fpclassifyf()) == 4);
    CHECK(RETURNS(nextafter(R(1), R(2)), 1 + 0x1p-52) && RETURNS(nextafterf(R(1), R(2)), 1 + 0x1p-23));
    CHECK(RETURNS(fdim(R(5), R(3)), 2) && RETURNS(fdimf(R(3), R(5)), 0) && RETURNS(fabsf(R(-0.1)), 0.1f));
    CHECK(RETURNS(fmax(R(1), R(2)), 2) && RETURNS(fmaxf(R(3), R(2)), 3) && RETURNS(fmin(R(1), R(2)), 1));
    CHECK(RETURNS(fminf(R(3), R(2)), 2) && RETURNS(hypot(R(3), R(4)), 5) && RETURNS(hypotf(R(5), R(12)), 13));
    CHECK(RETURNS(remainder(R(7), R(4)), -1) && RETURNS(remainderf(R(5), R(4)), 1));
    CHECK(RETURNS(ceilf(R(1.5)), 2) && RETURNS(floorf(R(1.5)), 1) && RETURNS(trunc(R(-2.5)), -2));
    CHECK(RETURNS(truncf(R(3.5)), 3) && RETURNS(nearbyint(R(2.5)), 2) && RETURNS(nearbyintf(R(3.5)), 4));
    CHECK(RETURNS(rint(R(2.5)), 2) && RETURNS(rintf(R(3.5)), 4) && RETURNS(round(R(2.5)), 3));
    CHECK(RETURNS(roundf(R(-2.5)), -3) && lrint(R(2.5)) == 2 && lrintf(R(3.5)) == 4);
    CHECK(lround(R(2.5)) == 3 && lroundf(R(-0.5)) == -1);
}

static void environment(void)
{
    enum { OVERFLOW = 4, INEXACT = 16, ALL = 31 };
    int flags, saved[6], held[6];
    CHECK(feclearexcept(ALL) == 0 && feraiseexcept(INEXACT) == 0 && fetestexcept(ALL) == INEXACT);
    CHECK(fegetexceptflag(&flags, ALL) == 0 && fegetenv(saved) == 0 && feholdexcept(held) == 0 &&
          !fetestexcept(ALL));
    CHECK(feraiseexcept(OVERFLOW) == 0 && fesetexceptflag(&flags, OVERFLOW) == 0 && !fetestexcept(ALL));
    CHECK(feupdateenv(held) == 0 && fetestexcept(ALL) == INEXACT && fesetenv(NULL) == 0 &&
          !fetestexcept(ALL));
    CHECK(fegetround() == 0 && fesetround(0) == 0 && fesetround(1) != 0);
}

static void formats(void)
{
    char text[24];
    int number = 0, *pointers[] = {&number};
    CHECK(snprintf(text, 4, "%d", 12345) == 5 && strcmp(text, "123") == 0 && _snprintf(NULL, 0, "abc") == 3);
    CHECK(vsnprintf(text, sizeof text, "%llx", (guest_va_list){(char *)&(wide){BIG}}) == 9);
    CHECK(vsscanf(text, "%3d", (guest_va_list){(char *)pointers}) == 1 && number == 123);
    CHECK(vscanf("%d", (guest_va_list){(char *)pointers}) == 1 && number == 7);
    CHECK(vfscanf(stdin, "%d", (guest_va_list){(char *)pointers}) == EOF);
}

int main(void)
{
    long_longs();
    functions();
    environment();
    formats();
    return failures;
}
