/* <fenv.h>, and the floating point exceptions that C99's functions raise. */
#include "riscos/modules/clib/exceptions.h"

#include <fenv.h>

enum { GUEST_TO_NEAREST = 0, ALL_TRAPS = FPA_EXCEPTIONS << FPSR_TRAP_SHIFT };

/* The exceptions' bits are the FPSR's own, and an environment starts with a copy of it. */

static uint32_t change_flags(struct clib_call *call, uint32_t which, uint32_t values)
{
    which &= FPA_EXCEPTIONS;
    clib_write_fpsr(call, (clib_read_fpsr(call) & ~which) | (values & which));
    return 0;
}

uint32_t clib_raise_exceptions(struct clib_call *call, uint32_t which)
{
    uint32_t trapped = which & FPA_EXCEPTIONS & clib_read_fpsr(call) >> FPSR_TRAP_SHIFT;
    change_flags(call, which, FPA_EXCEPTIONS);
    if (trapped)
        clib_fail(call, fpa_trap_for(trapped));
    return 0;
}

static uint32_t host_exceptions(void)
{
    int raised = fetestexcept(FE_ALL_EXCEPT);
    return (raised & FE_INVALID ? FPA_INVALID : 0) | (raised & FE_DIVBYZERO ? FPA_DIVIDE_BY_ZERO : 0) |
           (raised & FE_OVERFLOW ? FPA_OVERFLOW : 0) | (raised & FE_UNDERFLOW ? FPA_UNDERFLOW : 0) |
           (raised & FE_INEXACT ? FPA_INEXACT : 0);
}

void clib_watch_exceptions(struct clib_call *call)
{
    /* Clearing is slow, and a flag that the FPSR already has, untrapped, would change nothing. */
    uint32_t fpsr = clib_read_fpsr(call), harmless = fpsr & ~(fpsr >> FPSR_TRAP_SHIFT);
    if (host_exceptions() & ~harmless)
        feclearexcept(FE_ALL_EXCEPT);
}

void clib_pass_on_exceptions(struct clib_call *call, double result)
{
    /* So that the compiler cannot put the calculation off until after its flags are read. */
    volatile double finished = result;
    (void)finished;
    clib_raise_exceptions(call, host_exceptions());
}

static uint32_t c_feclearexcept(struct clib_call *call)
{
    return change_flags(call, arg(call, 0), 0);
}

static uint32_t c_fegetexceptflag(struct clib_call *call)
{
    store_word(call, arg(call, 0), clib_read_fpsr(call) & arg(call, 1) & FPA_EXCEPTIONS);
    return 0;
}

static uint32_t c_feraiseexcept(struct clib_call *call)
{
    return clib_raise_exceptions(call, arg(call, 0));
}

static uint32_t c_fesetexceptflag(struct clib_call *call)
{
    return change_flags(call, arg(call, 1), load_word(call, arg(call, 0)));
}

static uint32_t c_fetestexcept(struct clib_call *call)
{
    return clib_read_fpsr(call) & arg(call, 0) & FPA_EXCEPTIONS;
}

/* Each FPA instruction carries its own rounding mode, so there is none to change. */
static uint32_t c_fegetround(struct clib_call *call)
{
    (void)call;
    return GUEST_TO_NEAREST;
}

static uint32_t c_fesetround(struct clib_call *call)
{
    return arg(call, 0) != GUEST_TO_NEAREST;
}

static uint32_t c_fegetenv(struct clib_call *call)
{
    store_word(call, arg(call, 0), clib_read_fpsr(call));
    return 0;
}

static uint32_t c_feholdexcept(struct clib_call *call)
{
    c_fegetenv(call);
    clib_write_fpsr(call, clib_read_fpsr(call) & ~(ALL_TRAPS | FPA_EXCEPTIONS));
    return 0;
}

static uint32_t c_fesetenv(struct clib_call *call)
{
    clib_write_fpsr(call, arg(call, 0) ? load_word(call, arg(call, 0)) : FPSR_DEFAULT_TRAPS);
    return 0;
}

static uint32_t c_feupdateenv(struct clib_call *call)
{
    uint32_t raised = clib_read_fpsr(call);
    c_fesetenv(call);
    return clib_raise_exceptions(call, raised);
}

static const struct clib_entry entries[] = {
    {C99_ENTRY(19), "feclearexcept", c_feclearexcept, "x>d"},
    {C99_ENTRY(20), "fegetexceptflag", c_fegetexceptflag, "xx>d"},
    {C99_ENTRY(21), "feraiseexcept", c_feraiseexcept, "x>d"},
    {C99_ENTRY(22), "fesetexceptflag", c_fesetexceptflag, "xx>d"},
    {C99_ENTRY(23), "fetestexcept", c_fetestexcept, "x>x"},
    {C99_ENTRY(24), "fegetround", c_fegetround, ">d"},
    {C99_ENTRY(25), "fesetround", c_fesetround, "d>d"},
    {C99_ENTRY(26), "fegetenv", c_fegetenv, "x>d"},
    {C99_ENTRY(27), "feholdexcept", c_feholdexcept, "x>d"},
    {C99_ENTRY(28), "fesetenv", c_fesetenv, "x>d"},
    {C99_ENTRY(29), "feupdateenv", c_feupdateenv, "x>d"},
};
CLIB_ENTRIES(clib_fenv_entries, entries);
