/* Addresses, values and counts, as they are typed at the monitor. */
#include <string.h>

#include "base/digits.h"
#include "frontend/monitor/private.h"

static void pass_spaces(const char **text)
{
    *text += strspn(*text, " \t");
}

/* One colon separates a segment from its offset; two are part of a label. */
static size_t term_length(const char *text)
{
    size_t length = strcspn(text, " \t+-:");
    while (text[length] == ':' && text[length + 1] == ':')
        length += 2 + strcspn(text + length + 2, " \t+-:");
    return length;
}

static bool is_number(const char *text, const char *end, uint32_t *value)
{
    if (*text == '&' || *text == '$')
        text++;
    else if (text[0] == '0' && (text[1] == 'x' || text[1] == 'X'))
        text += 2;
    return digits_read(&text, 16, value) == DIGITS_READ && text == end;
}

/* A label, a register or a number. The registers with one letter are left out, since A is a number. */
static const struct os_error *read_term(struct debug_monitor *monitor, const char **text, uint32_t *value,
                                        bool *is_label)
{
    const struct debuggee *debuggee = monitor->current->debuggee;
    const char *term = *text;
    size_t length = term_length(term);
    *text += length;
    if (length == 0)
        return mos_error(monitor->mos, 0, "A number or a label is missing");
    enum label_match match = debuggee_look_up(debuggee, term, length, value);
    *is_label |= match == LABEL_FOUND;
    if (match == LABEL_AMBIGUOUS)
        return mos_error(monitor->mos, 0, "More than one label is called %.*s", (int)length, term);
    if (match == LABEL_FOUND || is_number(term, *text, value))
        return NULL;
    int n = length > 1 ? debuggee_find_register(debuggee, term, length) : -1;
    if (n < 0)
        return mos_error(monitor->mos, 0, "%.*s is not a hexadecimal number, or a label from --labels",
                         (int)length, term);
    *value = debuggee->kind->get_register(debuggee, (unsigned)n);
    return NULL;
}

static const struct os_error *read_sum(struct debug_monitor *monitor, const char **text, uint32_t *sum,
                                       bool *has_label)
{
    const struct os_error *error = read_term(monitor, text, sum, has_label);
    while (!error && (**text == '+' || **text == '-')) {
        bool adds = *(*text)++ == '+';
        uint32_t term = 0;
        error = read_term(monitor, text, &term, has_label);
        *sum = address_after(*sum, adds ? term : 0 - term);
    }
    return error;
}

static const struct os_error *read_far_address(struct debug_monitor *monitor, const char **text,
                                               const char *segment_name, uint32_t *address)
{
    const struct debuggee *debuggee = monitor->current->debuggee;
    uint32_t segment =
        debuggee->kind->get_register(debuggee, (unsigned)debuggee_find_register(debuggee, segment_name, 2));
    bool has_label = false;
    const struct os_error *error = read_sum(monitor, text, address, &has_label);
    if (error || (has_label && **text != ':'))
        return error;
    if (**text == ':') {
        ++*text;
        segment = *address;
        error = read_sum(monitor, text, address, &has_label);
    }
    if (!error && (segment > UINT16_MAX || (*address > UINT16_MAX && !has_label)))
        return mos_error(monitor->mos, 0, "An address is SEGMENT:OFFSET, with four digits in each");
    *address = segment << 16 | (uint16_t)*address;
    return error;
}

const struct os_error *monitor_read_location(struct debug_monitor *monitor, const char **text,
                                             const char *segment, struct location *location)
{
    *location = (struct location){.subject = monitor->current};
    bool has_segments = debuggee_has_segments(monitor->current->debuggee);
    const struct os_error *error = has_segments ? read_far_address(monitor, text, segment, &location->address)
                                                : read_sum(monitor, text, &location->address, &(bool){false});
    pass_spaces(text);
    if (error || has_segments)
        return error;
    if (is_io_address(location->address))
        *location = (struct location){.subject = &monitor->subjects[monitor->subject_count - 1],
                                      .address = (uint16_t)location->address,
                                      .names_processor = true};
    if (guest_check(&location->subject->debuggee->memory, location->address, 1))
        return mos_error(monitor->mos, 0, "There is no memory at &%X", location->address);
    return NULL;
}

/* Of an 80186's label, only the offset is wanted. */
const struct os_error *monitor_read_value(struct debug_monitor *monitor, const char **text, uint32_t largest,
                                          uint32_t *value)
{
    bool has_label = false;
    const struct os_error *error = read_sum(monitor, text, value, &has_label);
    pass_spaces(text);
    if (error)
        return error;
    if (has_label)
        *value &= UINT16_MAX;
    return *value > largest ? mos_error(monitor->mos, 0, "&%X is more than &%X", *value, largest) : NULL;
}

const struct os_error *monitor_read_count(struct debug_monitor *monitor, const char *text, uint32_t largest,
                                          uint32_t *count)
{
    if (!*text)
        return NULL;
    if (digits_read(&text, 10, count) != DIGITS_READ || *count == 0 || *count > largest)
        return mos_error(monitor->mos, 0, "The count is a decimal number from 1 to %u", largest);
    pass_spaces(&text);
    return monitor_expect_end(monitor, text);
}

const struct os_error *monitor_expect_end(struct debug_monitor *monitor, const char *text)
{
    return *text ? mos_error(monitor->mos, 0, "'%s' is not wanted here", text) : NULL;
}
