/* RISC OS's side of the printer: OS_PrintChar, and the files that the variables PrinterType$n name. */
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/bytes.h"
#include "mos/console/printer.h"
#include "mos/files/files.h"
#include "riscos/commands/os_calls.h"
#include "riscos/private.h"
#include "riscos/text/variables.h"

/* RISC OS 3's own values name ports, for all of which --printer's file stands. */
static bool names_port(const char *name)
{
    static const char *const prefixes[] = {"devices", "parallel", "serial", "netprint", "printer"};
    for (size_t i = 0; i < COUNT_OF(prefixes); i++) {
        size_t length = strlen(prefixes[i]);
        if (strncasecmp(name, prefixes[i], length) == 0 && (name[length] == ':' || name[length] == '#'))
            return true;
    }
    return false;
}

static const struct os_error *open_destination(struct riscos *riscos, const struct printer_call *call)
{
    char variable[sizeof "PrinterType$255"];
    struct text name = {0};
    snprintf(variable, sizeof variable, "PrinterType$%u", call->type);
    if (!variable_find(riscos->variables, variable, NULL))
        return NULL;
    const struct os_error *error = variable_get(riscos->variables, variable, &name);
    if (error || name.length == 0 || names_port(name.chars))
        return error;
    return os_open(riscos, OPEN_OUTPUT | OPEN_MUST_EXIST, name.chars, call->handle);
}

static const struct os_error *close_destination(struct riscos *riscos, const struct printer_call *call)
{
    uint32_t handle = *call->handle;
    *call->handle = 0;
    return os_close(riscos, handle, NULL);
}

static const struct os_error *copy_buffer(struct riscos *riscos, const struct printer_call *call)
{
    int byte;
    const struct os_error *error = printer_take_byte(riscos->mos, &byte);
    while (!error && byte >= 0) {
        error = os_write(riscos, *call->handle, &(uint8_t){(uint8_t)byte}, 1);
        if (!error)
            error = printer_take_byte(riscos->mos, &byte);
    }
    return error;
}

static const struct os_error *drive_printer(void *context, struct printer_call *call)
{
    struct riscos *riscos = context;
    if (call->reason == PRINTER_DISABLE || call->reason == PRINTER_SELECTED)
        return close_destination(riscos, call);
    if (call->reason != PRINTER_WAKE)
        return NULL;
    const struct os_error *error = *call->handle ? NULL : open_destination(riscos, call);
    if (error || !*call->handle)
        return error;
    call->state = DRIVER_DORMANT;
    return copy_buffer(riscos, call);
}

/* PrintChar. In: R0 the byte. Out: C set if it could not be sent. */
const struct os_error *swi_print_char(struct kernel *kernel, struct arm *cpu)
{
    bool was_sent;
    const struct os_error *error = printer_try_byte(kernel->mos, (uint8_t)cpu->r[0], &was_sent);
    if (error)
        return error;
    arm_set_carry(cpu, !was_sent);
    return NULL;
}

void riscos_attach_printer(struct riscos *riscos)
{
    *printer_driver(riscos->mos) = (struct printer_driver){drive_printer, riscos};
}
