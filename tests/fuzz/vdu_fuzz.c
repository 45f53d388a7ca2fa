/* Any bytes to the VDU, shown on a terminal: nothing breaks, and only our own sequences come out. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/utf8.h"
#include "frontend/terminal/ansi.h"
#include "riscos/console/dialect.h"
#include "support/console_rig.h"
#include "support/fuzz.h"

enum { MOST_BYTES = 400 };

static void show(void *context, uint8_t code)
{
    ansi_show(context, code);
}

static void check_harmless(const uint8_t *bytes, size_t length)
{
    for (size_t at = 0; at < length;) {
        uint32_t unicode;
        int used = utf8_decode(bytes + at, length - at, &unicode);
        if (used <= 0 || (unicode >= 0x7F && unicode < 0xA0) ||
            (unicode < ' ' && !memchr("\a\r\n\033", (int)unicode, 4)))
            abort();
        at += (size_t)used;
        if (unicode != '\033')
            continue;
        if (bytes[at] != '[')
            abort();
        at += strspn((const char *)bytes + at + 1, "0123456789;?") + 1;
        if (!memchr("ACDGHJhlm", bytes[at++], 9))
            abort();
    }
}

static void check_file(FILE *file)
{
    size_t length = (size_t)lseek(fileno(file), 0, SEEK_END);
    uint8_t *bytes = calloc(length + 2, 1);
    if (!bytes || pread(fileno(file), bytes, length, 0) != (ssize_t)length)
        abort();
    check_harmless(bytes, length);
    free(bytes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static uint32_t picture[1152 * 896];
    FILE *file = size >= 2 ? tmpfile() : NULL;
    if (!file)
        return 0;
    struct console_rig *rig = rig_create(OUTPUT_SCREEN, false);
    struct sink sink = {fileno(file)};
    struct ansi ansi;
    struct graphics graphics = {&sink, .kind = GRAPHICS_BLOCKS};
    ansi_open(&ansi, rig->vdu, &graphics);
    ansi.screen.terminal = (struct point){data[0] % 100 + 1, data[0] % 37 + 1};
    console_set_host(rig->mos, &(struct console_host){&ansi, OUTPUT_SCREEN, .show = show});
    if (data[1] & 1)
        riscos_set_console_dialect(rig->mos);

    size_t length = MIN_OF(size, MOST_BYTES) - 2, half = length / 2;
    console_write(rig->mos, data + 2, half);
    ansi_refresh(&ansi);
    rig_osbyte(rig, 135, 0, 0);
    rig_osbyte(rig, 112 + (data[1] >> 1 & 1), data[1] >> 5, 0);
    rig_osbyte(rig, 160, data[0], 0);
    console_write(rig->mos, data + 2 + half, length - half);
    if (data[1] == UINT8_MAX)
        screen_paint(rig->vdu, true, true, picture);
    ansi_close(&ansi);
    check_file(file);
    fclose(file);
    rig_destroy(rig);
    return 0;
}
