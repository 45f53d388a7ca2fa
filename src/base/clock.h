/* The guest's time: the host's, or under --deterministic a count of instructions and waits. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    MICROSECONDS_PER_SECOND = 1000000,
    MICROSECONDS_PER_CENTISECOND = 10000,
    /* The speed of every processor when deterministic: about that of an 8 MHz ARM2. */
    INSTRUCTIONS_PER_MICROSECOND = 4,
};

struct clock {
    bool deterministic;
    uint64_t instructions;
    uint64_t waited;      /* microseconds of waiting; only a deterministic clock adds them to its time */
    uint64_t host_origin; /* host_microseconds() at the start */
    int64_t start_date;   /* microseconds from 1970 to the start, UTC */
};

/* `date` is in seconds since 1970, and is used only when deterministic. */
void clock_start(struct clock *clock, bool deterministic, int64_t date);

/* Since the start. */
uint64_t clock_microseconds(const struct clock *clock);

static inline uint64_t clock_centiseconds(const struct clock *clock)
{
    return clock_microseconds(clock) / MICROSECONDS_PER_CENTISECOND;
}

/* Microseconds since 1970, UTC. */
int64_t clock_date(const struct clock *clock);

/* Seconds that local time is ahead of UTC: 0 when deterministic. */
int32_t clock_zone_offset(const struct clock *clock);

/* The host's monotonic clock. */
uint64_t host_microseconds(void);

/* A signal may end it early. */
void host_sleep(uint64_t microseconds);
