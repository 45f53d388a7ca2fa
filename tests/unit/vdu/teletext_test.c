/* The teletext chip's rules for held mosaics, as they were measured on a Master 128. */
#include <string.h>

#include "mos/vdu/teletext.h"
#include "support/console_rig.h"
#include "support/unit.h"

#define ALPHA "\x87"
#define FLASH "\x88"
#define STEADY "\x89"
#define NORMAL "\x8C"
#define DOUBLE "\x8D"
#define BLACK "\x90"
#define YELLOW "\x93"
#define WHITE "\x97"
#define CONCEAL "\x98"
#define SEPARATE "\x9A"
#define HOLD "\x9E"
#define RELEASE "\x9F"
#define BAR "\xAC"

/* A mosaic shows as its colour's number; or as 's' if it is separated, and 'f' if it flashes. */
static char appearance(const struct teletext_cell *cell)
{
    if (!cell->mosaic)
        return (char)cell->character;
    if (cell->character == 0)
        return ' ';
    return (char)(cell->separated ? 's' : cell->flashing ? 'f' : '0' + cell->foreground);
}

static void held_mosaics(void **state)
{
    (void)state;
    static const struct {
        const char *codes, *shown;
    } rows[] = {
        {WHITE BAR HOLD RELEASE HOLD HOLD, " 77777"},
        {WHITE BAR HOLD RELEASE YELLOW HOLD, " 777  "},
        {WHITE BAR HOLD YELLOW HOLD HOLD, " 77733"},
        {WHITE BAR HOLD SEPARATE HOLD BAR HOLD, " 7777ss"},
        {WHITE BAR YELLOW HOLD HOLD, " 7   "},
        {WHITE BAR HOLD ALPHA WHITE HOLD HOLD, " 777   "},
        {WHITE BAR "A" HOLD HOLD, " 7A77"},
        {WHITE BAR " " HOLD HOLD, " 7   "},
        {WHITE BAR HOLD NORMAL HOLD HOLD, " 77777"},
        {WHITE BAR HOLD DOUBLE HOLD HOLD, " 77   "},
        {WHITE DOUBLE BAR HOLD DOUBLE NORMAL HOLD, "  777  "},
        {WHITE BAR HOLD FLASH HOLD STEADY HOLD, " 777f77"},
        {WHITE BAR HOLD CONCEAL BAR YELLOW BAR, " 77   3"},
        {WHITE BAR HOLD BLACK BAR, " 7777"},
    };
    struct console_rig *rig = rig_create(OUTPUT_TEXT, false);
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct teletext_cell cells[TELETEXT_COLUMNS];
        char shown[TELETEXT_COLUMNS] = "";
        RIG_VDU(rig, 22, 7);
        rig_print(rig, rows[i].codes);
        teletext_read_row(rig->vdu, 0, cells);
        for (size_t x = 0; x < strlen(rows[i].codes); x++)
            shown[x] = appearance(&cells[x]);
        assert_string_equal(shown, rows[i].shown);
    }
    rig_destroy(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(held_mosaics)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
