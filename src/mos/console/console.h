/* The console: OSWRCH and its streams, the keyboard, line input, *EXEC and *SPOOL. */
#pragma once

#include "base/buffer.h"
#include "mos/mos.h"
#include "mos/vdu/geometry.h"

/* Sets mos->console and the default vectors.wrch and .rdch, and adds the console's calls and commands. */
bool console_create(struct mos *mos);
void console_destroy(struct mos *mos); /* does nothing if there is none */

enum { ASCII_ESCAPE = 0x1B, MASTER_MOS_IDENTITY = 0xFD };

/* What a system's keyboard may do in its own way. The console starts with the Master's table. */
struct keyboard_dialect {
    uint8_t identity;       /* INKEY(-256) */
    uint8_t interrupt_code; /* what Ctrl-C types while Escape is off */
    uint8_t backspace_code; /* deletes from a line of input, as 127 does */
};

/* The table is kept, not copied. */
void console_set_keyboard(struct mos *mos, const struct keyboard_dialect *keyboard);

/* The screen: see mos/vdu/vdu.h. */
struct vdu *console_vdu(const struct mos *mos);

/* Whether a person is typing, at a terminal or in the window. */
bool console_is_interactive(const struct mos *mos);

/* Whether all that is wanted of the output is its text: there is no screen to be seen. */
bool console_is_text_only(const struct mos *mos);

/* --- Output */

/* OSWRCH's usual case, which needs only the buffer. False, with nothing done, in any other. */
bool console_wrch_quickly(struct mos *mos, uint8_t byte);

/* OSWRCH for each byte, but faster. */
const struct os_error *console_write(struct mos *mos, const uint8_t *bytes, size_t length);

/* Counts what is sent to the screen, but for plain text that goes straight to a pipe. It wraps round. */
unsigned console_bytes_drawn(const struct mos *mos);

/* Hands the host all that has been written. This happens by itself before a wait, and now and then. */
const struct os_error *console_flush(struct mos *mos);

/* Writes to the host's standard error, after all earlier output. Lines end in LF. */
const struct os_error *console_report(struct mos *mos, const char *text, size_t length);

/* Reports one line, in which any control code is made visible, since it may quote a name. */
const struct os_error *console_report_line(struct mos *mos, const char *format, ...) PRINTF_LIKE(2, 3);

/* --- Input. When the input has ended, a wait for a key stops the MOS with status 0. */

struct line_input {
    uint8_t *text;           /* room for `longest` characters and the CR that is put after them */
    size_t longest;          /* more are refused */
    uint8_t lowest, highest; /* others are echoed, but not kept */
    bool echo_only_kept;     /* or rather, those are not echoed either */
    uint8_t echo_as;         /* shown for each character, unless 0 */
    bool at_prompt;          /* one of Brazil's own: in `text` output its line is ended, though not echoed */

    size_t length; /* out: without the CR */
    bool escape;   /* out: Escape ended it, and has not been acknowledged */
};

/* OSWORD 0. A person gets editing and history, and Ctrl-D on an empty line ends the input. */
const struct os_error *mos_read_line(struct mos *mos, struct line_input *line);

/* The same for the rest of an *EXEC file's line, with no echo of what is kept. It never waits for a key. */
const struct os_error *console_read_exec_line(struct mos *mos, struct line_input *line);

enum { INKEY_TIMED_OUT = -1, INKEY_ESCAPE = -2, INKEY_ENDED = -3 };

/* As OSRDCH, but it gives INKEY_ESCAPE or INKEY_ENDED, and never ends the run. */
const struct os_error *console_read_character(struct mos *mos, int *key);

/* As INKEY(0), but it gives INKEY_ENDED at the end of the input, and never ends the run. */
const struct os_error *console_poll_key(struct mos *mos, int *key);

/* *EXEC. An empty name only closes the last file. */
const struct os_error *console_exec(struct mos *mos, const char *name);

/* For another system's *EXEC: says what the file with that handle holds, so that Unicode is typed as Latin-1.
 * It may take the buffer's bytes. */
void console_set_exec_contents(struct mos *mos, uint8_t handle, struct buffer *contents);

/* Another system's vectors, for the bytes of *EXEC and *SPOOL. Each is NULL while nothing has claimed it. */
struct stream_vectors {
    void *context;
    const struct os_error *(*get)(void *context, uint8_t handle, uint8_t *byte, size_t *got);
    const struct os_error *(*put)(void *context, uint8_t handle, uint8_t byte);
    const struct os_error *(*close)(void *context, uint8_t handle);
};

void console_set_stream_vectors(struct mos *mos, struct stream_vectors vectors);

/* Whether a file given to *EXEC has more to type. */
bool console_exec_has_text(struct mos *mos);

/* The same, or keys wait in the buffer or in a function key's text. It fetches none from the host. */
bool console_has_typed_ahead(struct mos *mos);

/* *KEY. Keys 0 to 15; a RISC OS variable Key$n is the same thing. */
const struct os_error *console_define_key(struct mos *mos, unsigned key, const uint8_t *text, size_t length);
const uint8_t *console_key_text(const struct mos *mos, unsigned key, size_t *length);
const struct os_error *console_show_key(struct mos *mos, unsigned key);

/* --- The standard streams of a C program, which behave as a Unix filter's. Lines end in LF. */

/*
 * In `text` output the bytes pass unchanged. Otherwise, or if output is spooled, redirected or its vector
 * claimed, they go through OSWRCH, with OSNEWL for LF and spaces for a tab.
 */
const struct os_error *console_write_stdout(struct mos *mos, const uint8_t *bytes, size_t length);

/* To the host's standard error, unless OSWRCH's vector is claimed, as it is by a redirection. */
const struct os_error *console_write_stderr(struct mos *mos, const uint8_t *bytes, size_t length);

/*
 * Reads up to and including the next line end, which is given as LF; the rest of a line longer than `size`
 * comes next time. Other bytes of a pipe are unchanged. `*count` is 0 at the end of the input, and on Escape.
 */
const struct os_error *console_read_stdin(struct mos *mos, uint8_t *bytes, size_t size, size_t *count,
                                          bool *escape);

/* The same, but what comes straight from a pipe keeps its line ends, and is not given a line at a time. */
const struct os_error *console_read_stdin_bytes(struct mos *mos, uint8_t *bytes, size_t size, size_t *count,
                                                bool *escape);

/* --- The host's streams as they are, for a system that has its own screen and its own rules for text */

/* Whether the output is `--vdu raw`. */
bool console_is_raw(const struct mos *mos);

/* Past the VDU. Only for `text` and `raw` output. */
const struct os_error *console_write_bytes(struct mos *mos, const uint8_t *bytes, size_t length);

/*
 * From a pipe. `*count` is the room, and then how many there were: none only at the end, or if we are not to
 * wait. When deterministic it waits until the room is full, so that the timing of the pipe cannot show.
 */
const struct os_error *console_read_bytes(struct mos *mos, bool wait, uint8_t *bytes, size_t *count,
                                          bool *ended);

/* --- The mouse */

enum { MOUSE_RIGHT = 1, MOUSE_MIDDLE = 2, MOUSE_LEFT = 4 };

struct mouse {
    int32_t x, y; /* graphics units from the screen's bottom left; RISC OS subtracts the origin */
    uint8_t buttons;
    uint32_t time; /* centiseconds since the start */
};

/* The oldest change of the buttons that has not been read, so that no click is missed; else the present. */
struct mouse console_read_mouse(struct mos *mos);

/* Where it is now. The second also tells the host that the guest is using the mouse. */
struct point console_mouse_position(const struct mos *mos);
struct point console_ask_mouse_position(struct mos *mos);

/* NULL lets it go anywhere. An empty box is ignored, and so is a place that is out of bounds. */
void console_bound_mouse(struct mos *mos, const struct box *bounds);
void console_place_mouse(struct mos *mos, struct point at);

/* A count that changes with each key, and whenever the mouse moves or is clicked. */
uint32_t console_input_activity(const struct mos *mos);

/* --- The host's other devices. When deterministic there are none. */

struct joystick {
    int8_t x, y; /* -127 to 127: right and up are positive */
    uint8_t buttons;
    bool is_present;
};

/* One that is not plugged in is at rest. */
struct joystick console_read_joystick(struct mos *mos, unsigned number);

/* Zero where the host does not say. */
struct battery {
    bool present, on_charger;
    uint32_t nominal, full, left; /* milliampere-hours */
    uint32_t percent, millivolts, milliamperes, celsius;
};

struct battery console_read_battery(struct mos *mos);

/* --- Buffers */

enum buffer_number {
    BUFFER_KEYBOARD,
    BUFFER_SERIAL_INPUT,
    BUFFER_SERIAL_OUTPUT,
    BUFFER_PRINTER,
    BUFFER_SOUND, /* and the next three */
    BUFFER_SPEECH = 8,
    BUFFER_MOUSE,
    BUFFER_COUNT,
};

enum buffer_action {
    BUFFER_INSERT,      /* INSV */
    BUFFER_REMOVE,      /* REMV */
    BUFFER_EXAMINE,     /* REMV with V set */
    BUFFER_COUNT_USED,  /* CNPV */
    BUFFER_COUNT_SPACE, /* CNPV with C set */
    BUFFER_PURGE,       /* CNPV with V set */
};

struct buffer_call {
    enum buffer_action action;
    uint32_t buffer;
    uint32_t value; /* the byte, in or out; or the count */
    bool failed;    /* out: it was full, or empty, or there is no such buffer */
};

/*
 * The buffer OSBYTEs, and Escape's flush, go through this. To claim it, keep the old value and call that for
 * buffers that are not yours. The sound system claims it for its four queues.
 */
struct buffer_vector {
    const struct os_error *(*call)(void *context, struct buffer_call *call);
    void *context;
};

struct buffer_vector *console_buffer_vector(struct mos *mos);

/* --- VDU 7. With no handler, or one that returns false, a terminal rings its own bell. */

void console_set_bell(struct mos *mos, bool (*ring)(void *context), void *context);
