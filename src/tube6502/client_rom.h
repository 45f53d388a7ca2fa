/* The 6502 second processor with a real ROM in place of our client. */
#pragma once

#include "mos/debug/debuggee.h"

/* Becomes mos->client, which also destroys it. */
const struct os_error *tube6502_client_rom_create(struct mos *mos, uint32_t ram_size, const char *path,
                                                  struct debuggee **debuggee);
