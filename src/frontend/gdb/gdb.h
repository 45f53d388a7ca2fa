/* --gdb: a server of GDB's remote protocol for an ARM or an 80186. */
#pragma once

#include "machine/machine.h"

struct gdb;

/*
 * Listens on the loopback address, and says where on the console's error stream; port 0 is any free one.
 * The guest then waits before its first instruction. Call it after the front end has filled mos->host.
 */
const struct os_error *gdb_open(struct machine *machine, uint16_t port, struct gdb **opened);

/* The same on a socket that is connected already, which it takes over. NULL if out of memory. */
struct gdb *gdb_attach(struct machine *machine, int socket);

/* Tells GDB the exit status. NULL is allowed. The guest must not run again. */
void gdb_close(struct gdb *gdb, int status);
