/* Floating point values in registers and memory, where a double has its high word first. */
#pragma once

#include "base/doubles.h"
#include "cpu/fpa/fpa.h"
#include "riscos/modules/clib/call.h"

enum { SAVED_FP_WORDS = 4 * FPA_EXTENDED_WORDS }; /* F4 to F7 */

static inline double double_arg(struct clib_call *call, unsigned index)
{
    return double_from(arg(call, index), arg(call, index + 1));
}

static inline void store_double(struct clib_call *call, uint32_t address, double value)
{
    uint64_t bits = double_bits(value);
    store_integer(call, address, bits << 32 | bits >> 32, sizeof bits);
}

/* These use the built-in FPA's registers, or run instructions for a loaded emulator, or else do nothing. */

/* Sets F0. Returns R0 as it is, as a handler should: translated code leaves it alone too. */
uint32_t clib_return_double(struct clib_call *call, double value);

/* Sets F0 and F1. */
uint32_t clib_return_complex(struct clib_call *call, double real, double imaginary);

/* F0 to F3. */
double clib_read_fp_register(struct clib_call *call, unsigned reg);

uint32_t clib_read_fpsr(struct clib_call *call);
void clib_write_fpsr(struct clib_call *call, uint32_t value);

void clib_save_fp_variables(struct clib_call *call, uint32_t address);
void clib_restore_fp_variables(struct clib_call *call, uint32_t address);

/* Between F0 and packed decimal. */
void clib_store_packed(struct clib_call *call, uint32_t address);
void clib_load_packed(struct clib_call *call, uint32_t address);

bool clib_has_floating_point(struct clib_call *call);
