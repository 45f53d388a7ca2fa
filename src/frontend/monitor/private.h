/* What the monitor's files share. */
#pragma once

#include "frontend/monitor/monitor.h"
#include "frontend/stop_points.h"

enum { MONITOR_LINE_SIZE = 512 };

/* A processor under the monitor. */
struct subject {
    struct debug_monitor *monitor;
    struct debuggee *debuggee;
    struct debuggee_watcher watcher;
    struct stop_points points;        /* their addresses are the debuggee's */
    const struct stop_point *touched; /* by the last instruction */
    uint32_t last_address;            /* of the last instruction that was not the system's */
    enum control_flow last_flow;
    bool is_resuming;              /* it stopped between instructions, so the next one is not yet a step */
    uint64_t instructions, cycles; /* since the last `cycles` command */
};

struct location {
    struct subject *subject;
    uint32_t address;
    bool names_processor;
};

/* When to stop next, break points aside. */
struct goal {
    enum goal_kind {
        GOAL_NONE,
        GOAL_START, /* at any processor's first instruction */
        GOAL_STEP,
        GOAL_AFTER_CALL,
        GOAL_RETURN,
        GOAL_ADDRESS,
    } kind;
    unsigned steps;    /* that are left */
    bool passes_calls; /* while stepping */
    uint32_t address, stack;
    uint32_t inner_return; /* of a call that the called routine has made */
};

struct debug_monitor {
    struct mos *mos;
    struct frontend *frontend;
    struct mos_host host; /* the front end's, which ours wraps */
    struct subject subjects[2];
    unsigned subject_count;

    struct subject *current;     /* the one that stopped */
    struct subject *last_to_run; /* or NULL */
    bool is_stopped, is_detached;
    bool has_crashed; /* and the error follows when it goes on */
    struct goal goal;
    struct location next_memory, next_disassembly;
    const char *repeated; /* the command for an empty line */

    const char *script_name; /* or NULL */
    struct buffer script;
    size_t script_read;
    unsigned line_number;
};

/* monitor.c: lets the guest go. */
void monitor_resume(struct debug_monitor *monitor, struct goal goal);

/* commands.c. Errors are made in the MOS's buffer. */
const struct os_error *monitor_obey(struct debug_monitor *monitor, const char *line);

/* arguments.c. Each passes any spaces after what it reads. */

/* `segment` names the 80186's register for an address that has none. */
const struct os_error *monitor_read_location(struct debug_monitor *monitor, const char **text,
                                             const char *segment, struct location *location);
const struct os_error *monitor_read_value(struct debug_monitor *monitor, const char **text, uint32_t largest,
                                          uint32_t *value);

/* In decimal, from 1, and last on the line. If there is none, `*count` is left alone. */
const struct os_error *monitor_read_count(struct debug_monitor *monitor, const char *text, uint32_t largest,
                                          uint32_t *count);
const struct os_error *monitor_expect_end(struct debug_monitor *monitor, const char *text);
