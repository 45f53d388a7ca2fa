/* Sprites as pictures, for looking at. */
#pragma once

#include "base/error.h"
#include "formats/image.h"
#include "formats/sprites/area.h"

/* A sprite in a file. */
struct filed_sprite {
    const uint8_t *bytes;
    struct sprite header;
    enum sprite_fault fault;
};

/* The chain's next, or false. Unlike RISC OS, it guesses at a mode that it does not know. */
bool sprite_picture_next(struct sprite_chain *chain, sprite_mode_lookup *lookup, struct filed_sprite *sprite);

/* Such as "640 x 256, 16 colours, MODE 12, palette, mask"; or why it cannot be shown. */
void sprite_describe(const struct filed_sprite *sprite, char *text, size_t size);

/*
 * Makes an image of sound sprites. Pixels that are not square are repeated until they are, and several
 * sprites are set out in rows. False if it would be too large.
 */
bool sprites_make_image(const struct filed_sprite *sprites, size_t count, struct image *image);
