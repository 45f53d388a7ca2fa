/* A Tube joined to a processor. Each board says where the chip is in its memory, and what its lines drive. */
#pragma once

#include "tube/tube.h"

struct tube_wiring {
    struct mos *mos;
    struct tube_client client;
    struct tube *tube; /* if NULL, the first access makes it; the board destroys it */

    void *processor;
    void (*set_lines)(void *processor, bool irq, bool nmi);
    void (*yield)(const struct tube_wiring *wiring); /* ends the processor's run early */
};

/* The processor's accesses to the chip. The address is from 0 to 7. */
uint8_t tube_wiring_read(struct tube_wiring *wiring, unsigned address);
void tube_wiring_write(struct tube_wiring *wiring, unsigned address, uint8_t byte);

/* For the start of the client's `run`. */
void tube_wiring_apply_lines(const struct tube_wiring *wiring);

/* For the IRQ handler of one of our own kernels. */
struct tube_interrupt tube_wiring_take_interrupt(const struct tube_wiring *wiring);

/* True in a call whose transfers and interrupts the program takes for itself. */
static inline bool tube_wiring_is_calling(const struct tube_wiring *wiring)
{
    return wiring->tube && tube_is_calling(wiring->tube);
}
