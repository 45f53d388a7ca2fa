/* <time.h>. A time_t is unsigned, and counts seconds from 1970, UTC. */
#include <stdio.h>
#include <string.h>

#include "base/calendar.h"
#include "mos/calendar.h"
#include "riscos/modules/clib/floating.h"
#include "riscos/modules/clib/os.h"

enum { FIELD_SIZE = 80, GUEST_TIME_UTC = 1, NANOSECONDS_PER_MICROSECOND = 1000 };

static struct tm load_tm(struct clib_call *call, uint32_t address)
{
    struct tm tm = {0};
    int *fields[TM_WORDS] = {&tm.tm_sec,  &tm.tm_min,  &tm.tm_hour, &tm.tm_mday, &tm.tm_mon,
                             &tm.tm_year, &tm.tm_wday, &tm.tm_yday, &tm.tm_isdst};
    for (unsigned i = 0; i < TM_WORDS; i++)
        *fields[i] = (int32_t)load_word(call, address + 4 * i);
    return tm;
}

static uint32_t store_tm(struct clib_call *call, uint32_t address, int64_t seconds)
{
    struct tm tm = calendar_fields(seconds);
    const int fields[TM_WORDS] = {tm.tm_sec,  tm.tm_min,  tm.tm_hour, tm.tm_mday, tm.tm_mon,
                                  tm.tm_year, tm.tm_wday, tm.tm_yday, 0};
    for (unsigned i = 0; i < TM_WORDS; i++)
        store_word(call, address + 4 * i, fields[i]);
    return address;
}

/* RISC OS knows only the offset that is in force now, and applies it to every date. */
static int32_t zone_offset(const struct clib_call *call)
{
    return clock_zone_offset(&call->kernel->mos->clock);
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

/* The conversions that stand for others. %c and %x are as Acorn's "C" locale has them. */
static const char *expansion_of(char letter)
{
    switch (letter) {
    case 'c': return "%d %b %Y %H:%M:%S";
    case 'D': return "%m/%d/%y";
    case 'F': return "%Y-%m-%d";
    case 'R': return "%H:%M";
    case 'T':
    case 'X': return "%H:%M:%S";
    case 'x': return "%d %b %Y";
    default: return NULL;
    }
}

static int format_field(char text[FIELD_SIZE], char letter, const struct tm *tm, int32_t offset)
{
    long long year = (long long)tm->tm_year + TM_YEAR_BASE, day = tm->tm_yday, weekday = tm->tm_wday;
    switch (letter) {
    case 'a': return snprintf(text, FIELD_SIZE, "%.3s", weekday_name(tm->tm_wday));
    case 'A': return snprintf(text, FIELD_SIZE, "%s", weekday_name(tm->tm_wday));
    case 'b': return snprintf(text, FIELD_SIZE, "%.3s", month_name(tm->tm_mon));
    case 'B': return snprintf(text, FIELD_SIZE, "%s", month_name(tm->tm_mon));
    case 'd': return snprintf(text, FIELD_SIZE, "%02d", tm->tm_mday);
    case 'e': return snprintf(text, FIELD_SIZE, "%2d", tm->tm_mday);
    case 'H': return snprintf(text, FIELD_SIZE, "%02d", tm->tm_hour);
    case 'I': return snprintf(text, FIELD_SIZE, "%02lld", (tm->tm_hour + 11LL) % 12 + 1);
    case 'j': return snprintf(text, FIELD_SIZE, "%03lld", day + 1);
    case 'm': return snprintf(text, FIELD_SIZE, "%02lld", tm->tm_mon + 1LL);
    case 'M': return snprintf(text, FIELD_SIZE, "%02d", tm->tm_min);
    case 'p': return snprintf(text, FIELD_SIZE, "%s", tm->tm_hour < 12 ? "AM" : "PM");
    case 'S': return snprintf(text, FIELD_SIZE, "%02d", tm->tm_sec);
    case 'U': return snprintf(text, FIELD_SIZE, "%02lld", (day + 7 - weekday) / 7);
    case 'w': return snprintf(text, FIELD_SIZE, "%lld", weekday);
    case 'W': return snprintf(text, FIELD_SIZE, "%02lld", (day + 7 - (weekday + 6) % 7) / 7);
    case 'y': return snprintf(text, FIELD_SIZE, "%02lld", year % 100);
    case 'Y': return snprintf(text, FIELD_SIZE, "%lld", year);
    case 'Z': return snprintf(text, FIELD_SIZE, "%s", offset == 0 ? "GMT" : "");
    case '%': return snprintf(text, FIELD_SIZE, "%%");
    default: return snprintf(text, FIELD_SIZE, "%%%c", letter);
    }
}

/* Returns the new length of strftime's result, which stops growing once it is too long. */
static uint32_t format_time(struct clib_call *call, struct text format, const struct tm *tm, uint32_t length)
{
    uint32_t to = arg(call, 0), size = arg(call, 1);
    for (uint32_t at = 0; at < format.length && length < size && !call->error; at++) {
        char text[FIELD_SIZE] = {format.chars[at]};
        uint32_t count = 1;
        if (format.chars[at] == '%' && at + 1 < format.length) {
            const char *expansion = expansion_of(format.chars[++at]);
            if (expansion) {
                length = format_time(call, (struct text){expansion, strlen(expansion)}, tm, length);
                continue;
            }
            count = format_field(text, format.chars[at], tm, zone_offset(call));
        }
        store_bytes(call, to + length, text, MIN_OF(count, size - length));
        length += count;
    }
    return length;
}

static uint32_t c_strftime(struct clib_call *call)
{
    struct tm tm = load_tm(call, arg(call, 3));
    uint32_t length = format_time(call, string_arg(call, 2), &tm, 0);
    if (length >= arg(call, 1))
        return 0;
    store_byte(call, arg(call, 0) + length, '\0');
    return length;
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
    {LIBRARY_ENTRY(37), "strftime", c_strftime, "xdsx>d"},
    {EXTRA_ENTRY(21), "timespec_get", c_timespec_get, "xd>d"},
};
CLIB_ENTRIES(clib_time_entries, entries);
