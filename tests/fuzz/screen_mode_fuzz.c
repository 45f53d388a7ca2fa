/* Mode selectors and mode strings: any bytes give an error, or a mode within the limits that can be used. */
#include <stdlib.h>
#include <string.h>

#include "mos/vdu/extension.h"
#include "mos/vdu/screen.h"
#include "riscos/console/dialect.h"
#include "riscos/console/modes.h"
#include "riscos/console/selector.h"
#include "support/console_rig.h"
#include "support/fuzz.h"

enum { MOST_BYTES = 400, MOST_PIXELS_TO_DRAW = 1 << 15, MOST_VDU_BYTES = 100 };

/* The same bytes then serve as VDU codes, as a save area and as a bitmap to send output to. */
static void draw_in(const struct mode *mode, uint8_t bytes[MOST_BYTES])
{
    struct console_rig *rig = rig_create(OUTPUT_TEXT, false);
    riscos_set_console_dialect(rig->mos);
    uint32_t *picture = malloc(sizeof *picture * mode->width * mode->height);
    struct flat_memory flat = {calloc(1, mode_bank_bytes(mode)), mode_bank_bytes(mode)};
    struct guest_memory memory = flat_guest_memory(&flat);
    if (!picture || !flat.bytes || !vdu_select_mode(rig->vdu, mode, UINT16_MAX + 1, false))
        abort();
    for (size_t i = 0; i < MOST_BYTES; i++)
        bytes[i] = bytes[i] == VDU_MODE ? VDU_PLOT : bytes[i];
    console_write(rig->mos, bytes, MOST_VDU_BYTES);
    if (!vdu_switch_to_bitmap(rig->vdu, &(struct vdu_destination){*mode, 0, &memory, 0}))
        abort();
    vdu_restore_state(rig->vdu, bytes);
    console_write(rig->mos, bytes, MOST_VDU_BYTES);
    screen_paint(rig->vdu, false, true, picture);
    rig_destroy(rig);
    free(flat.bytes);
    free(picture);
}

static void try_mode(struct mode mode, uint8_t bytes[MOST_BYTES])
{
    for (uint32_t variable = 0, value; variable <= MODE_LAST_Y; variable++) {
        if (!mode_variable(&mode, variable, &value) ||
            (variable >= MODE_LAST_X && value >= LARGEST_SCREEN_SIDE))
            abort();
    }
    if (mode.width * mode.height <= MOST_PIXELS_TO_DRAW && mode_bank_bytes(&mode) <= 4 * MOST_PIXELS_TO_DRAW)
        draw_in(&mode, bytes);
}

static void try_selector(const struct selector *selector, uint8_t bytes[MOST_BYTES])
{
    struct mode mode;
    if (selector->length > LONGEST_SELECTOR)
        abort();
    if (!selector_mode(selector, &mode))
        try_mode(mode, bytes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    uint8_t bytes[MOST_BYTES + 1] = {0};
    size = MIN_OF(size, MOST_BYTES);
    if (size > 0)
        memcpy(bytes, data, size);
    struct selector selector;
    bool is_grey;
    if (!selector_parse((const char *)bytes, &selector, &is_grey))
        try_selector(&selector, bytes);
    struct flat_memory flat = {bytes, (uint32_t)size};
    struct guest_memory memory = flat_guest_memory(&flat);
    if (!selector_read(&memory, 0, &selector))
        try_selector(&selector, bytes);
    struct mode mode;
    if (!workspace_list_mode(&memory, 0, &mode))
        try_mode(mode, bytes);

    /* Few inputs get that far by chance. */
    selector =
        (struct selector){{1, bytes[0], bytes[1], bytes[2] % 8, bytes[3], bytes[4] % 8, bytes[5] % 8}, 8};
    try_selector(&selector, bytes);
    return 0;
}
