/* The host's terminal, pipes, window and signals, attached to one machine's console. */
#pragma once

#include "mos/mos.h"

enum vdu_choice { VDU_DEFAULT, VDU_TEXT, VDU_ANSI, VDU_RAW, VDU_WINDOW };

/* The argument of --vdu. */
bool frontend_parse_vdu(const char *name, enum vdu_choice *choice);

struct frontend_settings {
    enum vdu_choice vdu;
    const char *screenshot; /* a PNG file to write at the end, or NULL */
    const char *title;      /* of the window, or NULL */
};

/* Whether the screen goes to a person: in a window, or on a terminal. */
bool frontend_is_watched(const struct frontend_settings *settings);

struct frontend;

/*
 * Fills mos->host and the console's host, and takes over the process's signals, so there is one at a time.
 * Call it after console_create(). An error (no display, a screenshot that cannot be made) is bad usage.
 */
const struct os_error *frontend_open(struct mos *mos, const struct frontend_settings *settings,
                                     struct frontend **opened);

/* --- For a debugger */

bool frontend_has_terminal(const struct frontend *frontend);

/* Reads a line of standard input past the guest, cut to fit. False at its end, or if the MOS has stopped. */
bool frontend_read_line(struct frontend *frontend, const char *prompt, char *line, size_t size);

/* While it is diverted, Ctrl-C on a terminal is kept for frontend_take_interrupt(), and is not Escape. */
void frontend_divert_interrupts(struct frontend *frontend, bool diverts);
bool frontend_take_interrupt(struct frontend *frontend);

/* --- Closing */

/*
 * Flushes the output, writes the screenshot and puts the terminal back. Call it before the console is
 * destroyed; NULL is allowed. Returns `status`, unless that was 0 and output was lost, which it reports.
 */
int frontend_close(struct frontend *frontend, int status);

/* A machine's sprite_viewer; the context is the front end. The picture takes the screenshot's place. */
const struct os_error *frontend_show_sprites(void *context, const struct program *file,
                                             const char *const *names, size_t name_count);
