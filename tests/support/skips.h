/* A unit test that is skipped says why, for the summary that scripts/test ends with. */
#pragma once

#include "base/error.h"

enum { ALL_SKIPPED = 77 }; /* main's result, when none of its tests can run */

/* One sentence for the cause, and one for any remedy. Then call skip(), or return ALL_SKIPPED. */
void explain_skip(const char *format, ...) PRINTF_LIKE(1, 2);

#define NO_JIT "This host has no JIT. Run it on one that has."
