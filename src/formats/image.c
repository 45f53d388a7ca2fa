#include "formats/image.h"

#include <stdlib.h>

#include "base/bytes.h"

bool image_create(struct image *image, uint64_t width, uint64_t height)
{
    *image = (struct image){0};
    if (width == 0 || height == 0 || width > IMAGE_MOST_PIXELS / height)
        return false;
    *image = (struct image){(uint32_t)width, (uint32_t)height, calloc((size_t)(width * height), 4)};
    return image->pixels;
}

void image_free(struct image *image)
{
    free(image->pixels);
    *image = (struct image){0};
}

/* The pixels that one stands for, along one side. */
struct run {
    uint32_t first, count;
};

static struct run run_of(uint32_t index, uint32_t from_length, uint32_t to_length)
{
    uint32_t first = (uint32_t)((uint64_t)index * from_length / to_length);
    uint32_t end = (uint32_t)((uint64_t)(index + 1) * from_length / to_length);
    return (struct run){first, MAX_OF(end - first, 1)};
}

/* Each colour counts for as much as it shows. */
static uint32_t average(const struct image *image, struct run columns, struct run rows)
{
    uint64_t alpha = 0, red = 0, green = 0, blue = 0;
    for (uint32_t y = rows.first; y < rows.first + rows.count; y++) {
        for (uint32_t x = columns.first; x < columns.first + columns.count; x++) {
            uint64_t pixel = image_row(image, y)[x], weight = pixel >> 24;
            alpha += weight;
            red += weight * (pixel >> 16 & 0xFF);
            green += weight * (pixel >> 8 & 0xFF);
            blue += weight * (pixel & 0xFF);
        }
    }
    if (alpha == 0)
        return 0;
    return (uint32_t)(alpha / columns.count / rows.count << 24 | red / alpha << 16 | green / alpha << 8 |
                      blue / alpha);
}

void image_resample(const struct image *from, const struct image *to)
{
    for (uint32_t y = 0; y < to->height; y++) {
        struct run rows = run_of(y, from->height, to->height);
        for (uint32_t x = 0; x < to->width; x++) {
            struct run columns =
                from->width == to->width ? (struct run){x, 1} : run_of(x, from->width, to->width);
            bool is_one = rows.count == 1 && columns.count == 1;
            image_row(to, y)[x] =
                is_one ? image_row(from, rows.first)[columns.first] : average(from, columns, rows);
        }
    }
}

void image_flatten(const struct image *image, uint8_t grey, uint32_t *rgb)
{
    for (size_t i = 0; i < image_pixel_count(image); i++) {
        uint32_t pixel = image->pixels[i], alpha = pixel >> 24;
        rgb[i] = 0;
        for (unsigned shift = 0; shift < 24; shift += 8)
            rgb[i] |= ((pixel >> shift & UINT8_MAX) * alpha + grey * (UINT8_MAX - alpha)) / UINT8_MAX
                      << shift;
    }
}
