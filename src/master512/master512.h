/* The Master 512: an 80186 second processor. */
#pragma once

#include "mos/debug/debuggee.h"

struct master512_settings {
    uint32_t ram_size;      /* 0 for the usual 512K */
    const char *client_rom; /* a host file to run in place of our monitor, or NULL */
};

/* Sets mos->client, whose `destroy` frees it. Call it after the console and the files are made. */
const struct os_error *master512_create(struct mos *mos, const struct master512_settings *settings,
                                        struct debuggee **debuggee);
