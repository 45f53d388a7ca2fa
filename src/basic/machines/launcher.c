#include "basic/machines/private.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/bytes.h"
#include "mos/arguments.h"
#include "mos/calls.h"
#include "mos/commands.h"

/* An interpreter that starts another is still on the host's stack, and goes when that has unwound. */
struct session {
    struct basic *basic;
    bool has_started, is_running;
};

static void close_session(struct session *session)
{
    if (!session || session->is_running)
        return;
    basic_destroy(session->basic);
    free(session);
}

const struct os_error *session_open(struct basic_launcher *launcher, const struct basic_machine *machine,
                                    const struct basic_request *request)
{
    struct session *session = calloc(1, sizeof *session);
    struct basic_machine launched = *machine;
    launched.is_booting = &launcher->is_booting;
    if (session)
        session->basic = basic_create(&launched, request);
    if (!session || !session->basic) {
        free(session);
        return &error_no_host_memory;
    }
    close_session(launcher->session);
    launcher->session = session;
    return NULL;
}

const struct os_error *session_run(struct basic_launcher *launcher, const struct os_error *error)
{
    static const struct os_error not_ready = {0, "BASIC was entered at a time when it cannot be"};
    struct session *session = launcher->session;
    if (!session || session->is_running || session->has_started != (error != NULL))
        return &not_ready;
    session->has_started = session->is_running = true;
    error = error ? basic_catch(session->basic, error) : basic_start(session->basic);
    session->is_running = false;
    if (session != launcher->session)
        close_session(session);
    return error;
}

bool session_traps(const struct basic_launcher *launcher, uint32_t number)
{
    return launcher->session && basic_traps(launcher->session->basic, number);
}

const struct os_error *read_point_by_osword(struct mos *mos, struct os_registers *registers)
{
    enum { OSWORD_READ_POINT = 9, OFF_SCREEN = 0xFF };
    uint8_t block[OSWORD_BLOCK_SIZE] = {0};
    store_le16(block, registers->r[0]);
    store_le16(block + 2, registers->r[1]);
    const struct os_error *error = mos_osword(mos, OSWORD_READ_POINT, block);
    registers->r[4] = block[4] == OFF_SCREEN ? UINT32_MAX : 0;
    registers->r[2] = registers->r[4] | block[4];
    return error;
}

const struct os_error *basic_launch(struct basic_launcher *launcher, const struct basic_request *request,
                                    const char *command)
{
    return launcher->host.kernel ? arm_basic_launch(launcher, request, command)
                                 : m6502_basic_launch(launcher, request);
}

/* --- The command */

static bool take_option(const char **tail, const char *option)
{
    size_t length = strlen(option);
    if (strncasecmp(*tail, option, length) != 0 || (*tail)[length] > ' ')
        return false;
    *tail = skip_spaces(*tail + length);
    return true;
}

static const struct os_error *command_basic(void *context, const char *tail)
{
    struct basic_launcher *launcher = context;
    char command[MOS_LONGEST_COMMAND + sizeof "BASIC "], name[UINT8_MAX + 1];
    snprintf(command, sizeof command, "BASIC%s%s", *tail ? " " : "", tail);
    struct basic_request request = {.action = BASIC_CHAIN, .name = name};
    if (take_option(&tail, "-quit"))
        request.action = BASIC_QUIT;
    else if (take_option(&tail, "-load"))
        request.action = BASIC_LOAD;
    else if (!take_option(&tail, "-chain") && *tail == '-')
        return &error_syntax;
    bool is_quoted = *tail == '"';
    snprintf(name, sizeof name, "%.*s", (int)strcspn(tail + is_quoted, is_quoted ? "\"" : " "),
             tail + is_quoted);
    if (!name[0])
        request.action = BASIC_PROMPT;

    const struct program *program = launcher->program;
    launcher->program = NULL;
    if (program && request.action == BASIC_QUIT)
        request = (struct basic_request){BASIC_QUIT, program->name, program->data, program->length};
    return basic_launch(launcher, &request, command);
}

void basic_attach(struct basic_launcher *launcher, const struct basic_host *host)
{
    static const struct command command = {
        "BASIC", "[-chain | -load | -quit] [<file> [<arguments>]]",
        "Enters BBC BASIC: ours, unless a ROM, module or file has that name.", command_basic};
    static const struct command_table table = {
        .topic = "BASIC", .commands = &command, .count = 1, .help_only = true};
    *launcher = (struct basic_launcher){.host = *host};
    mos_add_commands(host->mos, &table, launcher);
    mos_set_last_resort(host->mos, &command, launcher);
}

void basic_watch_boot(struct basic_launcher *launcher)
{
    launcher->is_booting = true;
    if (launcher->host.m6502)
        acorn_rom_watch_boot(&launcher->rom, launcher->host.m6502);
}

void basic_detach(struct basic_launcher *launcher)
{
    close_session(launcher->session);
    free(launcher->processor);
    acorn_rom_release(&launcher->rom);
}
