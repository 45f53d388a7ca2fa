#include "frontend/terminal/quantise.h"

#include <stdlib.h>

#include "base/bytes.h"

static bool choose_exactly(const struct image *image, unsigned limit, struct chosen_colours *colours,
                           uint8_t *indices)
{
    enum { SLOT_BITS = 10, SLOTS = 1 << SLOT_BITS };
    uint16_t slots[SLOTS] = {0}; /* a hash table of indices plus one */
    colours->count = 0;
    for (size_t i = 0; i < image_pixel_count(image); i++) {
        if (!pixel_shows(image->pixels[i]))
            continue;
        uint32_t rgb = image->pixels[i] & ~IMAGE_OPAQUE, slot = rgb * 0x9E3779B1 >> (32 - SLOT_BITS);
        while (slots[slot] && colours->rgb[slots[slot] - 1] != rgb)
            slot = (slot + 1) % SLOTS;
        if (!slots[slot]) {
            if (colours->count == limit)
                return false;
            colours->rgb[colours->count++] = rgb;
            slots[slot] = (uint16_t)colours->count;
        }
        indices[i] = (uint8_t)(slots[slot] - 1);
    }
    return true;
}

/* --- Heckbert's method, on five bits a channel: the box of widest spread is cut at its mean. */

enum { CHANNELS = 3, LEVEL_BITS = 5, BINS = 1 << CHANNELS * LEVEL_BITS };

struct histogram {
    struct bin {
        uint32_t count;
        uint32_t rgb; /* of the last pixel seen */
    } bins[BINS];
    uint16_t used[BINS]; /* the bins that have pixels, each box's together */
    uint8_t box_of[BINS];
};

struct colour_box {
    unsigned first, end; /* in `used` */
    uint32_t mean;
    unsigned widest; /* channel */
    double spread;   /* along that: the sum of squared distances from the mean */
};

static unsigned bin_of(uint32_t pixel)
{
    return (pixel >> 9 & 0x7C00) | (pixel >> 6 & 0x3E0) | (pixel >> 3 & 0x1F);
}

static unsigned level_of(uint32_t rgb, unsigned channel)
{
    return rgb >> 8 * channel & UINT8_MAX;
}

static struct colour_box measure(const struct histogram *histogram, unsigned first, unsigned end)
{
    struct colour_box box = {first, end};
    for (unsigned channel = 0; channel < CHANNELS; channel++) {
        uint64_t count = 0, sum = 0, squares = 0;
        for (unsigned i = first; i < end; i++) {
            const struct bin *bin = &histogram->bins[histogram->used[i]];
            uint64_t level = level_of(bin->rgb, channel);
            count += bin->count;
            sum += bin->count * level;
            squares += bin->count * level * level;
        }
        count = MAX_OF(count, 1);
        double spread = (double)squares - (double)sum * (double)sum / (double)count;
        box.mean |= (uint32_t)(sum / count) << 8 * channel;
        if (end - first > 1 && spread > box.spread) {
            box.spread = spread;
            box.widest = channel;
        }
    }
    return box;
}

/* Puts the bins that are not above the mean first, and returns where the others start. */
static unsigned partition(struct histogram *histogram, const struct colour_box *box)
{
    unsigned middle = box->first;
    for (unsigned i = box->first; i < box->end; i++) {
        uint16_t bin = histogram->used[i];
        if (level_of(histogram->bins[bin].rgb, box->widest) <= level_of(box->mean, box->widest)) {
            histogram->used[i] = histogram->used[middle];
            histogram->used[middle++] = bin;
        }
    }
    return middle;
}

static void cut_boxes(struct histogram *histogram, unsigned used, unsigned limit,
                      struct chosen_colours *colours)
{
    struct colour_box boxes[MOST_CHOSEN_COLOURS];
    boxes[0] = measure(histogram, 0, used);
    for (colours->count = 1; colours->count < limit; colours->count++) {
        struct colour_box *widest = boxes;
        for (unsigned i = 1; i < colours->count; i++)
            widest = boxes[i].spread > widest->spread ? &boxes[i] : widest;
        if (widest->spread <= 0)
            break;
        unsigned middle = partition(histogram, widest);
        boxes[colours->count] = measure(histogram, middle, widest->end);
        *widest = measure(histogram, widest->first, middle);
    }
    for (unsigned index = 0; index < colours->count; index++) {
        colours->rgb[index] = boxes[index].mean;
        for (unsigned i = boxes[index].first; i < boxes[index].end; i++)
            histogram->box_of[histogram->used[i]] = (uint8_t)index;
    }
}

bool quantise(const struct image *image, unsigned limit, struct chosen_colours *colours, uint8_t *indices)
{
    if (choose_exactly(image, limit, colours, indices))
        return true;
    struct histogram *histogram = calloc(1, sizeof *histogram);
    if (!histogram)
        return false;
    unsigned used = 0;
    for (size_t i = 0; i < image_pixel_count(image); i++) {
        unsigned bin = bin_of(image->pixels[i]);
        if (!pixel_shows(image->pixels[i]))
            continue;
        if (histogram->bins[bin].count++ == 0)
            histogram->used[used++] = (uint16_t)bin;
        histogram->bins[bin].rgb = image->pixels[i];
    }
    cut_boxes(histogram, used, limit, colours);
    for (size_t i = 0; i < image_pixel_count(image); i++)
        indices[i] = histogram->box_of[bin_of(image->pixels[i])];
    free(histogram);
    return true;
}
