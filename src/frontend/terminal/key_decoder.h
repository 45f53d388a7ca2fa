/* From the bytes that a terminal sends to the console's keys. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "mos/vdu/geometry.h"

enum { LONGEST_KEY_SEQUENCE = 96 }; /* a terminal's list of its attributes is long */

/* What the terminal has said in reply to the questions of graphics.c. A number is 0 until it is given. */
struct terminal_answers {
    bool awaited; /* the last is still to come */
    bool has_sixel, has_kitty;
    unsigned colour_registers;
    struct point cell, largest_sixel; /* in pixels */
};

/* Zero all but the handlers. */
struct key_decoder {
    void *context;
    void (*key)(void *context, unsigned key); /* an enum key of mos/console/host.h, or a character */
    void (*mouse)(void *context, struct point cell, uint8_t buttons); /* may be NULL */

    uint8_t held[LONGEST_KEY_SEQUENCE]; /* the start of a sequence */
    size_t length;
    bool after_cr;
    uint8_t buttons;
    struct terminal_answers answers;
};

void key_decoder_feed(struct key_decoder *decoder, const uint8_t *bytes, size_t length);

/* How many microseconds of silence show that what is held is no sequence after all; 0 if nothing is held. */
uint64_t key_decoder_patience(const struct key_decoder *decoder);

/* Takes what is held as separate keys. */
void key_decoder_finish(struct key_decoder *decoder);
