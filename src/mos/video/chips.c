/* The registers of the 6845, the video ULA and ACCCON, and the calls that reach them. */
#include "mos/video/private.h"

#include "mos/calls.h"

enum crtc_register {
    CRTC_COLUMNS = 1,
    CRTC_TOTAL_ROWS = 4,
    CRTC_ROWS = 6,
    CRTC_INTERLACE = 8,
    CRTC_LAST_LINE = 9,
    CRTC_CURSOR_START = 10,
    CRTC_START_HIGH = 12,
    CRTC_START_LOW = 13,
};

enum { START_BITS = 1 << CRTC_START_HIGH | 1 << CRTC_START_LOW };
enum { ULA_TELETEXT = 0x02, ULA_RATE = 0x0C, ULA_RATE_SHIFT = 2, ULA_FAST_CLOCK = 0x10, ULA_INVERTED = 7 };
enum { ACCCON_SHOWN = 1, ACCCON_DRAWN = 2, ACCCON_PAGED = 4 };
enum { VARIABLE_ULA_CONTROL = 0xB8, VARIABLE_ULA_PALETTE = 0xB9 };

/* Two outputs of the system VIA's addressable latch choose how far the address goes back at the RAM's end. */
static const uint16_t wrap_sizes[] = {0x4000, 0x2000, 0x5000, 0x2800};

/* --- As the MOS sets them */

static struct video_chips usual_chips(const struct vdu *vdu)
{
    static const uint8_t controls[BBC_MODE_COUNT] = {0x9C, 0xD8, 0xF4, 0x9C, 0x88, 0xC4, 0x88, 0x4B};
    static const uint8_t wraps[BBC_MODE_COUNT] = {2, 2, 2, 0, 3, 3, 1, 0};
    return (struct video_chips){.control = controls[vdu->mode_number], .wrap = wraps[vdu->mode_number]};
}

static uint8_t usual_crtc(const struct vdu *vdu, unsigned number)
{
    enum { TELETEXT_START = 0x2800, TELETEXT_LAST_LINE = 18 };
    bool teletext = vdu->mode.kind == MODE_TELETEXT;
    uint16_t top = video_cell_address(vdu, 0, 0);
    uint16_t start = teletext ? TELETEXT_START + top - video_screen_start(vdu) : top / GLYPH_SIZE;
    switch (number) {
    case CRTC_COLUMNS: return (uint8_t)(vdu->columns * (teletext ? 1 : vdu->mode.depth));
    case CRTC_TOTAL_ROWS: return mode_has_graphics(&vdu->mode) ? 38 : 30;
    case CRTC_ROWS: return (uint8_t)vdu->rows;
    case CRTC_LAST_LINE: return teletext ? TELETEXT_LAST_LINE : (uint8_t)(mode_cell_height(&vdu->mode) - 1);
    case CRTC_START_HIGH: return start >> 8;
    case CRTC_START_LOW: return (uint8_t)start;
    default: return 0;
    }
}

/* The MOS sets the start address again whenever it scrolls. */
static uint16_t crtc_set(const struct vdu *vdu)
{
    const struct video_chips *chips = &vdu->common->video.chips;
    return chips->start_set_at == vdu->top_cell ? chips->crtc_set : chips->crtc_set & ~START_BITS;
}

static uint8_t crtc(const struct vdu *vdu, unsigned number)
{
    return crtc_set(vdu) >> number & 1 ? vdu->common->video.chips.crtc[number] : usual_crtc(vdu, number);
}

/* With fewer than 16 colours, the bits of the index that belong to the next pixels must not matter. */
static unsigned logical_colour(const struct vdu *vdu, unsigned index)
{
    return vdu->mode.depth == 1   ? index >> 3
           : vdu->mode.depth == 2 ? (index >> 2 & 2) | (index >> 1 & 1)
                                  : index;
}

void video_mode_changed(struct vdu *vdu)
{
    struct video *video = &vdu->common->video;
    if (!vdu->dialect->has_bbc_video)
        return;
    video->modes_chosen++;
    video->chips = usual_chips(vdu);
    *mos_variable(vdu->mos, VARIABLE_ULA_CONTROL) = video->chips.control;
    vdu->top_cell = 0;
    reset_ram(vdu);
}

void video_screen_cleared(struct vdu *vdu)
{
    vdu->top_cell = 0;
    vdu->common->video.chips.crtc_set &= ~START_BITS;
}

void video_colour_changed(struct vdu *vdu, unsigned colour)
{
    struct video_chips *chips = &vdu->common->video.chips;
    for (unsigned index = 0; chips->palette_set && index < ULA_PALETTE_SIZE; index++) {
        if (logical_colour(vdu, index) == colour)
            chips->palette_set &= ~(1U << index);
    }
}

/* --- What they display */

static uint8_t palette_colour(const struct vdu *vdu, unsigned index)
{
    const struct video_chips *chips = &vdu->common->video.chips;
    return chips->palette_set >> index & 1 ? chips->palette[index]
                                           : vdu->common->palette[logical_colour(vdu, index)].physical;
}

uint8_t ula_colour(const struct vdu *vdu, uint8_t byte)
{
    return palette_colour(vdu, (byte >> 4 & 8) | (byte >> 3 & 4) | (byte >> 2 & 2) | (byte >> 1 & 1));
}

static bool has_usual_palette(const struct vdu *vdu)
{
    for (unsigned index = 0; index < ULA_PALETTE_SIZE; index++) {
        if (palette_colour(vdu, index) != vdu->common->palette[logical_colour(vdu, index)].physical)
            return false;
    }
    return true;
}

static bool is_usual(const struct vdu *vdu, const struct raster *raster)
{
    static const uint8_t shaping[] = {CRTC_COLUMNS, CRTC_START_HIGH, CRTC_START_LOW};
    const struct video_chips *chips = &vdu->common->video.chips, usual = usual_chips(vdu);
    for (size_t i = 0; i < COUNT_OF(shaping); i++) {
        if (crtc(vdu, shaping[i]) != usual_crtc(vdu, shaping[i]))
            return false;
    }
    /* DOS Plus closes mode 3's gaps. Text alone is better left as it is, since a terminal can scroll that. */
    bool has_only_text =
        !mode_has_graphics(&vdu->mode) && !(vdu->shown->canvas_in_use && vdu->shown->plotted);
    if (!has_only_text && crtc(vdu, CRTC_LAST_LINE) != usual_crtc(vdu, CRTC_LAST_LINE))
        return false;
    if (raster->is_blank || raster->rows != vdu->rows ||
        (chips->control ^ usual.control) & (ULA_TELETEXT | ULA_RATE | ULA_FAST_CLOCK))
        return false;
    return raster->is_teletext || (chips->wrap == usual.wrap && has_usual_palette(vdu));
}

bool read_raster(const struct vdu *vdu, struct raster *raster)
{
    enum { NO_DISPLAY = 0x30, ROW_MASK = 0x7F, LINE_MASK = 0x1F, ADDRESS_MASK = 0x3FFF };
    const struct video_chips *chips = &vdu->common->video.chips;
    int rate = (chips->control & ULA_RATE) >> ULA_RATE_SHIFT;
    *raster = (struct raster){
        .is_teletext = chips->control & ULA_TELETEXT,
        .is_blank = (crtc(vdu, CRTC_INTERLACE) & NO_DISPLAY) == NO_DISPLAY,
        .columns = crtc(vdu, CRTC_COLUMNS),
        .rows = MIN_OF(crtc(vdu, CRTC_ROWS) & ROW_MASK, (crtc(vdu, CRTC_TOTAL_ROWS) & ROW_MASK) + 1),
        .lines = (crtc(vdu, CRTC_LAST_LINE) & LINE_MASK) + 1,
        .start = (crtc(vdu, CRTC_START_HIGH) << 8 | crtc(vdu, CRTC_START_LOW)) & ADDRESS_MASK,
        .wrap_size = wrap_sizes[chips->wrap],
        .width = 80 << rate,
        .pixels_per_byte = (chips->control & ULA_FAST_CLOCK ? 1 : 2) << rate,
    };
    return !is_usual(vdu, raster);
}

/* --- Setting them */

void video_set_crtc(struct vdu *vdu, uint8_t number, uint8_t value)
{
    enum { BLINK_MASK = 0x60, NO_CURSOR = 0x20 };
    struct video_chips *chips = &vdu->common->video.chips;
    if (number == CRTC_CURSOR_START)
        vdu->cursor_off = (value & BLINK_MASK) == NO_CURSOR;
    if (number >= CRTC_REGISTERS)
        return;
    chips->crtc_set = (uint16_t)(crtc_set(vdu) | 1U << number);
    chips->crtc[number] = value;
    chips->start_set_at = vdu->top_cell;
}

static void write_palette(struct video_chips *chips, uint8_t value)
{
    chips->palette[value >> 4] = (value & 0x0F) ^ ULA_INVERTED;
    chips->palette_set |= 1U << (value >> 4);
}

static void write_latch(struct video_chips *chips, uint8_t value)
{
    enum { OUTPUT_MASK = 7, LEVEL = 8, FIRST_WRAP_OUTPUT = 4 };
    unsigned output = (value & OUTPUT_MASK) - FIRST_WRAP_OUTPUT;
    if (output < 2)
        chips->wrap = (uint8_t)((chips->wrap & ~(1U << output)) | (value & LEVEL ? 1U << output : 0));
}

static uint8_t read_acccon(const struct vdu *vdu)
{
    return vdu->common->video.other_latches | (is_shadow(vdu, SHOWN_RAM) ? ACCCON_SHOWN : 0) |
           (is_shadow(vdu, DRAWN_RAM) ? ACCCON_DRAWN : 0) | (is_shadow(vdu, PAGED_RAM) ? ACCCON_PAGED : 0);
}

static void write_acccon(struct vdu *vdu, uint8_t value)
{
    uint8_t changed = value ^ read_acccon(vdu);
    if (changed & ACCCON_SHOWN)
        vdu_select_bank(vdu, SHOWN_BANK, value & ACCCON_SHOWN ? 2 : 1);
    if (changed & ACCCON_DRAWN)
        vdu_select_bank(vdu, DRAWN_BANK, value & ACCCON_DRAWN ? 2 : 1);
    page_in_ram(vdu, value & ACCCON_PAGED);
    vdu->common->video.other_latches = value & ~(ACCCON_SHOWN | ACCCON_DRAWN | ACCCON_PAGED);
}

enum port { NO_PORT, CRTC_ADDRESS, CRTC_DATA, ULA_CONTROL, ULA_PALETTE, ACCCON, VIA_PORT_B };

/* Each chip repeats through its part of SHEILA. */
static enum port port_at(const struct vdu *vdu, uint16_t address)
{
    if (!vdu->dialect->has_bbc_video)
        return NO_PORT;
    if ((address & ~7) == 0xFE00)
        return address & 1 ? CRTC_DATA : CRTC_ADDRESS;
    if ((address & ~3) == 0xFE20)
        return address & 1 ? ULA_PALETTE : ULA_CONTROL;
    return (address & ~3) == 0xFE34 ? ACCCON : (address & ~0x10) == 0xFE40 ? VIA_PORT_B : NO_PORT;
}

bool video_write_chip(struct vdu *vdu, uint16_t address, uint8_t value)
{
    enum { REGISTER_MASK = 0x1F };
    struct video_chips *chips = &vdu->common->video.chips;
    switch (port_at(vdu, address)) {
    case CRTC_ADDRESS: chips->crtc_address = value & REGISTER_MASK; return true;
    case CRTC_DATA: video_set_crtc(vdu, chips->crtc_address, value); return true;
    case ULA_CONTROL: chips->control = value; return true;
    case ULA_PALETTE: write_palette(chips, value); return true;
    case ACCCON: write_acccon(vdu, value); return true;
    case VIA_PORT_B: write_latch(chips, value); return false; /* the VIA itself is not here */
    default: return false;
    }
}

bool video_read_chip(struct vdu *vdu, uint16_t address, uint8_t *value)
{
    uint8_t number = vdu->common->video.chips.crtc_address;
    enum port port = port_at(vdu, address);
    if (port == CRTC_DATA)
        *value = number >= CRTC_START_HIGH && number < CRTC_REGISTERS ? crtc(vdu, number) : 0;
    else if (port == ACCCON)
        *value = read_acccon(vdu);
    return port == CRTC_DATA || port == ACCCON;
}

/* --- OSBYTEs */

static const struct os_error *osbyte_page_shadow(void *context, struct osbyte *call)
{
    return page_in_ram(context, call->x != 0) ? NULL : &error_no_host_memory;
}

static const struct os_error *osbyte_top_of_memory(void *context, struct osbyte *call)
{
    enum { FOR_A_MODE = 0x85 };
    struct vdu *vdu = context;
    bool shadow = vdu->shadow;
    if (call->a == FOR_A_MODE)
        shadow = call->x & SHADOW_MODE || *mos_variable(vdu->mos, VARIABLE_SHADOW) == 0;
    uint16_t start = mode_screen_start(call->a == FOR_A_MODE ? call->x : vdu->mode_number);
    call->x = 0;
    call->y = (shadow || !vdu->dialect->has_bbc_video ? VIDEO_RAM_END : start) >> 8;
    return NULL;
}

static const struct os_error *osbyte_write_ula(void *context, struct osbyte *call)
{
    enum { FOR_CONTROL = 0x9A };
    struct vdu *vdu = context;
    struct video_chips *chips = &vdu->common->video.chips;
    if (call->a == FOR_CONTROL) {
        chips->control = call->x;
        *mos_variable(vdu->mos, VARIABLE_ULA_CONTROL) = call->x;
    } else {
        uint8_t value = call->x ^ ULA_INVERTED;
        write_palette(chips, value);
        *mos_variable(vdu->mos, VARIABLE_ULA_PALETTE) = value;
    }
    return NULL;
}

void video_add_calls(struct vdu *vdu)
{
    static const struct osbyte_entry osbytes[] = {
        {0x6C, "Page in shadow or main RAM", osbyte_page_shadow},
        {0x84, "Read top of user memory", osbyte_top_of_memory},
        {0x85, "Read top of user memory for a mode", osbyte_top_of_memory},
        {0x9A, "Write video ULA's control register", osbyte_write_ula},
        {0x9B, "Write video ULA's palette", osbyte_write_ula},
    };
    mos_add_osbytes(vdu->mos, osbytes, COUNT_OF(osbytes), vdu);
}
