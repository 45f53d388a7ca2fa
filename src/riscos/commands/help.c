/* *Help. Printing may run a guest's code, which may kill a module, so each is held by its serial number. */
#include "riscos/commands/handlers.h"

#include "riscos/manager/manager.h"
#include "riscos/text/pretty_print.h"

/* A command of either kind of module. */
struct entry {
    const struct command *builtin; /* or NULL */
    struct guest_command guest;
};

/* Start with `*cursor` at 0. False after the last. */
static bool next_entry(const struct module *module, uint32_t *cursor, struct entry *entry)
{
    entry->builtin = NULL;
    if (!module->builtin)
        return guest_command_next(module, cursor, &entry->guest);
    if (*cursor < module->builtin->command_count)
        entry->builtin = &module->builtin->commands[(*cursor)++];
    return entry->builtin;
}

static const char *entry_name(const struct entry *entry)
{
    return entry->builtin ? entry->builtin->name : entry->guest.name;
}

/* --- Pages, for pretty_print() */

static void list_commands(const struct module *module, struct text *names)
{
    struct entry entry;
    for (uint32_t cursor = 0; !names->overflowed && next_entry(module, &cursor, &entry);)
        text_printf(names, "%s\t", entry_name(&entry));
    if (names->length > 0)
        names->chars[names->length - 1] = '\r';
}

/* "Modules" gives each module's version; "Commands" and a module's title give its commands too. */
static void describe_module(const struct module *module, const char *word, struct text *page)
{
    bool named = command_tail(word, module->title);
    struct text names, version;
    text_clear(&names);
    if (named || command_tail(word, "Commands"))
        list_commands(module, &names);
    if (!named && names.length == 0 && !command_tail(word, "Modules"))
        return;
    module_help_string(module, &version);
    text_printf(page, "%s\r", version.length > 0 ? version.chars : module->title);
    text_append(page, names.chars, names.length);
}

/* --- Printing */

/* A dot alone abbreviates every command. */
static bool asks_for(const char *word, const char *name)
{
    return *word == '.' || (command_tail(word, name) && !command_tail(word, "Modules"));
}

static const struct os_error *explain_command(const struct module *module, const struct entry *entry)
{
    struct riscos *riscos = module->riscos;
    const struct command *builtin = entry->builtin;
    uint32_t serial = module->serial;
    struct text page;
    text_clear(&page);
    text_printf(&page, "==> Help on keyword %s\r", entry_name(entry));
    if (builtin)
        text_printf(&page, "%s\rSyntax: *%s %s\r", builtin->help, builtin->name, builtin->syntax);
    const struct os_error *error = pretty_print(riscos->mos, &page);
    if (error || builtin || !module_with_serial(riscos, serial))
        return error;
    text_clear(&page);
    error = guest_command_help(module, &entry->guest, &page);
    if (error || page.length == 0)
        return error;
    text_add_char(&page, '\r');
    return pretty_print(riscos->mos, &page);
}

static const struct os_error *explain_module(const struct module *module, const char *word, bool *found)
{
    struct riscos *riscos = module->riscos;
    uint32_t serial = module->serial, cursor = 0;
    struct text page;
    text_clear(&page);
    describe_module(module, word, &page);
    *found |= page.length > 0;
    const struct os_error *error = page.length > 0 ? pretty_print(riscos->mos, &page) : NULL;
    struct entry entry;
    while (!error && (module = module_with_serial(riscos, serial)) && next_entry(module, &cursor, &entry)) {
        if (asks_for(word, entry_name(&entry))) {
            *found = true;
            error = explain_command(module, &entry);
        }
    }
    return error;
}

/* A word that no module knows may be a paged ROM's. */
static const struct os_error *explain(struct riscos *riscos, const char *word)
{
    bool found = false;
    uint32_t serial = 0;
    for (const struct module *module; (module = module_after(riscos, serial));) {
        serial = module->serial;
        const struct os_error *error = explain_module(module, word, &found);
        if (error)
            return error;
    }
    return found ? NULL : mos_offer_help(riscos->mos, word);
}

static const struct os_error *introduce(struct mos *mos)
{
    const struct os_error *error =
        mos_print(mos, "Brazil " BRAZIL_VERSION "\n"
                       "Try *Help Modules, *Help Commands, a module's title or a command's name.\n");
    if (error)
        return error;
    return mos_offer_help(mos, "");
}

const struct os_error *star_help(void *context, const char *tail)
{
    struct riscos *riscos = riscos_of_command(context);
    uint32_t r[SWI_REGISTERS] = {[1] = SERVICE_HELP};
    const struct os_error *error = modules_offer_line(riscos, tail, r);
    if (error || r[1] == SERVICE_CLAIMED)
        return error;
    if (*tail == '\0')
        return introduce(riscos->mos);
    struct text word;
    while (!error && take_name(&tail, &word))
        error = explain(riscos, word.chars);
    return error;
}
