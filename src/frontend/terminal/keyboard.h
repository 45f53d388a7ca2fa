/* Standard input as a person's keyboard: the terminal's settings, and reading its keys. */
#pragma once

#include <termios.h>

#include "frontend/sink.h"
#include "frontend/terminal/key_decoder.h"
#include "mos/mos.h"

enum keyboard_grip {
    KEYBOARD_RELEASED,
    KEYBOARD_WATCHED, /* keys come one by one, but Ctrl-C is still a signal, so it stops a whole `make` */
    KEYBOARD_TAKEN,
};

struct keyboard {
    struct mos *mos;
    struct key_decoder decoder;
    enum keyboard_grip grip;
    struct termios saved;
    bool has_saved;
    bool has_read, ended;
    uint64_t last_read; /* host time */
};

void keyboard_set_grip(struct keyboard *keyboard, enum keyboard_grip grip);

/* Whether the terminal can be used without the process's being stopped for it. */
bool keyboard_is_in_foreground(void);

/* Whether to wait for standard input: not if it has ended, or the console has no room. */
bool keyboard_is_listening(const struct keyboard *keyboard);

/* Gives the decoder what has arrived. Never blocks. */
void keyboard_read(struct keyboard *keyboard);

/*
 * Writes questions for the terminal, and waits a short time for the decoder to have the answers. Keys that
 * come among them are the guest's. It asks nothing if that would take keys that were typed ahead for the
 * shell.
 */
void keyboard_ask(struct keyboard *keyboard, struct sink *terminal, const char *questions);
