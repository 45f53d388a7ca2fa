/* What strftime shares with the rest of <time.h>. */
#pragma once

#include <time.h>

#include "riscos/modules/clib/call.h"

static inline struct tm load_tm(struct clib_call *call, uint32_t address)
{
    struct tm tm = {0};
    int *fields[TM_WORDS] = {&tm.tm_sec,  &tm.tm_min,  &tm.tm_hour, &tm.tm_mday, &tm.tm_mon,
                             &tm.tm_year, &tm.tm_wday, &tm.tm_yday, &tm.tm_isdst};
    for (unsigned i = 0; i < TM_WORDS; i++)
        *fields[i] = (int32_t)load_word(call, address + 4 * i);
    return tm;
}

/* RISC OS knows only the offset that is in force now, and applies it to every date. */
static inline int32_t zone_offset(const struct clib_call *call)
{
    return clock_zone_offset(&call->kernel->mos->clock);
}
