/* Scan conversion: which pixels a flat path fills. */
#pragma once

#include "riscos/modules/draw/path.h"

enum winding_rule { WINDING_NON_ZERO, WINDING_NEGATIVE, WINDING_EVEN_ODD, WINDING_POSITIVE };

enum fill_style {
    FILL_RULE_MASK = 0x03,
    FILL_EXTERIOR = 0x04,
    FILL_EXTERIOR_BOUNDARY = 0x08,
    FILL_INTERIOR_BOUNDARY = 0x10,
    FILL_INTERIOR = 0x20,
    FILL_STYLE_MASK = 0x3F,
};

struct fill_target {
    struct point origin; /* in OS units */
    struct point eigen;  /* the logarithms of a pixel's size in OS units */
    struct box window;   /* in pixels */

    /* Is given each run of pixels once, with both its ends. */
    void (*paint)(void *context, int32_t y, int32_t left, int32_t right);
    size_t work; /* since the last poll */
    /* Is called now and then in a long fill, which ends if it fails. */
    const struct os_error *(*poll)(void *context);
    void *context;
};

/* The elements are whole subpaths. */
const struct os_error *fill_elements(const struct element *elements, size_t count, enum fill_style style,
                                     struct fill_target *target);
