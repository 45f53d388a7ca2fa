/* A picture in the host's terms: a word of &AARRGGBB for each pixel, the top row first. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { IMAGE_MOST_PIXELS = 1 << 26 };

#define IMAGE_OPAQUE 0xFF000000U

struct image {
    uint32_t width, height;
    uint32_t *pixels;
};

/* A transparent one. False if it is empty or too large, or the host has no memory for it. */
bool image_create(struct image *image, uint64_t width, uint64_t height);
void image_free(struct image *image);

static inline size_t image_pixel_count(const struct image *image)
{
    return (size_t)image->width * image->height;
}

static inline uint32_t *image_row(const struct image *image, uint32_t y)
{
    return image->pixels + (size_t)y * image->width;
}

/* For a display that has no partial transparency. */
static inline bool pixel_shows(uint32_t pixel)
{
    return pixel >> 31;
}

/* Fills `to`, whatever its size. Pixels are repeated to stretch, and averaged to shrink. */
void image_resample(const struct image *from, const struct image *to);

/* Fills `rgb` with &RRGGBB, as the image looks in front of that level of grey. */
void image_flatten(const struct image *image, uint8_t grey, uint32_t *rgb);
