/* The readers of label files. The first byte chooses how the file starts. */
#include "support/fuzz.h"

#include <string.h>

#include "base/bytes.h"
#include "formats/labels.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const starts[] = {"",
                                         "[{'a':",
                                         "al 00",
                                         "scope\tid=1,name=\"a\"\nsym\tval=",
                                         "0000:0000",
                                         "0H 1H 1H ",
                                         "- NASM Map file\n0 0 "};
    if (size == 0)
        return 0;
    struct label_sets sets = {0};
    struct buffer file = {0};
    const char *start = starts[*data % COUNT_OF(starts)];
    buffer_append(&file, start, strlen(start));
    buffer_append(&file, data + 1, size - 1);
    if (!labels_read(&sets, &file)) {
        char text[SYMBOL_TEXT_SIZE];
        symbols_describe(&sets.i80186.routines, 1, text, sizeof text);
        labels_look_up(&sets.m6502, "a", 1, &(uint32_t){0});
    }
    buffer_free(&file);
    labels_free(&sets);
    return 0;
}
