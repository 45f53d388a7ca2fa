/* <time.h>. A time_t is unsigned, and counts seconds from 1970, UTC. */
#include <stdio.h>

#include "base/calendar.h"
#include "mos/calendar.h"
#include "riscos/modules/clib/floating.h"
#include "riscos/modules/clib/os.h"
#include "riscos/modules/clib/tm.h"

enum { GUEST_TIME_UTC = 1, NANOSECONDS_PER_MICROSECOND = 1000 };

static uint32_t store_tm(struct clib_call *call, uint32_t address, int64_t seconds)
{
    struct tm tm = calendar_fields(seconds);
    const int fields[TM_WORDS] = {tm.tm_sec,  tm.tm_min,  tm.tm_hour, tm.tm_mday, tm.tm_mon,
                                  tm.tm_year, tm.tm_wday, tm.tm_yday, 0};
    for (unsigned i = 0; i < TM_WORDS; i++)
        store_word(call, address + 4 * i, fields[i]);
    return address;
}

static uint32_t c_clock(struct clib_call *call)
{
    return clib_centiseconds(call) - get(library_statics(call)->start_time);
}

static uint32_t c_time(struct clib_call *call)
{
    uint32_t now = (uint32_t)(mos_date(call->kernel->mos) / MICROSECONDS_PER_SECOND);
    if (arg(call, 0))
        store_word(call, arg(call, 0), now);
    return now;
}

static uint32_t c_timespec_get(struct clib_call *call)
{
    if (arg(call, 1) != GUEST_TIME_UTC)
        return 0;
    int64_t now = mos_date(call->kernel->mos);
    store_word(call, arg(call, 0), (uint32_t)(now / MICROSECONDS_PER_SECOND));
    store_word(call, arg(call, 0) + 4,
               (uint32_t)(now % MICROSECONDS_PER_SECOND) * NANOSECONDS_PER_MICROSECOND);
    return GUEST_TIME_UTC;
}

static uint32_t c_difftime(struct clib_call *call)
{
    return clib_return_double(call, (double)arg(call, 0) - arg(call, 1));
}

static uint32_t c_mktime(struct clib_call *call)
{
    struct tm tm = load_tm(call, arg(call, 0));
    int64_t local = calendar_seconds(&tm), seconds = local - zone_offset(call);
    if (seconds < 0 || seconds >= UINT32_MAX)
        return UINT32_MAX;
    store_tm(call, arg(call, 0), local);
    if (!expects_c99(call))
        store_word(call, arg(call, 0) + 4 * (TM_WORDS - 1), UINT32_MAX); /* ansilib's tm_isdst: not known */
    return (uint32_t)seconds;
}

static uint32_t c_gmtime(struct clib_call *call)
{
    return store_tm(call, LIBRARY_STATIC(call, time), load_word(call, arg(call, 0)));
}

static uint32_t c_localtime(struct clib_call *call)
{
    return store_tm(call, LIBRARY_STATIC(call, time),
                    (int64_t)load_word(call, arg(call, 0)) + zone_offset(call));
}

static uint32_t describe_time(struct clib_call *call, uint32_t address)
{
    struct tm tm = load_tm(call, address);
    struct library_statics *statics = library_statics(call);
    snprintf(statics->date, sizeof statics->date, "%.3s %.3s%3d %02d:%02d:%02d %lld\n",
             weekday_name(tm.tm_wday), month_name(tm.tm_mon), tm.tm_mday, tm.tm_hour, tm.tm_min, tm.tm_sec,
             (long long)tm.tm_year + TM_YEAR_BASE);
    return LIBRARY_STATIC(call, date);
}

static uint32_t c_asctime(struct clib_call *call)
{
    return describe_time(call, arg(call, 0));
}

static uint32_t c_ctime(struct clib_call *call)
{
    return describe_time(call, c_localtime(call));
}

static const struct clib_entry entries[] = {
    {LIBRARY_ENTRY(29), "clock", c_clock, ">d"},
    {LIBRARY_ENTRY(30), "difftime", c_difftime, "xx>f"},
    {LIBRARY_ENTRY(31), "mktime", c_mktime, "x>x"},
    {LIBRARY_ENTRY(32), "time", c_time, "x>x"},
    {LIBRARY_ENTRY(33), "asctime", c_asctime, "x>s"},
    {LIBRARY_ENTRY(34), "ctime", c_ctime, "x>s"},
    {LIBRARY_ENTRY(35), "gmtime", c_gmtime, "x>x"},
    {LIBRARY_ENTRY(36), "localtime", c_localtime, "x>x"},
    {EXTRA_ENTRY(21), "timespec_get", c_timespec_get, "xd>d"},
};
CLIB_ENTRIES(clib_time_entries, entries);
