/* Two ARMs with the same memory, one on each engine, run in step and compared. */
#pragma once

#include <stdbool.h>

#include "cpu/arm/arm.h"

/* The map is small, so that wild addresses often land somewhere of interest. */
enum {
    TWINS_RAM_SIZE = 0x4000, /* from 0, and repeated up to TWINS_ROM */
    TWINS_TRAP = 0x07F000F0, /* with any condition, and bit 0 if it is to restore the PSR: it has a leaf */
    TWINS_ROM = 0x10000,     /* one page, followed by one of a device and then nothing */
    TWINS_HIGH_RAM = ARM_ADDRESS_SPACE - TWINS_RAM_SIZE, /* one more repeat */
    TWINS_DEVICE = TWINS_ROM + ARM_PAGE_SIZE,
    TWINS_CODE = 0x1F00, /* a good place for code: it crosses into the next page */
    TWINS_DATA = 0x3000,
};

struct arm_twin {
    struct arm *cpu;
    uint32_t device; /* a hash of its accesses, which is also what it reads as */
};

struct arm_twins {
    struct arm_twin translated, reference;
    unsigned overshoot; /* instructions of the last run that began with no budget left */
    char difference[160];
};

/*
 * `translated` uses `engine`, and translates code on the visit given, which also decides when it optimises.
 * `reference` goes a step at a time.
 */
void arm_twins_open(struct arm_twins *twins, enum arm_model model, enum arm_engine engine,
                    unsigned threshold);

/* The same, but RAM has no repeats, and TWINS_HIGH_RAM is an alias of it. */
void arm_twins_open_with_alias(struct arm_twins *twins, enum arm_model model, enum arm_engine engine,
                               unsigned threshold);

void arm_twins_close(struct arm_twins *twins);

/* Each does the same to both. A word may be put in ROM. */
void arm_twins_poke(struct arm_twins *twins, uint32_t address, uint32_t word);
void arm_twins_set(struct arm_twins *twins, unsigned n, uint32_t value);

/*
 * Runs the first until it stops and the second for as many instructions, and has both take any exception.
 * Returns false, with `difference` filled in, if they then disagree about anything.
 */
bool arm_twins_run(struct arm_twins *twins, int32_t budget);
