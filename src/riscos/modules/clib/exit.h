/* The ways in which a program ends. */
#pragma once

#include "riscos/modules/clib/unwind.h"

/* Calls any static constructors, unless that is done. Their destructors are then due at the end. */
void clib_run_constructors(struct clib_call *call);

/* This and the next two leave the call failed or diverted. */
void clib_exit(struct clib_call *call, uint32_t return_code);

/* A backtrace, and then exit(EXIT_FAILURE). */
void clib_postmortem(struct clib_call *call, struct frame frame);

/* For damage that the library finds in its own data. */
void clib_die(struct clib_call *call, const char *format, ...) PRINTF_LIKE(2, 3);

/* All of exit() but the leaving: for a program that is about to be replaced. */
void clib_shut_down(struct clib_call *call);

/* As that, without running any more of the program's code. */
void clib_abandon_program(struct clib_call *call);
