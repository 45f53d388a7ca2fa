/* Opening and closing streams. */
#pragma once

#include "riscos/modules/clib/command_line.h"
#include "riscos/modules/clib/stream.h"

/* Puts stdin, stdout and stderr on the console. */
void clib_open_standard_files(struct clib_call *call);

/* `name` is the guest's address of the file's name. */
bool clib_redirect(struct clib_call *call, const struct redirection *redirection, uint32_t name);

bool clib_flush_files(struct clib_call *call);

/* Closes those that have any of the flags. */
void clib_close_files(struct clib_call *call, uint32_t flags);

/* Gives back the memory of the FILEs that were allocated, which must all be closed. */
void clib_free_files(struct clib_call *call);
