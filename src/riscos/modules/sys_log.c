/*
 * SysLog, with the calls of DoggySoft's as OSLib lists them. Each line goes to the host's standard error as
 * it is made, so it is there to be read even if the run then crashes.
 */
#include "riscos/modules/modules.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/bytes.h"
#include "fs/names.h"
#include "mos/arguments.h"
#include "mos/console/console.h"
#include "mos/files/files.h"
#include "mos/timers.h"
#include "riscos/commands/tail.h"
#include "riscos/errors.h"
#include "riscos/guest.h"
#include "riscos/modules/socket_errors.h"

enum {
    MOST_LOGS = 64,
    MOST_SESSIONS = 32,
    LOG_NAME_SIZE = 64,
    LINE_SIZE = 256, /* of those that are made a character at a time */
    DEEPEST_INDENT = 32,
    USUAL_LEVEL = 125,
    HIGHEST_LEVEL = 256,
};

struct log {
    char name[LOG_NAME_SIZE];
    bool has_level;
    uint32_t level, indent;
    char line[LINE_SIZE];
    size_t length;
};

/* Its handle is the address of a copy of the log's name. */
struct session {
    uint32_t handle, priority;
};

struct sys_log {
    struct log logs[MOST_LOGS];
    unsigned count;
    uint32_t usual_level;
    struct session sessions[MOST_SESSIONS];
    uint32_t error_text; /* the last that ReadErrorMessage gave, in the RMA; or 0 */
};

/* Where a line is to go, and how much it matters. */
struct entry {
    struct mos *mos;
    struct log *log;
    uint32_t priority;
    bool is_wanted;
};

static const struct os_error *find_log(struct sys_log *state, const char *name, struct log **log)
{
    static const struct os_error too_many = {ERROR_RMA_FULL, "SysLog can keep only 64 logs"};
    for (*log = state->logs; *log < state->logs + state->count; ++*log)
        if (strncasecmp((*log)->name, name, LOG_NAME_SIZE - 1) == 0)
            return NULL;
    if (state->count == MOST_LOGS)
        return &too_many;
    copy_text(state->logs[state->count++].name, LOG_NAME_SIZE, name);
    return NULL;
}

static struct session *find_session(struct sys_log *state, uint32_t handle)
{
    for (size_t i = 0; i < MOST_SESSIONS; i++)
        if (state->sessions[i].handle == handle)
            return &state->sessions[i];
    return NULL;
}

static uint32_t level_of(const struct sys_log *state, const struct log *log)
{
    return log->has_level ? log->level : state->usual_level;
}

/* In: R0 a log's name, or a session's handle. All of a session has the priority that it was opened with. */
static const struct os_error *begin_entry(struct kernel *kernel, uint32_t priority, struct entry *entry)
{
    struct sys_log *state = module_state(kernel);
    const struct session *session = kernel->cpu->r[0] ? find_session(state, kernel->cpu->r[0]) : NULL;
    struct text name;
    *entry = (struct entry){.mos = kernel->mos, .priority = priority};
    const struct os_error *error = read_text(kernel, kernel->cpu->r[0], END_AT_CONTROL, &name);
    if (!error)
        error = find_log(state, name.chars, &entry->log);
    if (!error)
        entry->is_wanted = (session ? session->priority : priority) < level_of(state, entry->log);
    return error;
}

/* Each line of the text is a line of the log. */
static const struct os_error *write_entry(const struct entry *entry, const char *text)
{
    const struct os_error *error = NULL;
    while (entry->is_wanted && !error) {
        size_t length = strcspn(text, "\r\n");
        error = console_report_line(entry->mos, "%s[%u]: %*s%.*s", entry->log->name, entry->priority,
                                    (int)entry->log->indent * 2, "", (int)length, text);
        text += length + strspn(text + length, "\r\n");
        if (!*text)
            break;
    }
    return error;
}

/* --- Lines */

/* LogMessage and LogUnstamped. In: R1 text, R2 priority. No line has a date, so that runs can be compared. */
static const struct os_error *swi_log_message(struct kernel *kernel, struct arm *cpu)
{
    struct entry entry;
    struct text text;
    const struct os_error *error = begin_entry(kernel, cpu->r[2], &entry);
    if (!error)
        error = read_text(kernel, cpu->r[1], END_AT_NUL, &text);
    /* BASIC ends its strings with CR, and anything may come after that. */
    if (error == &error_string_too_long || (!error && strchr(text.chars, '\r')))
        error = read_text(kernel, cpu->r[1], END_AT_LINE, &text);
    if (error)
        return error;
    return write_entry(&entry, text.chars);
}

/* LogCharacter. In: R1 character, R2 priority. */
static const struct os_error *swi_log_character(struct kernel *kernel, struct arm *cpu)
{
    struct entry entry;
    const struct os_error *error = begin_entry(kernel, cpu->r[2], &entry);
    char character = (char)cpu->r[1];
    if (error || !entry.is_wanted || character == '\r' || character == '\0')
        return error;
    struct log *log = entry.log;
    if (character != '\n')
        log->line[log->length++] = character;
    if (character != '\n' && log->length < LINE_SIZE - 1)
        return NULL;
    log->line[log->length] = '\0';
    log->length = 0;
    return write_entry(&entry, log->line);
}

/* LogData. In: R1 priority, R2 address, R3 length, R4 the number to give the first byte, or -1 for R2. */
static const struct os_error *swi_log_data(struct kernel *kernel, struct arm *cpu)
{
    enum { ROW = 16 };
    struct entry entry;
    uint32_t address = cpu->r[2], length = cpu->r[3], label = cpu->r[4] == UINT32_MAX ? address : cpu->r[4];
    const struct os_error *error = begin_entry(kernel, cpu->r[1], &entry);
    for (uint32_t done = 0; !error && entry.is_wanted && done < length; done += ROW) {
        uint8_t bytes[ROW];
        size_t count = MIN_OF(length - done, ROW);
        error = guest_read(&kernel->memory, address + done, bytes, count);
        if (error)
            return error;
        struct text line;
        text_clear(&line);
        text_printf(&line, "%08X:", label + done);
        for (size_t i = 0; i < count; i++)
            text_printf(&line, " %02X", bytes[i]);
        text_printf(&line, "%*s", (int)(ROW - count) * 3 + 2, "");
        for (size_t i = 0; i < count; i++)
            text_add_char(&line, bytes[i] >= ' ' && bytes[i] <= '~' ? (char)bytes[i] : '.');
        error = write_entry(&entry, line.chars);
        if (!error)
            error = mos_poll_host(kernel->mos);
    }
    return error;
}

/* --- LogFormatted: "%3d" is R3 in decimal, and "%3px" the word that R3 points to, in hexadecimal */

static void add_string(const struct kernel *kernel, uint32_t address, enum string_end end, struct text *line)
{
    struct text string;
    text_add(line, read_text(kernel, address, end, &string) ? "(bad address)" : string.chars);
}

static void add_socket_error(uint32_t number, struct text *line)
{
    const char *text = socket_error_text(number);
    if (text)
        text_add(line, text);
    else
        text_printf(line, "Error %u", number);
}

static void add_value(const struct kernel *kernel, char conversion, uint32_t value, struct text *line)
{
    char name[FS_PATH_SIZE];
    switch (conversion) {
    case 'a':
        text_printf(line, "%u.%u.%u.%u", value & 0xFF, value >> 8 & 0xFF, value >> 16 & 0xFF, value >> 24);
        break;
    case 'c': text_add_char(line, (char)value); break;
    case 'd': text_printf(line, "%d", (int32_t)value); break;
    case 'e': add_socket_error(value, line); break;
    case 'f':
        text_add(line, files_handle_name(kernel->mos, (uint8_t)value, name) ? "(not open)" : name);
        break;
    case 's': add_string(kernel, value, END_AT_CONTROL, line); break;
    case 'z': add_string(kernel, value, END_AT_NUL, line); break;
    default: text_printf(line, "%08X", value); break;
    }
}

static void format_line(const struct kernel *kernel, const char *format, const uint32_t r[ARM_PC],
                        struct text *line)
{
    while (*format) {
        char *end = NULL;
        bool has_register = format[0] == '%' && format[1] >= '0' && format[1] <= '9';
        unsigned long number = has_register ? strtoul(format + 1, &end, 10) : ARM_PC;
        if (number >= ARM_PC || !*end) {
            format += format[0] == '%' && format[1] == '%';
            text_add_char(line, *format++);
            continue;
        }
        uint32_t value = r[number];
        for (; end[0] == 'p' && end[1]; end++)
            if (guest_read_word(&kernel->memory, value, &value))
                value = 0;
        add_value(kernel, *end, value, line);
        format = end + 1;
    }
}

/* In: R1 format, R2 priority, R3 a block of R0-R3, R8-R12 and R14; R4-R7 as they are. */
static const struct os_error *swi_log_formatted(struct kernel *kernel, struct arm *cpu)
{
    enum { STACKED = 10 };
    struct entry entry;
    struct text format, line;
    uint32_t block[STACKED];
    const struct os_error *error = begin_entry(kernel, cpu->r[2], &entry);
    if (!error)
        error = read_text(kernel, cpu->r[1], END_AT_CONTROL, &format);
    if (!error)
        error = read_words(kernel, cpu->r[3], block, STACKED);
    if (error)
        return error;
    const uint32_t r[ARM_PC] = {
        block[0],  block[1], block[2], block[3], cpu->r[4], cpu->r[5], cpu->r[6],
        cpu->r[7], block[4], block[5], block[6], block[7],  block[8],  cpu->r[3] + 4 * STACKED,
        block[9]};
    text_clear(&line);
    format_line(kernel, format.chars, r, &line);
    return write_entry(&entry, line.chars);
}

/* ReadErrorMessage. In: R0 the number of a socket's error. Out: R0 its text, which lasts until the next. */
static const struct os_error *swi_read_error_message(struct kernel *kernel, struct arm *cpu)
{
    struct sys_log *state = module_state(kernel);
    struct text text;
    text_clear(&text);
    add_socket_error(cpu->r[0], &text);
    const struct os_error *error =
        riscos_rma_copy(riscos_of(kernel), text.chars, text.length + 1, &cpu->r[0]);
    if (error)
        return error;
    uint32_t last = state->error_text;
    state->error_text = cpu->r[0];
    return last ? riscos_rma_free(riscos_of(kernel), last) : NULL;
}

/* --- A log's settings. In: R0 name. */

enum { SWI_INDENT = 0x4C885, SWI_UNINDENT, SWI_NO_INDENT };

static const struct os_error *swi_indent(struct kernel *kernel, struct arm *cpu, uint32_t number)
{
    (void)cpu;
    struct entry entry;
    const struct os_error *error = begin_entry(kernel, 0, &entry);
    if (error)
        return error;
    uint32_t *indent = &entry.log->indent;
    if (number == SWI_INDENT)
        *indent = MIN_OF(*indent + 1, DEEPEST_INDENT);
    else
        *indent = number == SWI_UNINDENT && *indent > 0 ? *indent - 1 : 0;
    return NULL;
}

/* Out: R0 level. */
static const struct os_error *swi_get_log_level(struct kernel *kernel, struct arm *cpu)
{
    struct entry entry;
    const struct os_error *error = begin_entry(kernel, 0, &entry);
    if (!error)
        cpu->r[0] = level_of(module_state(kernel), entry.log);
    return error;
}

/* In: R1 level. */
static const struct os_error *swi_set_log_level(struct kernel *kernel, struct arm *cpu)
{
    struct entry entry;
    const struct os_error *error = begin_entry(kernel, 0, &entry);
    if (error)
        return error;
    entry.log->has_level = true;
    entry.log->level = cpu->r[1];
    return NULL;
}

/* In: R1 priority. Out: R0 handle. */
static const struct os_error *swi_open_session_log(struct kernel *kernel, struct arm *cpu)
{
    static const struct os_error too_many = {ERROR_RMA_FULL, "SysLog can keep only 32 sessions"};
    struct session *session = find_session(module_state(kernel), 0);
    struct entry entry;
    const struct os_error *error = session ? begin_entry(kernel, 0, &entry) : &too_many;
    if (!error)
        error = riscos_rma_copy(riscos_of(kernel), entry.log->name, LOG_NAME_SIZE, &session->handle);
    if (error)
        return error;
    session->priority = cpu->r[1];
    cpu->r[0] = session->handle;
    return NULL;
}

/* In: R0 handle. */
static const struct os_error *swi_close_session_log(struct kernel *kernel, struct arm *cpu)
{
    static const struct os_error not_open = {ERROR_BAD_PARAMETERS, "That is not an open session log"};
    struct session *session = cpu->r[0] ? find_session(module_state(kernel), cpu->r[0]) : NULL;
    if (!session)
        return &not_open;
    session->handle = 0;
    return riscos_rma_free(riscos_of(kernel), cpu->r[0]);
}

/* --- The module */

static const struct os_error *star_sys_log(void *context, const char *tail)
{
    struct module_instance *instance = context;
    struct sys_log *state = instance->state;
    struct text name;
    struct entry entry = {.mos = instance->riscos->mos};
    if (!take_name(&tail, &name))
        return &error_syntax;
    /* That shows the lines that have not been written yet, and there are none. */
    if (command_tail(skip_spaces(tail), "ShowCache"))
        return NULL;
    if (!take_number(&tail, &entry.priority) || entry.priority > HIGHEST_LEVEL)
        return &error_syntax;
    tail = skip_spaces(tail);
    if (!*tail && strcmp(name.chars, "*") == 0) {
        state->usual_level = entry.priority;
        return NULL;
    }
    const struct os_error *error = find_log(state, name.chars, &entry.log);
    if (error)
        return error;
    if (*tail) {
        entry.is_wanted = entry.priority < level_of(state, entry.log);
        return write_entry(&entry, tail);
    }
    entry.log->has_level = true;
    entry.log->level = entry.priority;
    return NULL;
}

static const struct os_error *initialise(struct module_instance *instance, const char *arguments)
{
    (void)arguments;
    ((struct sys_log *)instance->state)->usual_level = USUAL_LEVEL;
    return NULL;
}

#define NOT_KEPT "Does nothing: no line is kept back."

static const struct swi swis[] = {
    {0x4C880, "LogMessage", swi_log_message, "0s 1s 2d", "Logs a line."},
    {0x4C881, "GetLogLevel", swi_get_log_level, "0s > 0d", "Reads a log's level."},
    {0x4C882, "FlushLog", riscos_swi_nothing, "0x", NOT_KEPT},
    {0x4C883, "SetLogLevel", swi_set_log_level, "0s 1d",
     "Sets a log's level: only lower priorities are logged."},
    {0x4C884, "LogUnstamped", swi_log_message, "0s 1s 2d", "Does as LogMessage."},
    {SWI_INDENT, "Indent", NULL, "0s", "Indents a log's later lines.", .numbered = swi_indent},
    {SWI_UNINDENT, "UnIndent", NULL, "0s", "Indents them less.", .numbered = swi_indent},
    {SWI_NO_INDENT, "NoIndent", NULL, "0s", "Stops indenting them.", .numbered = swi_indent},
    {0x4C888, "OpenSessionLog", swi_open_session_log, "0s 1d > 0x",
     "Gives a handle whose lines have one priority."},
    {0x4C889, "CloseSessionLog", swi_close_session_log, "0x", "Ends a session."},
    {0x4C88A, "LogData", swi_log_data, "0s 1d 2x 3d 4x", "Logs a dump of memory."},
    {0x4C88B, "LogFormatted", swi_log_formatted, "0s 1s 2d 3x",
     "Logs a line with the values of registers in it."},
    {0x4C88C, "ReadErrorMessage", swi_read_error_message, "0d > 0s", "Gives the text of a socket's error."},
    {0x4C88D, "LogComplete", riscos_swi_nothing, "0s", NOT_KEPT},
    {0x4C88E, "IRQMode", riscos_swi_nothing, "0d", "Does nothing: any call is safe in an interrupt."},
    {0x4C88F, "LogCharacter", swi_log_character, "0s 1c 2d", "Adds a character to a line, which LF ends."},
    {0x4C890, "Control", NULL, "0d", "Not implemented.", .numbered = riscos_swi_unimplemented},
    {0x4C891, "Enumerate", NULL, "0x", "Not implemented.", .numbered = riscos_swi_unimplemented},
};

static const struct command commands[] = {
    {"SysLog", "<log> <priority> [<text>]",
     "Logs the text. With none, sets the log's level; or, for *, that of every log that has none of its own.",
     star_sys_log},
};

const struct builtin_module sys_log_module = {
    .title = "SysLog",
    .version = 20,
    .swi_chunk = 0x4C880,
    .swis = {swis, COUNT_OF(swis)},
    .commands = commands,
    .command_count = COUNT_OF(commands),
    .state_size = sizeof(struct sys_log),
    .initialise = initialise,
};
