/* What the front end's files share. */
#pragma once

#include "frontend/frontend.h"
#include "frontend/terminal/ansi.h"
#include "frontend/terminal/keyboard.h"
#include "frontend/terminal/plain_text.h"
#include "frontend/window/controllers.h"
#include "frontend/window/window.h"
#include "mos/console/host.h"

struct frontend {
    struct mos *mos;
    enum vdu_choice vdu;
    const char *screenshot;
    struct sink output, errors, echo;
    struct plain_text terminal_output, terminal_errors;
    bool input_is_terminal, output_is_terminal;

    struct keyboard keyboard; /* when the input is a terminal, or goes to the window */
    struct graphics graphics;
    struct ansi ansi;
    struct window *window;
    struct controllers controllers;

    bool input_is_lent, diverts_interrupts, has_interrupt; /* for a debugger */

    bool awaiting_pipe;
    bool has_slept;
    uint64_t next_look, next_frame; /* host times */
    uint64_t next_guest_frame;
    int32_t column; /* of `text` output on a terminal */
};

/* frontend.c: gives the guest a whole frame's time before the keyboard is watched again. */
void frontend_put_off_frame(struct frontend *frontend);

/* debugger_input.c: gives a key to the console, unless it is the debugger's. */
void frontend_press(struct frontend *frontend, unsigned key);

/* --- streams.c: the console's host */

void frontend_attach_streams(struct frontend *frontend);

/* Shows what was held back as the start of a character, when the guest waits or ends. */
void frontend_flush_text(struct frontend *frontend);

/* Stops the MOS if standard output has failed. */
void frontend_check_output(struct frontend *frontend);

/* Reports one of Brazil's own errors. */
void frontend_complain(struct frontend *frontend, const struct os_error *error);
