/* One run of a DOS program, from the boot to the exit status. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "master512/command/private.h"
#include "master512/command/shell/shell.h"
#include "master512/dos/boot.h"
#include "mos/console/console.h"

static bool append_text(struct buffer *buffer, const char *text)
{
    return buffer_append(buffer, text, strlen(text));
}

static bool append_variable(struct buffer *buffer, const char *text)
{
    return buffer_append(buffer, text, strlen(text) + 1);
}

/* The PATH has the program's own directory, the other drives, and DOS Plus's utilities. */
static bool make_environment(struct dos *dos)
{
    struct buffer *environment = &dos->environment;
    char directory[DOS_PATH_SIZE], entry[sizeof ";D:\\"];
    dos_full_name(&dos->program, directory);
    size_t length = (size_t)(dos_leaf(directory) - directory);
    directory[length > strlen("C:\\") ? length - 1 : length] = '\0';
    bool made = append_variable(environment, "COMSPEC=" SHELL_NAME) && append_text(environment, "PATH=") &&
                append_text(environment, directory);
    for (unsigned drive = DRIVE_BOOT + 1; drive < DRIVE_SCRATCH && made; drive++) {
        snprintf(entry, sizeof entry, ";%c:\\", 'A' + drive);
        made = drive == DRIVE_ROOT || !dos_has_drive(&dos->files, drive) || append_text(environment, entry);
    }
    return made && append_variable(environment, ";A:\\") &&
           append_variable(environment, "TMP=" SCRATCH_DIRECTORY) &&
           append_variable(environment, "TEMP=" SCRATCH_DIRECTORY);
}

static const struct os_error *check_command(struct master512 *board, const struct program *program)
{
    if (board->has_client_rom)
        return mos_error(board->mos, 0, "A DOS program cannot be run with --client-rom: use --boot");
    if (board->dos || board->command)
        return mos_error(board->mos, 0, "%s cannot be run, for DOS Plus has been started already",
                         program->name);
    if (strlen(program->tail) >= LONGEST_TAIL)
        return mos_error(board->mos, 0,
                         "DOS has room for only %d characters of arguments, and these have %zu",
                         LONGEST_TAIL - 1, strlen(program->tail));
    return NULL;
}

static const struct os_error *prepare(struct dos *dos, const struct dos_command *command)
{
    const struct program *program = command->program;
    size_t size = strlen(program->tail) + sizeof " ";
    dos->host_name = strdup(program->name);
    dos->arguments = malloc(size);
    if (!dos->host_name || !dos->arguments)
        return &error_no_host_memory;
    snprintf(dos->arguments, size, "%s%s", *program->tail ? " " : "", program->tail);
    dos->files.mos = dos->mos;
    dos->files.arguments = dos->arguments;
    const struct os_error *error = dos_boot(dos->board);
    if (error != &os_diverted)
        return error;
    error = dos_attach_drives(dos, command);
    if (error)
        return error;
    if (!make_environment(dos))
        return &error_no_host_memory;
    dos_plus_hide_boot(dos);
    return &os_diverted;
}

const struct os_error *dos_command_start(struct mos *mos, const struct dos_command *command)
{
    struct master512 *board = mos->client.context;
    const struct os_error *error = check_command(board, command->program);
    if (error)
        return error;
    struct dos *dos = calloc(1, sizeof *dos);
    if (!dos)
        return &error_no_host_memory;
    dos->board = board;
    dos->mos = mos;
    dos->cpu = board->cpu;
    error = prepare(dos, command);
    if (error == &os_diverted)
        board->command = dos;
    else
        dos_command_destroy(dos);
    return error;
}

/* The program's parent, which holds the standard handles. Like COMMAND.COM, it is its own. */
static const struct os_error *make_first_process(struct dos *dos)
{
    uint16_t size = PSP_PARAGRAPHS, psp;
    const struct os_error *error = dos_allocate(dos, &size, &psp);
    if (error)
        return error;
    dos->process.psp = psp;
    dos_set_owner(dos, psp, psp);
    dos_make_psp(dos, psp, psp + size);
    dos_open_standard_handles(dos);
    return NULL;
}

static const struct os_error *run_program(struct dos *dos)
{
    struct dos_arguments arguments = {.environment = &dos->environment};
    const struct os_error *error = dos_plus_take_over(dos);
    if (error)
        return error;
    dos_console_start(dos);
    error = make_first_process(dos);
    if (error)
        return error;
    dos_parse_arguments(dos->arguments, &arguments);
    return dos_execute(dos, &dos->program, &arguments);
}

static void commit_open_files(struct dos *dos)
{
    for (struct dos_file *file = dos->files.open; file; file = file->next)
        dos_file_commit(&dos->files, file);
}

static int report(struct dos *dos, const struct os_error *error)
{
    if (error == &dos_break || error == &error_escape) {
        console_report_line(dos->mos, "brazil: %s", error_escape.text);
        return STATUS_INTERRUPTED;
    }
    if (error == dos_error(DOS_NOT_ENOUGH_MEMORY))
        console_report_line(dos->mos, "brazil: %s is too big for the %uK that DOS Plus leaves",
                            dos->host_name, (dos->arena_end - dos->arena) * PARAGRAPH / KILOBYTE);
    else
        console_report_line(dos->mos, "brazil: %s: %s", dos->host_name, error->text);
    return is_dos_error(error) || dos->booting ? STATUS_USAGE : STATUS_ERROR;
}

/* Files that are still open take their places only if the program has ended, or its input has. */
const struct os_error *dos_command_run(struct dos *dos)
{
    struct mos *mos = dos->mos;
    const struct os_error *error = run_program(dos);
    struct error_buffer kept;
    if (error == &mos->errors.error)
        error = error_format(&kept, error->number, "%s", error->text);
    int status = mos->stopped ? mos->status : (uint8_t)dos->process.exit;
    dos_console_finish(dos);
    if (error && !mos->stopped)
        status = report(dos, error);
    else if (!mos->stopped || status == STATUS_OK)
        commit_open_files(dos);
    if (dos->files.loss.error.text) {
        console_report_line(mos, "brazil: %s", dos->files.loss.error.text);
        status = status == STATUS_OK ? STATUS_ERROR : status;
    }
    dos_files_free(&dos->files);
    dos->files = (struct dos_files){0};
    if (mos->stopped && mos->status == STATUS_OK)
        mos->status = status;
    return mos_stop(mos, status);
}

bool dos_command_owns(const struct dos *dos, uint32_t linear)
{
    return linear / PARAGRAPH >= dos->arena && linear / PARAGRAPH < dos->arena_end;
}

void dos_command_destroy(struct dos *dos)
{
    if (!dos)
        return;
    dos_files_free(&dos->files);
    buffer_free(&dos->environment);
    free(dos->host_name);
    free(dos->arguments);
    free(dos);
}
