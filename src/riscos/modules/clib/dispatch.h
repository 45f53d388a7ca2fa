/* From a trap in the ROM to an entry's handler. */
#pragma once

#include "riscos/modules/clib/call.h"

const struct convention *clib_convention(enum standard standard);

/* The address of the trap for slot 0, for clients that keep to that standard. */
uint32_t clib_traps(struct clib *clib, enum standard standard);

/* For a library that is being killed, which translated code must no longer call. */
void clib_withdraw_leaves(const struct clib *clib);
