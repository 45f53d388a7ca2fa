/* Acorn's own VDU drivers, from ROM images in $BRAZIL_CORPUS, on our processors with just enough hardware. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "mos/vdu/modes.h"

struct acorn_vdu {
    /* False if the driver has not come back, as it does not from some shapes that are too big for it. */
    bool (*write)(struct acorn_vdu *vdu, const uint8_t *bytes, size_t count);

    /* A pixel's value, from the bottom left of a screen that has not scrolled. */
    uint8_t (*pixel)(struct acorn_vdu *vdu, const struct mode *mode, int x, int y);

    void (*destroy)(struct acorn_vdu *vdu);

    const uint8_t *memory; /* from address 0 */
};

/* Each is NULL if its ROM is not there. */
struct acorn_vdu *master_vdu_create(void);     /* MOS 3.20, from mos320.rom */
struct acorn_vdu *archimedes_vdu_create(void); /* RISC OS 3.10, from riscos/riscos310.rom */
