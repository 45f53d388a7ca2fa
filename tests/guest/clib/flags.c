/* The library and the JIT both use the host's floating point flags, and neither may see the other's. */
#include "check.h"

void log2(real), logb(real), csqrt(real, real), _cxd_mul(void);
int feholdexcept(int *), feclearexcept(int), fetestexcept(int);

enum { DIVIDE_BY_ZERO = 2, INEXACT = 16, ALL = 31 };

#define R real_of
#define EXACT_SUM() __asm__ volatile(".word 0xEE00818A, 0xEE000189")     /* MVFD F0,#2; ADFD F0,F0,#1 */
#define INEXACT_THIRD() __asm__ volatile(".word 0xEE008189, 0xEE40018B") /* MVFD F0,#1; DVFD F0,F0,#3 */
#define COPY_TO_F2_F3() __asm__ volatile(".word 0xEE00A180, 0xEE00B181")

int main(void)
{
    int environment[6];
    feholdexcept(environment);
    for (int round = 0; round < 1000 && !failures; round++) {
        CHECK((log2(R(3)), log2(R(0)), fetestexcept(ALL)) == (INEXACT | DIVIDE_BY_ZERO));
        feclearexcept(ALL);
        EXACT_SUM();
        CHECK(fetestexcept(ALL) == 0);
        INEXACT_THIRD();
        CHECK(RETURNS(logb(R(8)), 3) && fetestexcept(ALL) == INEXACT);
        feclearexcept(ALL);
        CHECK(RETURNS(logb(R(8)), 3) && fetestexcept(ALL) == 0);

        csqrt(R(-4), R(0));
        COPY_TO_F2_F3();
        CHECK(RETURNS(_cxd_mul(), -4));
    }
    return failures;
}
