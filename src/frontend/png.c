#include "frontend/png.h"

#include <png.h>
#include <string.h>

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

static uint32_t chunk_crc(const uint8_t *bytes, size_t length)
{
    uint32_t crc = UINT32_MAX;
    for (size_t bit = 0; bit < 8 * length; bit++)
        crc = crc >> 1 ^ ((crc ^ bytes[bit / 8] >> bit % 8) & 1 ? 0xEDB88320 : 0);
    return ~crc;
}

/* libpng's simple interface cannot say that pixels are not square, so a pHYs chunk is put in after the
 * header. */
static bool add_pixel_shape(const struct image *image, struct buffer *png)
{
    enum { HEADER_END = 33, TYPE = 4, X_DENSITY = 8, Y_DENSITY = 12, CRC = 17, SIZE = 21 };
    if (image->x_dpi == image->y_dpi || image->x_dpi == 0 || image->y_dpi == 0)
        return true;
    uint8_t chunk[SIZE] = {0, 0, 0, CRC - X_DENSITY, 'p', 'H', 'Y', 's'};
    store_le32(chunk + X_DENSITY, __builtin_bswap32(image->x_dpi));
    store_le32(chunk + Y_DENSITY, __builtin_bswap32(image->y_dpi));
    store_le32(chunk + CRC, __builtin_bswap32(chunk_crc(chunk + TYPE, CRC - TYPE)));
    if (!buffer_resize(png, png->length + SIZE))
        return false;
    memmove(png->data + HEADER_END + SIZE, png->data + HEADER_END, png->length - SIZE - HEADER_END);
    memcpy(png->data + HEADER_END, chunk, SIZE);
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
    if (error)
        return error;
    png->length = length;
    return add_pixel_shape(image, png) ? NULL : &error_no_host_memory;
}
