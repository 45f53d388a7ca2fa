/* The I/O processor: the state that its parts share, and how a second processor runs on top of it. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/clock.h"
#include "base/error.h"
#include "base/guest_memory.h"
#include "base/trace.h"
#include "guesses/guesses.h"
#include "mos/absent_chips.h"
#include "mos/errors.h"
#include "mos/pace.h"

enum exit_status {
    STATUS_OK = 0,
    STATUS_ERROR = 1,
    STATUS_USAGE = 2,
    STATUS_TIMEOUT = 124,
    STATUS_INTERRUPTED = 130,
};

enum { MOS_MEMORY_SIZE = 0x10000, MOS_CMOS_SIZE = 256, MOS_EVENT_COUNT = 32 };

enum mos_event_number {
    EVENT_OUTPUT_BUFFER_EMPTY = 0,
    EVENT_INPUT_BUFFER_FULL = 1,
    EVENT_CHARACTER_ENTERING = 2,
    EVENT_VSYNC = 4,
    EVENT_INTERVAL_TIMER = 5,
    EVENT_ESCAPE = 6,
    EVENT_USER = 9,
};

struct mos_event {
    uint8_t number, x, y;
};

/* A file that is to be run: by *RUN, by its name alone, or as PROGRAM. */
struct program {
    const char *name;
    const char *command; /* the whole command line */
    const char *tail;    /* its arguments: points into `command` */
    bool has_addresses;  /* if not, the client uses its processor's usual address */
    uint32_t load, exec;
    const uint8_t *data;
    size_t length;
    bool has_guest_name; /* the client found it, so `name` is not the host's */
};

/* The second processor, as the MOS and the machine see it. Every function is given `context`. */
struct mos_client {
    void *context;
    struct guest_memory memory;

    /* Loads the program and points the processor at it: os_diverted, unless it fails or has run already. */
    const struct os_error *(*start)(void *context, const struct program *program);

    /*
     * Runs the processor after os_diverted, until the program ends or the MOS stops. Returns an error that
     * the program did not catch; otherwise its return code is in mos->return_code.
     */
    const struct os_error *(*run)(void *context);

    /* Runs a command as if typed at the prompt, which may know more than OSCLI does. NULL means mos_oscli. */
    const struct os_error *(*command)(void *context, const char *line);

    /* Shows the processor's own prompt, after the banner if asked, and serves it until the MOS stops. */
    void (*prompt)(void *context, bool banner);

    /* Delivers Escape and events while a call is waiting inside the MOS. May be NULL. */
    const struct os_error *(*interrupt)(void *context);

    /* Stops the program and goes back to a prompt: os_diverted. NULL, or a NULL result, ends the run. */
    const struct os_error *(*abandon)(void *context);

    void (*destroy)(void *context);
};

struct osbyte {
    uint8_t a, x, y;
    bool carry;
    bool unknown; /* out: nothing served the call */
};

/*
 * The MOS's vectors. To claim one, keep its old value and call that to pass the call on.
 * mos_oswrch() and the others go through these, so the MOS's own output and commands do too.
 */
struct mos_vectors {
    struct wrch_vector {
        const struct os_error *(*call)(void *context, uint8_t byte);
        void *context;
    } wrch;
    struct rdch_vector {
        const struct os_error *(*call)(void *context, uint8_t *byte, bool *escape);
        void *context;
    } rdch;
    struct cli_vector {
        const struct os_error *(*call)(void *context, const char *line);
        void *context;
    } cli;
    struct byte_vector {
        const struct os_error *(*call)(void *context, struct osbyte *call);
        void *context;
    } byte;
    struct word_vector {
        const struct os_error *(*call)(void *context, uint8_t number, uint8_t *block);
        void *context;
    } word;
    struct event_vector {
        void (*call)(void *context, struct mos_event event);
        void *context;
    } event;
    /* *RUN has read a file. The default passes it to the client. */
    struct run_vector {
        const struct os_error *(*call)(void *context, const struct program *program);
        void *context;
    } run;
};

/* What the MOS does not know is offered here: to paged ROMs. Each sets *claimed, and may be NULL. */
struct mos_services {
    void *context;
    const struct os_error *(*command)(void *context, const char *line, bool *claimed);
    const struct os_error *(*osbyte)(void *context, struct osbyte *call, bool *claimed);
    const struct os_error *(*osword)(void *context, uint8_t number, uint8_t *block, bool *claimed);
    const struct os_error *(*help)(void *context, const char *topic);
};

/* The host's side of time. Every function is given `context`, and may be NULL. */
struct mos_host {
    void *context;
    /* Called when a budget ends and after each sleep: the moment to look for keys and to refresh. */
    const struct os_error *(*poll)(void *context);
    /* Sleeps, but no longer than it takes for input to arrive. */
    void (*sleep)(void *context, uint64_t microseconds);
};

/* A program has gone wrong, and has no handler of its own for it. */
struct crash {
    enum { CRASH_BAD_INSTRUCTION, CRASH_BAD_JUMP, CRASH_BAD_ADDRESS } kind;
    uint32_t address; /* of the instruction, or of the data that it could not reach */
};

struct crash_watcher {
    void (*explain)(void *context, const struct crash *crash); /* may be NULL */
    void *context;
};

struct mos_settings {
    bool deterministic;
    int64_t date;     /* seconds since 1970, when deterministic */
    uint64_t timeout; /* host microseconds, or 0 for none */
    struct trace trace;
};

struct mos {
    struct mos_vectors vectors;
    struct mos_client client;
    struct mos_services services;
    struct mos_host host;
    struct crash_watcher crash_watcher;
    struct clock clock;
    struct pace pace;
    struct absent_chips absent_chips;
    struct trace trace;
    struct guesses guesses;
    struct error_buffer errors;

    /* Set when `escape` changes or an event is queued; the client clears it as it delivers them. */
    bool attention;
    bool escape;
    unsigned escape_updates; /* counts each setting and clearing, so that a second press can be told */

    uint64_t pause_at; /* budgets end at this count of instructions, unless it is 0 */
    uint64_t tick_at;  /* likewise, for a deterministic tick that something awaits; MOS_FOREVER if none */

    bool stopped;
    int status;          /* why it stopped: the exit status */
    int return_code;     /* of the last program */
    int64_t date_offset; /* microseconds by which the guest has set the calendar forward */

    struct console *console;           /* mos/console/console.h */
    struct files *files;               /* mos/files/files.h */
    struct rom_path *rom_path;         /* fs/roms/rom_path.h */
    struct sound *sound;               /* mos/sound/sound.h */
    struct io_processor *io_processor; /* mos/io/io_processor.h */
    unsigned io_claims;                /* a bit for each vector that its code has changed */

    struct mos_calls *calls;
    struct mos_commands *commands;
    struct mos_timers *timers;

    uint8_t cmos[MOS_CMOS_SIZE];
    uint8_t memory[MOS_MEMORY_SIZE]; /* the I/O processor's own; the system variables are in page 2 */
};

/* Makes the core: OSBYTE, OSWORD, OSCLI, clocks and events. The other parts attach themselves to it. */
struct mos *mos_create(const struct mos_settings *settings);
void mos_destroy(struct mos *mos);

/* Ends the run, unless it has ended already. Returns os_diverted. */
const struct os_error *mos_stop(struct mos *mos, int status);

/* What the third unanswered Escape does: stops the program, or failing that the run. Returns os_diverted. */
const struct os_error *mos_interrupt_program(struct mos *mos);

/* A client calls this before it reports the crash in its own way. */
void mos_explain_crash(struct mos *mos, struct crash crash);

/* An error with made-up text, which lasts until the next. */
const struct os_error *mos_error(struct mos *mos, uint32_t number, const char *format, ...) PRINTF_LIKE(3, 4);

/* Memory as the file calls address it: &FFFFxxxx is the I/O processor's, and the rest is the client's. */
struct guest_memory mos_tube_memory(struct mos *mos);

static inline bool is_io_address(uint32_t address)
{
    return address >= 0xFFFE0000; /* &FFFExxxx is the screen, on a Master */
}

static inline const struct os_error *mos_oswrch(struct mos *mos, uint8_t byte)
{
    return mos->vectors.wrch.call(mos->vectors.wrch.context, byte);
}

static inline const struct os_error *mos_osrdch(struct mos *mos, uint8_t *byte, bool *escape)
{
    return mos->vectors.rdch.call(mos->vectors.rdch.context, byte, escape);
}

const struct os_error *mos_osnewl(struct mos *mos);

/* Write through OSWRCH, with '\n' as OSNEWL. */
const struct os_error *mos_print(struct mos *mos, const char *text);
const struct os_error *mos_printf(struct mos *mos, const char *format, ...) PRINTF_LIKE(2, 3);

extern const struct os_error error_escape;
