/* Which RISC OS this says that it is. Programs for the Archimedes often refuse anything later than 3.1. */
#pragma once

#include "riscos/riscos.h"

enum { RISC_OS_3_1 = 311, RISC_OS_3_7 = 370 };
enum { INKEY_RISC_OS_3_1 = 0xA4, INKEY_RISC_OS_3_7 = 0xA7 }; /* what INKEY(-256) gives */

static inline unsigned riscos_version(const struct riscos *riscos)
{
    return riscos->settings.is_3_1 ? RISC_OS_3_1 : RISC_OS_3_7;
}
