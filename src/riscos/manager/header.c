/* Module headers: reading a guest's, and making one for a built-in module. */
#include "riscos/manager/manager.h"

#include <string.h>

#include "base/bytes.h"
#include "riscos/identity.h"
#include "riscos/text/pretty_print.h"

uint32_t header_address(const struct module *module, enum header_field field)
{
    uint32_t word = 0;
    if (!module->builtin)
        guest_read_word(&module->riscos->kernel->memory, module->base + 4 * field, &word);
    uint32_t offset = header_offset(word, field);
    return offset != 0 && offset < module->size ? module->base + offset : 0;
}

void header_string(const struct module *module, uint32_t address, struct text *string)
{
    text_clear(string);
    if (address && pretty_read(module->riscos->kernel, address, string))
        text_clear(string);
}

/* --- Versions */

void module_help_string(const struct module *module, struct text *help)
{
    enum { TAB_WIDTH = 8 };
    const struct builtin_module *builtin = module->builtin;
    header_string(module, header_address(module, HEADER_HELP), help);
    if (!builtin)
        return;
    unsigned version = builtin->has_systems_version ? riscos_version(module->riscos) : builtin->version;
    text_printf(help, "%s\t%s%u.%02u (built in)", builtin->title,
                strlen(builtin->title) < TAB_WIDTH ? "\t" : "", version / 100, version % 100);
}

uint32_t module_version(const struct module *module)
{
    struct text help;
    module_help_string(module, &help);
    return version_in_help(help.chars);
}

/* --- A built-in module's header: all that a program can read of it, with no entry points */

static void start_field(struct text *image, enum header_field field)
{
    store_le32((uint8_t *)image->chars + 4 * field, (uint32_t)image->length);
}

static void add_string(struct text *image, const char *string)
{
    text_append(image, string, strlen(string) + 1);
}

uint32_t module_base(struct module *module)
{
    static const uint8_t blank[4 * HEADER_FIELDS] = {0};
    if (module->base)
        return module->base;
    struct text image, help;
    text_clear(&image);
    text_append(&image, blank, sizeof blank);
    start_field(&image, HEADER_TITLE);
    add_string(&image, module->title);
    start_field(&image, HEADER_HELP);
    module_help_string(module, &help);
    add_string(&image, help.chars);
    store_le32((uint8_t *)image.chars + 4 * HEADER_SWI_CHUNK, module->swi_chunk);
    for (uint32_t offset = 0; module->swi_chunk && offset < SWI_CHUNK_SIZE; offset++) {
        char prefix[SWI_NAME_SIZE], name[SWI_NAME_SIZE];
        module_swi_name(module, module->swi_chunk + offset, prefix, name);
        if (offset == 0) {
            start_field(&image, HEADER_SWI_NAMES);
            add_string(&image, prefix);
        }
        add_string(&image, name);
        if (*name == '\0')
            break;
    }
    /* The word before a module is its length. */
    kernel_rom_code(module->riscos->kernel, &(uint32_t){align_up((uint32_t)image.length, 4) + 4}, 1);
    return module->base = kernel_rom_bytes(module->riscos->kernel, image.chars, image.length);
}
