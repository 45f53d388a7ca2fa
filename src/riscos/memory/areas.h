/* The dynamic areas that the system itself uses. */
#pragma once

#include "riscos/riscos.h"

enum system_area {
    AREA_SYSTEM_HEAP,
    AREA_RMA,
    AREA_SCREEN,
    AREA_SPRITES,
    AREA_FONT_CACHE,
    AREA_RAM_DISC,
    AREA_FREE_POOL,
};

/* Grows one that starts empty, if it is smaller than `least_size`. False if it cannot be so large. */
bool areas_provide(struct riscos *riscos, enum system_area number, uint32_t least_size, uint32_t *base,
                   uint32_t *size);

/* The end of the addresses that areas have, or may grow into. */
uint32_t areas_end(const struct riscos *riscos);
