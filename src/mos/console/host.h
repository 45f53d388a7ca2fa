/* What the console needs from its host, and how the host gives it keys: for front ends and embedders. */
#pragma once

#include "mos/console/console.h"

enum console_output {
    OUTPUT_TEXT,   /* `write` is given plain text */
    OUTPUT_RAW,    /* `write` is given every byte sent to the VDU */
    OUTPUT_SCREEN, /* the host shows console_vdu() itself */
};

enum { INPUT_NOT_YET = 0, INPUT_ENDED = -1 };

/* Every function is given `context`, and may be NULL. One that fails for good stops the MOS. */
struct console_host {
    void *context;
    enum console_output output;
    bool interactive; /* keys come by console_press(), rather than by `read` */
    bool pictured;    /* someone will see the screen, so VDU codes in a C program's text are obeyed */

    void (*write)(void *context, const uint8_t *bytes, size_t length);
    void (*write_error)(void *context, const uint8_t *bytes, size_t length);

    /*
     * Each character that the VDU has printed and each code that it has obeyed, without parameters: all of
     * them for OUTPUT_SCREEN, and for OUTPUT_TEXT the echo of a person's typing.
     */
    void (*show)(void *context, uint8_t code);

    /*
     * Called only when the guest wants input, and never blocks. Returns a count or one of the above. After
     * INPUT_NOT_YET, the next mos->host.sleep should end when there is more. NULL is an empty input.
     */
    ptrdiff_t (*read)(void *context, uint8_t *bytes, size_t size);

    /* The guest is looking at an interactive keyboard, or at the mouse. */
    void (*want_keys)(void *context);
    void (*want_mouse)(void *context);

    struct joystick (*read_joystick)(void *context, unsigned number);
    struct battery (*read_battery)(void *context);
};

/* The host is copied. Until this is called, output is dropped and the input is empty. */
void console_set_host(struct mos *mos, const struct console_host *host);

/* Call it from mos->host.poll: it lets a typed Escape interrupt a guest that is not reading. */
const struct os_error *console_poll(struct mos *mos);

/* A key is a Latin-1 character, or one of these, to which KEY_SHIFT and KEY_CTRL may be added. */
enum key {
    KEY_F0 = 0x180, /* to f9; the low byte is the code in the keyboard buffer */
    KEY_COPY = 0x18B,
    KEY_LEFT,
    KEY_RIGHT,
    KEY_DOWN,
    KEY_UP,
    KEY_SHIFT = 0x10,
    KEY_CTRL = 0x20,

    KEY_ESCAPE = 0x200, /* the third that goes unanswered stops the program */
    KEY_INTERRUPT,      /* Ctrl-C, which is Escape too */
    KEY_POUND,          /* its code depends on the system */
    KEY_HOME,
    KEY_DELETE_RIGHT,
};

/* How many more keys can be typed ahead. */
size_t console_key_room(const struct mos *mos);
void console_press(struct mos *mos, unsigned key);
void console_end_input(struct mos *mos);

/* For negative INKEY. `number` is the BBC Micro's internal key number: INKEY(-1 - number) tests it. */
void console_hold_key(struct mos *mos, uint8_t number, bool down);

enum { KEY_NUMBER_SHIFT, KEY_NUMBER_CTRL, KEY_NUMBER_ALT };

/* The number of the key that types `key`, or one that console_hold_key() ignores. */
uint8_t console_key_number(unsigned key);

/* A terminal reports no releases, so this holds the keys that would type `key` for a moment. */
void console_tap_key(struct mos *mos, unsigned key);

void console_move_mouse(struct mos *mos, int32_t x, int32_t y, uint8_t buttons);

/* Whether the guest has moved the mouse since this was last asked, so that the host's should follow. */
bool console_take_mouse_placing(struct mos *mos);
