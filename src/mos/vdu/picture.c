/* The screen's state for a front end, and its picture. */
#include <string.h>

#include "mos/calls.h"
#include "mos/vdu/driver.h"
#include "mos/vdu/screen.h"
#include "mos/vdu/teletext.h"

enum { TELETEXT_WIDTH = 16, TELETEXT_HEIGHT = 20, WHITE = 0xFFFFFF, FRAME_TIME = 20000 };

static bool is_second_flash(const struct vdu *vdu)
{
    enum { TELETEXT_SHOWN = 48, TELETEXT_HIDDEN = 16 };
    bool teletext = vdu->mode.kind == MODE_TELETEXT;
    unsigned first = teletext ? TELETEXT_SHOWN : *mos_variable(vdu->mos, VARIABLE_FIRST_FLASH);
    unsigned second = teletext ? TELETEXT_HIDDEN : *mos_variable(vdu->mos, VARIABLE_SECOND_FLASH);
    if (first == 0 || second == 0)
        return first != 0; /* a period of 0 is for ever */
    return clock_microseconds(&vdu->mos->clock) / FRAME_TIME % (first + second) >= first;
}

static bool can_flash(const struct vdu *vdu)
{
    for (unsigned i = 0; i <= mode_last_colour(&vdu->mode) && i < PALETTE_SIZE; i++) {
        if (vdu->common->palette[i].rgb[0] != vdu->common->palette[i].rgb[1])
            return true;
    }
    return false;
}

/* Nothing tells us of the guest's own stores, so once it can make them, each frame counts as a change. */
static uint32_t count_changes(const struct vdu *vdu)
{
    return vdu_activity(vdu) + (vdu->shown->canvas.memory ? (uint32_t)(host_microseconds() / FRAME_TIME) : 0);
}

void screen_read_state(const struct vdu *vdu, struct screen_state *state)
{
    vdu = vdu->screen;
    const struct mode *mode = &vdu->mode;
    bool usual_direction = !(vdu->cursor_flags & ~CURSOR_DELAYS_NEWLINE);
    struct point cursor = usual_direction ? point_add(vdu->text_window.low, vdu->cursor)
                                          : vdu_screen_position(vdu, vdu->cursor);
    *state = (struct screen_state){
        .size = {vdu->columns, vdu->rows},
        .pixels = {mode->width, mode->height},
        .units = {mode->width << mode->x_eig, mode->height << mode->y_eig},
        .cursor = cursor,
        .input_cursor = vdu->copying ? vdu->copy_cursor : vdu_screen_position(vdu, vdu->cursor),
        .cursor_shown = vdu->copying || (!vdu->cursor_off && !vdu->cursor_hidden && !vdu->at_graphics_cursor),
        .has_graphics = vdu->shown->canvas_in_use && vdu->shown->plotted,
        .has_pointer = vdu->common->pointer_shown,
        .is_plain = usual_direction && vdu->bank == vdu->shown && !vdu->at_graphics_cursor &&
                    box_equal(vdu->text_window, vdu_whole_screen(vdu)),
        .second_flash = can_flash(vdu) && is_second_flash(vdu),
        .changes = count_changes(vdu),
        .addressings = vdu->addressings,
        .scrolls = vdu->scrolls,
    };
}

static struct screen_character character_of(const struct vdu *vdu, struct cell cell)
{
    struct screen_character character = {
        .code = cell.character,
        .foreground = vdu_ink_pixel(vdu, cell.foreground),
        .background = vdu_ink_pixel(vdu, cell.background),
        .is_label = cell.label,
    };
    if (cell.label)
        character.offset =
            (struct point){(cell.label & 7) - GLYPH_SIZE / 2, (cell.label >> 3 & 7) - GLYPH_SIZE / 2};
    return character;
}

struct screen_character screen_character_at(const struct vdu *vdu, struct point cell)
{
    vdu = vdu->screen;
    return character_of(vdu, vdu_bank_row(vdu, vdu->shown, cell.y)[cell.x]);
}

struct screen_character screen_blank(const struct vdu *vdu)
{
    return character_of(vdu->screen, vdu->screen->next_cell);
}

uint32_t screen_meaning(const struct vdu *vdu, uint8_t character)
{
    return vdu->alphabet->unicode(character, vdu->common->redefined[character]);
}

const struct bitmap *screen_pixels(struct vdu *vdu)
{
    vdu = vdu->screen;
    struct bank *drawing = vdu->bank;
    vdu->bank = vdu->shown;
    bool has_pixels = vdu->shown->canvas_in_use && vdu->shown->plotted && vdu_look_at_canvas(vdu);
    vdu->bank = drawing;
    return has_pixels ? &vdu->shown->canvas.bitmap : NULL;
}

/* --- The picture */

static bool glyph_has(const uint8_t rows[GLYPH_SIZE], int x, int y)
{
    return x >= 0 && x < GLYPH_SIZE && y >= 0 && y < GLYPH_SIZE && rows[y] << x & 0x80;
}

/* At twice the size, with the corners of diagonals filled in, as the teletext chip rounded them. */
static bool rounded_glyph_has(const uint8_t rows[GLYPH_SIZE], int x, int y)
{
    int column = x / 2, line = y / 2 - 1, side = x % 2 ? 1 : -1, end = y % 2 ? 1 : -1;
    return glyph_has(rows, column, line) ||
           (glyph_has(rows, column + side, line) && glyph_has(rows, column, line + end) &&
            !glyph_has(rows, column + side, line + end));
}

static bool mosaic_has(const struct teletext_cell *cell, int x, int y)
{
    enum { GAP = 2, HALF = TELETEXT_WIDTH / 2 };
    static const int band_ends[] = {6, 14, TELETEXT_HEIGHT};
    int band = (y >= band_ends[0]) + (y >= band_ends[1]);
    if (cell->separated && (x % HALF < GAP || y >= band_ends[band] - GAP))
        return false;
    return cell->character >> (band * 2 + x / HALF) & 1;
}

static void paint_teletext_cell(const struct vdu *vdu, const struct teletext_cell *cell, bool hidden,
                                uint32_t *rgb)
{
    uint8_t rows[GLYPH_SIZE];
    font_glyph(cell->character, rows);
    for (int y = 0; y < TELETEXT_HEIGHT; y++, rgb += vdu->mode.width) {
        int line =
            cell->height == SINGLE_HEIGHT ? y : (y + (cell->height == BOTTOM_HALF ? TELETEXT_HEIGHT : 0)) / 2;
        for (int x = 0; x < TELETEXT_WIDTH; x++) {
            bool ink =
                !hidden && (cell->mosaic ? mosaic_has(cell, x, line) : rounded_glyph_has(rows, x, line));
            rgb[x] = vdu_pixel_rgb(vdu, ink ? cell->foreground : cell->background, false);
        }
    }
}

static void paint_teletext(const struct vdu *vdu, bool second_flash, uint32_t *rgb)
{
    for (int32_t row = 0; row < vdu->rows; row++, rgb += TELETEXT_HEIGHT * vdu->mode.width) {
        struct teletext_cell cells[TELETEXT_COLUMNS];
        teletext_read_row(vdu, row, cells);
        for (int32_t x = 0; x < TELETEXT_COLUMNS; x++)
            paint_teletext_cell(vdu, &cells[x], cells[x].flashing && second_flash, rgb + x * TELETEXT_WIDTH);
    }
}

static void paint_pixels(const struct vdu *vdu, bool second_flash, uint32_t *rgb)
{
    const struct mode *mode = &vdu->mode;
    vdu_rows_rgb(vdu, &vdu->bank->canvas.bitmap, second_flash, rgb);
    for (int32_t y = 0; mode->kind == MODE_TEXT && y < mode->height; y++) {
        if (y % mode_cell_height(mode) >= GLYPH_SIZE)
            memset(&rgb[y * mode->width], 0, mode->width * sizeof *rgb);
    }
}

static void invert_cell(const struct vdu *vdu, struct point cell, bool whole, uint32_t *rgb)
{
    int width = mode_cell_width(&vdu->mode), height = mode_cell_height(&vdu->mode);
    for (int y = whole ? 0 : height - height / GLYPH_SIZE; y < height; y++) {
        for (int x = 0; x < width; x++)
            rgb[(cell.y * height + y) * vdu->mode.width + cell.x * width + x] ^= WHITE;
    }
}

static bool paint_bank(struct vdu *vdu, bool second_flash, bool with_cursor, uint32_t *rgb)
{
    if (vdu->common->blanked) {
        memset(rgb, 0, sizeof *rgb * vdu->mode.width * vdu->mode.height);
        return true;
    }
    if (vdu->mode.kind == MODE_TELETEXT)
        paint_teletext(vdu, second_flash, rgb);
    else if (vdu_look_at_canvas(vdu))
        paint_pixels(vdu, second_flash, rgb);
    else
        return false;
    if (vdu->copying)
        invert_cell(vdu, vdu_screen_position(vdu, vdu->cursor), true, rgb);
    if (with_cursor)
        invert_cell(vdu, vdu->copying ? vdu->copy_cursor : vdu_screen_position(vdu, vdu->cursor), false, rgb);
    return true;
}

bool screen_paint(struct vdu *vdu, bool second_flash, bool with_cursor, uint32_t *rgb)
{
    vdu = vdu->screen;
    struct bank *drawing = vdu->bank;
    vdu->bank = vdu->shown;
    bool painted = paint_bank(vdu, second_flash, with_cursor && drawing == vdu->shown, rgb);
    vdu->bank = drawing;
    return painted;
}

void screen_paint_pointer(const struct vdu *vdu, struct point mouse, uint32_t *rgb)
{
    const struct vdu_common *common = vdu->common;
    const struct mode *mode = &vdu->screen->mode;
    const struct pointer_shape *shape = &common->pointer.shape;
    if (!common->pointer_shown || common->blanked)
        return;
    struct point units = common->pointer.follows_mouse ? mouse : common->pointer.position;
    struct point tip = {units.x >> mode->x_eig, mode->height - 1 - (units.y >> mode->y_eig)};
    for (int32_t y = 0; y < POINTER_SIDE; y++) {
        for (int32_t x = 0; x < POINTER_SIDE; x++) {
            unsigned colour = shape->rows[y][x / 4] >> x % 4 * 2 & 3;
            struct point at = {tip.x + ((x - shape->active.x) >> mode->doubled), tip.y + y - shape->active.y};
            if (colour && box_holds(mode_box(mode), at))
                rgb[at.y * mode->width + at.x] = common->palette[PALETTE_BORDER + colour].rgb[0];
        }
    }
}
