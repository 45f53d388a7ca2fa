/* The errors of RISC OS 3.71's kernel and of SpriteExtend 0.99, which puts its name before its own. */
#include "riscos/sprites/private.h"

#include "riscos/errors.h"

const struct os_error error_no_sprite_memory = {0x80, "No sprite memory"};
const struct os_error error_not_graphics = {0x81, "Not a graphics mode"};
const struct os_error error_no_room_to_get = {0x82, "Not enough memory to create sprite"};
const struct os_error error_no_sprites = {0x83, "No sprites"};
const struct os_error error_no_room_in_area = {0x85, "Not enough memory in sprite area"};
const struct os_error error_no_such_sprite = {0x86, "Sprite doesn't exist"};
const struct os_error error_bad_sprite_file = {0x700, "Bad sprite file"};
const struct os_error error_no_room_to_merge = {0x701, "Not enough memory to add sprite"};
const struct os_error error_bad_row_or_column = {0x703, "Invalid row or column"};
const struct os_error error_bad_height = {0x704, "Invalid height"};
const struct os_error error_bad_width = {0x705, "Invalid width"};
const struct os_error error_no_room_to_insert = {0x706, "Not enough memory to insert row or column"};
const struct os_error error_sprite_exists = {0x707, "Sprite already exists"};
const struct os_error error_bad_sprite_mode = {0x708, "Invalid sprite mode"};
const struct os_error error_bad_sprite_reason = {0x709, "Bad sprite reason code"};
const struct os_error error_bad_translation = {0x70B, "SpriteExtend: Bad colour translation table"};
const struct os_error error_bad_append = {0x70E, "SpriteExtend: Can't append sprite"};
const struct os_error error_bad_save_area = {0x710, "Invalid save area"};
const struct os_error error_current_destination = {0x711, "Sprite is current destination"};
const struct os_error error_reserved_flags = {0x712, "SpriteExtend: Attempt to set reserved flags"};
const struct os_error error_source_outside = {0x713, "SpriteExtend: Source rectangle not inside sprite"};
const struct os_error error_source_empty = {0x714, "SpriteExtend: Source rectangle area zero"};
const struct os_error error_not_linear = {0x715, "SpriteExtend can only do linear transformations"};
static const char not_at_this_depth[] = "Mask or Palette operations not supported in this display depth";
const struct os_error error_bad_depth = {0x716, not_at_this_depth};
const struct os_error error_no_palette_at_depth = {0x718, not_at_this_depth};
const struct os_error error_bad_dpi = {0x719, "Illegal XDPI or YDPI in sprite"};
const struct os_error error_bad_sprite_data = {0x71E, "Unrecognised Sprite Data"};
const struct os_error error_no_grey_scale = {
    0x71F, "Sprite Operation 'PutSpriteGreyScaled' is not supported by this version of RISC OS"};
const struct os_error error_scale_by_zero = {ERROR_DIVISION_BY_ZERO, "SpriteExtend: Division by zero"};
