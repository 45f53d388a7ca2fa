#include "frontend/png.h"

#include <png.h>

#include "base/bytes.h"
#include "host/library.h"

struct libpng {
    LIBRARY_FUNCTION(png_image_write_to_memory);
};

static const struct os_error *load_libpng(struct libpng *libpng, struct error_buffer *errors)
{
    static const struct library_symbol symbols[] = {LIBRARY_SYMBOL(struct libpng, png_image_write_to_memory)};
    return library_load("libpng16.so.16", symbols, COUNT_OF(symbols), libpng, errors);
}

const struct os_error *png_check_library(struct error_buffer *errors)
{
    return load_libpng(&(struct libpng){0}, errors);
}

static bool is_opaque(const struct image *image)
{
    uint32_t common = IMAGE_OPAQUE;
    for (size_t i = 0; i < image_pixel_count(image); i++)
        common &= image->pixels[i];
    return common == IMAGE_OPAQUE;
}

static bool make_samples(const struct image *image, size_t channels, struct buffer *samples)
{
    if (!buffer_resize(samples, channels * image_pixel_count(image) + 1))
        return false;
    for (size_t i = 0; i < image_pixel_count(image); i++)
        store_le32(samples->data + channels * i,
                   __builtin_bswap32(image->pixels[i] << 8 | image->pixels[i] >> 24));
    return true;
}

const struct os_error *png_encode(const struct image *image, enum png_effort effort, struct buffer *png,
                                  struct error_buffer *errors)
{
    struct libpng libpng;
    const struct os_error *error = load_libpng(&libpng, errors);
    if (error)
        return error;
    png_image header = {
        .version = PNG_IMAGE_VERSION,
        .width = image->width,
        .height = image->height,
        .format = is_opaque(image) ? PNG_FORMAT_RGB : PNG_FORMAT_RGBA,
        .flags = effort == PNG_QUICK ? PNG_IMAGE_FLAG_FAST : 0,
    };
    png_alloc_size_t length = PNG_IMAGE_PNG_SIZE_MAX(header);
    struct buffer samples = {0};
    if (!make_samples(image, PNG_IMAGE_PIXEL_CHANNELS(header.format), &samples) ||
        !buffer_reserve(png, length))
        error = &error_no_host_memory;
    else if (!libpng.png_image_write_to_memory(&header, png->data, &length, 0, samples.data, 0, NULL))
        error = error_format(errors, 0, "%s", header.message);
    buffer_free(&samples);
    png->length = error ? 0 : length;
    return error;
}
