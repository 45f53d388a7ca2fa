#pragma once

#include "riscos/riscos.h"

/* MessageTrans_MakeMenus. */
const struct os_error *message_make_menus(struct kernel *kernel, struct arm *cpu);
