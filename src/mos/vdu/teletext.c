#include "mos/vdu/teletext.h"

#include "mos/vdu/driver.h"

enum control {
    ALPHA_RED = 1,
    ALPHA_WHITE = 7,
    FLASH = 8,
    STEADY = 9,
    NORMAL_HEIGHT = 12,
    DOUBLE_HEIGHT = 13,
    MOSAIC_RED = 17,
    MOSAIC_WHITE = 23,
    CONCEAL = 24,
    CONTIGUOUS = 25,
    SEPARATED = 26,
    BLACK_BACKGROUND = 28,
    NEW_BACKGROUND = 29,
    HOLD_MOSAIC = 30,
    RELEASE_MOSAIC = 31,
};

enum { WHITE = 7, CODE_MASK = 0x7F, MOSAIC_BIT = 0x20 };

struct attributes {
    uint8_t foreground, background;
    bool mosaics, separated, flashing, doubled, concealed, holding;
    struct teletext_cell held;
};

uint8_t teletext_stored_byte(uint8_t character)
{
    switch (character) {
    case 0: return ' ';
    case '#': return '_';
    case '_': return BBC_POUND;
    case BBC_POUND: return '#';
    default: return character;
    }
}

static uint8_t chip_code(uint8_t character)
{
    return teletext_stored_byte(character) & CODE_MASK;
}

/* The chip's English set, in our font's codes: arrows, fractions, a dash and a division sign. */
static uint8_t font_code(uint8_t code)
{
    static const uint8_t national[] = {
        ['#'] = LATIN1_POUND, ['['] = 0x88, ['\\'] = 0xBD, [']'] = 0x89, ['^'] = 0x8B,    ['_'] = '#',
        ['`'] = 0x98,         ['{'] = 0xBC, ['}'] = 0xBE,  ['~'] = 0xF7, [CODE_MASK] = 0,
    };
    return national[code] ? national[code] : code;
}

/*
 * The SAA5050 forgets the held mosaic sooner than the teletext specification says: at any control code
 * outside Hold, and at a change of height before that code's own cell. Measured on a Master 128 for the
 * pages in jsbeeb's tests/hardware/teletext.
 */
static bool forgets_held_mosaic(const struct attributes *now, uint8_t code)
{
    return (code < ' ' && !now->holding && code != HOLD_MOSAIC) ||
           code == (now->doubled ? NORMAL_HEIGHT : DOUBLE_HEIGHT);
}

/* These act on the cell that holds them. */
static void set_at(struct attributes *now, uint8_t code)
{
    switch (code) {
    case STEADY: now->flashing = false; break;
    case NORMAL_HEIGHT: now->doubled = false; break;
    case CONCEAL: now->concealed = true; break;
    case CONTIGUOUS:
    case SEPARATED: now->separated = code == SEPARATED; break;
    case BLACK_BACKGROUND: now->background = 0; break;
    case NEW_BACKGROUND: now->background = now->foreground; break;
    case HOLD_MOSAIC: now->holding = true; break;
    default: break;
    }
}

/* And these from the next. */
static void set_after(struct attributes *now, uint8_t code)
{
    if ((code >= ALPHA_RED && code <= ALPHA_WHITE) || (code >= MOSAIC_RED && code <= MOSAIC_WHITE)) {
        now->foreground = code & WHITE;
        now->concealed = false;
        now->mosaics = code >= MOSAIC_RED;
        if (!now->mosaics)
            now->held = (struct teletext_cell){' '};
    }
    now->flashing |= code == FLASH;
    now->holding &= code != RELEASE_MOSAIC;
    now->doubled |= code == DOUBLE_HEIGHT;
}

static bool has_double_height(const struct vdu *vdu, int32_t row)
{
    for (int32_t x = 0; x < TELETEXT_COLUMNS; x++) {
        if (chip_code(vdu_bank_row(vdu, vdu->shown, row)[x].character) == DOUBLE_HEIGHT)
            return true;
    }
    return false;
}

static bool is_lower_row(const struct vdu *vdu, int32_t row)
{
    bool lower = false;
    for (int32_t above = row - 1; above >= 0 && has_double_height(vdu, above); above--)
        lower = !lower;
    return lower;
}

void teletext_read_row(const struct vdu *vdu, int32_t row, struct teletext_cell cells[TELETEXT_COLUMNS])
{
    struct attributes now = {WHITE, .held = {' '}};
    bool lower = is_lower_row(vdu, row);
    for (int32_t x = 0; x < TELETEXT_COLUMNS; x++) {
        uint8_t code = chip_code(vdu_bank_row(vdu, vdu->shown, row)[x].character);
        if (forgets_held_mosaic(&now, code))
            now.held = (struct teletext_cell){' '};
        set_at(&now, code);
        struct teletext_cell cell = {font_code(code)};
        if (code < ' ')
            cell = now.held;
        else if (now.mosaics && code & MOSAIC_BIT)
            cell = now.held = (struct teletext_cell){(code & 0x1F) | (code & 0x40) >> 1, true, now.separated};
        if (now.concealed || (lower && !now.doubled))
            cell = (struct teletext_cell){' '};
        cell.flashing = now.flashing;
        cell.foreground = now.foreground;
        cell.background = now.background;
        cell.height = !now.doubled ? SINGLE_HEIGHT : lower ? BOTTOM_HALF : TOP_HALF;
        cells[x] = cell;
        set_after(&now, code);
    }
}
