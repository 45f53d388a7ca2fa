/* <ctype.h> and <locale.h>. The locales are "C" and Latin-1, which differ only in their character classes. */
#include "riscos/modules/clib/locale.h"

#include <string.h>
#include <strings.h>

#include "riscos/modules/clib/numerals.h"

enum character_class {
    SPACE = 1,
    PUNCTUATION = 2,
    BLANK = 4,
    LOWER = 8,
    UPPER = 16,
    DIGIT = 32,
    CONTROL = 64,
    HEX_LETTER = 128,
    LETTER = LOWER | UPPER,
    GRAPHIC = LETTER | DIGIT | PUNCTUATION,
};

enum { CATEGORY_CTYPE = 2, CATEGORY_ALL = 31, CASE_BIT = 0x20, DELETE = 0x7F, LCONV_STRINGS = 10 };

enum {
    LATIN1_HARD_SPACE = 0xA0,
    LATIN1_FIRST_LETTER = 0xC0,
    LATIN1_MULTIPLY = 0xD7,
    LATIN1_SHARP_S = 0xDF,
    LATIN1_DIVIDE = 0xF7,
};

#define LATIN1_NAME "ISO8859-1"

static uint8_t ascii_class(unsigned code)
{
    unsigned lower = code | CASE_BIT;
    if (code < ' ' || code == DELETE)
        return CONTROL | (is_c_space(code) ? SPACE : 0);
    if (code == ' ')
        return SPACE | BLANK;
    if (code >= '0' && code <= '9')
        return DIGIT;
    if (lower >= 'a' && lower <= 'z')
        return (code == lower ? LOWER : UPPER) | (lower <= 'f' ? HEX_LETTER : 0);
    return PUNCTUATION;
}

static uint8_t latin1_class(unsigned code)
{
    if (code <= LATIN1_HARD_SPACE)
        return code == LATIN1_HARD_SPACE ? BLANK : CONTROL;
    if (code < LATIN1_FIRST_LETTER || code == LATIN1_MULTIPLY || code == LATIN1_DIVIDE)
        return PUNCTUATION;
    return code < LATIN1_SHARP_S ? UPPER : LOWER;
}

void clib_fill_ctype(struct clib_call *call)
{
    struct library_statics *statics = library_statics(call);
    bool is_latin1 = get(statics->latin1_categories) & CATEGORY_CTYPE;
    for (unsigned code = 0; code <= UINT8_MAX; code++)
        statics->ctype[code] = code <= DELETE ? ascii_class(code) : is_latin1 ? latin1_class(code) : 0;
}

static uint8_t class_of(struct clib_call *call, uint32_t code)
{
    return code <= UINT8_MAX ? load_byte(call, LIBRARY_STATIC(call, ctype) + code) : 0;
}

static uint32_t is_of_class(struct clib_call *call)
{
    return class_of(call, arg(call, 0)) & call->entry->with.value;
}

static uint32_t c_isblank(struct clib_call *call)
{
    return arg(call, 0) == ' ' || arg(call, 0) == '\t';
}

/* A letter changes only if it has a partner in the other case. */
static uint32_t change_case(struct clib_call *call)
{
    uint32_t code = arg(call, 0), from = call->entry->with.value;
    bool changes = (class_of(call, code) & from) && (class_of(call, code ^ CASE_BIT) & (LETTER & ~from));
    return changes ? code ^ CASE_BIT : code;
}

/* Finds the categories in which a locale is Latin-1. A mixture is named by "=" and one letter. */
static bool find_locale(const char *name, uint32_t *categories)
{
    if (strcmp(name, "C") == 0 || strcmp(name, "POSIX") == 0)
        *categories = 0;
    else if (*name == '\0' || strcmp(name, LATIN1_NAME) == 0 || strcasecmp(name, "UK") == 0)
        *categories = CATEGORY_ALL;
    else if (name[0] == '=' && name[1] >= '@' && name[1] <= '@' + CATEGORY_ALL && name[2] == '\0')
        *categories = name[1] - '@';
    else
        return false;
    return true;
}

static uint32_t c_setlocale(struct clib_call *call)
{
    guest_word *current = &library_statics(call)->latin1_categories;
    uint32_t categories = arg(call, 0), latin1 = get(*current);
    if (categories == 0 || categories > CATEGORY_ALL ||
        (arg(call, 1) && !find_locale(string_arg(call, 1).chars, &latin1)))
        return 0;
    latin1 &= categories;
    put(current, (get(*current) & ~categories) | latin1);
    if (arg(call, 1) && (categories & CATEGORY_CTYPE))
        clib_fill_ctype(call);
    const char mixture[] = {'=', (char)('@' + latin1), '\0'};
    return store_string(call, LIBRARY_STATIC(call, locale),
                        latin1 == 0            ? "C"
                        : latin1 == categories ? LATIN1_NAME
                                               : mixture);
}

/* The decimal point, then strings that are all empty, then characters that are all CHAR_MAX. */
static uint32_t c_localeconv(struct clib_call *call)
{
    uint8_t *lconv = library_statics(call)->conventions;
    uint32_t point = store_string(call, LIBRARY_STATIC(call, convention_strings), ".");
    memset(lconv, UINT8_MAX, LCONV_SIZE);
    for (unsigned i = 0; i < LCONV_STRINGS; i++)
        store_le32(lconv + 4 * i, i == 0 ? point : point + 1);
    return LIBRARY_STATIC(call, conventions);
}

static const struct clib_entry entries[] = {
    {LIBRARY_ENTRY(154), "setlocale", c_setlocale, "ds>s"},
    {LIBRARY_ENTRY(155), "isalnum", is_of_class, "c>d", {LETTER | DIGIT}},
    {LIBRARY_ENTRY(156), "isalpha", is_of_class, "c>d", {LETTER}},
    {LIBRARY_ENTRY(157), "iscntrl", is_of_class, "c>d", {CONTROL}},
    {LIBRARY_ENTRY(158), "isdigit", is_of_class, "c>d", {DIGIT}},
    {LIBRARY_ENTRY(159), "isgraph", is_of_class, "c>d", {GRAPHIC}},
    {LIBRARY_ENTRY(160), "islower", is_of_class, "c>d", {LOWER}},
    {LIBRARY_ENTRY(161), "isprint", is_of_class, "c>d", {GRAPHIC | BLANK}},
    {LIBRARY_ENTRY(162), "ispunct", is_of_class, "c>d", {PUNCTUATION}},
    {LIBRARY_ENTRY(163), "isspace", is_of_class, "c>d", {SPACE}},
    {LIBRARY_ENTRY(164), "isupper", is_of_class, "c>d", {UPPER}},
    {LIBRARY_ENTRY(165), "isxdigit", is_of_class, "c>d", {DIGIT | HEX_LETTER}},
    {LIBRARY_ENTRY(166), "tolower", change_case, "c>c", {UPPER}},
    {LIBRARY_ENTRY(167), "toupper", change_case, "c>c", {LOWER}},
    {LIBRARY_ENTRY(171), "localeconv", c_localeconv, ">x"},
    {EXTRA_ENTRY(9), "isblank", c_isblank, "c>d"},
};
CLIB_ENTRIES(clib_ctype_entries, entries);
