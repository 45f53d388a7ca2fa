/* The VDU driver's OSBYTEs, OSWORDs and command. */
#include <string.h>

#include "mos/arguments.h"
#include "mos/calls.h"
#include "mos/commands.h"
#include "mos/vdu/driver.h"

static const struct os_error *set_flash_period(void *context, struct osbyte *call)
{
    enum { FIRST_COLOUR = 9 };
    struct vdu *vdu = context;
    return mos_swap_variable(vdu->mos, call->a == FIRST_COLOUR ? VARIABLE_FIRST_FLASH : VARIABLE_SECOND_FLASH,
                             call);
}

/* OSBYTE 25 resets group X of 32 characters, or with 0 all of them; OSBYTE 20 resets ASCII. */
static const struct os_error *reset_font(void *context, struct osbyte *call)
{
    enum { RESET_ASCII = 20, GROUP = 32 };
    struct vdu *vdu = context;
    for (unsigned character = ' '; character <= UINT8_MAX; character++) {
        if (call->a == RESET_ASCII ? character < VDU_DELETE : call->x == 0 || call->x == character / GROUP)
            vdu_define_glyph(vdu, (uint8_t)character, NULL);
    }
    vdu_changed(vdu);
    return NULL;
}

static const struct os_error *select_bank(void *context, struct osbyte *call)
{
    enum { FOR_DRAWING = 0x70 };
    struct vdu *vdu = context;
    uint8_t variable = call->a == FOR_DRAWING ? VARIABLE_DRAWING_BANK : VARIABLE_SHOWN_BANK;
    if (vdu_select_bank(vdu, call->a == FOR_DRAWING ? DRAWN_BANK : SHOWN_BANK, call->x))
        return mos_swap_variable(vdu->mos, variable, call);
    call->x = *mos_variable(vdu->mos, variable);
    return NULL;
}

static const struct os_error *select_shadow(void *context, struct osbyte *call)
{
    struct vdu *vdu = context;
    return mos_swap_variable(vdu->mos, VARIABLE_SHADOW, call);
}

static const struct os_error *command_shadow(void *context, const char *tail)
{
    uint32_t only_if_asked = 0;
    if (*tail && (!parse_number(&tail, &only_if_asked) || *tail || only_if_asked > 1))
        return &error_syntax;
    return select_shadow(context, &(struct osbyte){.x = (uint8_t)only_if_asked});
}

static const struct os_error *read_status(void *context, struct osbyte *call)
{
    struct vdu *vdu = context;
    call->x = (uint8_t)(vdu->printing | vdu->paged << 2 | vdu->has_text_window << 3 | vdu->shadow << 4 |
                        vdu->at_graphics_cursor << 5 | vdu->copying << 6 | vdu->disabled << 7);
    return NULL;
}

static struct point input_cursor(const struct vdu *vdu)
{
    return vdu->copying ? vdu_window_position(vdu, vdu->copy_cursor) : vdu->cursor;
}

static const struct os_error *read_cursor(void *context, struct osbyte *call)
{
    enum { OUTPUT_CURSOR = 0xA5 };
    struct vdu *vdu = context;
    struct point at = call->a == OUTPUT_CURSOR ? vdu->cursor : input_cursor(vdu);
    call->x = (uint8_t)at.x;
    call->y = (uint8_t)at.y;
    return NULL;
}

static const struct os_error *read_character(void *context, struct osbyte *call)
{
    struct vdu *vdu = context;
    call->x = vdu_character_at(vdu, vdu_screen_position(vdu, input_cursor(vdu)));
    call->y = (uint8_t)vdu->mode_number;
    return NULL;
}

static void store_point(uint8_t *at, struct point point)
{
    store_le16(at, (uint32_t)point.x);
    store_le16(at + 2, (uint32_t)point.y);
}

/* The variables that the MOS kept in page 3, at their offsets there. */
static const struct os_error *read_page_3(void *context, struct osbyte *call)
{
    enum { TELETEXT_MAP = 4, PHYSICAL_COLOURS = 16 };
    static const uint8_t memory_maps[] = {0, 0, 0, 1, 2, 2, 3, TELETEXT_MAP};
    struct vdu *vdu = context;
    struct box window = vdu->text_window;
    struct point cursor = vdu_screen_position(vdu, vdu->cursor);
    bool teletext = vdu->mode.kind == MODE_TELETEXT;
    uint8_t page[0x101] = {[0x08] = window.low.x, window.high.y,     window.high.x,
                           window.low.y,          [0x18] = cursor.x, cursor.y};
    store_point(&page[0x00], vdu->graphics_window.low);
    store_point(&page[0x04], vdu->graphics_window.high);
    store_point(&page[0x0C], vdu->origin);
    store_point(&page[0x10], vdu->position);
    store_point(&page[0x14], vdu->visited[PREVIOUS]);
    store_point(&page[0x24], vdu->visited[NEWEST]);
    if (vdu->dialect->has_bbc_video) {
        store_le16(&page[0x4A], video_cell_address(vdu, cursor.x, cursor.y));
        page[0x4E] = video_screen_start(vdu) >> 8;
        store_le16(&page[0x50], video_cell_address(vdu, 0, 0));
        page[0x54] = (VIDEO_RAM_END >> 8) - page[0x4E];
    }
    page[0x4F] = teletext ? 1 : GLYPH_SIZE * vdu->mode.depth;
    store_le16(&page[0x52], (uint32_t)(page[0x4F] * vdu->columns));
    page[0x55] = (uint8_t)vdu->mode_number;
    page[0x56] = memory_maps[vdu->mode_number % COUNT_OF(memory_maps)];
    page[0x5B] = vdu->graphics_colours[FOREGROUND].action;
    page[0x5C] = vdu->graphics_colours[BACKGROUND].action;
    page[0x60] = teletext ? 0 : (uint8_t)mode_last_colour(&vdu->mode);
    page[0x61] = mode_has_graphics(&vdu->mode) ? 8 / vdu->mode.depth - 1 : 0;
    page[0x66] = vdu->cursor_flags;
    for (size_t i = 0; i < PHYSICAL_COLOURS; i++)
        page[0x6F + i] = vdu->common->palette[i].physical;
    call->y = page[call->x + 1];
    call->x = page[call->x];
    return NULL;
}

/* Of this general call, only *FX163,242,n is ours: the length of the dot pattern, or 0 for the default. */
static const struct os_error *set_dot_count(void *context, struct osbyte *call)
{
    enum { GRAPHICS = 242, READ_STATUS = 65, HAS_FLOOD_FILL = 0xC0 };
    struct vdu *vdu = context;
    if (call->x != GRAPHICS || call->y > READ_STATUS)
        return mos_offer_osbyte(vdu->mos, call);
    if (call->y == READ_STATUS) {
        call->x = HAS_FLOOD_FILL | vdu->dot_count % MOST_DOTS;
        call->y = 0;
    } else if (call->y == 0) {
        vdu_reset_dots(vdu);
    } else {
        vdu->dot_count = call->y;
        vdu->next_dot = 0;
    }
    return NULL;
}

/* The variable is minus the number of bytes wanted. Programs only ever write 0 to it. */
static const struct os_error *access_queue(void *context, struct osbyte *call)
{
    struct vdu *vdu = context;
    uint8_t old = (uint8_t)-vdu->wanted;
    if (((old & call->y) ^ call->x) == 0)
        vdu_abandon_queue(vdu);
    call->x = old;
    call->y = *mos_variable(vdu->mos, call->a + 1);
    return NULL;
}

static const struct os_error *read_pixel(void *context, uint8_t *block)
{
    uint32_t colour;
    uint8_t tint;
    bool in_window = vdu_read_point(context, load_le16(block), load_le16(block + 2), &colour, &tint);
    block[4] = in_window ? (uint8_t)colour : 0xFF;
    return NULL;
}

/* 2 to 5, which have no shapes, stand for the fill patterns. */
static const struct os_error *read_glyph(void *context, uint8_t *block)
{
    enum { FIRST_PATTERN = 2 };
    struct vdu *vdu = context;
    if (block[0] >= FIRST_PATTERN && block[0] < FIRST_PATTERN + PATTERN_COUNT)
        memcpy(block + 1, vdu->patterns[block[0] - FIRST_PATTERN], PATTERN_ROWS);
    else
        vdu_read_glyph(vdu, block[0], block + 1);
    return NULL;
}

static const struct os_error *read_palette(void *context, uint8_t *block)
{
    enum { SCREEN_COLOUR = 16 };
    struct vdu *vdu = context;
    uint32_t states[2];
    vdu_read_palette(vdu, block[0], SCREEN_COLOUR, states);
    store_le32(block + 1, states[0] & vdu->dialect->palette_entry_mask);
    return NULL;
}

static const struct os_error *write_palette(void *context, uint8_t *block)
{
    vdu_set_palette(context, block);
    return NULL;
}

static const struct os_error *read_graphics_cursors(void *context, uint8_t *block)
{
    struct vdu *vdu = context;
    store_point(block, vdu_to_units(vdu, vdu->visited[PREVIOUS]));
    store_point(block + 4, vdu_to_units(vdu, vdu->visited[NEWEST]));
    return NULL;
}

static const struct osbyte_entry osbytes[] = {
    {0x09, "Set first flash period", set_flash_period},
    {0x0A, "Set second flash period", set_flash_period},
    {0x14, "Reset ASCII's shapes", reset_font},
    {0x19, "Reset characters' shapes", reset_font},
    {0x70, "Select screen bank for drawing", select_bank},
    {0x71, "Select screen bank for display", select_bank},
    {0x72, "Select shadow memory", select_shadow},
    {0x75, "Read VDU status", read_status},
    {0x86, "Read text cursor", read_cursor},
    {0x87, "Read character at cursor, and mode", read_character},
    {0xA0, "Read VDU variable", read_page_3},
    {0xA3, "Set length of dot pattern", set_dot_count},
    {0xA5, "Read output cursor", read_cursor},
    {0xDA, "Read or abandon VDU queue", access_queue},
};

static const struct osword_entry oswords[] = {
    {0x09, "Read pixel", 4, 5, read_pixel},
    {0x0A, "Read character's shape", 1, 9, read_glyph},
    {0x0B, "Read palette", 1, 5, read_palette},
    {0x0C, "Write palette", 5, 0, write_palette},
    {0x0D, "Read graphics cursors", 0, 8, read_graphics_cursors},
};

static const struct command commands[] = {
    {"SHADOW", "[<0 or 1>]", "Makes later modes use the second screen bank; with 1, only if asked.",
     command_shadow},
};

void vdu_add_commands(struct vdu *vdu)
{
    static const struct command_table table = {"MOS", commands, COUNT_OF(commands)};
    mos_add_commands(vdu->mos, &table, vdu);
}

void vdu_add_calls(struct vdu *vdu)
{
    mos_add_osbytes(vdu->mos, osbytes, COUNT_OF(osbytes), vdu);
    mos_add_oswords(vdu->mos, oswords, COUNT_OF(oswords), vdu);
}
