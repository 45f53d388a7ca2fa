/* Sprites in a RISC OS machine, for tests and fuzzers. */
#pragma once

#include "riscos/sprites/sprites.h"
#include "support/riscos_rig.h"

/* Calls OS_SpriteOp, and leaves the registers in the rig. Returns the error's number, or 0. */
#define SPRITE_OP(rig, ...) rig_sprite_op(rig, (const uint32_t[SWI_REGISTERS]){__VA_ARGS__})
uint32_t rig_sprite_op(struct riscos_rig *rig, const uint32_t r[SWI_REGISTERS]);

/* The address of an empty area of that size. */
uint32_t rig_sprite_area(struct riscos_rig *rig, uint32_t size);

/* Modes of each depth and kind: old and new, with square, tall and doubled pixels. */
enum { RIG_SPRITE_MODES = 14 };
extern const uint32_t rig_sprite_modes[RIG_SPRITE_MODES];

/* Adds a sprite with random pixels, mask and palette. `header` gives its name, mode word, shape and parts. */
struct guest_sprite rig_add_sprite(struct riscos_rig *rig, uint32_t area, struct sprite header,
                                   uint64_t seed);

/* A random header for that, of at most `side` pixels each way. */
struct sprite rig_random_header(uint64_t *seed, const char *name, uint32_t mode_word, uint32_t side);
