/* Any mixture of VDU bytes and stores to the screen's RAM and video chips, as a picture and as cells. */
#include <stdlib.h>

#include "frontend/terminal/cells.h"
#include "mos/io/bus.h"
#include "mos/vdu/screen.h"
#include "mos/video/video.h"
#include "support/console_rig.h"
#include "support/fuzz.h"

enum { MOST_STEPS = 40, STEP_SIZE = 3 };

static void show(struct vdu *vdu)
{
    struct screen_state state;
    struct screen_cell cells[MOST_COLUMNS];
    screen_read_state(vdu, &state);
    uint32_t *picture = malloc((size_t)state.pixels.x * (size_t)state.pixels.y * sizeof *picture);
    if (!picture || !screen_paint(vdu, false, state.cursor_shown, picture))
        abort();
    free(picture);
    screen_read_row(vdu, state.size.y - 1, 1, cells, NULL);
}

static void take_step(struct console_rig *rig, uint8_t kind, uint8_t a, uint8_t b)
{
    static const uint16_t ports[] = {0xFE20, 0xFE21, 0xFE34, 0xFE40};
    switch (kind % 8) {
    case 0: RIG_VDU(rig, 22, a); break;
    case 1: RIG_VDU(rig, a % ' ', b); break;
    case 2: io_write(rig->mos, ports[a % COUNT_OF(ports)], b); break;
    case 3: io_write(rig->mos, 0xFFFE0000U | a << 8 | b, kind); break;
    case 4: rig_osbyte(rig, 112 + a % 2, b % 5, 0); break;
    case 5: video_display(rig->vdu); break;
    default: io_write(rig->mos, 0xFE00, a % 16); io_write(rig->mos, 0xFE01, b);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct console_rig *rig = rig_create(OUTPUT_TEXT, false);
    for (size_t i = 0; i < MIN_OF(size / STEP_SIZE, MOST_STEPS); i++, data += STEP_SIZE)
        take_step(rig, data[0], data[1], data[2]);
    show(video_display(rig->vdu));
    rig_destroy(rig);
    return 0;
}
