/* Showing, disassembling, changing and filling memory. */
#include "kernel/monitor/private.h"

#include <ctype.h>
#include <stdio.h>

#include "base/bytes.h"
#include "mos/arguments.h"
#include "mos/timers.h"

enum { USUAL_BYTES = 256, USUAL_INSTRUCTIONS = 24, WIDEST_LINE = 32 };

/* A lone B before the address asks for bytes. */
static unsigned parse_width(const char **text)
{
    const char *at = *text;
    if (toupper((unsigned char)at[0]) != 'B' || at[1] != ' ' || !*skip_spaces(at + 1))
        return 4;
    *text = skip_spaces(at + 1);
    return 1;
}

/* "start", "start end", "start +length", "start -length", or "base +|-offset +length". */
static bool parse_range(const struct monitor *monitor, const char *text, uint32_t usual,
                        struct monitor_range *range)
{
    uint32_t first, second, length;
    if (monitor_parse_value(monitor, &text, &first))
        return false;
    *range = (struct monitor_range){first, first + usual, RANGE_OPEN};
    if (!*text)
        return true;
    bool forward = parse_character(&text, '+'), backward = !forward && parse_character(&text, '-');
    if (monitor_parse_value(monitor, &text, &second))
        return false;
    if (!forward && !backward) {
        *range = (struct monitor_range){first, second, RANGE_TO_ADDRESS};
        return !*text;
    }
    uint32_t other = forward ? first + second : first - second;
    *range = (struct monitor_range){forward ? first : other, forward ? other : first, RANGE_BY_LENGTH};
    if (!parse_character(&text, '+'))
        return !*text;
    if (monitor_parse_last_value(monitor, text, &length))
        return false;
    *range = (struct monitor_range){other, other + length, RANGE_BY_LENGTH};
    return true;
}

/* --- Memory and MemoryI */

void monitor_as_characters(uint32_t value, unsigned width, char *text)
{
    for (unsigned i = 0; i < width; i++) {
        uint8_t byte = (uint8_t)(value >> 8 * i);
        text[i] = byte >= ' ' && byte != '\177' ? (char)byte : '.';
    }
    text[width] = '\0';
}

/* Each column is headed by the last digit of its bytes' addresses. */
const struct os_error *monitor_print_heading(struct mos *mos, uint32_t address, unsigned width,
                                             unsigned columns)
{
    const struct os_error *error = mos_print(mos, "Address  :");
    for (uint32_t at = address; at != address + columns && !error; at += width) {
        if (width == 1)
            error = mos_printf(mos, " %02X", at % 16);
        else
            error = mos_printf(mos, "     %X %X %X %X", (at + 3) % 16, (at + 2) % 16, (at + 1) % 16, at % 16);
    }
    if (error)
        return error;
    return mos_printf(mos, " : %*s\n", (int)columns / 2 + 5, "ASCII Data");
}

const struct os_error *monitor_print_line(struct monitor *monitor, uint32_t address, unsigned width,
                                          unsigned columns, unsigned count)
{
    struct mos *mos = monitor->kernel->mos;
    char numbers[3 * WIDEST_LINE + 1] = "", characters[WIDEST_LINE + 1] = "";
    for (unsigned i = 0; i < count; i += width) {
        uint32_t value;
        const struct os_error *error = monitor_peek(monitor, address + i, width, &value);
        if (error)
            return error;
        snprintf(numbers + 3 * i, sizeof numbers - 3 * i, "%*s%0*X", (int)width, "", 2 * (int)width, value);
        monitor_as_characters(value, width, characters + i);
    }
    const struct os_error *error =
        mos_printf(mos, "%08X :%-*s : %s\n", address, 3 * (int)columns, numbers, characters);
    if (error)
        return error;
    return mos_check_escape(mos);
}

const struct os_error *monitor_print_label(const struct monitor *monitor, uint32_t address)
{
    const struct symbol *symbol = symbols_find(&monitor->kernel->symbols, address);
    if (!symbol || symbol->address != address)
        return NULL;
    return mos_printf(monitor->kernel->mos, "%s:\n", symbol->name);
}

const struct os_error *monitor_memory(void *context, const char *tail)
{
    struct monitor *monitor = context;
    unsigned width = parse_width(&tail);
    struct monitor_range range;
    if (!parse_range(monitor, tail, USUAL_BYTES, &range))
        return &error_syntax;
    return monitor->dialect->show_memory(monitor, range, width);
}

const struct os_error *monitor_instructions(void *context, const char *tail)
{
    struct monitor *monitor = context;
    struct monitor_range range;
    if (!parse_range(monitor, tail, 4 * USUAL_INSTRUCTIONS, &range))
        return &error_syntax;
    return monitor->dialect->show_instructions(monitor, range);
}

/* --- MemoryA */

static const struct os_error *alter(struct monitor *monitor, uint32_t address, unsigned width, uint32_t value)
{
    const char *prefix = monitor->dialect->hex_prefix;
    int digits = 2 * (int)width;
    uint32_t old;
    const struct os_error *error = monitor_peek(monitor, address, width, &old);
    if (error)
        return error;
    error = monitor_poke(monitor, address, width, value);
    if (error)
        return error;
    return mos_printf(monitor->kernel->mos, "%s at %s%08X was %s%0*X altered to %s%0*X\n",
                      width == 1 ? "Byte" : "Word", prefix, address, prefix, digits, old, prefix, digits,
                      width == 1 ? (uint8_t)value : value);
}

const struct os_error *monitor_alter_memory(void *context, const char *tail)
{
    struct monitor *monitor = context;
    unsigned width = parse_width(&tail);
    uint32_t address, value;
    const struct os_error *error = monitor_parse_value(monitor, &tail, &address);
    if (error)
        return error;
    address &= ~(width - 1);
    if (!*tail)
        return monitor->dialect->alter_by_dialogue(monitor, address, width);
    error = monitor_parse_last_value(monitor, tail, &value);
    if (error)
        return error;
    return alter(monitor, address, width, value);
}

/* --- InitStore */

const struct os_error *monitor_init_store(void *context, const char *tail)
{
    const struct monitor *monitor = context;
    const struct kernel *kernel = monitor->kernel;
    uint32_t value = monitor->dialect->undefined_instruction;
    if (*tail && monitor_parse_last_value(monitor, tail, &value))
        return &error_syntax;
    uint8_t words[1024];
    for (size_t i = 0; i < sizeof words; i += 4)
        store_le32(words + i, value);
    uint32_t limit = kernel->handlers[HANDLER_MEMORY_LIMIT].address;
    for (uint32_t address = monitor->user_start; address < limit; address += sizeof words) {
        const struct os_error *error =
            guest_write(&kernel->memory, address, words, MIN_OF(sizeof words, limit - address));
        if (error)
            return error;
    }
    return mos_printf(kernel->mos, "Store initialised to &%08X\n", value);
}
