/* The palette: what colour each of the screen's pixels is displayed in. */
#include "formats/palettes.h"
#include "mos/vdu/driver.h"

enum { FIRST_FLASHING = 8, GREY = 0x010101 };

/* What VDU 19 sets, beyond the 16 physical colours. */
enum { SET_BOTH_STATES = 16, SET_FIRST_STATE, SET_SECOND_STATE, SET_BORDER = 24, SET_POINTER };

static unsigned entry_count(const struct mode *mode)
{
    return 1U << MIN_OF(mode->depth, 8);
}

/* --- Setting it */

static struct palette_entry physical_colour(uint8_t physical)
{
    uint32_t rgb = physical_colour_rgb(physical);
    return (struct palette_entry){{rgb, physical >= FIRST_FLASHING ? rgb ^ 0xFFFFFF : rgb}, physical};
}

struct palette_entry default_palette_entry(unsigned depth, unsigned index)
{
    if (depth < 8)
        return physical_colour((uint8_t)default_physical_colour(depth, index));
    uint32_t rgb = depth == 8 ? default_rgb(depth, index) : index * GREY;
    return (struct palette_entry){{rgb, rgb}, SET_BOTH_STATES};
}

void vdu_reset_palette(struct vdu *vdu)
{
    const struct mode *mode = &vdu->screen->mode;
    for (unsigned i = 0; i < MAX_OF(entry_count(mode), ARCHIMEDES_PALETTE_SIZE); i++)
        vdu->common->palette[i] = default_palette_entry(mode->depth, i);
    vdu->common->palette[PALETTE_BORDER] = physical_colour(0);
    vdu->common->video.chips.palette_set = 0;
    vdu->common->palette_serial++;
    vdu->screen->changes++;
}

static void store_entry(struct vdu *vdu, unsigned index, enum flash_states states, struct palette_entry new)
{
    const struct mode *mode = &vdu->screen->mode;
    bool shared = index < PALETTE_SIZE && mode->depth == 8 && !mode->full_palette;
    for (unsigned i = 0; i < (shared ? PALETTE_SIZE : 1); i += ARCHIMEDES_PALETTE_SIZE) {
        struct palette_entry *entry =
            &vdu->common->palette[shared ? i + index % ARCHIMEDES_PALETTE_SIZE : index];
        entry->physical = new.physical;
        for (unsigned state = 0; state < 2; state++) {
            if (states >> state & 1)
                entry->rgb[state] = shared ? archimedes_rgb(new.rgb[state], i) : new.rgb[state];
        }
    }
    vdu->common->palette_serial++;
    vdu->screen->changes++;
}

void vdu_set_palette_entry(struct vdu *vdu, unsigned index, enum flash_states states, uint32_t rgb)
{
    uint8_t physical = index == PALETTE_BORDER  ? SET_BORDER
                       : index > PALETTE_BORDER ? SET_POINTER
                                                : SET_BOTH_STATES + states % BOTH_FLASHES;
    rgb &= 0xFFFFFF;
    if (index < PALETTE_ENTRIES)
        store_entry(vdu, index, states, (struct palette_entry){{rgb, rgb}, physical});
}

unsigned vdu_palette_index(const struct vdu *vdu, uint8_t colour, uint8_t kind)
{
    if (kind == SET_BORDER || kind == SET_POINTER)
        return PALETTE_BORDER + (kind == SET_POINTER ? colour % 4 : 0);
    return colour % entry_count(&vdu->screen->mode);
}

/* The numbered modes are the Archimedes', whose video chip has four bits for each of red, green and blue. */
static uint32_t significant_bits(const struct vdu *vdu)
{
    return vdu->screen->mode_number > UINT8_MAX ? 0xFFFFFF : 0xF0F0F0;
}

static uint32_t rgb_of_levels(const struct vdu *vdu, const uint8_t *levels)
{
    uint32_t rgb = (uint32_t)(levels[0] << 16 | levels[1] << 8 | levels[2]) & significant_bits(vdu);
    return rgb | (rgb >> 4 & ~significant_bits(vdu));
}

void vdu_set_palette(struct vdu *vdu, const uint8_t parameters[5])
{
    uint8_t kind = parameters[1] & vdu->dialect->palette_kind_mask;
    if (vdu->screen->mode.kind == MODE_TELETEXT ||
        (kind > SET_SECOND_STATE && kind != SET_BORDER && kind != SET_POINTER))
        return;
    unsigned index = vdu_palette_index(vdu, parameters[0], kind);
    video_colour_changed(vdu, index);
    enum flash_states states = kind == SET_FIRST_STATE    ? FIRST_FLASH
                               : kind == SET_SECOND_STATE ? SECOND_FLASH
                                                          : BOTH_FLASHES;
    if (kind < SET_BOTH_STATES)
        store_entry(vdu, index, states, physical_colour(kind));
    else
        vdu_set_palette_entry(vdu, index, states, rgb_of_levels(vdu, parameters + 2));
}

/* --- Reading it */

uint32_t vdu_palette_serial(const struct vdu *vdu)
{
    return vdu->common->palette_serial;
}

struct palette_entry vdu_palette_entry(const struct vdu *vdu, unsigned index)
{
    return vdu->common->palette[index % PALETTE_ENTRIES];
}

void vdu_read_palette(const struct vdu *vdu, uint8_t colour, uint8_t kind, uint32_t states[2])
{
    struct palette_entry entry = vdu_palette_entry(vdu, vdu_palette_index(vdu, colour, kind));
    bool apart = entry.physical == SET_FIRST_STATE || entry.physical == SET_SECOND_STATE;
    for (unsigned state = 0; state < 2; state++)
        states[state] = __builtin_bswap32(entry.rgb[state] & significant_bits(vdu)) |
                        (apart ? SET_FIRST_STATE + state : entry.physical);
}

/* --- Displaying. With more than 256 colours, red is in a pixel's lowest bits. */

static uint32_t true_colour(const struct palette_entry *palette, uint32_t pixel, unsigned depth, bool second)
{
    if (depth == 16) {
        pixel = bgr_from_555(pixel);
        pixel |= pixel >> 5 & 0x070707;
    }
    return (palette[pixel & 0xFF].rgb[second] & 0xFF0000) |
           (palette[pixel >> 8 & 0xFF].rgb[second] & 0xFF00) |
           (palette[pixel >> 16 & 0xFF].rgb[second] & 0xFF);
}

static uint32_t as_displayed(enum vdu_display display, uint32_t rgb)
{
    enum { GREY_COUNT = 15 };
    static const uint8_t greys[GREY_COUNT] = {0x00, 0x12, 0x24, 0x37, 0x49, 0x5B, 0x6D, 0x7F,
                                              0x92, 0xA4, 0xB6, 0xC8, 0xDB, 0xED, 0xFF};
    if (display == DISPLAY_COLOUR)
        return rgb;
    uint32_t luminance = 4 * (rgb >> 8 & 0xFF) + 2 * (rgb >> 16) + (rgb & 0xFF);
    /* Each level is 119 wide, but for the middle one's 120. */
    uint32_t level = (luminance - (luminance > 7 * 119)) / 119;
    return greys[display == DISPLAY_GREY ? level : GREY_COUNT - 1 - level] * (uint32_t)GREY;
}

uint32_t vdu_pixel_rgb(const struct vdu *vdu, uint32_t pixel, bool second_flash)
{
    const struct palette_entry *palette = vdu->common->palette;
    unsigned depth = vdu->screen->mode.depth;
    return as_displayed(vdu->common->display, depth > 8
                                                  ? true_colour(palette, pixel, depth, second_flash)
                                                  : palette[pixel & pixel_mask(depth)].rgb[second_flash]);
}

void vdu_rows_rgb(const struct vdu *vdu, const struct bitmap *bitmap, bool second_flash, uint32_t *rgb)
{
    const struct mode *mode = &vdu->screen->mode;
    const struct bitmap pixels = *bitmap;
    uint32_t colours[PALETTE_SIZE], mask = mode_last_colour(mode);
    for (unsigned pixel = 0; pixel < PALETTE_SIZE; pixel++)
        colours[pixel] = vdu_pixel_rgb(vdu, pixel, second_flash);
    for (int32_t y = pixels.height - 1; y >= 0; y--) {
        for (int32_t x = 0; x < pixels.width; x++) {
            uint32_t pixel = bitmap_get(&pixels, x, y) & mask;
            *rgb++ = pixel < PALETTE_SIZE ? colours[pixel] : vdu_pixel_rgb(vdu, pixel, second_flash);
        }
    }
}
