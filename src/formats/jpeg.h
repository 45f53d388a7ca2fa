/* JPEG pictures, by libjpeg, which is loaded on first use. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"
#include "base/error.h"

/* A picture from a camera has fewer of each. A progressive one has about ten scans. */
enum { JPEG_MOST_PIXELS = 1 << 25, JPEG_MOST_SCANS = 64 };

struct jpeg_facts {
    uint32_t width, height;
    uint32_t x_density, y_density; /* dots in an inch, unless they are only a ratio */
    bool is_ratio, is_grey;
};

/* RISC OS's, for damaged data and for a picture that is past a limit. */
extern const struct os_error error_bad_jpeg, error_jpeg_too_big;

/*
 * Reads the header. Unless `pixels` is NULL, it starts empty and is filled with rows from the top, of red,
 * green, blue and 0. The caller frees it, even after an error.
 */
const struct os_error *jpeg_decode(const struct buffer *data, struct jpeg_facts *facts, struct buffer *pixels,
                                   struct error_buffer *errors);
