/* Sound recordings of a disc's start, damaged as the input says: in the header and table, or anywhere. */
#include "support/fuzz.h"

#include "base/bytes.h"
#include "support/fuzz_disc.h"
#include "support/made_discs.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    enum { TABLE_END = 528 };
    static const struct made_track_format formats[] = {
        {.cylinders = 2, .sides = 1, .sectors = 10, .sector_size = 256},
        {.cylinders = 2, .sides = 2, .sectors = 18, .sector_size = 256, .mfm = true, .version_3 = true},
    };
    static struct buffer sound[COUNT_OF(formats)];
    if (size == 0)
        return 0;
    size_t kind = data[0] % COUNT_OF(formats);
    if (!sound[kind].data) {
        struct buffer disc = formats[kind].mfm ? made_double_density(MADE_OPUS, 2, true) : made_cpm_disc();
        sound[kind] = made_hfe(&disc, &formats[kind]);
        buffer_free(&disc);
    }
    size_t span = data[0] > INT8_MAX ? TABLE_END : sound[kind].length;
    fuzz_disc_use_and_free(fuzz_disc_damaged_copy(&sound[kind], span, data + 1, size - 1));
    return 0;
}
