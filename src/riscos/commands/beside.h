/* A RISC OS that is beside another second processor, whose OSCLI it only borrows while it is being called. */
#pragma once

#include "riscos/riscos.h"

/* As riscos_swi(). A program that the SWI starts is run to its end. */
const struct os_error *beside_swi(struct riscos *riscos, uint32_t number, struct swi_registers *registers);

/* Makes OSCLI RISC OS's. Returns what it was, for the caller to put back. */
struct cli_vector beside_borrow_oscli(struct riscos *riscos);
