#include "frontend/screenshot.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "frontend/png.h"
#include "frontend/sink.h"
#include "host/files.h"
#include "host/replacement.h"
#include "mos/vdu/screen.h"

enum { NARROWEST_PICTURE = 640, MOST_REPEATED_PIXELS = 1 << 25 };

static const struct os_error *cannot_write(const char *path, const char *cause, struct error_buffer *errors)
{
    return error_format(errors, 0, "Cannot write the screenshot %s: %s", path, cause);
}

const struct os_error *screenshot_check(const char *path, struct error_buffer *errors)
{
    char copy[PATH_MAX];
    struct stat status;
    snprintf(copy, sizeof copy, "%s", path);
    bool exists = stat(path, &status) == 0;
    if (exists && S_ISDIR(status.st_mode))
        return cannot_write(path, strerror(EISDIR), errors);
    if ((!exists && (errno != ENOENT || !*path)) || access(exists ? path : dirname(copy), W_OK) < 0)
        return cannot_write(path, strerror(errno), errors);
    return png_check_library(errors);
}

bool screenshot_take(struct vdu *vdu, enum screen_look look, struct image *image)
{
    struct screen_state state;
    screen_read_state(vdu, &state);
    bool is_live = look == SCREEN_LIVE;
    if (!image_create(image, (uint32_t)state.pixels.x, (uint32_t)state.pixels.y) ||
        !screen_paint(vdu, is_live && state.second_flash, is_live && state.cursor_shown, image->pixels)) {
        image_free(image);
        return false;
    }
    for (size_t i = 0; i < image_pixel_count(image); i++)
        image->pixels[i] |= IMAGE_OPAQUE;
    return true;
}

struct point screenshot_size(const struct vdu *vdu)
{
    struct screen_state state;
    screen_read_state(vdu, &state);
    struct point pixel = {state.units.x / state.pixels.x, state.units.y / state.pixels.y};
    int32_t unit = MIN_OF(MIN_OF(pixel.x, pixel.y), MAX_OF(state.units.x / NARROWEST_PICTURE, 1));
    return (struct point){state.units.x / unit, state.units.y / unit};
}

/* Returns 0 or an errno value. A device, a pipe or a link is written through, not replaced. */
static int save(const char *path, const void *bytes, size_t length)
{
    struct stat status;
    if (lstat(path, &status) < 0 || S_ISREG(status.st_mode))
        return host_file_replace(path, bytes, length);
    struct sink sink = {open(path, O_WRONLY | O_CLOEXEC | O_CREAT | O_TRUNC, 0666)};
    if (sink.descriptor < 0)
        return errno;
    int cause = sink_write(&sink, bytes, length) ? 0 : sink.cause ? sink.cause : EINTR;
    return close(sink.descriptor) < 0 && !cause ? errno : cause;
}

const struct os_error *screenshot_save(const struct image *image, const char *path,
                                       struct error_buffer *errors)
{
    struct buffer png = {0};
    const struct os_error *error = png_encode(image, PNG_SMALL, &png, errors);
    int cause = error ? 0 : save(path, png.data, png.length);
    buffer_free(&png);
    return error || cause ? cannot_write(path, error ? error->text : strerror(cause), errors) : NULL;
}

/* A huge mode keeps all its pixels, but may lose its shape. */
static struct point size_in_file(const struct vdu *vdu)
{
    struct screen_state state;
    screen_read_state(vdu, &state);
    struct point size = screenshot_size(vdu);
    while ((int64_t)size.x * size.y > MOST_REPEATED_PIXELS && !point_equal(size, state.pixels))
        size = (struct point){MAX_OF(size.x / 2, state.pixels.x), MAX_OF(size.y / 2, state.pixels.y)};
    return size;
}

const struct os_error *screenshot_write(struct vdu *vdu, const char *path, struct error_buffer *errors)
{
    struct image screen, square = {0};
    struct point size = size_in_file(vdu);
    bool made = screenshot_take(vdu, SCREEN_STILL, &screen) &&
                image_create(&square, (uint32_t)size.x, (uint32_t)size.y);
    if (made)
        image_resample(&screen, &square);
    const struct os_error *error =
        made ? screenshot_save(&square, path, errors) : cannot_write(path, strerror(ENOMEM), errors);
    image_free(&screen);
    image_free(&square);
    return error;
}
