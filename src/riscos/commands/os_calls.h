/* How a command calls RISC OS: by SWIs, as the real ones do, so that paths, vectors and traces all apply. */
#pragma once

#include "base/buffer.h"
#include "riscos/files/reasons.h"
#include "riscos/riscos.h"
#include "riscos/swi_numbers.h"

struct os_call {
    uint32_t r[SWI_REGISTERS];         /* in and out */
    const char *string[SWI_REGISTERS]; /* each that is given is copied to the guest, for its register */
    bool carry;                        /* out */
};

const struct os_error *os_call(struct riscos *riscos, uint32_t swi, struct os_call *call);

/* The same for a module's routine, in SVC mode. */
const struct os_error *os_call_routine(struct riscos *riscos, uint32_t address, uint32_t r12,
                                       struct os_call *call);

/* OS_FSControl, with a name or NULL in R1. */
const struct os_error *os_fs_control(struct riscos *riscos, enum fs_control_reason reason, const char *name);

/* OS_Find. A directory is an error. Without OPEN_MUST_EXIST, a missing file gives handle 0. */
const struct os_error *os_open(struct riscos *riscos, uint8_t mode, const char *name, uint32_t *handle);

/* The same, along a variable such as File$Path. */
const struct os_error *os_open_on_path(struct riscos *riscos, uint8_t mode, const char *name,
                                       const char *path, uint32_t *handle);

/* Closes a file, unless the handle is 0 or stale. Returns `earlier` if there is one, or else any failure. */
const struct os_error *os_close(struct riscos *riscos, uint32_t handle, const struct os_error *earlier);

const struct os_error *os_read_extent(struct riscos *riscos, uint32_t handle, uint32_t *extent);
const struct os_error *os_seek(struct riscos *riscos, uint32_t handle, uint32_t pointer);
const struct os_error *os_seek_to_end(struct riscos *riscos, uint32_t handle);
const struct os_error *os_write(struct riscos *riscos, uint32_t handle, const uint8_t *bytes, size_t length);

/* Appends the next few thousand bytes; or none, at the end of the file. */
const struct os_error *os_read_more(struct riscos *riscos, uint32_t handle, struct buffer *contents,
                                    bool *ended);

/* These fill an empty buffer, which the caller frees. `path` is a variable such as File$Path. */
const struct os_error *os_read_rest(struct riscos *riscos, uint32_t handle, struct buffer *contents);
const struct os_error *os_read_file(struct riscos *riscos, const char *name, const char *path,
                                    struct buffer *contents);

/* OS_File 10. */
const struct os_error *os_save_file(struct riscos *riscos, const char *name, unsigned type,
                                    const struct buffer *contents);
