/* VDU 23: the Master's further commands, and characters' shapes. */
#include <string.h>

#include "mos/calls.h"
#include "mos/vdu/driver.h"

enum setting {
    SET_VIDEO_REGISTER = 0,
    SET_CURSOR = 1,
    SET_PATTERN = 2, /* to 5 */
    SET_DOTS = 6,
    SCROLL = 7,
    CLEAR_BLOCK = 8,
    SET_FIRST_FLASH = 9,
    SET_SECOND_FLASH = 10,
    RESET_PATTERNS = 11,
    SET_SIMPLE_PATTERN = 12, /* to 15 */
    SET_CURSOR_FLAGS = 16,
};

/* Directions 0 to 3 are right, left, down and up; 4 to 7 are the same, but follow VDU 23,16. */
static void scroll(struct vdu *vdu, bool whole_screen, uint8_t direction, bool by_byte)
{
    int sign = direction & 1 ? -1 : 1;
    bool relative = direction & 4, vertical = direction & 2;
    if (relative) {
        vertical ^= (vdu->cursor_flags & CURSOR_SWAPS_AXES) != 0;
        if (vdu->cursor_flags & (vertical ? CURSOR_UPWARDS : CURSOR_LEFTWARDS))
            sign = -sign;
    }
    struct box cells = whole_screen ? vdu_whole_screen(vdu) : vdu->text_window;
    if (by_byte && !vertical)
        vdu_scroll_by_byte(vdu, cells, sign);
    else
        vdu_scroll(vdu, cells, vertical ? (struct point){0, sign} : (struct point){sign, 0});
    vdu->addressings++;
}

/* Bits 0-1 of `base` choose the left edge, the cursor or past the right edge; bits 2-3 likewise the row. */
static struct point block_corner(const struct vdu *vdu, uint8_t base, const uint8_t *offset)
{
    struct point size = vdu_window_size(vdu);
    int32_t x = (base & 2 ? size.x : base & 1 ? vdu->cursor.x : 0) + (int8_t)offset[0];
    int32_t y = (base & 8 ? size.y - 1 : base & 4 ? vdu->cursor.y : 0) + (int8_t)offset[1];
    return (struct point){MIN_OF(MAX_OF(x, 0), size.x), MIN_OF(MAX_OF(y, 0), size.y - 1)};
}

/* Clears in reading order, up to but not including the second place. */
static void clear_block(struct vdu *vdu, const uint8_t *values)
{
    struct point from = block_corner(vdu, values[0], values + 2),
                 to = block_corner(vdu, values[1], values + 4);
    for (int32_t y = from.y; y <= to.y; y++) {
        struct point first = {y == from.y ? from.x : 0, y},
                     last = {(y == to.y ? to.x : vdu_window_size(vdu).x) - 1, y};
        if (first.x <= last.x)
            vdu_clear_cells(vdu,
                            box_between(vdu_screen_position(vdu, first), vdu_screen_position(vdu, last)));
    }
    vdu->addressings++;
}

static void set_cursor_flags(struct vdu *vdu, uint8_t flip, uint8_t keep)
{
    uint8_t flags = (vdu->cursor_flags & keep) ^ flip;
    if (flags == vdu->cursor_flags)
        return;
    struct point on_screen = vdu_screen_position(vdu, vdu->cursor);
    vdu->cursor_flags = flags;
    vdu->cursor = vdu_window_position(vdu, on_screen);
    vdu->addressings += (flags & ~CURSOR_DELAYS_NEWLINE) != 0;
}

static bool obey(struct vdu *vdu, uint8_t setting, const uint8_t *values)
{
    switch (setting) {
    case SET_VIDEO_REGISTER: video_set_crtc(vdu, values[0], values[1]); return true;
    case SET_CURSOR: vdu->cursor_off = values[0] == 0; return true;
    case SET_DOTS:
        for (size_t i = 0; i < sizeof vdu->dots; i++)
            vdu->dots = vdu->dots << 8 | values[i];
        return true;
    case SCROLL: scroll(vdu, values[0], values[1], values[2]); return true;
    case CLEAR_BLOCK: clear_block(vdu, values); return true;
    case SET_FIRST_FLASH: *mos_variable(vdu->mos, VARIABLE_FIRST_FLASH) = values[0]; return true;
    case SET_SECOND_FLASH: *mos_variable(vdu->mos, VARIABLE_SECOND_FLASH) = values[0]; return true;
    case RESET_PATTERNS: vdu_reset_patterns(vdu); return true;
    case SET_CURSOR_FLAGS: set_cursor_flags(vdu, values[0], values[1]); return true;
    default:
        return vdu->dialect->obey_other_setting && vdu->dialect->obey_other_setting(vdu, setting, values);
    }
}

bool vdu_obey_23(struct vdu *vdu, const uint8_t *parameters)
{
    uint8_t setting = parameters[0];
    const uint8_t *values = parameters + 1;
    if (setting >= ' ')
        vdu_define_glyph(vdu, setting, values);
    else if (setting >= SET_PATTERN && setting < SET_PATTERN + PATTERN_COUNT)
        memcpy(vdu->patterns[setting - SET_PATTERN], values, PATTERN_ROWS);
    else if (setting >= SET_SIMPLE_PATTERN && setting < SET_SIMPLE_PATTERN + PATTERN_COUNT)
        vdu_set_simple_pattern(vdu, setting - SET_SIMPLE_PATTERN, values);
    else if (!obey(vdu, setting, values))
        return false;
    vdu_renew_pens(vdu); /* any of several may have changed their patterns */
    return true;
}
