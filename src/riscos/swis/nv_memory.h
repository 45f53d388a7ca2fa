#pragma once

#include "kernel/kernel.h"

const struct os_error *swi_nv_memory(struct kernel *kernel, struct arm *cpu);
