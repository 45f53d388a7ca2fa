/* ResourceFS: files that modules carry within them. */
#include "riscos/modules/modules.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/bytes.h"
#include "base/find.h"
#include "fs/ram/ram.h"
#include "mos/files/files.h"
#include "riscos/commands/os_calls.h"
#include "riscos/errors.h"
#include "riscos/guest.h"

#define NAME "Resources"
#define PREFIX NAME ":"

enum { MOST_BLOCKS = 128, MOST_FILES = 4096, MOST_BYTES = 16 * 1024 * 1024 };

/* A block is a run of these, each followed by its name, a word, and the data. A size of 0 ends it. */
enum entry_word { ENTRY_SIZE, ENTRY_LOAD, ENTRY_EXEC, ENTRY_LENGTH, ENTRY_ATTRIBUTES, ENTRY_WORDS };

struct resources {
    uint32_t blocks[MOST_BLOCKS]; /* the newest last */
    unsigned count;
};

struct resource {
    uint32_t next; /* the address of the entry to read next */
    uint32_t words[ENTRY_WORDS];
    uint32_t data;
    char name[FS_PATH_SIZE];
};

static bool read_next(const struct kernel *kernel, struct resource *file)
{
    uint32_t name = file->next + (uint32_t)sizeof file->words;
    if (read_words(kernel, file->next, file->words, ENTRY_WORDS) || file->words[ENTRY_SIZE] == 0 ||
        guest_read_string(&kernel->memory, name, END_AT_NUL, file->name, sizeof file->name))
        return false;
    file->next += file->words[ENTRY_SIZE];
    file->data = align_up(name + (uint32_t)strlen(file->name) + 1, 4) + 4;
    return true;
}

static bool find_in_block(const struct kernel *kernel, uint32_t block, const char *wanted, uint32_t *address,
                          uint32_t *length)
{
    struct resource file = {block};
    for (unsigned count = 0; count < MOST_FILES && read_next(kernel, &file); count++) {
        if (strcasecmp(file.name, wanted) == 0) {
            *address = file.data;
            *length = file.words[ENTRY_LENGTH];
            return true;
        }
    }
    return false;
}

/* A file is left out if its name is taken, or its data cannot be read. */
static void copy_file(const struct kernel *kernel, struct resource *file, struct volume *volume)
{
    const struct volume_operations *operations = volume->operations;
    struct fs_info info;
    for (char *dot = file->name; (dot = strchr(dot, '.')); *dot++ = '.') {
        *dot = '\0';
        if (!operations->find(volume, file->name, &info) && info.kind == FS_NOTHING)
            operations->make_directory(volume, file->name);
    }
    if (operations->find(volume, file->name, &info) || info.kind != FS_NOTHING)
        return;
    info = (struct fs_info){
        .kind = FS_FILE,
        .load = file->words[ENTRY_LOAD],
        .exec = file->words[ENTRY_EXEC],
        .length = file->words[ENTRY_LENGTH],
        .attributes = FS_READ | FS_PUBLIC_READ,
    };
    struct buffer contents = {0};
    if (!read_block(kernel, file->data, info.length, &contents))
        volume_save(volume, file->name, &info, contents.data);
    buffer_free(&contents);
}

/* The file calls see a read-only copy, which is made afresh at each change. The newest of a name wins. */
static const struct os_error *publish(struct kernel *kernel, const struct resources *resources)
{
    struct volume *volume = ram_volume_create(&kernel->mos->errors);
    if (!volume)
        return &error_no_host_memory;
    uint32_t files = 0, room = MOST_BYTES;
    for (unsigned i = resources->count; i-- > 0;) {
        struct resource file = {resources->blocks[i]};
        while (files++ < MOST_FILES && read_next(kernel, &file) && file.words[ENTRY_LENGTH] <= room) {
            room -= file.words[ENTRY_LENGTH];
            copy_file(kernel, &file, volume);
        }
    }
    volume->writable = false;
    files_supply_mount(kernel->mos, NAME, volume);
    return NULL;
}

bool resource_find(struct riscos *riscos, const char *name, uint32_t *address, uint32_t *length)
{
    struct module_instance *instance;
    if (strncasecmp(name, PREFIX, strlen(PREFIX)) != 0 || module_use(riscos, &resource_fs_module, &instance))
        return false;
    name += strlen(PREFIX);
    name += strncmp(name, "$.", 2) == 0 ? 2 : 0;
    const struct resources *resources = instance->state;
    for (unsigned i = resources->count; i-- > 0;) {
        if (find_in_block(riscos->kernel, resources->blocks[i], name, address, length))
            return true;
    }
    return false;
}

bool resource_of_handle(struct riscos *riscos, uint8_t handle, uint32_t *address)
{
    static const char drive[] = "HostFS::" NAME ".";
    char full[FS_PATH_SIZE], name[FS_PATH_SIZE + sizeof PREFIX];
    uint32_t length;
    if (files_handle_name(riscos->mos, handle, full) || strncasecmp(full, drive, strlen(drive)) != 0)
        return false;
    snprintf(name, sizeof name, PREFIX "%s", full + strlen(drive));
    return resource_find(riscos, name, address, &length);
}

static void forget(struct resources *resources, uint32_t block)
{
    unsigned kept = 0;
    for (unsigned i = 0; i < resources->count; i++) {
        if (resources->blocks[i] != block)
            resources->blocks[kept++] = resources->blocks[i];
    }
    resources->count = kept;
}

/* DeregisterFiles. In: R0 block. */
static const struct os_error *swi_deregister_files(struct kernel *kernel, struct arm *cpu)
{
    forget(module_state(kernel), cpu->r[0]);
    return publish(kernel, module_state(kernel));
}

static const struct os_error *register_block(struct kernel *kernel, struct resources *resources,
                                             uint32_t block)
{
    static const struct os_error too_many = {ERROR_RMA_FULL, "Too many blocks of resources"};
    forget(resources, block);
    if (resources->count == MOST_BLOCKS)
        return &too_many;
    resources->blocks[resources->count++] = block;
    return publish(kernel, resources);
}

/* RegisterFiles. In: R0 block. */
static const struct os_error *swi_register_files(struct kernel *kernel, struct arm *cpu)
{
    return register_block(kernel, module_state(kernel), cpu->r[0]);
}

/* --- A ROM image's files */

/* A module's are in a directory of its own, such as Resources.Colours, which it names in full. */
static bool is_named_by(struct module_image module, const char *name)
{
    char directory[FS_PATH_SIZE];
    const char *dot = strchr(name, '.');
    if (!dot)
        return false;
    snprintf(directory, sizeof directory, "$.%.*s", (int)((size_t)(dot + 1 - name) + strcspn(dot + 1, ".")),
             name);
    return find_text(module.bytes, module.length, directory);
}

static bool is_registered(struct riscos *riscos, const struct rom_resource *file)
{
    char name[FS_PATH_SIZE];
    uint32_t address, length;
    snprintf(name, sizeof name, PREFIX "%s", file->name);
    return resource_find(riscos, name, &address, &length) && length == file->length;
}

static bool gather(struct riscos *riscos, const struct riscos_rom *rom, struct module_image module,
                   struct buffer *block)
{
    struct rom_resource file = {0};
    for (unsigned count = 0; count < MOST_FILES && riscos_rom_next_resource(rom, &file); count++) {
        bool is_wanted = !module.bytes || (is_named_by(module, file.name) && !is_registered(riscos, &file));
        if (is_wanted && !buffer_append(block, file.entry, file.entry_size))
            return false;
    }
    return block->length == 0 || buffer_resize(block, block->length + 4);
}

const struct os_error *resources_add_from_rom(struct riscos *riscos, const struct riscos_rom *rom,
                                              struct module_image module)
{
    struct module_instance *instance;
    if ((module.bytes && !find_text(module.bytes, module.length, PREFIX)) ||
        module_use(riscos, &resource_fs_module, &instance))
        return NULL;
    struct buffer block = {0};
    uint32_t address = 0;
    const struct os_error *error = gather(riscos, rom, module, &block) ? NULL : &error_no_host_memory;
    if (!error && block.length > 0)
        error = riscos_rma_copy(riscos, block.data, block.length, &address);
    buffer_free(&block);
    if (error || !address)
        return error;
    return register_block(riscos->kernel, instance->state, address);
}

/* Unless the user has mounted a directory in its place, it may have to be made, with no files. */
static const struct os_error *star_resource_fs(void *context, const char *tail)
{
    struct module_instance *instance = context;
    struct riscos *riscos = instance->riscos;
    if (*tail)
        return &error_syntax;
    const struct os_error *error =
        files_has_mount(riscos->mos, NAME) ? NULL : publish(riscos->kernel, instance->state);
    if (error)
        return error;
    return os_fs_control(riscos, FSCONTROL_SET_DIRECTORY, PREFIX "$");
}

static const struct command commands[] = {
    {"ResourceFS", "", "Selects the files that modules carry.", star_resource_fs},
};

static const struct swi swis[] = {
    {0x41B40, "RegisterFiles", swi_register_files, "0x", "Adds a module's files."},
    {0x41B41, "DeregisterFiles", swi_deregister_files, "0x", "Removes a module's files."},
};

const struct builtin_module resource_fs_module = {
    .title = "ResourceFS",
    .version = 14,
    .swi_chunk = 0x41B40,
    .swis = {swis, COUNT_OF(swis)},
    .commands = commands,
    .command_count = COUNT_OF(commands),
    .commands_come_last = true,
    .state_size = sizeof(struct resources),
};
