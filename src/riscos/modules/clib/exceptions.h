/*
 * Floating point exceptions. RISC OS Open's <math.h> says that the functions which C99 added raise them, as
 * an instruction would, and leave errno alone.
 */
#pragma once

#include <math.h>

#include "riscos/modules/clib/floating.h"

/* Sets those flags of the FPSR, and fails if one's trap is enabled. Returns 0. */
uint32_t clib_raise_exceptions(struct clib_call *call, uint32_t which);

/* The sign of a new NaN depends on the host. The FPA's is positive. */
static inline double with_plain_nan(double value)
{
    return isnan(value) ? NAN : value;
}

/* The second raises whatever the host's arithmetic has met since the first, on its way to `result`. */
void clib_watch_exceptions(struct clib_call *call);
void clib_pass_on_exceptions(struct clib_call *call, double result);
