#include "riscos/console/selector.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "riscos/console/modes.h"

enum { FLAGS, WIDTH, HEIGHT, LOG2_DEPTH, FRAME_RATE };
enum { FORMAT_MASK = 0xFF, FIRST_FORMAT = 1, DEEPEST = 5, COARSEST_EIG = 3 };
enum { ERROR_MODE_NOT_AVAILABLE = 0x1ED, ERROR_BAD_PIXEL_DEPTH, ERROR_BAD_SELECTOR_FLAGS };

#define END_OF_LIST UINT32_MAX
#define ANY_FRAME_RATE UINT32_MAX

const struct os_error error_mode_not_available = {ERROR_MODE_NOT_AVAILABLE, "Screen mode not available"};

const struct os_error *selector_read(const struct guest_memory *memory, uint32_t address,
                                     struct selector *selector)
{
    static const struct os_error bad_flags = {ERROR_BAD_SELECTOR_FLAGS, "Illegal flags in mode selector"};
    static const struct os_error too_long = {ERROR_MODE_NOT_AVAILABLE, "The mode selector has no end"};
    for (uint32_t i = 0; i < LONGEST_SELECTOR; i++) {
        const struct os_error *error = guest_read_word(memory, address + 4 * i, &selector->words[i]);
        if (error)
            return error;
        if ((selector->words[FLAGS] & FORMAT_MASK) != FIRST_FORMAT)
            return &bad_flags;
        selector->length = i + 1;
        if (i >= SELECTOR_HEADER && (i - SELECTOR_HEADER) % 2 == 0 && selector->words[i] == END_OF_LIST)
            return NULL;
    }
    return &too_long;
}

static uint32_t override(const struct selector *selector, enum mode_variable variable, uint32_t value)
{
    for (size_t i = SELECTOR_HEADER; i + 1 < selector->length; i += 2) {
        if (selector->words[i] == variable)
            value = selector->words[i + 1];
    }
    return value;
}

static uint8_t frame_rate(uint32_t wanted)
{
    enum { USUAL = 60, SLOWEST = 25, FASTEST = 100 };
    return wanted == ANY_FRAME_RATE || wanted == 0 ? USUAL
                                                   : (uint8_t)MIN_OF(MAX_OF(wanted, SLOWEST), FASTEST);
}

const struct os_error *selector_mode(const struct selector *selector, struct mode *mode)
{
    static const struct os_error bad_depth = {ERROR_BAD_PIXEL_DEPTH, "Bad pixel depth"};
    uint32_t width = selector->words[WIDTH], height = selector->words[HEIGHT];
    if (selector->words[LOG2_DEPTH] > DEEPEST)
        return &bad_depth;
    /* Pixels are square, unless the picture would then be less than half as tall as it is wide. */
    uint32_t x_eig = override(selector, MODE_X_EIG, 1);
    uint32_t y_eig = override(selector, MODE_Y_EIG, height < width / 2 ? 2 : 1);
    if (MIN_OF(width, height) < GLYPH_SIZE || MAX_OF(width, height) > LARGEST_SCREEN_SIDE ||
        MAX_OF(x_eig, y_eig) > COARSEST_EIG)
        return &error_mode_not_available;
    *mode = (struct mode){
        .width = (uint16_t)width,
        .height = (uint16_t)height,
        .depth = (uint8_t)(1 << selector->words[LOG2_DEPTH]),
        .x_eig = (uint8_t)x_eig,
        .y_eig = (uint8_t)y_eig,
        .frame_rate = frame_rate(selector->words[FRAME_RATE]),
    };
    mode->full_palette = mode->depth == 8 && (override(selector, MODE_FLAGS, 0) & MODE_FLAG_FULL_PALETTE ||
                                              override(selector, MODE_LAST_COLOUR, 0) == UINT8_MAX);
    return NULL;
}

/* --- Mode strings */

static void add_override(struct selector *selector, enum mode_variable variable, uint32_t value)
{
    selector->words[selector->length++] = variable;
    selector->words[selector->length++] = value;
}

static bool take_decimal(const char **text, uint32_t *number)
{
    enum { MOST_DIGITS = 6 };
    size_t digits = strspn(*text, "0123456789");
    *number = 0;
    for (size_t i = 0; i < digits; i++)
        *number = *number * 10 + (uint32_t)(*(*text)++ - '0');
    return digits > 0 && digits <= MOST_DIGITS;
}

/* C64 is how later systems ask for the Archimedes' 256 colours; C256 has a full palette. */
static bool take_colours(const char **text, struct selector *selector, bool is_grey)
{
    static const struct {
        const char *name;
        uint8_t log2_depth;
        bool may_be_grey, full_palette;
    } counts[] = {
        {"256", 3, true, true}, {"16M", 5},     {"32K", 4},     {"32T", 4}, {"64", 3},
        {"16", 2, true},        {"4", 1, true}, {"2", 0, true},
    };
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        if (strncasecmp(*text, counts[i].name, strlen(counts[i].name)) != 0)
            continue;
        *text += strlen(counts[i].name);
        selector->words[LOG2_DEPTH] = counts[i].log2_depth;
        if (counts[i].full_palette) {
            add_override(selector, MODE_FLAGS, MODE_FLAG_FULL_PALETTE);
            add_override(selector, MODE_LAST_COLOUR, UINT8_MAX);
        }
        return counts[i].may_be_grey || !is_grey;
    }
    return false;
}

enum item { ITEM_X, ITEM_Y, ITEM_COLOURS, ITEM_EX, ITEM_EY, ITEM_RATE, NO_ITEM };

static enum item take_item(const char **text, struct selector *selector, bool *is_grey)
{
    int letter = toupper((unsigned char)*(*text)++);
    uint32_t *words = selector->words, eig;
    switch (letter) {
    case 'X': return take_decimal(text, &words[WIDTH]) ? ITEM_X : NO_ITEM;
    case 'Y': return take_decimal(text, &words[HEIGHT]) ? ITEM_Y : NO_ITEM;
    case 'F': return take_decimal(text, &words[FRAME_RATE]) ? ITEM_RATE : NO_ITEM;
    case 'C':
    case 'G':
        *is_grey = letter == 'G';
        return take_colours(text, selector, *is_grey) ? ITEM_COLOURS : NO_ITEM;
    case 'E':
        letter = toupper((unsigned char)**text);
        if (letter != 'X' && letter != 'Y')
            return NO_ITEM;
        ++*text;
        if (!take_decimal(text, &eig))
            return NO_ITEM;
        add_override(selector, letter == 'X' ? MODE_X_EIG : MODE_Y_EIG, eig);
        return letter == 'X' ? ITEM_EX : ITEM_EY;
    default: return NO_ITEM;
    }
}

const struct os_error *selector_parse(const char *text, struct selector *selector, bool *is_grey)
{
    enum { NEEDED = 1 << ITEM_X | 1 << ITEM_Y | 1 << ITEM_COLOURS };
    static const struct os_error bad_string = {
        ERROR_MODE_NOT_AVAILABLE,
        "Bad mode string: it should be like X640 Y480 C256, with C2, 4, 16, 256, 32K or 16M"};
    *selector = (struct selector){{[FLAGS] = FIRST_FORMAT, [FRAME_RATE] = ANY_FRAME_RATE}, SELECTOR_HEADER};
    unsigned seen = 0;
    while (*(text += strspn(text, " ,"))) {
        enum item item = take_item(&text, selector, is_grey);
        if (item == NO_ITEM || seen >> item & 1)
            return &bad_string;
        seen |= 1U << item;
    }
    selector->words[selector->length++] = END_OF_LIST;
    return (seen & NEEDED) == NEEDED ? NULL : &bad_string;
}
