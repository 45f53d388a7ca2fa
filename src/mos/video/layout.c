/*
 * Where the pixels are in the RAM. A row of text is a run of blocks, each of eight bytes from top to bottom.
 * Scrolling moves the address of the first, and what runs past the end of the RAM wraps round.
 */
#include "mos/video/private.h"

#include "mos/vdu/teletext.h"

uint16_t mode_screen_start(unsigned mode_number)
{
    static const uint16_t starts[BBC_MODE_COUNT] = {0x3000, 0x3000, 0x3000, 0x4000,
                                                    0x5800, 0x5800, 0x6000, 0x7C00};
    return starts[mode_number % BBC_MODE_COUNT];
}

uint16_t video_screen_start(const struct vdu *vdu)
{
    return mode_screen_start(vdu->mode_number);
}

uint16_t video_cell_address(const struct vdu *vdu, int32_t column, int32_t row)
{
    int32_t start = video_screen_start(vdu), size = VIDEO_RAM_END - start;
    int64_t offset = (vdu->top_cell + row * vdu->columns + column) * cell_bytes(&vdu->mode) % size;
    return (uint16_t)(start + (offset < 0 ? offset + size : offset));
}

/* Steps through a screenful's memory, by offsets into the RAM. */
struct walk {
    int32_t at, first;
};

static struct walk start_walk(const struct vdu *vdu)
{
    return (struct walk){video_cell_address(vdu, 0, 0) - VIDEO_RAM_START,
                         video_screen_start(vdu) - VIDEO_RAM_START};
}

static int32_t take(struct walk *walk, int32_t bytes)
{
    int32_t at = walk->at;
    walk->at = at + bytes < VIDEO_RAM_SIZE ? at + bytes : walk->first;
    return at;
}

/* --- Teletext */

uint8_t teletext_character(uint8_t byte)
{
    enum { OTHER_NUL = 0x80 }; /* a cell that holds 0 is a space */
    return byte == 0 ? OTHER_NUL : teletext_stored_byte(teletext_stored_byte(byte));
}

static void copy_cells_to_ram(const struct vdu *vdu, struct bank *bank, uint8_t *ram)
{
    struct walk walk = start_walk(vdu);
    for (int32_t y = 0; y < vdu->rows; y++) {
        const struct cell *row = vdu_bank_row(vdu, bank, y);
        for (int32_t x = 0; x < vdu->columns; x++) {
            uint8_t *byte = &ram[take(&walk, 1)];
            if (teletext_character(*byte) != row[x].character)
                *byte = teletext_stored_byte(row[x].character);
        }
    }
}

static bool copy_ram_to_cells(const struct vdu *vdu, struct bank *bank, const uint8_t *ram)
{
    struct walk walk = start_walk(vdu);
    bool changed = false;
    for (int32_t y = 0; y < vdu->rows; y++) {
        struct cell *row = vdu_bank_row(vdu, bank, y);
        for (int32_t x = 0; x < vdu->columns; x++) {
            uint8_t character = teletext_character(ram[take(&walk, 1)]);
            if (character != (row[x].character ? row[x].character : ' ')) {
                row[x].character = character;
                changed = true;
            }
        }
    }
    return changed;
}

/* --- Pixels. In the RAM a byte's pixels are interleaved, with the leftmost in the highest bits. */

static void make_table(unsigned depth, bool to_ram, uint8_t table[256])
{
    unsigned pixels = 8 / depth;
    table[0] = 0;
    for (unsigned bit = 0; bit < 8; bit++) {
        unsigned in_ram = to_ram ? bit % depth * pixels + pixels - 1 - bit / depth
                                 : (pixels - 1 - bit % pixels) * depth + bit / pixels;
        for (unsigned lower = 0; lower < 1U << bit; lower++)
            table[1U << bit | lower] = (uint8_t)(table[lower] | 1U << in_ram);
    }
}

static uint8_t *top_line(const struct vdu *vdu, const struct bitmap *bitmap, int32_t row)
{
    return bitmap->bytes + row * mode_cell_height(&vdu->mode) * bitmap->row_bytes;
}

static void copy_pixels_to_ram(const struct vdu *vdu, const struct bitmap *bitmap, uint8_t *ram)
{
    uint8_t table[256];
    make_table(bitmap->depth, true, table);
    struct walk walk = start_walk(vdu);
    for (int32_t row = 0, stride = bitmap->row_bytes; row < vdu->rows; row++) {
        const uint8_t *top = top_line(vdu, bitmap, row);
        for (int32_t x = 0; x < stride; x++) {
            uint8_t *block = &ram[take(&walk, GLYPH_SIZE)];
            for (int32_t line = 0; line < GLYPH_SIZE; line++)
                block[line] = table[top[line * stride + x]];
        }
    }
}

static bool copy_ram_to_pixels(const struct vdu *vdu, const struct bitmap *bitmap, const uint8_t *ram)
{
    uint8_t table[256], changes = 0;
    make_table(bitmap->depth, false, table);
    struct walk walk = start_walk(vdu);
    for (int32_t row = 0, stride = bitmap->row_bytes; row < vdu->rows; row++) {
        uint8_t *top = top_line(vdu, bitmap, row);
        for (int32_t x = 0; x < stride; x++) {
            const uint8_t *block = &ram[take(&walk, GLYPH_SIZE)];
            for (int32_t line = 0; line < GLYPH_SIZE; line++) {
                changes |= top[line * stride + x] ^ table[block[line]];
                top[line * stride + x] = table[block[line]];
            }
        }
    }
    return changes;
}

/* --- Either */

/* NULL if the host has no room. */
static const struct bitmap *pixels_of(struct vdu *vdu, struct bank *bank)
{
    struct bank *drawn = vdu->bank;
    vdu->bank = bank;
    bool has_pixels = vdu_look_at_canvas(vdu);
    vdu->bank = drawn;
    return has_pixels ? &bank->canvas.bitmap : NULL;
}

void copy_bank_to_ram(struct vdu *vdu, struct bank *bank, uint8_t *ram)
{
    if (vdu->mode.kind == MODE_TELETEXT) {
        copy_cells_to_ram(vdu, bank, ram);
        return;
    }
    const struct bitmap *bitmap = pixels_of(vdu, bank);
    if (bitmap)
        copy_pixels_to_ram(vdu, bitmap, ram);
}

void copy_ram_to_bank(struct vdu *vdu, struct bank *bank, const uint8_t *ram)
{
    if (vdu->mode.kind == MODE_TELETEXT) {
        if (!copy_ram_to_cells(vdu, bank, ram))
            return;
    } else {
        const struct bitmap *bitmap = pixels_of(vdu, bank);
        if (!bitmap || !copy_ram_to_pixels(vdu, bitmap, ram))
            return;
        bank->plotted = true;
        bank->rows_scrolled = 0;
    }
    vdu->addressings++;
    vdu->changes++;
}
