/* A sprite area: a header, and then the sprites. A sprite file is an area less its first word. */
#pragma once

#include "formats/sprites/sprite.h"

/* Offsets in an area. */
enum {
    SPRITE_AREA_SIZE = 0,
    SPRITE_AREA_COUNT = 4,
    SPRITE_AREA_FIRST = 8,
    SPRITE_AREA_FREE = 12,
    SPRITE_AREA_HEADER_SIZE = 16,

    SPRITE_FILE_START = SPRITE_AREA_COUNT,
    SPRITE_FILE_HEADER_SIZE = SPRITE_AREA_HEADER_SIZE - SPRITE_FILE_START,
};

/* The sprites that are still to be visited. Each step takes at least a header, so a walk always ends. */
struct sprite_chain {
    const uint8_t *next;
    size_t left; /* in bytes; some are left at the end of a damaged chain */
};

/* Gives the next sprite's bytes. False at the end. */
bool sprite_chain_next(struct sprite_chain *chain, const uint8_t **sprite, uint32_t *size);

/* False if the file's header is damaged. One that has been cut short gives what there is. */
bool sprite_file_open(const uint8_t *bytes, size_t length, struct sprite_chain *chain);

/* Whether a file that has been opened is shorter than its header says. */
bool sprite_file_is_cut_short(const uint8_t *bytes, size_t length);

/* Whether the contents alone show it to be a sprite file. */
bool is_sprite_file(const uint8_t *bytes, size_t length);
