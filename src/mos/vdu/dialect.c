/* The Master's own tables of behaviour, which a second processor's system may replace. */
#include "mos/vdu/driver.h"

static uint8_t substitute_mode(uint8_t number)
{
    return number % BBC_MODE_COUNT;
}

const struct vdu_dialect master_dialect = {
    .modes = bbc_modes,
    .mode_count = BBC_MODE_COUNT,
    .substitute_mode = substitute_mode,
    .palette_kind_mask = 0x0F,
    .palette_entry_mask = 0xFF,
    .has_bbc_video = true,
    .plot_rules = {.ellipse_fraction_bits = 8,
                   .blocks_clear_with_action = true,
                   .bare_block_code_moves = true},
};

static uint32_t bbc_meaning(uint8_t character, bool redefined)
{
    return character == BBC_POUND && !redefined ? LATIN1_POUND : font_latin1_meaning(character, redefined);
}

const struct alphabet bbc_alphabet = {.pound = BBC_POUND, .unicode = bbc_meaning};

void vdu_set_dialect(struct vdu *vdu, const struct vdu_dialect *dialect)
{
    vdu->dialect = dialect;
}

void vdu_set_alphabet(struct vdu *vdu, const struct alphabet *alphabet)
{
    vdu->alphabet = alphabet;
    vdu_changed(vdu);
}
