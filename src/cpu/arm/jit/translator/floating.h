/*
 * FPA instructions in the host's own arithmetic. Only the usual cases are translated, and anything else takes
 * a side exit before it has changed a register. Of the exceptions that leaves just "inexact", which gathers
 * in the host's status while translated code runs.
 */
#pragma once

#include "cpu/arm/jit/translator/private.h"
#include "cpu/fpa/fpa.h"

/* --- floating_guards.c. A value is F0-F7, or FP_OPERAND while that holds a constant. */

/* The register now holds a number. A modest one is below 2^(MODEST_EXPONENT + 1), or is a sum of such. */
void fp_note_written(struct translator *t, unsigned n, bool is_modest, bool is_single);
void fp_note_number(struct translator *t, unsigned value);

bool fp_is_single(const struct translator *t, unsigned value);
bool fp_is_modest(const struct translator *t, unsigned value);

/* Each emits nothing if its answer is known. */
void fp_guard_fpsr(struct translator *t);
void fp_guard_inexact(struct translator *t);
void fp_guard_number(struct translator *t, unsigned value);
void fp_guard_single(struct translator *t, unsigned value);

/* Zero, or well within the normal numbers of that precision. */
void fp_guard_range(struct translator *t, unsigned value, enum fpa_precision precision);

/* The same for any register, but that a zero is taken to have underflowed unless an operand was zero. */
void fp_guard_product(struct translator *t, unsigned value, unsigned left, unsigned right,
                      enum fpa_precision precision);

/* Fm, or FP_OPERAND with the constant in it. */
unsigned fp_last_operand(struct translator *t, const struct fpa_instruction *in);

/* Sets FP_RESULT, and may change FP_OPERAND. */
void fp_call_shortcut(struct translator *t, fpa_shortcut *shortcut, unsigned left, unsigned right);

/* --- floating_transfers.c */

struct access fp_plan_access(struct translator *t, const struct fpa_instruction *in);
void fp_write_back(struct translator *t, const struct fpa_instruction *in);
bool translate_fp_transfer(struct translator *t, const struct fpa_instruction *in);

/* --- extended.c. False if it is better done on doubles, or not at all. */

bool translate_extended(struct translator *t, const struct fpa_instruction *in);
