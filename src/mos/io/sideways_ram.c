/* Addresses are absolute: &8000 to &BFFF in a slot. A Master's pseudo-addresses, which span its banks, are
 * refused. */
#include "mos/io/sideways_ram.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/bytes.h"
#include "mos/arguments.h"
#include "mos/calls.h"
#include "mos/commands.h"
#include "mos/files/files.h"
#include "mos/io/private.h"

enum { BANK_W = 4, BANK_COUNT = 4, ERROR_BAD_ID = 0x80 };

struct stretch {
    uint8_t slot;
    uint32_t address, length;
};

/* A slot is a hex digit, or W to Z. Q and I may follow: they ask for speed, and for a ROM to be noticed. */
static const struct os_error *parse_slot(struct mos *mos, const char *tail, uint8_t *slot)
{
    static const struct os_error bad_id = {ERROR_BAD_ID, "Bad id"};
    uint32_t number;
    int letter = toupper((unsigned char)*tail);
    if (letter >= 'W' && letter <= 'Z') {
        number = (uint32_t)(BANK_W + letter - 'W');
        tail++;
    } else if (!parse_hex(&tail, &number)) {
        return &error_syntax;
    }
    if (tail[strspn(tail, " QqIi")])
        return &error_syntax;
    /* Ten to fifteen may be in decimal. */
    number -= number >= 0x10 && number <= 0x15 ? 0x10 - 10 : 0;
    *slot = (uint8_t)number;
    return number >= IO_SLOTS || mos->io_processor->slots[number].is_rom ? &bad_id : NULL;
}

static bool parse_range(const char **tail, uint32_t *start, uint32_t *length)
{
    if (!parse_hex(tail, start))
        return false;
    bool is_length = parse_character(tail, '+');
    if (!parse_hex(tail, length))
        return false;
    *length -= is_length ? 0 : *start;
    return true;
}

static const struct os_error *transfer(struct mos *mos, struct stretch ram, uint8_t *bytes, bool is_write)
{
    uint32_t offset = ram.address - ROM_ADDRESS;
    if (offset > ROM_SIZE || ram.length > ROM_SIZE - offset)
        return &error_bad_address;
    if (ram.length == 0)
        return NULL;
    uint8_t old = io_select_slot(mos, ram.slot), *window = mos->memory + ram.address;
    memcpy(is_write ? window : bytes, is_write ? bytes : window, ram.length);
    io_select_slot(mos, old);
    return NULL;
}

static const struct os_error *command_load(void *context, const char *tail)
{
    struct mos *mos = context;
    char name[FS_PATH_SIZE];
    struct stretch ram;
    const struct os_error *error = parse_word(&tail, name, sizeof name);
    if (error)
        return error;
    error = parse_hex(&tail, &ram.address) ? parse_slot(mos, tail, &ram.slot) : &error_syntax;
    if (error)
        return error;
    struct buffer file = {0};
    error = files_load(mos, name, &file, NULL);
    ram.length = (uint32_t)file.length;
    if (!error)
        error = transfer(mos, ram, file.data, true);
    buffer_free(&file);
    return error;
}

static const struct os_error *command_save(void *context, const char *tail)
{
    struct mos *mos = context;
    char name[FS_PATH_SIZE];
    uint8_t bytes[ROM_SIZE];
    struct stretch ram;
    const struct os_error *error = parse_word(&tail, name, sizeof name);
    if (error)
        return error;
    error = parse_range(&tail, &ram.address, &ram.length) ? parse_slot(mos, tail, &ram.slot) : &error_syntax;
    if (error)
        return error;
    error = transfer(mos, ram, bytes, false);
    if (error)
        return error;
    return files_save(mos, name, ram.address, ram.address, bytes, ram.length);
}

static const struct os_error *copy_memory(struct mos *mos, const char *tail, bool is_write)
{
    const struct guest_memory memory = mos_tube_memory(mos);
    uint8_t bytes[ROM_SIZE];
    uint32_t start;
    struct stretch ram;
    if (!parse_range(&tail, &start, &ram.length) || !parse_hex(&tail, &ram.address))
        return &error_syntax;
    const struct os_error *error =
        ram.length > ROM_SIZE ? &error_bad_address : parse_slot(mos, tail, &ram.slot);
    if (!error && is_write)
        error = guest_read(&memory, start, bytes, ram.length);
    if (!error)
        error = transfer(mos, ram, bytes, is_write);
    return error || is_write ? error : guest_write(&memory, start, bytes, ram.length);
}

static const struct os_error *command_read(void *context, const char *tail)
{
    return copy_memory(context, tail, false);
}

static const struct os_error *command_write(void *context, const char *tail)
{
    return copy_memory(context, tail, true);
}

static const struct os_error *command_rom(void *context, const char *tail)
{
    return parse_slot(context, tail, &(uint8_t){0});
}

/* Out: X has a bit for each of the banks W to Z that is RAM. */
static const struct os_error *osbyte_test_banks(void *context, struct osbyte *call)
{
    const struct mos *mos = context;
    call->x = 0;
    for (unsigned bank = 0; bank < BANK_COUNT; bank++)
        call->x |= (uint8_t)(!mos->io_processor->slots[BANK_W + bank].is_rom << bank);
    return NULL;
}

static const struct command commands[] = {
    {"SRLOAD", "<file> <address> <slot> [Q] [I]", "Loads a file into sideways RAM.", command_load},
    {"SRREAD", "<start> <end>|+<length> <address> <slot>", "Copies sideways RAM to memory.", command_read},
    {"SRROM", "<slot>", "Checks that a slot is RAM with absolute addresses.", command_rom},
    {"SRSAVE", "<file> <address> <end>|+<length> <slot> [Q]", "Saves sideways RAM.", command_save},
    {"SRWRITE", "<start> <end>|+<length> <address> <slot>", "Copies memory to sideways RAM.", command_write},
};

static const struct osbyte_entry osbytes[] = {
    {0x44, "Test for sideways RAM", osbyte_test_banks},
};

void sideways_ram_attach(struct mos *mos)
{
    static const struct command_table table = {"SRAM", commands, COUNT_OF(commands), true};
    mos_add_commands(mos, &table, mos);
    mos_add_osbytes(mos, osbytes, COUNT_OF(osbytes), mos);
}
