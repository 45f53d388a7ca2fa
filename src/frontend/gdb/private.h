/*
 * What the server's files share. With no point set the guest runs at full speed on its own engine; otherwise
 * it is stepped, so that every stop is exact.
 */
#pragma once

#include "frontend/gdb/gdb.h"
#include "frontend/gdb/link.h"
#include "frontend/stop_points.h"

enum { GDB_STOP_SIZE = 40, GDB_MOST_REGISTERS = 18 };

/* The protocol's own numbers, whatever the host's are. */
enum gdb_signal {
    SIGNAL_INTERRUPT = 2,
    SIGNAL_ILLEGAL = 4,
    SIGNAL_TRAP = 5,
    SIGNAL_ARITHMETIC = 8,
    SIGNAL_SEGMENTATION = 11,
};

enum gdb_action { GDB_STAY, GDB_CONTINUE, GDB_STEP, GDB_DETACH, GDB_KILL };

struct gdb_processor {
    const char *description; /* GDB's target.xml */
    const char *features;    /* for qSupported, each after a semicolon */
    const char *preparation; /* the command that GDB needs before it connects */
    bool sees_reads;
    bool is_expected_to_stop_before_access;

    /* Each has 32 bits. Those of the description that come after them do not exist. */
    unsigned register_count;
    uint32_t (*get_register)(const struct gdb *gdb, unsigned n);
    void (*set_register)(struct gdb *gdb, unsigned n, uint32_t value);

    /* These may be NULL. */
    uint32_t (*load_address)(const struct gdb *gdb); /* which GDB adds to those in its file */
    void (*answer_command)(const struct gdb *gdb, const char *command, struct text_line *answer);
    void (*resume)(struct gdb *gdb);
};

/* Each processor's own state starts with one. */
struct gdb {
    const struct gdb_processor *processor;
    struct gdb_link link;
    struct stop_points points;
    char stop[GDB_STOP_SIZE]; /* the packet that says why the guest last stopped */
    struct mos_host host;     /* the front end's, which ours wraps */
    enum gdb_action action;   /* GDB_STAY while stopped, and before the start */
    bool resuming;            /* nothing has run since GDB let go */
    bool stopped_after_access;
    uint64_t next_poll;
};

/* arm.c and i80186.c. They fill in `processor` and the points' memory. NULL if out of memory. */
struct gdb *gdb_create_for_arm(struct kernel *kernel);
struct gdb *gdb_create_for_80186(struct debuggee *debuggee);

/* gdb.c. Both serve requests until GDB lets the guest go. `point` may be NULL. */
void gdb_start(struct gdb *gdb);
void gdb_stop(struct gdb *gdb, enum gdb_signal signal, const struct stop_point *point);

static inline bool gdb_is_running(const struct gdb *gdb)
{
    return gdb->action == GDB_CONTINUE || gdb->action == GDB_STEP;
}

/* requests.c. Only GDB_STAY has a reply to send. An empty one means that the request is not known. */
enum gdb_action gdb_answer(struct gdb *gdb, const char *request, char reply[GDB_PACKET_SIZE + 1]);
