/* Making the MOS's core, stopping it, and the helpers that all its parts use. */
#include "mos/mos.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/bytes.h"
#include "fs/roms/rom_path.h"
#include "mos/calendar.h"
#include "mos/calls.h"
#include "mos/commands.h"
#include "mos/io/bus.h"
#include "mos/timers.h"

const struct os_error error_escape = {ERROR_ESCAPE, "Escape"};

static const struct os_error *start_on_client(void *context, const struct program *program)
{
    struct mos *mos = context;
    if (!mos->client.start)
        return mos_error(mos, error_bad_command.number, "No processor to run %s", program->name);
    return mos->client.start(mos->client.context, program);
}

struct mos *mos_create(const struct mos_settings *settings)
{
    struct mos *mos = calloc(1, sizeof *mos);
    if (!mos)
        return NULL;
    mos->trace = settings->trace;
    mos->guesses.trace = &mos->trace;
    mos->rom_path = rom_path_create(&mos->trace);
    mos->vectors.run = (struct run_vector){start_on_client, mos};
    clock_start(&mos->clock, settings->deterministic, settings->date);
    if (!mos->rom_path || !calls_create(mos) || !commands_create(mos) ||
        !timers_create(mos, settings->timeout)) {
        mos_destroy(mos);
        return NULL;
    }
    system_calls_add(mos);
    real_time_clock_add(mos);
    system_commands_add(mos);
    return mos;
}

void mos_destroy(struct mos *mos)
{
    if (!mos)
        return;
    rom_path_destroy(mos->rom_path);
    free(mos->timers);
    free(mos->commands);
    free(mos->calls);
    free(mos);
}

const struct os_error *mos_stop(struct mos *mos, int status)
{
    if (!mos->stopped)
        mos->status = status;
    mos->stopped = true;
    return &os_diverted;
}

void mos_explain_crash(struct mos *mos, struct crash crash)
{
    if (mos->crash_watcher.explain)
        mos->crash_watcher.explain(mos->crash_watcher.context, &crash);
}

const struct os_error *mos_interrupt_program(struct mos *mos)
{
    const struct os_error *error = mos->client.abandon ? mos->client.abandon(mos->client.context) : NULL;
    if (error)
        return error;
    return mos_stop(mos, STATUS_INTERRUPTED);
}

const struct os_error *mos_error(struct mos *mos, uint32_t number, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const struct os_error *error = error_vformat(&mos->errors, number, format, arguments);
    va_end(arguments);
    return error;
}

static uint8_t *tube_span(void *context, uint32_t address, uint32_t *length, enum guest_access access)
{
    struct mos *mos = context;
    if (is_io_address(address))
        return io_span(mos, address, length);
    const struct guest_memory *client = &mos->client.memory;
    return client->span ? client->span(client->context, address, length, access) : NULL;
}

struct guest_memory mos_tube_memory(struct mos *mos)
{
    return (struct guest_memory){tube_span, mos};
}

const struct os_error *mos_osnewl(struct mos *mos)
{
    const struct os_error *error = mos_oswrch(mos, '\n');
    if (error)
        return error;
    return mos_oswrch(mos, '\r');
}

const struct os_error *mos_print(struct mos *mos, const char *text)
{
    const struct os_error *error = NULL;
    for (; *text && !error; text++)
        error = *text == '\n' ? mos_osnewl(mos) : mos_oswrch(mos, (uint8_t)*text);
    return error;
}

const struct os_error *mos_printf(struct mos *mos, const char *format, ...)
{
    char text[MOS_LONGEST_COMMAND + ERROR_TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    return mos_print(mos, text);
}
