/* How the library calls RISC OS: by SWIs, as a guest would, so that paths, vectors and traces all apply. */
#pragma once

#include "riscos/modules/clib/call.h"
#include "riscos/swi_numbers.h"

enum { MODULE_CLAIM = 6, MODULE_FREE = 7 }; /* OS_Module's reasons */

/* Calls a SWI, and returns its error. The client's registers are kept. */
const struct os_error *clib_try_swi(struct clib_call *call, uint32_t number, struct swi_registers *swi);

/* As that, but an error is false, and is kept for _kernel_last_oserror(). */
bool clib_swi(struct clib_call *call, uint32_t number, struct swi_registers *swi);

/* Returns the address of the copy. */
uint32_t clib_keep_error(struct clib_call *call, const struct os_error *error);

/* Lasts until the next error. */
const char *clib_last_error_text(struct clib_call *call);

/* Puts a short string where a SWI can read it, until the next. */
uint32_t clib_scratch_string(struct clib_call *call, const char *text);

bool clib_variable_exists(struct clib_call *call, const char *name);

/* Sys$ReturnCode. */
uint32_t clib_read_return_code(struct clib_call *call);
void clib_clear_return_code(struct clib_call *call);

static inline uint32_t clib_centiseconds(const struct clib_call *call)
{
    return (uint32_t)clock_centiseconds(&call->kernel->mos->clock);
}
