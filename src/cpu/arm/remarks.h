/* What RISC OS 3's Debugger says in a comment after an instruction. Each returns NULL if that is nothing. */
#pragma once

#include "cpu/arm/decode.h"

/* That the instruction needs an ARM3, or which of the ARM3's registers it names. */
const char *arm_remark(const struct arm_instruction *instruction);

/* That it is unwise, alone or after the word before it. `previous` is NULL if that is not known. */
const char *arm_warning(const struct arm_instruction *instruction, const uint32_t *previous);
