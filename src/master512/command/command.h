/* A DOS program as a command: on the host's files, with its arguments, pipes and exit code. */
#pragma once

#include "mos/mos.h"

struct dos_command {
    const struct program *program; /* a .COM, .EXE, .CMD or .BAT file, anywhere on the host */
    const char *root;              /* NULL means the current directory */
    const char *const *mounts;     /* each NAME=DIR[,rw] */
    size_t mount_count;
};

/*
 * Starts to boot DOS Plus, and returns os_diverted. The client's `run` then runs the program,
 * and stops the MOS with its exit code. The client must be a Master 512.
 */
const struct os_error *dos_command_start(struct mos *mos, const struct dos_command *command);

/* For the rest of the Master 512. */
struct dos;
const struct os_error *dos_command_run(struct dos *dos);
bool dos_command_owns(const struct dos *dos, uint32_t linear); /* memory that is for programs, not DOS Plus */
void dos_command_destroy(struct dos *dos);                     /* does nothing if it is NULL */
