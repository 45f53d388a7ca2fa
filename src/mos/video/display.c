/*
 * The picture that the chips make when a program has set them itself: one frame, as if their registers never
 * changed during it. It is centred, wherever the sync pulses would put it.
 */
#include "mos/video/private.h"

#include <stdlib.h>
#include <string.h>

enum { USUAL_LINES = 256, MOST_LINES = 312, GAP_MODE_LINES = 10, TELETEXT_MODE = 7 };

struct frame {
    struct vdu *vdu, *stand_in;
    struct raster raster;
    const uint8_t *ram;  /* that is shown */
    struct point size;   /* of what fits on the screen, in the 6845's characters */
    struct point corner; /* where that goes, in the stand-in's cells */
    bool changed;
};

/* --- Addresses */

static uint16_t address_of(const struct raster *raster, int32_t column, int32_t row)
{
    enum { WRAPS = 0x1000, TELETEXT = 0x2000, TELETEXT_HIGH = 0x0800, TELETEXT_MASK = 0x3FF };
    unsigned address = (unsigned)(raster->start + row * raster->columns + column);
    if (address & TELETEXT)
        return (address & TELETEXT_HIGH ? 0x7C00 : 0x3C00) | (address & TELETEXT_MASK);
    return (address * GLYPH_SIZE - (address & WRAPS ? raster->wrap_size : 0)) % VIDEO_RAM_END;
}

static uint8_t fetch(const struct frame *frame, unsigned address)
{
    address %= VIDEO_RAM_END;
    return address < VIDEO_RAM_START ? frame->vdu->mos->memory[address]
                                     : frame->ram[address - VIDEO_RAM_START];
}

/* --- The stand-in. Its pixels are physical colours. */

static struct mode mode_for(const struct raster *raster)
{
    if (raster->is_teletext)
        return bbc_modes[TELETEXT_MODE];
    bool has_gaps = raster->lines == GAP_MODE_LINES;
    int32_t usual = has_gaps ? USUAL_LINES / GAP_MODE_LINES * GAP_MODE_LINES : USUAL_LINES;
    return (struct mode){
        .width = (uint16_t)raster->width,
        .height = (uint16_t)MIN_OF(MAX_OF(raster->rows * raster->lines, usual), MOST_LINES),
        .depth = 4,
        .x_eig = (uint8_t)__builtin_ctz(1280U / (unsigned)raster->width),
        .y_eig = 2,
        .kind = has_gaps ? MODE_TEXT : MODE_GRAPHICS,
    };
}

static struct vdu *make_stand_in(const struct vdu *vdu)
{
    struct vdu *stand_in = malloc(sizeof *stand_in);
    struct vdu_common *common = calloc(1, sizeof *common);
    if (!stand_in || !common) {
        free(stand_in);
        free(common);
        return NULL;
    }
    *stand_in = (struct vdu){.mos = vdu->mos, .common = common, .screen = stand_in, .dialect = vdu->dialect};
    return stand_in;
}

static bool give_mode(struct vdu *stand_in, struct mode mode)
{
    const struct vdu old = *stand_in;
    if (old.banks && old.mode.width == mode.width && old.mode.height == mode.height &&
        old.mode.kind == mode.kind)
        return true;
    if (!vdu_start_mode(stand_in, &mode, 0))
        return false;
    vdu_free_banks(&old);
    vdu_reset_palette(stand_in);
    return true;
}

/* --- Teletext */

static void show_teletext(struct frame *frame)
{
    for (int32_t y = 0; y < frame->stand_in->rows; y++) {
        struct cell *row = vdu_row(frame->stand_in, y);
        for (int32_t x = 0; x < TELETEXT_COLUMNS; x++) {
            struct point at = {x - frame->corner.x, y - frame->corner.y};
            bool shown = at.x >= 0 && at.x < frame->size.x && at.y >= 0 && at.y < frame->size.y;
            uint8_t character =
                shown ? teletext_character(fetch(frame, address_of(&frame->raster, at.x, at.y))) : 0;
            frame->changed |= row[x].character != character;
            row[x].character = character;
        }
    }
}

/* --- Pixels */

static void show_line(struct frame *frame, const uint8_t colours[256], int32_t y)
{
    enum { WIDEST = 640 };
    const struct raster *raster = &frame->raster;
    const struct bitmap *bitmap = &frame->stand_in->bank->canvas.bitmap;
    uint8_t pixels[WIDEST / 2] = {0}, *old = bitmap->bytes + y * bitmap->row_bytes;
    int32_t from_top = y - frame->corner.y * mode_cell_height(&frame->stand_in->mode);
    int32_t row = from_top / raster->lines, line = from_top % raster->lines, x = frame->corner.x * GLYPH_SIZE;
    bool shown = from_top >= 0 && row < frame->size.y && !(line & GLYPH_SIZE);
    for (int32_t column = 0; shown && column < frame->size.x; column++) {
        uint8_t byte = fetch(frame, address_of(raster, column, row) + line % GLYPH_SIZE);
        for (int32_t i = 0; i < raster->pixels_per_byte; i++, x++, byte = (uint8_t)(byte << 1 | 1))
            pixels[x / 2] |= colours[byte] << x % 2 * 4;
    }
    frame->changed |= memcmp(old, pixels, (size_t)bitmap->row_bytes) != 0;
    memcpy(old, pixels, (size_t)bitmap->row_bytes);
}

static void show_pixels(struct frame *frame)
{
    uint8_t colours[256];
    for (unsigned byte = 0; byte < COUNT_OF(colours); byte++)
        colours[byte] = ula_colour(frame->vdu, (uint8_t)byte);
    for (int32_t y = 0; y < frame->stand_in->mode.height; y++)
        show_line(frame, colours, y);
    frame->stand_in->bank->plotted = true;
}

/* --- Text, so that a terminal can still show it as text, and the cursor */

static uint8_t physical_colour(const struct vdu *vdu, uint8_t colour)
{
    unsigned depth = vdu->mode.depth, pixels = 8 / depth, byte = 0;
    for (unsigned bit = 0; bit < depth; bit++)
        byte |= (colour >> bit & 1) * pixel_mask(pixels) << bit * pixels;
    return ula_colour(vdu, (uint8_t)byte);
}

/* Which of the driver's cells starts at an address. False if none does. */
static bool find_cell(const struct vdu *vdu, uint16_t address, struct point *cell)
{
    int32_t size = VIDEO_RAM_END - video_screen_start(vdu), bytes = cell_bytes(&vdu->mode);
    int32_t offset = (address - video_cell_address(vdu, 0, 0) + size) % size;
    *cell = (struct point){offset / bytes % vdu->columns, offset / bytes / vdu->columns};
    return address >= video_screen_start(vdu) && offset % bytes == 0 && cell->y < vdu->rows;
}

static bool has_drivers_cells(const struct frame *frame)
{
    const struct mode *mode = &frame->vdu->mode;
    if (frame->raster.is_teletext || mode->kind == MODE_TELETEXT)
        return frame->raster.is_teletext && mode->kind == MODE_TELETEXT;
    return frame->raster.pixels_per_byte * mode->depth == 8 &&
           frame->raster.lines == mode_cell_height(&frame->stand_in->mode);
}

static void show_text(struct frame *frame)
{
    struct vdu *vdu = frame->vdu, *stand_in = frame->stand_in;
    bool teletext = frame->raster.is_teletext;
    int32_t step = teletext ? 1 : vdu->mode.depth;
    if (!teletext)
        memset(stand_in->bank->cells, 0, (size_t)(stand_in->rows * stand_in->columns) * sizeof(struct cell));
    stand_in->cursor_off = true;
    for (int32_t y = 0; has_drivers_cells(frame) && y < frame->size.y; y++) {
        for (int32_t x = 0; x < frame->size.x / step; x++) {
            struct point from, to = point_add(frame->corner, (struct point){x, y});
            if (!find_cell(vdu, address_of(&frame->raster, x * step, y), &from))
                continue;
            if (point_equal(from, vdu_screen_position(vdu, vdu->cursor))) {
                frame->changed |= !point_equal(stand_in->cursor, to);
                stand_in->cursor = to;
                stand_in->cursor_off = vdu->cursor_off || vdu->at_graphics_cursor;
            }
            struct cell cell = vdu_bank_row(vdu, vdu->shown, from.y)[from.x];
            cell.foreground = physical_colour(vdu, cell.foreground);
            cell.background = physical_colour(vdu, cell.background);
            if (!teletext)
                vdu_row(stand_in, to.y)[to.x] = cell;
        }
    }
    stand_in->alphabet = vdu->alphabet;
    memcpy(stand_in->common->redefined, vdu->common->redefined, sizeof vdu->common->redefined);
    memcpy(stand_in->common->glyphs, vdu->common->glyphs, sizeof vdu->common->glyphs);
}

/* --- The frame */

static void place_picture(struct frame *frame)
{
    const struct raster *raster = &frame->raster;
    const struct mode *mode = &frame->stand_in->mode;
    struct point cell = {mode_cell_width(mode), mode_cell_height(mode)};
    struct point character =
        raster->is_teletext ? cell : (struct point){raster->pixels_per_byte, raster->lines};
    frame->size = (struct point){MIN_OF(raster->columns, mode->width / character.x),
                                 raster->is_blank ? 0 : MIN_OF(raster->rows, mode->height / character.y)};
    frame->corner = (struct point){(mode->width - frame->size.x * character.x) / 2 / cell.x,
                                   (mode->height - frame->size.y * character.y) / 2 / cell.y};
}

/* False if the host has no room. */
static bool show_frame(struct frame *frame)
{
    struct video *video = &frame->vdu->common->video;
    if (!video->stand_in)
        video->stand_in = make_stand_in(frame->vdu);
    frame->stand_in = video->stand_in;
    frame->ram = lend_ram(frame->vdu, SHOWN_RAM);
    if (!frame->stand_in || !frame->ram || !give_mode(frame->stand_in, mode_for(&frame->raster)))
        return false;
    place_picture(frame);
    if (frame->raster.is_teletext)
        show_teletext(frame);
    else if (vdu_look_at_canvas(frame->stand_in))
        show_pixels(frame);
    else
        return false;
    show_text(frame);
    return true;
}

/* A front end compares counts with those that it last saw, so they carry on from one driver to the other. */
static void hand_over(const struct vdu *from, struct vdu *to)
{
    to->changes = from->changes + 1;
    to->addressings = from->addressings + 1;
    to->scrolls = from->scrolls;
}

struct vdu *video_display(struct vdu *vdu)
{
    struct video *video = &vdu->common->video;
    if (!vdu->dialect->has_bbc_video)
        return vdu;
    bring_in_stores(vdu, vdu->shown);
    struct frame frame = {.vdu = vdu};
    bool was_standing_in = video->is_standing_in;
    video->is_standing_in = read_raster(vdu, &frame.raster) && show_frame(&frame);
    if (!video->is_standing_in) {
        if (was_standing_in)
            hand_over(video->stand_in, vdu);
        return vdu;
    }
    if (!was_standing_in)
        hand_over(vdu, video->stand_in);
    video->stand_in->changes += frame.changed;
    return video->stand_in;
}
