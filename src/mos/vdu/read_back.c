/* Reading the screen and the driver's variables, and cursor editing. */
#include <string.h>

#include "mos/vdu/driver.h"

uint32_t vdu_mode_number(const struct vdu *vdu)
{
    return vdu->mode_number;
}

const struct mode *vdu_mode(const struct vdu *vdu)
{
    return &vdu->mode;
}

struct point vdu_text_cursor(const struct vdu *vdu)
{
    return vdu->cursor;
}

unsigned vdu_bytes_wanted(const struct vdu *vdu)
{
    return vdu->wanted;
}

void vdu_hide_cursor(struct vdu *vdu, bool hidden)
{
    vdu->cursor_hidden = hidden;
    vdu_changed(vdu);
}

void vdu_blank(struct vdu *vdu, bool blanked)
{
    vdu->common->blanked = blanked;
    vdu_changed(vdu->screen);
}

bool vdu_is_blanked(const struct vdu *vdu)
{
    return vdu->common->blanked;
}

void vdu_set_display(struct vdu *vdu, enum vdu_display display)
{
    vdu->common->display = display;
    vdu_changed(vdu->screen);
}

void vdu_show_pointer(struct vdu *vdu, const struct pointer *pointer)
{
    vdu->common->pointer_shown = pointer;
    if (pointer)
        vdu->common->pointer = *pointer;
    vdu_changed(vdu->screen);
}

/* Printing quickly counts no change, but it always moves the cursor. */
uint32_t vdu_activity(const struct vdu *vdu)
{
    return vdu->changes * (MOST_COLUMNS + 1) + (uint32_t)vdu->cursor.x;
}

bool vdu_read_point(struct vdu *vdu, int32_t x, int32_t y, uint32_t *colour, uint8_t *tint)
{
    struct point at = vdu_to_pixels(vdu, (struct point){x, y});
    if (vdu->bank->is_lent)
        video_take_back(vdu);
    if (!mode_has_graphics(&vdu->mode) || !box_holds(vdu->graphics_window, at) ||
        !vdu_open_bitmap(vdu, (struct box){at, at}, GUEST_READ))
        return false;
    *colour = canvas_pixel(&vdu->bank->canvas, at.x, at.y);
    *tint = 0;
    if (vdu->mode.depth == 8) {
        struct colour found = vdu_pixel_colour((uint8_t)*colour);
        *colour = found.number;
        *tint = found.tint;
    }
    return true;
}

/* --- Characters */

/* As the MOS does: all that is not the text background is ink, and the first shape to match wins. */
static uint8_t recognise(struct vdu *vdu, struct point cell, uint8_t likeliest)
{
    uint8_t seen[GLYPH_SIZE] = {0}, shape[GLYPH_SIZE];
    int32_t top = vdu->mode.height - 1 - cell.y * mode_cell_height(&vdu->mode);
    for (int line = 0; line < GLYPH_SIZE; line++) {
        int32_t y = top - line * (vdu->mode.kind == MODE_TALL ? 2 : 1);
        for (int x = 0; x < GLYPH_SIZE; x++) {
            struct point at = {cell.x * GLYPH_SIZE + x, y};
            if (box_holds(mode_box(&vdu->mode), at) &&
                canvas_pixel(&vdu->bank->canvas, at.x, at.y) != vdu->text_pixels[BACKGROUND])
                seen[line] |= 0x80 >> x;
        }
    }
    vdu_read_glyph(vdu, likeliest, shape);
    if (memcmp(seen, shape, GLYPH_SIZE) == 0)
        return likeliest;
    for (unsigned character = ' '; character <= UINT8_MAX; character++) {
        vdu_read_glyph(vdu, (uint8_t)character, shape);
        if (character != VDU_DELETE && memcmp(seen, shape, GLYPH_SIZE) == 0)
            return (uint8_t)character;
    }
    return 0;
}

uint8_t vdu_character_at(struct vdu *vdu, struct point cell)
{
    if (vdu->bank->is_lent)
        video_take_back(vdu);
    struct cell kept = vdu_row(vdu, cell.y)[cell.x];
    uint8_t character = kept.character ? kept.character : ' ', background = vdu->next_cell.background;
    bool plain = !vdu->bank->canvas_in_use && kept.background == background && kept.foreground != background;
    if (plain || vdu->mode.kind == MODE_TELETEXT)
        return character;
    return vdu_look_at_canvas(vdu) ? recognise(vdu, cell, character) : 0;
}

void vdu_move_copy_cursor(struct vdu *vdu, struct point by)
{
    struct box window = vdu->text_window;
    if (!vdu->copying || !box_holds(window, vdu->copy_cursor))
        vdu->copy_cursor = vdu_screen_position(vdu, vdu->cursor);
    struct point at = point_subtract(vdu->copy_cursor, window.low);
    int32_t width = box_width(window), count = width * box_height(window);
    int32_t index = (((at.y + by.y) * width + at.x + by.x) % count + count) % count;
    vdu->copy_cursor = point_add(window.low, (struct point){index % width, index / width});
    vdu->copying = true;
    vdu_changed(vdu);
}

uint8_t vdu_copy(struct vdu *vdu)
{
    uint8_t character = vdu->copying ? vdu_character_at(vdu, vdu->copy_cursor) : 0;
    if (character)
        vdu_move_copy_cursor(vdu, (struct point){1, 0});
    return character;
}

/* --- The numbered variables */

enum { FIRST_VDU_VARIABLE = 128, WINDOW_WIDTH = 256, WINDOW_HEIGHT = 257 };

bool vdu_read_variable(const struct vdu *vdu, uint32_t variable, uint32_t *value)
{
    enum { ABSENT = INT32_MIN };
    const struct colour *text = vdu->text_colours, *graphics = vdu->graphics_colours;
    const struct point *visited = vdu->visited;
    struct box pixels = vdu->graphics_window, cells = vdu->text_window;
    int32_t tall = vdu->mode.kind == MODE_TALL ? 2 * GLYPH_SIZE : GLYPH_SIZE;
    int32_t spacing = vdu->mode.kind == MODE_TELETEXT ? GLYPH_SIZE + 2 : mode_cell_height(&vdu->mode);
    /* clang-format off */
    const int32_t values[] = {
        pixels.low.x, pixels.low.y, pixels.high.x, pixels.high.y,       /* 128 GWLCol to GWTRow */
        cells.low.x, cells.high.y, cells.high.x, cells.low.y,           /* 132 TWLCol to TWTRow */
        vdu->origin.x, vdu->origin.y, vdu->position.x, vdu->position.y, /* 136 OrgX to GCsY */
        visited[0].x, visited[0].y, visited[1].x, visited[1].y,         /* 140 OlderCsX to OldCsY */
        visited[2].x, visited[2].y, visited[2].x, visited[2].y,         /* 144 GCsIX to NewPtY */
        ABSENT, ABSENT, ABSENT,                                         /* 148 the screen's memory */
        graphics[0].action, graphics[1].action,                         /* 151 GPLFMD, GPLBMD */
        graphics[0].number, graphics[1].number,                         /* 153 GFCOL, GBCOL */
        text[0].number, text[1].number,                                 /* 155 TForeCol, TBackCol */
        graphics[0].tint, graphics[1].tint, text[0].tint, text[1].tint, /* 157 GFTint to TBTint */
        vdu->dialect->mode_count - 1,                                   /* 161 MaxMode */
        vdu->label_size.x, vdu->label_size.y,                           /* 162 GCharSizeX, GCharSizeY */
        vdu->label_spacing.x, vdu->label_spacing.y,                     /* 164 GCharSpaceX, GCharSpaceY */
        ABSENT,                                                         /* 166 HLineAddr */
        GLYPH_SIZE, tall, GLYPH_SIZE, spacing,                          /* 167 TCharSizeX to TCharSpaceY */
    };
    /* clang-format on */
    if (variable == WINDOW_WIDTH || variable == WINDOW_HEIGHT) {
        struct point size = vdu_window_size(vdu);
        bool fills_line = vdu->cursor_flags & CURSOR_DELAYS_NEWLINE;
        *value = (uint32_t)(variable == WINDOW_WIDTH ? size.x - !fills_line : size.y - 1);
        return true;
    }
    if (variable - FIRST_VDU_VARIABLE >= COUNT_OF(values) || values[variable - FIRST_VDU_VARIABLE] == ABSENT)
        return false;
    *value = (uint32_t)values[variable - FIRST_VDU_VARIABLE];
    return true;
}
