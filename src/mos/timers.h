/* Time in the MOS: budgets, waiting, the centisecond tick, Escape and events. */
#pragma once

#include "mos/mos.h"

#define MOS_FOREVER UINT64_MAX

/*
 * A client's loop is: run the core for at most mos_budget() instructions, serving calls on the way; report
 * them with mos_count(); once the budget is used, call mos_poll(); and whenever mos->attention is set,
 * deliver Escape and events. A call may start a timer or take time, so after each it trims what is left of
 * the budget.
 */
uint32_t mos_budget(const struct mos *mos);

static inline int32_t mos_trim_budget(const struct mos *mos, int32_t budget)
{
    uint64_t left = mos->tick_at > mos->clock.instructions ? mos->tick_at - mos->clock.instructions : 0;
    return budget > 0 && left < (uint64_t)budget ? (int32_t)left : budget;
}

/* The instructions that are left of this centisecond, on a deterministic clock. */
uint32_t mos_until_tick(const struct mos *mos);

static inline void mos_count(struct mos *mos, uint32_t instructions)
{
    mos->clock.instructions += instructions;
}

/* Whether it was stopped by --timeout or a signal, and not by a guest that chose such a return code. */
static inline bool mos_was_cut_short(const struct mos *mos)
{
    return mos->stopped && mos->status >= STATUS_TIMEOUT && mos->status != mos->return_code;
}

/* Runs the ticks that are due, polls the host and checks --timeout. os_diverted once the MOS has stopped. */
const struct os_error *mos_poll(struct mos *mos);

/* The host's half of mos_poll(), which guest time never sees. Cheap enough for every few dozen calls. */
const struct os_error *mos_poll_host(struct mos *mos);

/*
 * Idles for a while: until input arrives, something falls due, or the clock reaches `deadline` (in
 * microseconds since the start). Then polls, and lets the client take its interrupts. Call it in a loop.
 */
const struct os_error *mos_wait(struct mos *mos, uint64_t deadline);

/* For a long piece of host work: acknowledges Escape and returns its error, or os_diverted on a stop. */
const struct os_error *mos_check_escape(struct mos *mos);

/* Called every centisecond of guest time while it is in the list. It belongs to the caller. */
struct mos_ticker {
    const struct os_error *(*tick)(void *context);
    void *context;
    struct mos_ticker *next;
};

/* Both do nothing if it is so already, and may be called from a tick. */
void mos_start_ticker(struct mos *mos, struct mos_ticker *ticker);
void mos_stop_ticker(struct mos *mos, struct mos_ticker *ticker);

/* In a tick: its own centisecond since the start, however late it is being served. */
uint64_t mos_ticks(const struct mos *mos);

/* How many vertical syncs there are in a second: from 1 to 100. */
enum { USUAL_FRAME_RATE = 50 };
void mos_set_frame_rate(struct mos *mos, unsigned rate);

/* The system clock of OSWORD 1, in centiseconds. */
uint64_t mos_system_clock(const struct mos *mos);

void mos_set_escape(struct mos *mos, bool escape);

/* Raises the event if OSBYTE 14 has enabled it, and says whether it had. */
bool mos_raise_event(struct mos *mos, struct mos_event event);
bool mos_event_enabled(const struct mos *mos, uint8_t number);
bool mos_take_event(struct mos *mos, struct mos_event *event);

/* For mos_create(). */
bool timers_create(struct mos *mos, uint64_t timeout);
