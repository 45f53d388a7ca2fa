/* What Acorn's filing systems and drivers took for granted while they were in the ROM. */
#pragma once

#include <stdbool.h>

#include "guesses/guesses.h"

/*
 * Whether a message file that is not there is to be taken as empty. RISC OS 3.71's RAMFS, CDFS, FSLock,
 * BASICTrans and drivers will not start without their own, and the others give "File not found" in place of
 * each of their errors.
 */
bool guess_rom_messages(struct guesses *guesses, const char *name);

/* Whether a module needs a little of IOC. FileCore makes a disc's id from timer 0, and masks FIQs. */
bool guess_needs_ioc(struct guesses *guesses, const char *title);
