/* The screen as an image, and --screenshot. */
#pragma once

#include "base/error.h"
#include "formats/image.h"
#include "mos/vdu/vdu.h"

enum screen_look {
    SCREEN_STILL,
    SCREEN_LIVE, /* with the cursor, and in the present flash state */
};

/* The screen's own pixels. False if the host is out of memory. */
bool screenshot_take(struct vdu *vdu, enum screen_look look, struct image *image);

/* The size at which those pixels are square, and the picture is large enough to be of use. */
struct point screenshot_size(const struct vdu *vdu);

/* Finds out now whether the file could be written later. Changes nothing. */
const struct os_error *screenshot_check(const char *path, struct error_buffer *errors);

/* These write a PNG file. If they fail, any old file is left whole. */
const struct os_error *screenshot_write(struct vdu *vdu, const char *path, struct error_buffer *errors);
const struct os_error *screenshot_save(const struct image *image, const char *path,
                                       struct error_buffer *errors);
