/* --trace calls: a line for each SWI, from the format in its row. */
#include "kernel/private.h"

#include <stdlib.h>

#include "base/text_line.h"

enum {
    LONGEST_STRING = 100,
    LARGEST_SMALL_NUMBER = 9,
    LOWEST_STRING = 0x200, /* anything less is a file handle, in a call that takes either */
};

static void append_string(struct text_line *text, const struct kernel *kernel, uint32_t address)
{
    char string[LONGEST_STRING];
    const struct os_error *error =
        guest_read_string(&kernel->memory, address, END_AT_LINE, string, sizeof string);
    if (address < LOWEST_STRING || error == &error_bad_address)
        text_line_add(text, "&%X", address);
    else
        text_line_add(text, "\"%s\"%s", string, error ? "..." : "");
}

static void append_value(struct text_line *text, const struct kernel *kernel, char kind, uint32_t value)
{
    if (kind == 'b' || kind == 'c')
        value &= 0xFF;
    if (kind == 's')
        append_string(text, kernel, value);
    else if (kind == 'c' && value >= ' ' && value <= '~')
        text_line_add(text, "'%c'", (int)value);
    else if (kind == 'd' || kind == 'c' || value <= LARGEST_SMALL_NUMBER)
        text_line_add(text, "%d", (int32_t)value);
    else
        text_line_add(text, "&%X", value);
}

/* Returns what follows the '>'. */
static const char *append_registers(struct text_line *text, const struct kernel *kernel, const char *format)
{
    const char *separator = "";
    for (; *format && *format != '>'; format++) {
        if (*format == ' ')
            continue;
        text_line_add(text, "%s", separator);
        separator = ", ";
        if (*format == 'C') {
            text_line_add(text, "C=%d", (kernel->cpu->psr & ARM_C) != 0);
            continue;
        }
        char *kind;
        unsigned n = strtoul(format, &kind, 10) % 16;
        text_line_add(text, "R%u=", n);
        append_value(text, kernel, *kind, kernel->cpu->r[n]);
        format = *kind ? kind : kind - 1;
    }
    return format + (*format == '>');
}

const struct os_error *swi_serve_traced(struct kernel *kernel, const struct swi *swi, uint32_t number)
{
    char name[SWI_NAME_SIZE], caller[SYMBOL_TEXT_SIZE] = "";
    symbols_describe(&kernel->symbols, kernel->cpu->r[ARM_PC] - 4, caller, sizeof caller);
    struct text_line call = {0}, results = {0};
    text_line_add(&call, "%s(", kernel_swi_name(kernel, number, name, sizeof name) ? name : swi->name);
    const char *format = append_registers(&call, kernel, swi->trace ? swi->trace : "");

    const struct os_error *error = swi_call_handler(kernel, swi, number);
    if (error == &os_diverted)
        text_line_add(&results, "no return");
    else if (error)
        text_line_add(&results, "error &%X \"%s\"", error->number, error->text);
    else
        append_registers(&results, kernel, format);
    trace_line(&kernel->mos->trace, TRACE_CALLS, "%s%s%s)%s%s", caller, *caller ? ": " : "", call.bytes,
               results.length ? " -> " : "", results.bytes);
    return error;
}
