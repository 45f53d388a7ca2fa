#pragma once

#include "mos/mos.h"

/* The OSBYTEs and first values that MOS 3.20 has, and RISC OS has not. */
void master_calls_add(struct mos *mos);
