/*
 * The Supervisor: the A* prompt and its own commands. It is a program like any other, one instruction long:
 * a trap that serves a line and is then taken again. So entering it from a program nests nothing on the host.
 */
#include "brazil/private.h"

#include "base/bytes.h"
#include "mos/prompt.h"

static const struct os_error *set_buffering(struct brazil *brazil, const char *tail, bool on)
{
    struct kernel *kernel = brazil->kernel;
    if (*tail)
        return &error_syntax;
    uint32_t *limit = &kernel->handlers[HANDLER_MEMORY_LIMIT].address;
    /* Something resident may have lowered the limit, and then the buffers' room cannot be given back. */
    uint32_t end = kernel->handlers[HANDLER_APPLICATION_END].address;
    if (*limit >= end - FILE_BUFFER_SIZE)
        *limit = on ? end - FILE_BUFFER_SIZE : end;
    kernel->buffering = on;
    return mos_printf(brazil->mos, "Buffering %s, memory limit set to &%08X\n", on ? "enabled" : "disabled",
                      *limit);
}

static const struct os_error *command_buff(void *context, const char *tail)
{
    return set_buffering(context, tail, true);
}

static const struct os_error *command_no_buff(void *context, const char *tail)
{
    return set_buffering(context, tail, false);
}

static const struct os_error *command_quit(void *context, const char *tail)
{
    struct brazil *brazil = context;
    if (*tail)
        return &error_syntax;
    brazil->in_gos = false;
    brazil->kernel->cpu->r[1] = 0;
    return kernel_jump(brazil->kernel, brazil->exit_routine | ARM_USR);
}

static const struct command commands[] = {
    {"Buff", "", "Gives files buffered handles, at a cost of 20K.", command_buff},
    {"NoBuff", "", "Gives files plain handles.", command_no_buff},
    {"Quit", "", "Leaves by SWI Exit.", command_quit},
    {"Transfer", "<from> <to> [<file> [<new name>] | *]",
     "Copies files between filing systems or directories.", supervisor_transfer},
};

/* These are listed by *HELP, but only the prompt runs them: to OSCLI, such a name is a file's. */
static const struct command_table own_table = {
    .topic = "Supervisor",
    .commands = commands,
    .count = COUNT_OF(commands),
    .full_names = true,
    .help_only = true,
};
static const struct command_table monitor_table = {
    .topic = "Supervisor",
    .commands = monitor_commands,
    .count = MONITOR_COMMAND_COUNT,
    .full_names = true,
    .help_only = true,
};

/* "Anything it does not understand will be passed to the Acorn MOS CLI", so a file may be called Memory. */
static const struct os_error *pass_on(struct mos *mos, const char *line, const struct os_error *syntax)
{
    struct error_buffer kept;
    error_format(&kept, syntax->number, "%s", syntax->text);
    const struct os_error *error = mos_oscli(mos, line);
    if (error && error->number == error_bad_command.number)
        return mos_error(mos, kept.error.number, "%s", kept.text);
    return error;
}

static const struct os_error *run_own_command(struct brazil *brazil, const char *line, bool *claimed)
{
    const char *tail;
    void *context = brazil;
    const struct command *command = command_find(&own_table, command_start(line), &tail);
    if (!command) {
        context = &brazil->monitor;
        command = command_find(&monitor_table, command_start(line), &tail);
    }
    *claimed = command;
    if (!command)
        return NULL;
    const struct os_error *error = command_run(brazil->mos, command, context, tail);
    bool is_malformed =
        error && error->number == error_syntax.number && command->handler != supervisor_transfer;
    return is_malformed ? pass_on(brazil->mos, line, error) : error;
}

const struct os_error *supervisor_command(void *context, const char *line)
{
    struct brazil *brazil = context;
    bool claimed;
    const struct os_error *error = run_own_command(brazil, line, &claimed);
    return claimed ? error : mos_oscli(brazil->mos, line);
}

static const struct os_error *serve_line(void *context, unsigned index)
{
    (void)index;
    struct brazil *brazil = context;
    brazil->kernel->cpu->r[ARM_PC] = brazil->prompt_trap;
    char line[COMMAND_SIZE];
    bool claimed = true;
    const struct os_error *error = mos_prompt(brazil->mos, "A*", line, sizeof line);
    if (!error)
        error = run_own_command(brazil, line, &claimed);
    if (!claimed)
        return mos_oscli(brazil->mos, line);
    /* Executive 1.00 just says these, with no number. They are errors so that a run of -c commands stops. */
    if (error == &error_escape)
        return mos_print(brazil->mos, "\nEscape\n");
    if (error == &supervisor_dialect.not_set || error == &supervisor_dialect.no_room)
        return mos_printf(brazil->mos, "%s\n", error->text);
    return error;
}

const struct os_error *supervisor_enter(struct brazil *brazil)
{
    kernel_reset_handlers(brazil->kernel, PROMPT_HANDLERS);
    return kernel_jump(brazil->kernel, brazil->prompt_trap | ARM_USR);
}

void supervisor_install(struct brazil *brazil)
{
    brazil->prompt_trap = kernel_add_traps(brazil->kernel, 1, serve_line, brazil);
    mos_add_commands(brazil->mos, &monitor_table, NULL);
    mos_add_commands(brazil->mos, &own_table, NULL);
}
