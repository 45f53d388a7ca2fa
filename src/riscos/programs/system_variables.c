/* The variables that exist from the start. */
#include "riscos/private.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/bytes.h"
#include "mos/console/console.h"
#include "mos/files/operations.h"
#include "mos/files/provider.h"
#include "riscos/files/mounts.h"
#include "riscos/text/dates.h"
#include "riscos/text/numbers.h"
#include "riscos/text/variables.h"

enum { USUAL_RETURN_CODE_LIMIT = 256, FUNCTION_KEYS = 16 };

static const struct os_error *read_date(void *context, const struct variable *variable, struct text *value)
{
    const char *format = strcmp(variable->name, "Sys$Time") == 0   ? STANDARD_TIME_FORMAT
                         : strcmp(variable->name, "Sys$Date") == 0 ? "%w3,%dy %m3"
                                                                   : "%ce%yr";
    return text_add_date(value, riscos_time(context), riscos_zone(context), format);
}

static const struct os_error *parse_integer(const struct text *value, int32_t *number)
{
    const char *at = value->chars + strspn(value->chars, " ");
    bool negative = *at == '-';
    uint32_t size = 0;
    at += negative;
    const struct os_error *error = read_unsigned(&at, 10, &size);
    if (!error)
        *number = (int32_t)(negative ? 0 - size : size);
    return error;
}

static const struct os_error *read_return_code(void *context, const struct variable *variable,
                                               struct text *value)
{
    (void)variable;
    const struct riscos *riscos = context;
    text_printf(value, "%d", riscos->mos->return_code);
    return NULL;
}

static const struct os_error *write_return_code(void *context, const struct variable *variable,
                                                const struct text *value)
{
    (void)variable;
    const struct riscos *riscos = context;
    return parse_integer(value, &riscos->mos->return_code);
}

/* Until it is set, it reads as RISC OS's own but is not enforced, so that any code can be the exit status. */
static const struct os_error *read_limit(void *context, const struct variable *variable, struct text *value)
{
    (void)variable;
    const struct riscos *riscos = context;
    uint32_t limit = riscos->return_code_limit;
    text_printf(value, "%u", limit == UINT32_MAX ? USUAL_RETURN_CODE_LIMIT : limit);
    return NULL;
}

static const struct os_error *write_limit(void *context, const struct variable *variable,
                                          const struct text *value)
{
    (void)variable;
    struct riscos *riscos = context;
    int32_t limit = 0;
    const struct os_error *error = parse_integer(value, &limit);
    if (!error)
        riscos->return_code_limit = (uint32_t)limit;
    return error;
}

static unsigned key_number(const struct variable *variable)
{
    return (unsigned)strtoul(variable->name + strlen("Key$"), NULL, 10);
}

static const struct os_error *read_key(void *context, const struct variable *variable, struct text *value)
{
    const struct riscos *riscos = context;
    size_t length;
    const uint8_t *text = console_key_text(riscos->mos, key_number(variable), &length);
    text_append(value, text, length);
    return NULL;
}

static const struct os_error *write_key(void *context, const struct variable *variable,
                                        const struct text *value)
{
    const struct riscos *riscos = context;
    return console_define_key(riscos->mos, key_number(variable), (const uint8_t *)value->chars,
                              value->length);
}

static const struct os_error *read_system(void *context, const struct variable *variable, struct text *value)
{
    (void)variable;
    const struct riscos *riscos = context;
    text_add(value, files_current_system(riscos->mos)->name);
    return NULL;
}

static const struct os_error *write_system(void *context, const struct variable *variable,
                                           const struct text *value)
{
    (void)variable;
    const struct riscos *riscos = context;
    return files_select_named_system(riscos->mos, value->chars);
}

static const struct variable_code date_code = {read_date}, system_code = {read_system, write_system},
                                  return_code = {read_return_code, write_return_code},
                                  limit_code = {read_limit, write_limit}, key_code = {read_key, write_key};

/* In order of name, which makes adding them quickest. */
static const struct {
    const char *name, *value;
    const struct variable_code *code;
} initial[] = {
    {"Alias$@RunType_FD1", "BASIC -quit \"%0\" %*1"},
    {"Alias$@RunType_FD7", "Obey %*0"},
    {"Alias$@RunType_FEB", "Obey %*0"},
    {"Alias$@RunType_FF9", "ScreenLoad %0"},
    {"Alias$@RunType_FFA", "RMRun %*0"},
    {"Alias$@RunType_FFB", "BASIC -quit \"%0\" %*1"},
    {"Alias$@RunType_FFE", "Exec %*0"},
    {"Alias$@RunType_FFF", "Type %*0"},
    {"Copy$Options", "A ~C ~D ~F ~N ~R ~S ~T ~V"},
    {"Count$Options", "~C R ~V"},
    {"File$Path", ""},
    {"FileSwitch$CurrentFilingSystem", .code = &system_code},
    {"Pipe$Path", SCRAP_DIRECTORY "."},
    {"Run$Path", ",%."},
    {"Sys$Date", .code = &date_code},
    {"Sys$DateFormat", STANDARD_TIME_FORMAT " " STANDARD_DATE_FORMAT},
    {"Sys$RCLimit", .code = &limit_code},
    {"Sys$ReturnCode", .code = &return_code},
    {"Sys$Time", .code = &date_code},
    {"Sys$Year", .code = &date_code},
    {"Wimp$Scrap", SCRAP_DIRECTORY ".ScrapFile"},
    {"Wimp$ScrapDir", SCRAP_DIRECTORY},
    {"Wipe$Options", "~C ~F ~R ~V"},
};

static void free_guest_blocks(void *context, struct variable *variable)
{
    if (variable->guest_name)
        riscos_rma_free(context, variable->guest_name);
    if (variable->guest_code)
        riscos_rma_free(context, variable->guest_code);
}

bool system_variables_create(struct riscos *riscos)
{
    struct variables *variables = riscos->variables = variables_create(riscos, free_guest_blocks);
    bool made = variables;
    for (size_t i = 0; i < COUNT_OF(initial) && made; i++)
        made = !(initial[i].code ? variable_set_code(variables, initial[i].name, initial[i].code, NULL)
                                 : variable_set_string(variables, initial[i].name, initial[i].value));
    for (unsigned key = 0; key < FUNCTION_KEYS && made; key++) {
        char name[sizeof "Key$15"];
        snprintf(name, sizeof name, "Key$%u", key);
        made = !variable_set_code(variables, name, &key_code, NULL);
    }
    return made;
}
