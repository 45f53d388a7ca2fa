#pragma once

#include "riscos/riscos.h"

/* Gives the machine IOC's timer 0 and FIQ mask, unless a dynamic area has taken their addresses. */
void ioc_fit(struct riscos *riscos);
