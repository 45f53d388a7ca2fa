/* The monitor's table of commands, its parameters, and the saved registers. */
#include "kernel/monitor/private.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/bytes.h"
#include "mos/arguments.h"

uint32_t monitor_saved_register(const struct kernel *kernel, unsigned n)
{
    uint32_t value;
    guest_read_word(&kernel->memory, kernel->handlers[HANDLER_EXCEPTION_REGISTERS].address + 4 * n, &value);
    return value;
}

static bool parse_register(const struct monitor *monitor, const char **text, uint32_t *value)
{
    const struct monitor_dialect *dialect = monitor->dialect;
    const struct {
        char name[3];
        unsigned n;
        uint32_t offset, mask;
    } aliases[] = {
        {"SP", ARM_SP, 0, dialect->register_mask},
        {"LR", ARM_LR, 0, ARM_PC_MASK},
        {"PC", ARM_PC, dialect->pc_offset, ARM_PC_MASK},
    };
    const char *at = *text;
    for (size_t i = 0; i < COUNT_OF(aliases); i++) {
        if (strncasecmp(at, aliases[i].name, 2) == 0) {
            *value =
                (monitor_saved_register(monitor->kernel, aliases[i].n) - aliases[i].offset) & aliases[i].mask;
            *text = skip_spaces(at + 2);
            return true;
        }
    }
    uint32_t n;
    if (toupper((unsigned char)*at) != 'R' || !isdigit((unsigned char)*++at) || !parse_number(&at, &n) ||
        n > ARM_PC)
        return false;
    *value = monitor_saved_register(monitor->kernel, n) & dialect->register_mask;
    *text = at;
    return true;
}

static bool parse_symbol(const struct monitor *monitor, const char **text, uint32_t *value)
{
    size_t length = strcspn(*text, " +-;");
    const struct symbol *symbol = symbols_look_up(&monitor->kernel->symbols, *text, length);
    /* A word such as "add" is a number first. */
    if (!symbol || strspn(*text, "0123456789abcdefABCDEF") >= length)
        return false;
    *value = symbol->address;
    *text = skip_spaces(*text + length);
    return true;
}

const struct os_error *monitor_parse_value(const struct monitor *monitor, const char **text, uint32_t *value)
{
    *text = skip_spaces(*text);
    if (!**text)
        return &error_syntax;
    if (parse_symbol(monitor, text, value) || parse_register(monitor, text, value))
        return NULL;
    const struct os_error *error = monitor->dialect->read_number(text, value);
    *text = skip_spaces(*text);
    return error;
}

const struct os_error *monitor_parse_last_value(const struct monitor *monitor, const char *text,
                                                uint32_t *value)
{
    const struct os_error *error = monitor_parse_value(monitor, &text, value);
    return !error && *text ? &error_syntax : error;
}

void monitor_format_registers(const struct monitor *monitor, char text[MONITOR_REGISTERS_SIZE])
{
    static const char modes[][4] = {"USR", "FIQ", "IRQ", "SVC"};
    const struct kernel *kernel = monitor->kernel;
    const char *end = text + MONITOR_REGISTERS_SIZE;
    text += snprintf(text, end - text, "Register dump (stored at &%0*X) is:\n",
                     monitor->dialect->dump_address_digits,
                     kernel->handlers[HANDLER_EXCEPTION_REGISTERS].address);
    for (unsigned n = 0; n < 16; n++)
        text += snprintf(text, end - text, "R%-2u = %08X%c", n, monitor_saved_register(kernel, n),
                         n % 4 == 3 ? '\n' : ' ');
    uint32_t r15 = monitor_saved_register(kernel, 15);
    char flags[] = "nzcvif";
    for (unsigned i = 0; flags[i]; i++) {
        if (r15 << i & ARM_N)
            flags[i] = (char)toupper(flags[i]);
    }
    text += snprintf(text, end - text, "Mode %s flags set: %s\n", modes[r15 & ARM_MODE_MASK], flags);
    for (unsigned n = ARM_PC; n >= ARM_LR; n--) {
        char place[SYMBOL_TEXT_SIZE];
        if (symbols_describe(&kernel->symbols, monitor_saved_register(kernel, n) & ARM_PC_MASK, place,
                             sizeof place))
            text += snprintf(text, end - text, "R%u is at %s\n", n, place);
    }
}

const struct os_error *monitor_show_registers(void *context, const char *tail)
{
    const struct monitor *monitor = context;
    if (*tail)
        return &error_syntax;
    char text[MONITOR_REGISTERS_SIZE];
    monitor_format_registers(monitor, text);
    return mos_print(monitor->kernel->mos, text);
}

#define ROW(name, syntax, help, handler) {name, syntax, help, handler},

const struct command monitor_commands[MONITOR_COMMAND_COUNT] = {MONITOR_COMMANDS(ROW)};
