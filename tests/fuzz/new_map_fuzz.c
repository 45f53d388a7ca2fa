/* Sound new-map discs, damaged as the input says. Their zones' checks are mended, or little would pass. */
#include "support/fuzz.h"

#include "base/bytes.h"
#include "support/adfs_audit.h"
#include "support/fuzz_disc.h"

enum { SECTOR = 1024, SPAN = 0x4000 };

static const struct kind {
    const char *format;
    size_t map, zones;
} kinds[] = {{",E", 0, 1}, {",E+", 0, 1}, {",F+", 0xC6800, 4}};

/* It has shared objects and a gap, and is cut short after them. */
static struct buffer make_image(const struct kind *kind)
{
    static const char *const commands[] = {
        "CDIR A", "SAVE gap 0+800", "SAVE one 0+300", "SAVE two 0+300", "SAVE A.inner 0+10", "DELETE gap",
        NULL};
    struct buffer image = fuzz_disc_after("x.adf", kind->format, commands);
    image.length = kind->map + 2 * SPAN;
    return image;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct buffer sound[COUNT_OF(kinds)];
    if (size == 0)
        return 0;
    size_t number = data[0] % COUNT_OF(kinds);
    const struct kind *kind = &kinds[number];
    if (!sound[number].data)
        sound[number] = make_image(kind);
    struct buffer image = {0};
    buffer_append(&image, sound[number].data, sound[number].length);
    struct buffer from_map = {image.data + kind->map, image.length - kind->map};
    fuzz_damage(&from_map, SPAN, data + 1, size - 1);
    for (uint8_t *zone = from_map.data; zone < from_map.data + kind->zones * SECTOR; zone += SECTOR)
        zone[0] = adfs_audit_zone_check(zone, SECTOR);
    image.length = kind->map + from_map.length;
    fuzz_disc_use_and_free(image);
    return 0;
}
