/* The character cells, the text cursor and scrolling, and their copy on the canvas. */
#include <string.h>

#include "mos/vdu/driver.h"

/* --- The window's own coordinates */

struct box vdu_whole_screen(const struct vdu *vdu)
{
    return (struct box){{0, 0}, {vdu->columns - 1, vdu->rows - 1}};
}

static struct point swapped_if_need_be(const struct vdu *vdu, struct point point)
{
    return vdu->cursor_flags & CURSOR_SWAPS_AXES ? (struct point){point.y, point.x} : point;
}

struct point vdu_window_size(const struct vdu *vdu)
{
    return swapped_if_need_be(vdu, (struct point){box_width(vdu->text_window), box_height(vdu->text_window)});
}

struct point vdu_screen_position(const struct vdu *vdu, struct point in_window)
{
    const struct box *window = &vdu->text_window;
    in_window.x = MIN_OF(in_window.x, vdu_window_size(vdu).x - 1);
    struct point at = swapped_if_need_be(vdu, in_window);
    return (struct point){vdu->cursor_flags & CURSOR_LEFTWARDS ? window->high.x - at.x : window->low.x + at.x,
                          vdu->cursor_flags & CURSOR_UPWARDS ? window->high.y - at.y : window->low.y + at.y};
}

struct point vdu_window_position(const struct vdu *vdu, struct point on_screen)
{
    struct point low = point_subtract(on_screen, vdu->text_window.low);
    struct point high = point_subtract(vdu->text_window.high, on_screen);
    return swapped_if_need_be(vdu, (struct point){vdu->cursor_flags & CURSOR_LEFTWARDS ? high.x : low.x,
                                                  vdu->cursor_flags & CURSOR_UPWARDS ? high.y : low.y});
}

/* --- The canvas's copy */

static struct box pixels_of(const struct vdu *vdu, struct box cells)
{
    int32_t height = mode_cell_height(&vdu->mode), top = vdu->mode.height - 1;
    return (struct box){{cells.low.x * GLYPH_SIZE, top - (cells.high.y + 1) * height + 1},
                        {(cells.high.x + 1) * GLYPH_SIZE - 1, top - cells.low.y * height}};
}

static uint32_t ink_word(const struct vdu *vdu, uint8_t ink)
{
    return pixel_repeated(vdu_ink_pixel(vdu, ink), vdu->mode.depth);
}

/* Paints those cells in that ink; or with a `shift`, in pixels, moves them and paints what is uncovered. */
static void draw_block(struct vdu *vdu, struct box cells, uint8_t ink, const struct point *shift)
{
    struct box pixels = pixels_of(vdu, cells);
    struct pen pen = plain_pen(GCOL_SET, ink_word(vdu, ink));
    struct drawing drawing = {shift ? SHAPE_MOVE : SHAPE_RECTANGLE, {pixels.low, pixels.high}, pixels, &pen};
    if (shift)
        drawing.points[2] = point_add(pixels.low, *shift);
    vdu_draw_on_canvas(vdu, &drawing);
}

static void draw_cell(struct vdu *vdu, struct point at, struct cell cell)
{
    if (vdu->mode.kind == MODE_GAP || vdu->mode.kind == MODE_TEXT)
        draw_block(vdu, (struct box){at, at}, cell.background, NULL);
    struct box pixels = pixels_of(vdu, (struct box){at, at});
    struct pen pen = plain_pen(GCOL_SET, ink_word(vdu, cell.foreground));
    struct drawing drawing = {
        .shape = SHAPE_GLYPH,
        .points = {{pixels.low.x, pixels.high.y}},
        .clip = pixels,
        .pen = &pen,
        .glyph = {.size = {GLYPH_SIZE, vdu->mode.kind == MODE_TALL ? 2 * GLYPH_SIZE : GLYPH_SIZE},
                  .opaque = true,
                  .background = ink_word(vdu, cell.background)},
    };
    if (cell.character)
        vdu_read_glyph(vdu, cell.character, drawing.glyph.rows);
    vdu_draw_on_canvas(vdu, &drawing);
}

void vdu_use_canvas(struct vdu *vdu)
{
    if (vdu->bank->canvas_in_use)
        return;
    vdu->bank->canvas_in_use = true;
    vdu->bank->plotted = false;
    vdu->bank->rows_scrolled = vdu->quick_room = 0;
    uint8_t usual_background = vdu->bank->paper;
    canvas_clear(&vdu->bank->canvas, vdu_ink_pixel(vdu, usual_background));
    for (int32_t y = 0; y < vdu->rows; y++) {
        const struct cell *row = vdu_row(vdu, y);
        for (int32_t x = 0; x < vdu->columns; x++) {
            if (row[x].character || row[x].background != usual_background)
                draw_cell(vdu, (struct point){x, y}, row[x]);
        }
    }
}

bool vdu_look_at_canvas(struct vdu *vdu)
{
    vdu_use_canvas(vdu);
    return canvas_open(&vdu->bank->canvas, mode_box(&vdu->mode), GUEST_READ);
}

/* --- Characters' shapes */

void vdu_read_glyph(const struct vdu *vdu, uint8_t character, uint8_t rows[GLYPH_SIZE])
{
    if (vdu->common->redefined[character])
        memcpy(rows, vdu->common->glyphs[character], GLYPH_SIZE);
    else
        font_glyph(character == vdu->alphabet->pound ? LATIN1_POUND : character, rows);
}

void vdu_define_glyph(struct vdu *vdu, uint8_t character, const uint8_t *rows)
{
    if (!rows && !vdu->common->redefined[character])
        return;
    /* What has been printed keeps its old shape, which only the canvas can remember. */
    vdu_fix_printed_text(vdu->screen, character);
    vdu->common->redefined[character] = rows;
    if (rows)
        memcpy(vdu->common->glyphs[character], rows, GLYPH_SIZE);
}

/* --- Clearing and scrolling */

static void fill_cells(struct cell *cells, int32_t count, struct cell cell)
{
    const struct cell four[] = {cell, cell, cell, cell};
    for (; count >= 8; count -= 8, cells += 8) {
        memcpy(cells, four, sizeof four);
        memcpy(cells + 4, four, sizeof four);
    }
    while (count-- > 0)
        *cells++ = cell;
}

static void blank_cells(struct vdu *vdu, struct box cells)
{
    for (int32_t y = cells.low.y; y <= cells.high.y; y++)
        fill_cells(&vdu_row(vdu, y)[cells.low.x], box_width(cells), vdu->next_cell);
}

/* Whether the cells alone can do, once the canvas holds nothing that they do not. */
static bool may_drop_canvas(const struct vdu *vdu)
{
    return !vdu->bank->canvas.memory && !vdu->common->reports_pixels;
}

void vdu_clear_cells(struct vdu *vdu, struct box cells)
{
    uint8_t paper = vdu->next_cell.background;
    blank_cells(vdu, cells);
    if (box_equal(cells, vdu_whole_screen(vdu))) {
        vdu->bank->paper = paper;
        if (may_drop_canvas(vdu) || vdu->mode.kind == MODE_TELETEXT) {
            vdu->bank->canvas_in_use = false;
            return;
        }
        /* With any pixels that are beyond the last whole cell. */
        vdu_use_canvas(vdu);
        cells.high = point_add(cells.high, (struct point){1, 1});
    }
    if (vdu->bank->canvas_in_use)
        draw_block(vdu, cells, paper, NULL);
}

static void scroll_canvas(struct vdu *vdu, struct box cells, struct point by)
{
    bool whole_screen_up = by.y < 0 && box_equal(cells, vdu_whole_screen(vdu)) && may_drop_canvas(vdu);
    vdu->bank->rows_scrolled = whole_screen_up ? vdu->bank->rows_scrolled + 1 : 0;
    if (vdu->bank->rows_scrolled == vdu->rows)
        vdu->bank->canvas_in_use = false;
    else
        draw_block(vdu, cells, vdu->next_cell.background,
                   &(struct point){by.x * GLYPH_SIZE, -by.y * mode_cell_height(&vdu->mode)});
}

static void move_cells(struct vdu *vdu, struct box cells, struct point by)
{
    struct box target = box_overlap(cells, box_moved(cells, by));
    for (int32_t i = 0; !box_is_empty(target) && i < box_height(target); i++) {
        int32_t y = by.y > 0 ? target.high.y - i : target.low.y + i;
        memmove(&vdu_row(vdu, y)[target.low.x], &vdu_row(vdu, y - by.y)[target.low.x - by.x],
                (size_t)box_width(target) * sizeof(struct cell));
    }
}

static void turn_rows(struct vdu *vdu)
{
    vdu->bank->top_row = vdu->bank->top_row + 1 < vdu->rows ? vdu->bank->top_row + 1 : 0;
    vdu->scrolls++;
}

bool vdu_end_line_quickly(struct vdu *vdu, uint8_t byte)
{
    if ((byte != VDU_DOWN && byte != VDU_RETURN) || vdu->quick_room == 0 || vdu->has_text_window ||
        vdu->copying)
        return false;
    if (byte == VDU_RETURN) {
        vdu->cursor.x = 0;
    } else if (vdu->cursor.y < vdu->rows - 1) {
        vdu->cursor.y++;
    } else {
        fill_cells(vdu_row(vdu, 0), vdu->columns, vdu->next_cell);
        turn_rows(vdu);
        vdu->top_cell += vdu->columns;
    }
    vdu->changes++;
    vdu->quick_room = vdu->columns - 1 - vdu->cursor.x;
    vdu->quick_cell = &vdu_row(vdu, vdu->cursor.y)[vdu->cursor.x];
    return true;
}

void vdu_scroll(struct vdu *vdu, struct box cells, struct point by)
{
    if (by.y < 0 && box_equal(cells, vdu_whole_screen(vdu)))
        turn_rows(vdu);
    else
        move_cells(vdu, cells, by);
    if (!vdu->has_text_window || !box_equal(cells, vdu->text_window))
        vdu->top_cell -= by.y * vdu->columns + by.x;
    struct box uncovered = cells;
    if (by.x)
        uncovered.low.x = uncovered.high.x = by.x > 0 ? cells.low.x : cells.high.x;
    else
        uncovered.low.y = uncovered.high.y = by.y > 0 ? cells.low.y : cells.high.y;
    blank_cells(vdu, uncovered);
    if (vdu->bank->canvas_in_use)
        scroll_canvas(vdu, cells, by);
}

/* The cells cannot show part of a character, so the text becomes a picture. */
void vdu_scroll_by_byte(struct vdu *vdu, struct box cells, int direction)
{
    int32_t pixels = MAX_OF(8 / vdu->mode.depth, 1);
    if (pixels == GLYPH_SIZE || vdu->mode.kind == MODE_TELETEXT) {
        vdu_scroll(vdu, cells, (struct point){direction, 0});
        return;
    }
    vdu_use_canvas(vdu);
    vdu_note_plot(vdu);
    draw_block(vdu, cells, vdu->next_cell.background, &(struct point){direction * pixels, 0});
}

/* --- The cursor */

/* Moves a line on (1) or back (-1). */
static void change_line(struct vdu *vdu, int step)
{
    int32_t lines = vdu_window_size(vdu).y, line = vdu->cursor.y + step;
    if ((line >= 0 && line < lines) || vdu->cursor_flags & CURSOR_WRAPS) {
        vdu->cursor.y = (line + lines) % lines;
        return;
    }
    bool reversed =
        vdu->cursor_flags & (vdu->cursor_flags & CURSOR_SWAPS_AXES ? CURSOR_LEFTWARDS : CURSOR_UPWARDS);
    struct point by = swapped_if_need_be(vdu, (struct point){0, reversed ? step : -step});
    vdu_scroll(vdu, vdu->text_window, by);
    if (box_holds(vdu->text_window, point_add(vdu->copy_cursor, by)))
        vdu->copy_cursor = point_add(vdu->copy_cursor, by);
}

static void wrap_if_past_the_edge(struct vdu *vdu)
{
    if (vdu->cursor.x >= vdu_window_size(vdu).x) {
        vdu->cursor.x = 0;
        change_line(vdu, 1);
    }
}

void vdu_move_text_cursor(struct vdu *vdu, enum vdu_code direction)
{
    switch (direction) {
    case VDU_BACK:
        if (vdu->cursor.x-- == 0) {
            vdu->cursor.x = vdu_window_size(vdu).x - 1;
            change_line(vdu, -1);
        }
        break;
    case VDU_FORWARD:
        wrap_if_past_the_edge(vdu);
        vdu->cursor.x++;
        wrap_if_past_the_edge(vdu);
        break;
    case VDU_DOWN: change_line(vdu, 1); break;
    case VDU_UP: change_line(vdu, -1); break;
    default: vdu->cursor.x = 0; break;
    }
}

static void put_at_cursor(struct vdu *vdu, uint8_t character)
{
    struct point at = vdu_screen_position(vdu, vdu->cursor);
    struct cell cell = vdu->next_cell;
    cell.character = character;
    vdu_row(vdu, at.y)[at.x] = cell;
    if (vdu->bank->canvas_in_use)
        draw_cell(vdu, at, cell);
}

void vdu_print_text(struct vdu *vdu, uint8_t character)
{
    wrap_if_past_the_edge(vdu);
    put_at_cursor(vdu, character);
    if (!(vdu->cursor_flags & CURSOR_STAYS))
        vdu->cursor.x++;
    if (!(vdu->cursor_flags & CURSOR_DELAYS_NEWLINE))
        wrap_if_past_the_edge(vdu);
}

void vdu_delete_text(struct vdu *vdu)
{
    if (!(vdu->cursor_flags & CURSOR_STAYS))
        vdu_move_text_cursor(vdu, VDU_BACK);
    put_at_cursor(vdu, 0);
}
