/* PNG, by libpng, which is loaded on first use. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "formats/image.h"

const struct os_error *png_check_library(struct error_buffer *errors);

enum png_effort { PNG_SMALL, PNG_QUICK };

/* Fills an empty buffer, which the caller frees. It has an alpha channel only if that is needed. */
const struct os_error *png_encode(const struct image *image, enum png_effort effort, struct buffer *png,
                                  struct error_buffer *errors);
