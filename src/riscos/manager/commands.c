/* The modules' * commands. */
#include "riscos/manager/manager.h"

#include <string.h>

#include "base/bytes.h"
#include "mos/files/provider.h"
#include "riscos/commands/tail.h"
#include "riscos/files/module_fs/module_fs.h"
#include "riscos/private.h"
#include "riscos/text/gstrans.h"

/* The bytes of a command's information word. */
enum { FEWEST_SHIFT = 0, TRANSLATE_SHIFT = 8, MOST_SHIFT = 16 };

bool guest_command_next(const struct module *module, uint32_t *cursor, struct guest_command *command)
{
    const struct kernel *kernel = module->riscos->kernel;
    uint32_t words[4];
    if (*cursor == 0)
        *cursor = header_address(module, HEADER_COMMANDS);
    if (*cursor == 0 || *cursor - module->base >= module->size ||
        guest_read_string(&kernel->memory, *cursor, END_AT_NUL, command->name, sizeof command->name) ||
        command->name[0] == '\0')
        return false;
    *cursor = align_up(*cursor + (uint32_t)strlen(command->name) + 1, 4);
    if (read_words(kernel, *cursor, words, COUNT_OF(words)))
        return false;
    *cursor += sizeof words;
    command->code = words[0] ? module->base + words[0] : 0;
    command->information = words[1];
    command->syntax = words[2] ? module->base + words[2] : 0;
    command->help = words[3] ? module->base + words[3] : 0;
    return true;
}

/* Counts the parameters, and GSTranses those that the command asks for. */
static const struct os_error *prepare_tail(struct riscos *riscos, const char *tail, uint8_t to_translate,
                                           struct text *prepared, uint32_t *count)
{
    text_clear(prepared);
    for (*count = 0; *tail; ++*count, to_translate >>= 1) {
        size_t length = word_length(tail), with_spaces = (size_t)(skip_spaces(tail + length) - tail);
        struct gs_reader reader = gs_start(riscos->variables, tail, GS_END_AT_SPACE);
        const struct os_error *error = to_translate & 1 ? gs_read_all(&reader, prepared) : NULL;
        if (error)
            return error;
        size_t done = to_translate & 1 ? length : 0;
        text_append(prepared, tail + done, with_spaces - done);
        tail += with_spaces;
    }
    return text_check(prepared);
}

static const struct os_error *syntax_error(const struct module *module, const struct guest_command *command)
{
    struct mos *mos = module->riscos->mos;
    struct text syntax;
    text_clear(&syntax);
    const struct os_error *error = guest_command_text(module, command, command->syntax, &syntax);
    if (error)
        return error;
    return mos_error(mos, ERROR_SYNTAX, "%s", syntax.length ? syntax.chars : "Invalid number of parameters");
}

static const struct os_error *run_guest_command(const struct module *module,
                                                const struct guest_command *command, uint32_t private_word,
                                                const char *tail)
{
    struct riscos *riscos = module->riscos;
    struct guest_call call = {.address = command->code, .psr = ARM_SVC, .r[12] = private_word};
    struct text prepared;
    if (!module->instances->started)
        return module_not_found(riscos, module->title);
    uint8_t fewest = (uint8_t)(command->information >> FEWEST_SHIFT),
            most = (uint8_t)(command->information >> MOST_SHIFT);
    uint32_t serial = module->serial, copy;
    const struct os_error *error =
        prepare_tail(riscos, tail, (uint8_t)(command->information >> TRANSLATE_SHIFT), &prepared, &call.r[1]);
    if (error)
        return error;
    /* A code variable in the tail could have killed it. */
    if (!module_with_serial(riscos, serial))
        return &error_bad_command;
    if (call.r[1] < fewest || (call.r[1] > most && most != UINT8_MAX))
        return syntax_error(module, command);
    error = riscos_rma_copy(riscos, prepared.chars, prepared.length + 1, &copy);
    if (error)
        return error;
    call.r[0] = copy;
    error = riscos_call(riscos, &call);
    riscos_rma_free(riscos, copy);
    return error;
}

static const struct os_error *run_builtin_command(struct module_instance *instance,
                                                  const struct command *command, const char *tail)
{
    const struct os_error *error = instance_start(instance);
    if (error)
        return error;
    instance->users++;
    error = command_run(instance->riscos->mos, command, instance, tail);
    instance->users--;
    return error;
}

/* Returns its tail, or NULL. A command that has any of the `excluded` bits is passed over. */
static const char *find_guest_command(const struct module *module, const char *line, uint32_t excluded,
                                      struct guest_command *command)
{
    for (uint32_t cursor = 0; guest_command_next(module, &cursor, command);) {
        const char *tail = command_tail(line, command->name);
        if (tail && command->code && !(command->information & (excluded | COMMAND_IS_KEYWORD)))
            return tail;
    }
    return NULL;
}

static const struct os_error *try_module(const struct module *module, const char *line, uint32_t excluded,
                                         bool *claimed)
{
    const char *tail;
    *claimed = true;
    for (size_t i = 0; module->builtin && i < module->builtin->command_count; i++) {
        const struct command *command = &module->builtin->commands[i];
        if ((tail = command_tail(line, command->name)))
            return run_builtin_command(module->instances, command, tail);
    }
    struct guest_command command;
    if ((tail = find_guest_command(module, line, excluded, &command)))
        return run_guest_command(module, &command, module->instances->private_word, tail);
    *claimed = false;
    return NULL;
}

/* FileCore has an instance for each of its filing systems, so the R12 is the one that was registered. */
static const struct os_error *try_filing_system(struct riscos *riscos, bool secondary, const char *line,
                                                bool *claimed)
{
    const struct system_module wanted = module_fs_module(files_current_system(riscos->mos), secondary);
    const struct module *module = module_first(riscos);
    while (module && (module->builtin || module->base != wanted.base))
        module = module->next;
    struct guest_command command;
    const char *tail = module ? find_guest_command(module, line, 0, &command) : NULL;
    *claimed = tail;
    return tail ? run_guest_command(module, &command, wanted.private_word, tail) : NULL;
}

/* "Title:command" and "Title%Instance:command" go to that module alone. */
static bool find_addressee(struct riscos *riscos, const char *line, struct module_instance **instance)
{
    char name[2 * MODULE_NAME_SIZE] = "";
    size_t length = strcspn(line, ": ");
    if (line[length] != ':' || length >= sizeof name)
        return false;
    memcpy(name, line, length);
    /* "HostFS:c.prog" is a file, and not short for *Compact. */
    if (files_system_named(riscos->mos, name) && !command_is_plain_word(line + length + 1))
        return false;
    return !module_find(riscos, name, instance);
}

static const struct os_error *try_modules(struct riscos *riscos, bool last_ones, const char *line,
                                          bool *claimed)
{
    *claimed = false;
    for (const struct module *module = module_first(riscos); module; module = module->next) {
        if (last_ones != (module->builtin && module->builtin->commands_come_last))
            continue;
        const struct os_error *error = try_module(module, line, COMMAND_IS_FILING_SYSTEMS, claimed);
        if (*claimed)
            return error;
    }
    return NULL;
}

const struct os_error *modules_run_command(struct riscos *riscos, const char *line, bool *claimed)
{
    struct module_instance *instance;
    if (find_addressee(riscos, line, &instance)) {
        instance_prefer(instance);
        return try_module(instance->module, strchr(line, ':') + 1, 0, claimed);
    }
    const struct os_error *error = try_modules(riscos, false, line, claimed);
    if (!*claimed)
        error = try_filing_system(riscos, false, line, claimed);
    if (!*claimed)
        error = try_filing_system(riscos, true, line, claimed);
    if (*claimed)
        return error;
    return try_modules(riscos, true, line, claimed);
}

const struct os_error *modules_offer_line(struct riscos *riscos, const char *line, uint32_t r[SWI_REGISTERS])
{
    uint32_t copy;
    const struct os_error *error = riscos_rma_copy(riscos, line, strlen(line) + 1, &copy);
    if (error)
        return error;
    r[0] = copy;
    error = riscos_service(riscos, r);
    riscos_rma_free(riscos, copy);
    return error;
}

const struct os_error *modules_offer_command(struct riscos *riscos, const char *line, bool *claimed)
{
    uint32_t r[SWI_REGISTERS] = {[1] = SERVICE_UNKNOWN_COMMAND};
    const struct os_error *error = modules_offer_line(riscos, line, r);
    *claimed = r[1] == SERVICE_CLAIMED;
    /* A claimant leaves 0, an error, or a negative number to have the file run after all. */
    if (error || !*claimed || r[0] == 0)
        return error;
    *claimed = (int32_t)r[0] > 0;
    return *claimed ? riscos_guest_error(riscos, r[0]) : NULL;
}
