#include "frontend/terminal/cells.h"

#include <string.h>

#include "base/bytes.h"
#include "base/encoding.h"
#include "base/utf8.h"
#include "mos/vdu/font.h"
#include "mos/vdu/teletext.h"

enum {
    UPPER_HALF_BLOCK = 0x2580,
    LOWER_HALF_BLOCK = 0x2584,
    FULL_BLOCK = 0x2588,
    LEFT_HALF_BLOCK = 0x258C,
    RIGHT_HALF_BLOCK = 0x2590
};

enum { WIDE_GAP = 2 }; /* spaces */

/* --- Characters */

/* If a guest's own shape is thin lines from the middle to two or more edges, returns its box drawing. */
static uint32_t box_drawing(const uint8_t rows[GLYPH_SIZE])
{
    enum { LEFT = 1, RIGHT = 2, UP = 4, DOWN = 8 };
    static const uint8_t cross[GLYPH_SIZE] = {0x18, 0x18, 0x3C, 0xFF, 0xFF, 0x3C, 0x18, 0x18};
    static const uint_least16_t drawings[] = u"\0\0\0─\0┘└┴\0┐┌┬│┤├┼";
    uint8_t columns = 0;
    for (int y = 0; y < GLYPH_SIZE; y++) {
        if (rows[y] & ~cross[y])
            return 0;
        columns |= rows[y];
    }
    return drawings[(columns & 0x80 ? LEFT : 0) | (columns & 1 ? RIGHT : 0) | (rows[0] ? UP : 0) |
                    (rows[GLYPH_SIZE - 1] ? DOWN : 0)];
}

/* The block that is most like a shape of the guest's own. */
static uint32_t nearest_block(const uint8_t rows[GLYPH_SIZE])
{
    enum { MIDDLE_DOT = 0xB7, ENOUGH_INK = 4 };
    static const uint16_t quadrants[] = {' ',    0x2598, 0x259D, 0x2580, 0x2596, 0x258C, 0x259E, 0x259B,
                                         0x2597, 0x259A, 0x2590, 0x259C, 0x2584, 0x2599, 0x259F, 0x2588};
    int ink[4] = {0}, inked = 0;
    for (int y = 0; y < GLYPH_SIZE; y++) {
        ink[y / 4 * 2] += __builtin_popcount(rows[y] >> 4);
        ink[y / 4 * 2 + 1] += __builtin_popcount(rows[y] & 0x0F);
    }
    for (int i = 0; i < 4; i++)
        inked |= (ink[i] >= ENOUGH_INK) << i;
    return inked == 0 && ink[0] + ink[1] + ink[2] + ink[3] > 0 ? MIDDLE_DOT : quadrants[inked];
}

uint32_t screen_unicode(const struct vdu *vdu, uint8_t character)
{
    uint32_t unicode = screen_meaning(vdu, character);
    if (unicode)
        return unicode;
    uint8_t rows[GLYPH_SIZE];
    vdu_read_glyph(vdu, character, rows);
    uint32_t lines = box_drawing(rows);
    return lines ? lines : nearest_block(rows);
}

static struct screen_cell text_cell(const struct vdu *vdu, struct screen_character cell)
{
    uint32_t foreground = vdu_pixel_rgb(vdu, cell.foreground, false);
    return (struct screen_cell){
        .unicode = screen_unicode(vdu, cell.code),
        .foreground = foreground,
        .background = vdu_pixel_rgb(vdu, cell.background, false),
        .flashing = foreground != vdu_pixel_rgb(vdu, cell.foreground, true),
    };
}

/* --- UTF-8 */

/* Runs of teletext's mosaics are often valid UTF-8, so there only £ is sought, which it can show anyway. */
bool screen_may_be_utf8(const struct vdu *vdu, uint8_t code)
{
    if (code <= VDU_DELETE)
        return false;
    if (vdu_screen_mode(vdu)->kind == MODE_TELETEXT)
        return memchr(u8"£", code, 2);
    return screen_meaning(vdu, code) == font_unicode(code);
}

/* The code that is `offset` cells on from there, as the text runs; 0 unless it may be a byte of UTF-8. */
static uint8_t utf8_byte_at(const struct vdu *vdu, struct point at, int32_t offset)
{
    const struct mode *mode = vdu_screen_mode(vdu);
    int32_t columns = mode->width / mode_cell_width(mode), index = at.y * columns + at.x + offset;
    if (index < 0 || index / columns >= mode->height / mode_cell_height(mode))
        return 0;
    uint8_t code = screen_character_at(vdu, (struct point){index % columns, index / columns}).code;
    return screen_may_be_utf8(vdu, code) ? code : 0;
}

enum utf8_part { NOT_UTF8, FIRST_BYTE, LATER_BYTE };

static enum utf8_part find_utf8(const struct vdu *vdu, struct point at, uint32_t *unicode)
{
    if (screen_character_at(vdu, at).code <= VDU_DELETE)
        return NOT_UTF8;
    for (int32_t back = 0; back < UTF8_LONGEST && utf8_byte_at(vdu, at, -back); back++) {
        uint8_t bytes[UTF8_LONGEST];
        for (int32_t i = 0; i < UTF8_LONGEST; i++)
            bytes[i] = utf8_byte_at(vdu, at, i - back);
        int32_t length = (int32_t)text_decode(bytes, sizeof bytes, false, unicode);
        if (length > MAX_OF(back, 1) && !unicode_is_control(*unicode))
            return back == 0 ? FIRST_BYTE : LATER_BYTE;
    }
    return NOT_UTF8;
}

int32_t screen_columns_before(const struct vdu *vdu, struct point at)
{
    int32_t columns = 0;
    for (struct point left = {0, at.y}; left.x < at.x; left.x++) {
        uint32_t unicode;
        enum utf8_part part = find_utf8(vdu, left, &unicode);
        if (part != LATER_BYTE)
            columns += part == FIRST_BYTE ? unicode_width(unicode) : 1;
    }
    return columns;
}

/* Gives a cell of a row the character that begins there. False if the cell is to be left out. */
static bool join_utf8(const struct vdu *vdu, struct point at, struct screen_cell *cell)
{
    enum { REPLACEMENT_CHARACTER = 0xFFFD };
    uint32_t unicode;
    enum utf8_part part = find_utf8(vdu, at, &unicode);
    if (part != FIRST_BYTE)
        return part == NOT_UTF8;
    cell->unicode = unicode_width(unicode) == 1 ? unicode : REPLACEMENT_CHARACTER;
    return unicode_width(unicode) > 0;
}

/* The text that follows a joined character moves left, until a wide gap lets it back into its columns. */
static void join_row(const struct vdu *vdu, int32_t row, int32_t count, struct screen_cell *cells,
                     int32_t *column)
{
    int32_t wanted = column ? *column : -1, next = 0, gap = 0;
    for (struct point at = {0, row}; at.x < count; at.x++) {
        struct screen_cell cell = cells[at.x];
        cells[at.x].unicode = ' ';
        if (gap >= WIDE_GAP)
            next = at.x;
        if (at.x == wanted)
            *column = next;
        gap = cell.unicode == ' ' ? gap + 1 : 0;
        if (join_utf8(vdu, at, &cell))
            cells[next++] = cell;
    }
}

/* --- Teletext */

/* Unicode's sextants leave out the four patterns that it had already. */
static uint32_t sextant(unsigned blocks)
{
    enum { FIRST_SEXTANT = 0x1FB00, LEFT = 0x15, RIGHT = 0x2A };
    switch (blocks) {
    case 0: return ' ';
    case LEFT: return LEFT_HALF_BLOCK;
    case RIGHT: return RIGHT_HALF_BLOCK;
    case LEFT | RIGHT: return FULL_BLOCK;
    default: return FIRST_SEXTANT + blocks - 1 - (blocks > LEFT) - (blocks > RIGHT);
    }
}

static struct screen_cell teletext_cell(const struct vdu *vdu, const struct teletext_cell *cell)
{
    unsigned top = cell->character & 3, middle = cell->character >> 2 & 3, bottom = cell->character >> 4 & 3;
    uint32_t unicode;
    if (!cell->mosaic) /* double-height text shows once, in its upper row */
        unicode = cell->height == BOTTOM_HALF     ? ' '
                  : cell->character == VDU_DELETE ? FULL_BLOCK
                                                  : font_unicode(cell->character);
    else if (cell->height == TOP_HALF)
        unicode = sextant(top | top << 2 | middle << 4);
    else if (cell->height == BOTTOM_HALF)
        unicode = sextant(middle | bottom << 2 | bottom << 4);
    else
        unicode = sextant(cell->character);
    return (struct screen_cell){unicode, vdu_pixel_rgb(vdu, cell->foreground, false),
                                vdu_pixel_rgb(vdu, cell->background, false), cell->flashing};
}

struct screen_cell screen_read_cell(const struct vdu *vdu, struct point at)
{
    if (vdu_screen_mode(vdu)->kind != MODE_TELETEXT)
        return text_cell(vdu, screen_character_at(vdu, at));
    struct teletext_cell cells[TELETEXT_COLUMNS];
    teletext_read_row(vdu, at.y, cells);
    return teletext_cell(vdu, &cells[at.x]);
}

/* --- Graphics. Here pixels are counted from the top left. */

struct picture {
    const struct vdu *vdu;
    const struct mode *mode;
    const struct bitmap *pixels;
};

static uint32_t pixel_at(const struct picture *picture, struct point at)
{
    int32_t x = MIN_OF(MAX_OF(at.x, 0), picture->mode->width - 1),
            y = MIN_OF(MAX_OF(at.y, 0), picture->mode->height - 1);
    return bitmap_get(picture->pixels, x, picture->mode->height - 1 - y) & mode_last_colour(picture->mode);
}

/* The commonest colour of a block; `shunned` only if there is no other, so that thin lines show. */
static uint32_t block_colour(const struct picture *picture, struct box block, uint32_t shunned)
{
    enum { LARGEST_BLOCK = 2 * GLYPH_SIZE * GLYPH_SIZE };
    uint32_t colours[LARGEST_BLOCK], best = shunned;
    uint8_t counts[LARGEST_BLOCK], found = 0, most = 0;
    for (struct point at = block.low; at.y <= block.high.y; at.y++) {
        for (at.x = block.low.x; at.x <= block.high.x; at.x++) {
            uint32_t pixel = pixel_at(picture, at), i = 0;
            while (i < found && colours[i] != pixel)
                i++;
            if (i == found) {
                colours[found] = pixel;
                counts[found++] = 0;
            }
            if (pixel != shunned && ++counts[i] > most) {
                most = counts[i];
                best = pixel;
            }
        }
    }
    return best;
}

static struct box cell_pixels(const struct picture *picture, struct point at)
{
    int height = mode_cell_height(picture->mode);
    return (struct box){{at.x * GLYPH_SIZE, at.y * height},
                        {(at.x + 1) * GLYPH_SIZE - 1, (at.y + 1) * height - 1}};
}

/* How the pixels where a cell's character should be compare with it. */
struct damage {
    int ink, ink_lost, paper_lost;
    struct screen_character seen; /* in the colours of its last pixels of ink and of paper */
};

static struct damage assess(const struct picture *picture, struct screen_character cell, struct point at)
{
    struct point corner = point_add(cell_pixels(picture, at).low, cell.offset);
    uint8_t rows[GLYPH_SIZE];
    vdu_read_glyph(picture->vdu, cell.code, rows);
    struct damage damage = {.seen = cell};
    int scale = picture->mode->kind == MODE_TALL ? 2 : 1;
    for (int y = 0; y < GLYPH_SIZE; y++) {
        for (int x = 0; x < GLYPH_SIZE; x++) {
            uint32_t pixel = pixel_at(picture, point_add(corner, (struct point){x, y * scale}));
            if (rows[y] << x & 0x80) {
                damage.ink++;
                damage.ink_lost += pixel != cell.foreground;
                damage.seen.foreground = pixel;
            } else {
                damage.paper_lost += cell.is_label ? pixel == cell.foreground : pixel != cell.background;
                damage.seen.background = pixel;
            }
        }
    }
    return damage;
}

/*
 * Whether the cell's character can still be read, in spite of what has been drawn since. Menus mark a choice
 * by inverting it, so it may have other colours now; a space may only if it carries on the paper of `before`.
 */
static bool make_legible(const struct picture *picture, struct screen_character *cell, struct point at,
                         const struct screen_character *before)
{
    enum { MOST_SPOILT = 16 };
    struct damage damage = assess(picture, *cell, at);
    if (damage.ink_lost <= damage.ink / 3 && damage.paper_lost <= (damage.ink ? MOST_SPOILT : 0))
        return true;
    *cell = damage.seen;
    if (damage.ink ? cell->foreground == cell->background
                   : !before->code || before->background != cell->background)
        return false;
    damage = assess(picture, *cell, at);
    return damage.ink_lost + damage.paper_lost == 0;
}

static void half_blocks(const struct picture *picture, struct point at, int zoom, struct screen_cell *cells)
{
    uint32_t paper = screen_character_at(picture->vdu, at).background;
    struct box cell = cell_pixels(picture, at);
    struct point size = {GLYPH_SIZE / zoom, box_height(cell) / 2};
    struct box upper = {cell.low, {cell.low.x + size.x - 1, cell.low.y + size.y - 1}};
    for (int i = 0; i < zoom; i++, upper = box_moved(upper, (struct point){size.x, 0})) {
        uint32_t top = vdu_pixel_rgb(picture->vdu, block_colour(picture, upper, paper), false);
        uint32_t bottom = vdu_pixel_rgb(
            picture->vdu, block_colour(picture, box_moved(upper, (struct point){0, size.y}), paper), false);
        /* Many fonts' blocks fall short of the edge. That shows least if the black half is the background. */
        cells[i] = top != 0 ? (struct screen_cell){UPPER_HALF_BLOCK, top, bottom}
                            : (struct screen_cell){bottom != 0 ? LOWER_HALF_BLOCK : ' ', bottom, top};
    }
}

/* Text keeps its own width, so it falls behind the picture; a wide gap or other paper lets it catch up. */
static void read_graphics_row(const struct picture *picture, int32_t row, int zoom, struct screen_cell *cells,
                              int32_t *column)
{
    int32_t wanted = column ? *column : -1, next = 0, gap = 0;
    struct screen_character before = {0};
    for (struct point at = {0, row}; at.x < picture->mode->width / GLYPH_SIZE; at.x++) {
        struct screen_character cell = screen_character_at(picture->vdu, at);
        if (cell.code && !make_legible(picture, &cell, at, &before))
            cell.code = 0;
        if (cell.code && cell.is_label)
            cell.background = block_colour(picture, cell_pixels(picture, at), cell.foreground);
        if (!before.code || gap >= WIDE_GAP || (cell.code && cell.background != before.background))
            next = at.x * zoom;
        if (at.x == wanted)
            *column = next;
        gap = cell.code == ' ' ? gap + 1 : 0;
        before = cell;
        if (!cell.code) {
            half_blocks(picture, at, zoom, &cells[at.x * zoom]);
            continue;
        }
        struct screen_cell text = text_cell(picture->vdu, cell);
        for (int i = 0; i < zoom; i++)
            cells[at.x * zoom + i] = (struct screen_cell){' ', text.foreground, text.background};
        if (join_utf8(picture->vdu, at, &text))
            cells[next++] = text;
    }
}

void screen_read_row(struct vdu *vdu, int32_t row, int zoom, struct screen_cell *cells, int32_t *column)
{
    const struct mode *mode = vdu_screen_mode(vdu);
    if (mode->kind == MODE_TELETEXT) {
        struct teletext_cell codes[TELETEXT_COLUMNS];
        teletext_read_row(vdu, row, codes);
        for (int32_t x = 0; x < TELETEXT_COLUMNS; x++)
            cells[x] = teletext_cell(vdu, &codes[x]);
        join_row(vdu, row, TELETEXT_COLUMNS, cells, column);
        return;
    }
    struct picture picture = {vdu, mode, screen_pixels(vdu)};
    if (picture.pixels) {
        read_graphics_row(&picture, row, zoom, cells, column);
        return;
    }
    int32_t columns = mode->width / GLYPH_SIZE;
    for (struct point at = {0, row}; at.x < columns * zoom; at.x++)
        cells[at.x] = text_cell(vdu, at.x < columns ? screen_character_at(vdu, at) : screen_blank(vdu));
    join_row(vdu, row, columns, cells, column);
}
