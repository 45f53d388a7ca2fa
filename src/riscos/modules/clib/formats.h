/* What printf and scanf share: the numbers and sizes in a format. */
#pragma once

#include "riscos/modules/clib/floating.h"
#include "riscos/modules/clib/varargs.h"

/* An entry's `with.value`: where the text goes or comes from. It may have TAKES_VA_LIST too. */
enum format_kind {
    FORMAT_STANDARD = 0, /* stdout or stdin */
    FORMAT_FILE = 1,
    FORMAT_STRING = 2,
    FORMAT_BOUNDED_STRING = 3,
    FORMAT_PLACE = 3,
};

/* A width or precision. One too large for an int counts as the largest. */
static inline uint32_t format_number(const char **at)
{
    uint64_t value = 0;
    for (; **at >= '0' && **at <= '9'; ++*at)
        value = MIN_OF(value * 10 + (uint64_t)(**at - '0'), INT32_MAX);
    return (uint32_t)value;
}

struct operand_size {
    unsigned integer; /* in bytes */
    bool is_double;   /* long double is double */
    bool is_wide;     /* for characters and strings */
};

static inline struct operand_size format_size(const char **at)
{
    char letter = **at;
    switch (letter) {
    case 'h':
    case 'l':
        if (*++*at != letter)
            return (struct operand_size){letter == 'h' ? 2 : 4, letter == 'l', letter == 'l'};
        ++*at;
        return (struct operand_size){letter == 'h' ? 1 : 8};
    case 'j': ++*at; return (struct operand_size){8};
    case 'L':
    case 't':
    case 'z': ++*at; return (struct operand_size){4, letter == 'L'};
    default: return (struct operand_size){4};
    }
}
