#include "formats/palettes.h"

unsigned default_physical_colour(unsigned depth, unsigned pixel)
{
    static const uint8_t two[] = {0, 7}, four[] = {0, 1, 3, 7};
    return depth == 1 ? two[pixel % 2] : depth == 2 ? four[pixel % 4] : pixel % 16;
}

uint32_t physical_colour_rgb(unsigned physical)
{
    return (physical & 1 ? 0xFF0000 : 0) | (physical & 2 ? 0x00FF00 : 0) | (physical & 4 ? 0x0000FF : 0);
}

uint32_t archimedes_rgb(uint32_t entry, unsigned pixel)
{
    return (entry & 0x773377) | (pixel & 0x10 ? 0x880000 : 0) | (pixel & 0x20 ? 0x004400 : 0) |
           (pixel & 0x40 ? 0x008800 : 0) | (pixel & 0x80 ? 0x000088 : 0);
}

uint32_t default_rgb(unsigned depth, unsigned pixel)
{
    if (depth < 8)
        return physical_colour_rgb(default_physical_colour(depth, pixel));
    return archimedes_rgb((pixel & 3) * 0x111111 + (pixel & 4 ? 0x440000 : 0) + (pixel & 8 ? 0x000044 : 0),
                          pixel);
}

uint32_t desktop_rgb(unsigned depth, unsigned pixel)
{
    static const uint32_t colours[] = {
        0xFFFFFF, 0xDDDDDD, 0xBBBBBB, 0x999999, 0x777777, 0x555555, 0x333333, 0x000000,
        0x004499, 0xEEEE00, 0x00CC00, 0xDD0000, 0xEEEEBB, 0x558800, 0xFFBB00, 0x00BBFF,
    };
    static const uint8_t two[] = {0, 7}, four[] = {0, 2, 4, 7};
    return colours[depth == 1 ? two[pixel % 2] : depth == 2 ? four[pixel % 4] : pixel % 16];
}
