#include "riscos/manager/user_modules.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/bytes.h"
#include "fs/metadata/host_name.h"
#include "riscos/commands/tail.h"
#include "riscos/errors.h"
#include "riscos/manager/manager.h"
#include "riscos/modules/modules.h"
#include "riscos/programs/programs.h"

#define FONT_MANAGER "FontManager"

/* --- Which modules may be had */

static const struct builtin_module *built_in(const char *title)
{
    for (size_t i = 0; i < builtin_module_count; i++) {
        if (strcasecmp(builtin_modules[i]->title, title) == 0)
            return builtin_modules[i];
    }
    return NULL;
}

/*
 * Most of a ROM is the desktop, filing systems and drivers, which programs probe for and must not find. These
 * are the modules of RISC OS 3.10 and 3.71 that need none of those.
 */
static bool is_library(const char *title)
{
    static const char *const titles[] = {"BASIC", "BASIC64", FONT_MANAGER, "International", "SuperSample"};
    for (size_t i = 0; i < COUNT_OF(titles); i++) {
        if (strcmp(titles[i], title) == 0)
            return true;
    }
    return false;
}

/* Where we have a module, a ROM's own is usually for hardware or a kernel that is not here. */
static bool may_be_named(const struct found_rom *found)
{
    const struct builtin_module *ours = built_in(found->title);
    return !found->source.bytes || !ours || ours->roms_own_works;
}

static bool may_come_unasked(const struct found_rom *found)
{
    return found->source.bytes ? is_library(found->title) : !built_in(found->title);
}

static struct module_image image_of(const struct found_rom *found)
{
    return (struct module_image){found->bytes, found->length};
}

static const struct found_rom *next_module(struct riscos *riscos, const struct found_rom *after)
{
    return rom_path_next(riscos->mos->rom_path, FOUND_MODULE, after);
}

static void note_missing(struct riscos *riscos, const char *name, uint32_t error_number)
{
    char what[ERROR_TEXT_SIZE];
    snprintf(what, sizeof what, "%s module %s%s", built_in(name) ? "a newer" : "the", name,
             is_library(name) ? ", or a RISC OS ROM image," : "");
    rom_path_note_missing(riscos->mos->rom_path, name, error_number, what);
}

/* --- Loading */

const struct os_error *user_module_load_from_rom(struct riscos *riscos, const struct riscos_rom *rom,
                                                 struct module_image image, const char *arguments,
                                                 struct module **made)
{
    static const struct os_error bound = {
        ERROR_NOT_A_MODULE, "This module was linked for its place in the ROM, and can run nowhere else"};
    if (riscos_rom_binds(rom, image))
        return &bound;
    const struct os_error *error = resources_add_from_rom(riscos, rom, image);
    if (error)
        return error;
    return module_load(riscos, image.bytes, image.length, arguments, made);
}

const struct os_error *user_module_load(struct riscos *riscos, const struct found_rom *found,
                                        const char *arguments, struct module **made)
{
    rom_path_trace_use(riscos->mos->rom_path, found);
    const struct os_error *error =
        found->source.bytes
            ? user_module_load_from_rom(riscos, &found->source, image_of(found), arguments, made)
            : module_load(riscos, found->bytes, found->length, arguments, made);
    if (error)
        return error;
    return strcmp(found->title, FONT_MANAGER) == 0 ? user_fonts_supply(riscos) : NULL;
}

struct attempt {
    struct riscos *riscos;
    const struct found_rom *found;
};

static const struct os_error *start_attempt(void *context)
{
    const struct attempt *attempt = context;
    return user_module_load(attempt->riscos, attempt->found, "", NULL);
}

static bool is_among(const struct buffer *list, const struct found_rom *found)
{
    for (size_t at = 0; at < list->length; at += sizeof(uintptr_t)) {
        if (memcmp(list->data + at, &(uintptr_t){(uintptr_t)found}, sizeof(uintptr_t)) == 0)
            return true;
    }
    return false;
}

static bool add_to(struct buffer *list, const struct found_rom *found)
{
    return buffer_append(list, &(uintptr_t){(uintptr_t)found}, sizeof(uintptr_t));
}

/* In a nest, so that one which aborts for want of its hardware does not end the program. */
static const struct os_error *attempt_load(struct riscos *riscos, const struct found_rom *found, bool *loaded)
{
    struct mos *mos = riscos->mos;
    *loaded = false;
    if (is_among(&riscos->modules->failed, found))
        return NULL;
    int return_code = mos->return_code;
    const struct os_error *error =
        programs_nest(riscos, start_attempt, &(struct attempt){riscos, found}, NULL);
    mos->return_code = return_code;
    *loaded = !error;
    if (!error || error == &os_diverted)
        return error;
    add_to(&riscos->modules->failed, found);
    char problem[2 * ERROR_TEXT_SIZE];
    snprintf(problem, sizeof problem, "%s did not start: %s", found->path, error->text);
    rom_path_note_problem(mos->rom_path, found->title, ERROR_MODULE_NOT_FOUND, problem);
    return NULL;
}

/* It comes only once, so that it stays dead if it is killed. */
static const struct os_error *attempt_unasked(struct riscos *riscos, const struct found_rom *found,
                                              bool *loaded)
{
    struct buffer *tried = &riscos->modules->tried_unasked;
    *loaded = false;
    if (!may_come_unasked(found) || module_titled(riscos, found->title) || is_among(tried, found) ||
        !add_to(tried, found))
        return NULL;
    return attempt_load(riscos, found, loaded);
}

/* --- By title */

const struct os_error *user_module_supply(struct riscos *riscos, const char *title, uint32_t lowest_version)
{
    /* Any number of programs want a later kernel, and no file could give them one. */
    if (strcasecmp(title, utility_module.title) == 0)
        return NULL;
    note_missing(riscos, title, ERROR_MODULE_NOT_FOUND);
    for (const struct found_rom *found = NULL; (found = next_module(riscos, found));) {
        if (strcasecmp(found->title, title) != 0 || !may_be_named(found))
            continue;
        if (found->version < lowest_version) {
            char problem[2 * ERROR_TEXT_SIZE];
            snprintf(problem, sizeof problem, "%s is too old: it is version %X.%02X", found->path,
                     found->version >> 16, found->version >> 8 & 0xFF);
            rom_path_note_problem(riscos->mos->rom_path, title, ERROR_MODULE_NOT_FOUND, problem);
            continue;
        }
        bool loaded;
        const struct os_error *error = attempt_load(riscos, found, &loaded);
        if (loaded)
            rom_path_forget_missing(riscos->mos->rom_path);
        if (error || loaded)
            return error;
    }
    return NULL;
}

/* A file's name had ten characters at most. These are the short ones in Acorn's own !System. */
static bool is_file_name_for(const char *leaf, const char *title)
{
    enum { LONGEST_NAME = 10 };
    static const struct {
        const char *leaf, *title;
    } short_names[] = {
        {"CLib", "SharedCLibrary"},   {"Colours", "ColourTrans"},    {"Fonts", "FontManager"},
        {"MsgTrans", "MessageTrans"}, {"SprExtend", "SpriteExtend"},
    };
    for (size_t i = 0; i < COUNT_OF(short_names); i++) {
        if (strcasecmp(leaf, short_names[i].leaf) == 0 && strcmp(title, short_names[i].title) == 0)
            return true;
    }
    return strlen(leaf) == LONGEST_NAME ? strncasecmp(leaf, title, LONGEST_NAME) == 0
                                        : strcasecmp(leaf, title) == 0;
}

const struct found_rom *user_module_in_file(struct riscos *riscos, const char *leaf)
{
    const struct found_rom *by_own_name = NULL;
    for (const struct found_rom *found = NULL; (found = next_module(riscos, found));) {
        char own_name[FS_NAME_SIZE];
        if (!may_be_named(found))
            continue;
        if (is_file_name_for(leaf, found->title))
            return found;
        host_leaf_to_guest(found->path, own_name);
        if (!by_own_name && strcasecmp(leaf, own_name) == 0)
            by_own_name = found;
    }
    if (!by_own_name)
        note_missing(riscos, leaf, 0);
    return by_own_name;
}

/* --- By SWI */

const struct os_error *user_module_supply_swi(struct riscos *riscos, uint32_t number)
{
    char name[SWI_NAME_SIZE];
    if (number < SWI_FIRST_UNUSED)
        return NULL;
    if (riscos_swi_name(riscos, number, name, sizeof name) && strncmp(name, "Font_", strlen("Font_")) == 0)
        rom_path_note_missing(riscos->mos->rom_path, "Font_", 0,
                              "a RISC OS ROM image, or the module " FONT_MANAGER " and a !Fonts directory,");
    for (const struct found_rom *found = NULL; (found = next_module(riscos, found));) {
        if (header_swi_chunk(found->bytes, found->length) != number - number % SWI_CHUNK_SIZE)
            continue;
        bool loaded;
        const struct os_error *error = attempt_unasked(riscos, found, &loaded);
        if (loaded)
            rom_path_forget_missing(riscos->mos->rom_path);
        if (error || loaded)
            return error;
    }
    return NULL;
}

static bool find_swi_in(struct module_image image, const char *wanted, uint32_t *number)
{
    size_t cursor = 0;
    const char *prefix = image_next_swi_name(image, &cursor), *name;
    size_t length = prefix ? strlen(prefix) : 0;
    if (!prefix || strncmp(wanted, prefix, length) != 0 || wanted[length] != '_')
        return false;
    for (uint32_t offset = 0; offset < SWI_CHUNK_SIZE && (name = image_next_swi_name(image, &cursor));
         offset++) {
        if (strcmp(wanted + length + 1, name) == 0) {
            *number = header_swi_chunk(image.bytes, image.length) + offset;
            return true;
        }
    }
    return false;
}

bool user_module_swi_number(struct riscos *riscos, const char *name, uint32_t *number)
{
    if (!strchr(name, '_') || strncmp(name + (*name == 'X'), "OS_", strlen("OS_")) == 0)
        return false;
    for (const struct found_rom *found = NULL; (found = next_module(riscos, found));) {
        if (may_come_unasked(found) && find_swi_in(image_of(found), name, number))
            return true;
    }
    return false;
}

/* --- By command. It must be spelt in full, since "lib.tool" is far more likely to be a missing file. */

static bool has_command(const struct found_rom *found, const char *line)
{
    size_t cursor = 0;
    for (const char *name;
         may_come_unasked(found) && (name = image_next_command(image_of(found), &cursor));) {
        if (strncasecmp(line, name, strlen(name)) == 0 && command_tail(line, name))
            return true;
    }
    return false;
}

bool user_module_has_command(struct rom_path *path, const char *line)
{
    const struct found_rom *found = rom_path_next(path, FOUND_MODULE, NULL);
    while (found && !has_command(found, line))
        found = rom_path_next(path, FOUND_MODULE, found);
    return found;
}

const struct os_error *user_module_supply_command(struct riscos *riscos, const char *line, bool *loaded)
{
    *loaded = false;
    /* Ours is there under any abbreviation, and so must Acorn's be. */
    if (command_match(line, "BASIC"))
        line = "BASIC";
    for (const struct found_rom *found = NULL; (found = next_module(riscos, found));) {
        const struct os_error *error =
            has_command(found, line) ? attempt_unasked(riscos, found, loaded) : NULL;
        if (error || *loaded)
            return error;
    }
    return NULL;
}
