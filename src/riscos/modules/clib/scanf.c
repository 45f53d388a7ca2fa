/* The scanf family. */
#include <string.h>

#include "riscos/modules/clib/files.h"
#include "riscos/modules/clib/formats.h"
#include "riscos/modules/clib/numerals.h"

struct input {
    struct clib_call *call;
    struct guest_file *file; /* or NULL for a string */
    uint32_t address;
    uint32_t consumed;
    uint32_t allowance; /* what is left of the field's width */
    bool ended;
};

struct conversion {
    bool suppressed;
    uint32_t width; /* 0 if not given */
    struct operand_size size;
    char letter;
    bool members[UINT8_MAX + 1]; /* for %c, %s and %[ */
};

static int peek(struct input *in)
{
    int character = GUEST_EOF;
    if (in->allowance == 0)
        return character;
    if (in->file) {
        struct span span = clib_stream_input(in->call, in->file);
        if (span.length > 0)
            character = span.bytes[0];
    } else if (load_byte(in->call, in->address + in->consumed) != '\0') {
        character = load_byte(in->call, in->address + in->consumed);
    }
    in->ended = character == GUEST_EOF;
    return character;
}

static void advance(struct input *in)
{
    if (in->file)
        stream_consume(in->file, 1);
    in->consumed++;
    in->allowance--;
}

static void skip_spaces(struct input *in)
{
    while (is_c_space(peek(in)))
        advance(in);
}

static bool match(struct input *in, char wanted)
{
    if (peek(in) != (uint8_t)wanted)
        return false;
    advance(in);
    return true;
}

static bool scan_integer(struct input *in, const struct conversion *conversion, unsigned base, uint32_t to)
{
    struct integer_numeral numeral = {.base = base};
    while (clib_integer_accept(&numeral, peek(in)))
        advance(in);
    if (numeral.length == 0 || numeral.length < numeral.offered)
        return false;
    if (!conversion->suppressed)
        store_integer(in->call, to, numeral.negative ? -numeral.magnitude : numeral.magnitude,
                      conversion->size.integer);
    return true;
}

static bool scan_real(struct input *in, const struct conversion *conversion, uint32_t to)
{
    struct real_numeral numeral = {.is_c99 = expects_c99(in->call)};
    while (clib_real_accept(&numeral, peek(in)))
        advance(in);
    if (numeral.length == 0 || numeral.length < numeral.offered)
        return false;
    if (conversion->suppressed)
        return true;
    bool in_range;
    if (conversion->size.is_double)
        store_double(in->call, to, clib_real_value(&numeral, &in_range));
    else
        store_word(in->call, to, float_bits(clib_float_value(&numeral, &in_range)));
    if (!in_range)
        set_errno(in->call, GUEST_ERANGE);
    return true;
}

static bool scan_characters(struct input *in, const struct conversion *conversion, uint32_t to)
{
    unsigned size = conversion->size.is_wide && expects_c99(in->call) ? WIDE_SIZE : 1;
    uint32_t length = 0;
    for (int character; (character = peek(in)) != GUEST_EOF && conversion->members[character]; length++) {
        if (!conversion->suppressed)
            store_integer(in->call, to + length * size, character, size);
        advance(in);
    }
    if (conversion->letter == 'c')
        return length == conversion->width;
    /* In ansilib a set may match nothing, as an empty field before a comma does. */
    bool matched = length > 0 || (!in->ended && !expects_c99(in->call));
    if (matched && !conversion->suppressed)
        store_integer(in->call, to + length * size, '\0', size);
    return matched;
}

/* Returns the place of the closing bracket, or of the format's end. */
static const char *parse_set(const char *at, bool members[UINT8_MAX + 1])
{
    bool wanted = *at != '^';
    memset(members, !wanted, UINT8_MAX + 1);
    at += !wanted;
    for (const char *first = at; *at && (*at != ']' || at == first); at++) {
        uint8_t low = (uint8_t)at[0], high = low;
        if (at[1] == '-' && at[2] != ']' && (uint8_t)at[2] >= low) {
            at += 2;
            high = (uint8_t)*at;
        }
        memset(members + low, wanted, high - low + 1);
    }
    return at;
}

/* Returns the place of the conversion's last character. */
static const char *parse_conversion(const char *at, struct conversion *conversion)
{
    conversion->suppressed = *at == '*';
    at += conversion->suppressed;
    conversion->width = format_number(&at);
    conversion->size = format_size(&at);
    conversion->letter = *at;
    if (*at == '[')
        return parse_set(at + 1, conversion->members);
    if (*at == 'c' && conversion->width == 0)
        conversion->width = 1;
    for (int character = 0; (*at == 'c' || *at == 's') && character <= UINT8_MAX; character++)
        conversion->members[character] = *at == 'c' || !is_c_space(character);
    return at;
}

static bool convert(struct input *in, const struct conversion *conversion, uint32_t to)
{
    switch (conversion->letter) {
    case 'd':
    case 'u': return scan_integer(in, conversion, 10, to);
    case 'i': return scan_integer(in, conversion, 0, to);
    case 'o': return scan_integer(in, conversion, 8, to);
    case 'p':
    case 'x':
    case 'X': return scan_integer(in, conversion, 16, to);
    case 'a':
    case 'A':
    case 'e':
    case 'E':
    case 'f':
    case 'F':
    case 'g':
    case 'G': return scan_real(in, conversion, to);
    case 'c':
    case 's':
    case '[': return scan_characters(in, conversion, to);
    case '%': return match(in, '%');
    case 'n':
        if (!conversion->suppressed)
            store_integer(in->call, to, in->consumed, conversion->size.integer);
        return true;
    default: return false;
    }
}

static bool scan_field(struct input *in, const struct conversion *conversion, struct varargs *list)
{
    char letter = conversion->letter;
    uint32_t to = conversion->suppressed || letter == '%' ? 0 : next_word(list);
    if (letter != 'c' && letter != '[' && letter != 'n')
        skip_spaces(in);
    if (conversion->width)
        in->allowance = conversion->width;
    uint32_t start = in->consumed;
    bool matched = convert(in, conversion, to);
    /* A number that the end of the input cuts short has failed to match, which is not an end of file. */
    if (in->consumed > start && letter != 'c')
        in->ended = false;
    return matched;
}

static uint32_t scan_format(struct input *in, struct text format, struct varargs *list)
{
    uint32_t assigned = 0;
    bool matched = true;
    const char *end = format.chars + format.length;
    for (const char *at = format.chars; at < end && matched; at++) {
        in->allowance = UINT32_MAX;
        if (is_c_space(*at)) {
            skip_spaces(in);
        } else if (*at != '%') {
            matched = match(in, *at);
        } else {
            struct conversion conversion;
            at = parse_conversion(at + 1, &conversion);
            uint32_t before = in->consumed;
            matched = *at && scan_field(in, &conversion, list);
            assigned +=
                matched && !conversion.suppressed && conversion.letter != 'n' && conversion.letter != '%';
            charge_bytes(in->call, in->consumed - before);
        }
    }
    return !matched && in->ended && assigned == 0 ? (uint32_t)GUEST_EOF : assigned;
}

static uint32_t c_scanf(struct clib_call *call)
{
    unsigned place = call->entry->with.value & FORMAT_PLACE, format_index = place != FORMAT_STANDARD;
    struct input in = {.call = call, .address = arg(call, 0)};
    if (place != FORMAT_STRING)
        in.file = file_at(call, place == FORMAT_FILE ? arg(call, 0) : standard_file(call, STREAM_INPUT));
    struct varargs list = varargs_after(call, format_index);
    return scan_format(&in, string_arg(call, format_index), &list);
}

static const struct clib_entry entries[] = {
    {LIBRARY_ENTRY(94), "scanf", c_scanf, "s>d", {FORMAT_STANDARD}},
    {LIBRARY_ENTRY(95), "fscanf", c_scanf, "xs>d", {FORMAT_FILE}},
    {LIBRARY_ENTRY(96), "sscanf", c_scanf, "ss>d", {FORMAT_STRING}},
    {C99_ENTRY(33), "vfscanf", c_scanf, "xs>d", {FORMAT_FILE | TAKES_VA_LIST}},
    {C99_ENTRY(34), "vscanf", c_scanf, "s>d", {FORMAT_STANDARD | TAKES_VA_LIST}},
    {C99_ENTRY(35), "vsscanf", c_scanf, "ss>d", {FORMAT_STRING | TAKES_VA_LIST}},
};
CLIB_ENTRIES(clib_scanf_entries, entries);
