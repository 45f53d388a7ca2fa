/* How an ARM program starts and ends. */
#pragma once

#include "guesses/guesses.h"

/*
 * Whether an AIF image that is shorter than its header says is whole all the same. The header of gawk, from
 * the RISC OS build tree of 2003, claims 4 bytes more than there are.
 */
bool guess_image_is_whole(struct guesses *guesses, uint64_t length, uint64_t promised);

/*
 * Whether R0 holds a return code at OS_Exit, where most programs leave it to chance. Acorn's Modula-2+
 * run-time system, which the 1986 tools use, puts one there and then clears R14: seen in link, grope and LS.
 * Prolog-X does the same with an address in R0, and means success.
 */
bool guess_r0_is_return_code(struct guesses *guesses, uint32_t previous_instruction, uint32_t r0);

enum { BYTES_AFTER_EXIT = 32 };

/*
 * Whether OS_Exit was called by GCC's dynamic linker, given what follows the SWI. It exits there when it
 * cannot start a program, but version 1.9.9 of GCCSDK 4.7.4 overwrites its return code with 0 on the way.
 */
bool guess_linker_has_failed(struct guesses *guesses, const uint8_t following[BYTES_AFTER_EXIT]);

struct trap_history {
    uint32_t address, repeats;
};

/*
 * Records a trap, and says whether the error handler is bringing it back for ever, as that of a truncated
 * module does. A program may probe memory with one transfer many times over, but has no such reason to run
 * what is not code.
 */
bool guess_trap_is_endless(struct guesses *guesses, struct trap_history *history, uint32_t address,
                           bool is_transfer);
