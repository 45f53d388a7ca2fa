/* --speed real: holding a guest to about its own machine's pace. Nothing counts cycles; these are means. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"

struct mos;

struct real_speed {
    uint32_t instructions_per_millisecond; /* 0 for as many as the host can run */
    uint32_t microseconds_per_vdu_byte;
};

struct pace {
    struct real_speed speed;
    uint64_t due; /* the host's time at which the real machine would have got this far */
    /* The work that `due` allows for. */
    uint64_t instructions, waited;
    unsigned vdu_bytes;
};

void pace_start(struct mos *mos, struct real_speed speed);

static inline bool pace_is_real(const struct pace *pace)
{
    return pace->speed.instructions_per_millisecond != 0;
}

/* For the timers, and only at a real pace. */

/* How many instructions may run at a stretch without the guest seeing a jerk. */
uint32_t pace_budget(const struct pace *pace);

/* Whether the guest has run since the last pace_keep(). */
bool pace_has_work(const struct mos *mos);

/* Sleeps until the real machine would have caught up. os_diverted once the MOS has stopped. */
const struct os_error *pace_keep(struct mos *mos);

/* The guest has been idle, which earns it no burst of speed. */
void pace_resume(struct pace *pace);
