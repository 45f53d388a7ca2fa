/* Which RISC OS this says that it is. */
#pragma once

#include "cpu/arm/arm.h"

enum { RISC_OS_3_1 = 311, RISC_OS_3_7 = 370 };
enum { INKEY_RISC_OS_3_1 = 0xA4, INKEY_RISC_OS_3_7 = 0xA7 }; /* what INKEY(-256) gives */

/* An Archimedes stopped at RISC OS 3.1, and its programs refuse anything later. ARMv4 came with 3.7. */
static inline bool is_archimedes(enum arm_model model)
{
    return model != ARM_MODEL_ARM;
}

static inline unsigned riscos_version(enum arm_model model)
{
    return is_archimedes(model) ? RISC_OS_3_1 : RISC_OS_3_7;
}
