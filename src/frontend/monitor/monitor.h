/* --monitor: a debugger for the 6502s and the 80186, on the terminal or from a script. */
#pragma once

#include "frontend/frontend.h"
#include "machine/machine.h"

struct monitor_settings {
    bool at_start, on_crash;
    const char *script; /* or NULL */
};

static inline bool debug_monitor_is_wanted(const struct monitor_settings *settings)
{
    return settings->at_start || settings->on_crash || settings->script;
}

struct debug_monitor;

/* An error is bad usage. Close it either way. */
const struct os_error *debug_monitor_open(struct frontend *frontend, struct machine *machine,
                                          const struct monitor_settings *settings,
                                          struct debug_monitor **opened);

/* NULL is allowed. The guest must not run again. */
void debug_monitor_close(struct debug_monitor *monitor);
