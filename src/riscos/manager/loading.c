/* Where modules come from: files, the host and expansion cards. And entering one as the application. */
#include "riscos/manager/manager.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "formats/rom_header.h"
#include "fs/names.h"
#include "fs/nesting/nesting.h"
#include "riscos/commands/beside.h"
#include "riscos/commands/os_calls.h"
#include "riscos/commands/tail.h"
#include "riscos/errors.h"
#include "riscos/files/files.h"
#include "riscos/manager/user_modules.h"
#include "riscos/modules/modules.h"
#include "riscos/programs/programs.h"

const struct os_error *module_enter(struct module_instance *instance, const char *arguments)
{
    struct riscos *riscos = instance->riscos;
    const struct module *module = instance->module;
    uint32_t start = 0, private_word;
    if (!module->builtin)
        guest_read_word(&riscos->kernel->memory, module->base, &start);
    if (start == 0)
        return NULL;
    uint32_t entry = start & ~ARM_PC_MASK ? module->base : module->base + start;
    struct text command;
    text_clear(&command);
    text_printf(&command, "%s%s%s", module->title, *arguments ? " " : "", arguments);
    instance_prefer(instance);
    const struct os_error *error = instance_private_word(instance, &private_word);
    if (!error)
        error = programs_new_application(riscos, command.chars, module->base);
    if (error)
        return error;
    programs_enter(riscos, entry);
    riscos->kernel->cpu->r[12] = private_word;
    return &os_diverted;
}

const struct os_error *module_run_image(struct riscos *riscos, const struct program *file, bool enter)
{
    char title[MODULE_NAME_SIZE];
    const struct os_error *error = header_check(file->data, file->length, title);
    if (error)
        return mos_error(riscos->mos, error->number, "%s: %s", file->name, error->text);
    struct module *module = NULL;
    error = module_load(riscos, file->data, file->length, file->tail, &module);
    if (error || !enter)
        return error;
    return module_enter(module->instances, file->tail);
}

/* A bare host file has no type to be wrong, which no SWI can tell; so this asks the MOS. */
static const struct os_error *check_type(struct mos *mos, const char *name)
{
    struct fs_info info;
    const struct os_error *error = files_stat(mos, name, &info);
    if (error || info.kind != FS_FILE || info.bare || type_of(&info) == FILE_TYPE_MODULE)
        return error;
    return mos_error(mos, ERROR_NOT_A_MODULE, "%s: This is not a relocatable module", name);
}

static const struct os_error *run_found(struct riscos *riscos, const struct found_rom *found,
                                        const char *arguments, bool enter)
{
    struct module *module = NULL;
    const struct os_error *error = user_module_load(riscos, found, arguments, &module);
    if (error || !enter)
        return error;
    return module_enter(module->instances, arguments);
}

const struct os_error *module_load_file(struct riscos *riscos, const char *line, bool enter)
{
    const char *path = enter ? "Run$Path" : "File$Path";
    const char *command = skip_spaces(line), *arguments = command;
    struct text given;
    take_name(&arguments, &given);
    char name[FS_PATH_SIZE];
    const struct os_error *error = name_search_variable(riscos, given.chars, path, name);
    if (error)
        return error;
    const struct found_rom *found = system_modules_find(riscos, given.chars, name);
    if (found)
        return run_found(riscos, found, arguments, enter);
    error = check_type(riscos->mos, name);
    if (error)
        return error;
    struct buffer image = {0};
    error = os_read_file(riscos, given.chars, path, &image);
    const struct program file = {
        .name = name,
        .command = command,
        .tail = arguments,
        .data = image.data,
        .length = image.length,
    };
    if (!error)
        error = module_run_image(riscos, &file, enter);
    buffer_free(&image);
    return error;
}

/* --- From the host */

struct host_module {
    struct riscos *riscos;
    struct module_image image;
    struct riscos_rom source; /* the ROM image that it is in, if any */
};

static const struct os_error *start_host_module(void *context)
{
    const struct host_module *module = context;
    if (module->source.bytes)
        return user_module_load_from_rom(module->riscos, &module->source, module->image, "", NULL);
    return module_load(module->riscos, module->image.bytes, module->image.length, "", NULL);
}

/* If the path is that of a ROM image's member, reads the image too, and finds the module's place in it. */
static void find_source(const char *path, struct medium *outer, struct host_module *module)
{
    char outer_path[PATH_MAX], title[MODULE_NAME_SIZE];
    struct riscos_rom rom;
    if (!path_is_nested(path))
        return;
    copy_text(outer_path, sizeof outer_path, path);
    *strrchr(outer_path, '/') = '\0';
    if (medium_open(outer_path, MEDIUM_TO_COPY, &module->riscos->mos->errors, outer))
        return;
    const struct buffer *bytes = disc_image_bytes(outer->image);
    if (!riscos_rom_read(bytes->data, bytes->length, &rom))
        return;
    for (struct module_image image = {0}; riscos_rom_next_module(&rom, &image, title);) {
        if (image.length == module->image.length &&
            memcmp(image.bytes, module->image.bytes, image.length) == 0)
            *module = (struct host_module){module->riscos, image, rom};
    }
}

static const struct os_error *load_host_file(struct riscos *riscos, const char *path, struct buffer *contents)
{
    static const struct os_error paged_rom = {
        ERROR_NOT_A_MODULE, "This is not a relocatable module, but a set of paged ROMs: give it to --rom"};
    struct host_module module = {.riscos = riscos, .image = {contents->data, contents->length}};
    struct riscos_rom rom;
    if (riscos_rom_read(contents->data, contents->length, &rom)) {
        const struct os_error *error = resources_add_from_rom(riscos, &rom, (struct module_image){0});
        rom_path_add_file(riscos->mos->rom_path, path, contents);
        return error;
    }
    if (rom_is_set(contents->data, contents->length))
        return &paged_rom;
    struct medium outer = {0};
    find_source(path, &outer, &module);
    const struct os_error *error = programs_nest(riscos, start_host_module, &module, NULL);
    medium_close(&outer);
    return error;
}

const struct os_error *riscos_load_host_module(struct riscos *riscos, const char *path)
{
    struct buffer contents = {0};
    const struct os_error *error =
        files_read_program(path, &(struct program){0}, &contents, &riscos->mos->errors);
    if (!error) {
        struct cli_vector owner = beside_borrow_oscli(riscos);
        error = load_host_file(riscos, path, &contents);
        riscos->mos->vectors.cli = owner;
        if (error && error != &os_diverted)
            error = mos_error(riscos->mos, error->number, "%s: %s", path, error->text);
    }
    buffer_free(&contents);
    return error;
}

/* --- From expansion cards */

static const struct os_error *start_card(struct riscos *riscos, const struct card_module *card,
                                         const char *arguments)
{
    return module_load_with(riscos, card->image, card->length, arguments, card->hardware, NULL);
}

const struct os_error *module_add_from_card(struct riscos *riscos, const struct card_module *card)
{
    struct stored_card_module *stored = calloc(1, sizeof *stored + card->length);
    if (!stored)
        return &error_no_host_memory;
    const struct os_error *error = header_check(card->image, card->length, stored->title);
    if (error) {
        free(stored);
        return error;
    }
    stored->card = *card;
    stored->card.image = memcpy(stored + 1, card->image, card->length);
    stored->version = image_version((struct module_image){card->image, card->length});
    struct stored_card_module **link = &riscos->modules->cards;
    while (*link)
        link = &(*link)->next;
    *link = stored;
    const struct module *alive = module_titled(riscos, stored->title);
    return alive && module_version(alive) > stored->version ? NULL : start_card(riscos, &stored->card, "");
}

const struct os_error *module_revive_from_card(struct riscos *riscos, const char *title,
                                               const char *arguments)
{
    const struct stored_card_module *newest = NULL;
    for (const struct stored_card_module *stored = riscos->modules->cards; stored; stored = stored->next) {
        if (strcasecmp(stored->title, title) == 0 && (!newest || stored->version >= newest->version))
            newest = stored;
    }
    return newest ? start_card(riscos, &newest->card, arguments) : module_not_found(riscos, title);
}

const struct os_error *module_start_chunk(struct riscos *riscos, int32_t section, uint32_t chunk,
                                          const char *arguments)
{
    static const struct os_error not_module = {ERROR_CHUNK_NOT_MODULE,
                                               "Podule chunk is not a relocatable module"};
    for (const struct stored_card_module *stored = riscos->modules->cards; stored; stored = stored->next) {
        if (stored->card.section == section && stored->card.chunk == chunk)
            return start_card(riscos, &stored->card, arguments);
    }
    return &not_module;
}

bool rom_module_at(const struct riscos *riscos, unsigned index, struct rom_module *found)
{
    if (index < builtin_module_count) {
        struct module *module = &riscos->modules->builtin[index];
        *found = (struct rom_module){
            .section = SYSTEM_ROM_SECTION,
            .version = module_version(module),
            .title = module->title,
            .active = module->instances,
            .builtin = module,
        };
        return true;
    }
    struct stored_card_module *stored = riscos->modules->cards;
    for (index -= (unsigned)builtin_module_count; stored && index > 0; index--)
        stored = stored->next;
    if (!stored)
        return false;
    const struct module *alive = module_titled(riscos, stored->title);
    bool active = alive && !alive->builtin && module_version(alive) == stored->version;
    *found = (struct rom_module){
        .section = stored->card.section,
        .chunk = stored->card.chunk,
        .version = stored->version,
        .title = stored->title,
        .active = active,
        .card = stored,
    };
    return true;
}
