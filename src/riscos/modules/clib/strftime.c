/* strftime, with C99's conversions. */
#include <stdio.h>
#include <stdlib.h>

#include "base/calendar.h"
#include "riscos/modules/clib/locale.h"
#include "riscos/modules/clib/tm.h"

enum { FIELD_SIZE = 80, THURSDAY = 3 /* from Monday */ };

/* The forms that depend on the locale. The only territory is the UK. */
struct forms {
    const char *date_and_time, *date, *before_noon, *after_noon;
    bool names_zone;
};

static const struct forms *forms_for(struct clib_call *call)
{
    static const struct forms ansilib = {"%d %b %Y %T", "%d %b %Y", "AM", "PM", false};
    static const struct forms c99 = {"%a %b %e %T %Y", "%D", "AM", "PM", true};
    static const struct forms uk = {"%T %d-%b-%Y", "%d-%b-%Y", "am", "pm", true};
    return clib_territory(call, CATEGORY_TIME) ? &uk : expects_c99(call) ? &c99 : &ansilib;
}

/* The conversions that stand for others, or for plain text. */
static const char *expansion_of(struct clib_call *call, char letter, const struct tm *tm)
{
    const struct forms *forms = forms_for(call);
    switch (letter) {
    case 'c': return forms->date_and_time;
    case 'D': return "%m/%d/%y";
    case 'F': return "%Y-%m-%d";
    case 'h': return "%b";
    case 'n': return "\n";
    case 'p': return tm->tm_hour < 12 ? forms->before_noon : forms->after_noon;
    case 'r': return "%I:%M:%S %p";
    case 'R': return "%H:%M";
    case 't': return "\t";
    case 'T':
    case 'X': return "%H:%M:%S";
    case 'x': return forms->date;
    case 'Z': return forms->names_zone && zone_offset(call) == 0 ? "GMT" : "";
    default: return NULL;
    }
}

/* In ISO 8601 a week belongs to the year that has its Thursday. */
static struct tm thursday_of_week(const struct tm *tm)
{
    struct tm new_year = {.tm_year = tm->tm_year, .tm_mday = 1};
    int64_t day = (int64_t)tm->tm_yday - (tm->tm_wday + 6LL) % DAYS_PER_WEEK + THURSDAY;
    return calendar_fields(calendar_seconds(&new_year) + day * SECONDS_PER_DAY);
}

static long long week_year(const struct tm *tm)
{
    return (long long)thursday_of_week(tm).tm_year + TM_YEAR_BASE;
}

static int format_field(char text[FIELD_SIZE], char letter, const struct tm *tm, int32_t offset)
{
    long long year = (long long)tm->tm_year + TM_YEAR_BASE, day = tm->tm_yday, weekday = tm->tm_wday;

    int minutes = abs(offset) / 60;
    switch (letter) {
    case 'a': return snprintf(text, FIELD_SIZE, "%.3s", weekday_name(tm->tm_wday));
    case 'A': return snprintf(text, FIELD_SIZE, "%s", weekday_name(tm->tm_wday));
    case 'b': return snprintf(text, FIELD_SIZE, "%.3s", month_name(tm->tm_mon));
    case 'B': return snprintf(text, FIELD_SIZE, "%s", month_name(tm->tm_mon));
    case 'C': return snprintf(text, FIELD_SIZE, "%02lld", year / 100);
    case 'd': return snprintf(text, FIELD_SIZE, "%02d", tm->tm_mday);
    case 'e': return snprintf(text, FIELD_SIZE, "%2d", tm->tm_mday);
    case 'g': return snprintf(text, FIELD_SIZE, "%02lld", week_year(tm) % 100);
    case 'G': return snprintf(text, FIELD_SIZE, "%lld", week_year(tm));
    case 'H': return snprintf(text, FIELD_SIZE, "%02d", tm->tm_hour);
    case 'I': return snprintf(text, FIELD_SIZE, "%02lld", (tm->tm_hour + 11LL) % 12 + 1);
    case 'j': return snprintf(text, FIELD_SIZE, "%03lld", day + 1);
    case 'm': return snprintf(text, FIELD_SIZE, "%02lld", tm->tm_mon + 1LL);
    case 'M': return snprintf(text, FIELD_SIZE, "%02d", tm->tm_min);
    case 'S': return snprintf(text, FIELD_SIZE, "%02d", tm->tm_sec);
    case 'u': return snprintf(text, FIELD_SIZE, "%lld", weekday ? weekday : 7);
    case 'U': return snprintf(text, FIELD_SIZE, "%02lld", (day + 7 - weekday) / 7);
    case 'V': return snprintf(text, FIELD_SIZE, "%02d", thursday_of_week(tm).tm_yday / 7 + 1);
    case 'w': return snprintf(text, FIELD_SIZE, "%lld", weekday);
    case 'W': return snprintf(text, FIELD_SIZE, "%02lld", (day + 7 - (weekday + 6) % 7) / 7);
    case 'y': return snprintf(text, FIELD_SIZE, "%02lld", year % 100);
    case 'Y': return snprintf(text, FIELD_SIZE, "%lld", year);
    case 'z':
        return snprintf(text, FIELD_SIZE, "%c%02d%02d", offset < 0 ? '-' : '+', minutes / 60, minutes % 60);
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
            bool is_modified = format.chars[++at] == 'E' || format.chars[at] == 'O';
            at += is_modified && at + 1 < format.length; /* no locale has other eras or digits */
            const char *expansion = expansion_of(call, format.chars[at], tm);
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
    {LIBRARY_ENTRY(37), "strftime", c_strftime, "xdsx>d"},
};
CLIB_ENTRIES(clib_strftime_entries, entries);
