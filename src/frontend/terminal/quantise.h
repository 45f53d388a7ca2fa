/* Choosing a few colours to stand for an image's. */
#pragma once

#include "formats/image.h"

enum { MOST_CHOSEN_COLOURS = 256 };

struct chosen_colours {
    unsigned count;
    uint32_t rgb[MOST_CHOSEN_COLOURS];
};

/*
 * Gives each pixel that shows the index of one of at most `limit` colours, which are exact if there are no
 * more. False if the host is out of memory.
 */
bool quantise(const struct image *image, unsigned limit, struct chosen_colours *colours, uint8_t *indices);
