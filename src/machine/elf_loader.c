#include "machine/elf_loader.h"

#include "formats/elf.h"
#include "formats/recognise.h"

static const struct os_error *load(void *context, const struct program *program)
{
    struct machine *machine = context;
    const struct run_vector *next = &machine->next_loader;
    struct kernel *kernel = machine->kernel;
    if (kernel)
        symbols_free(&kernel->symbols);
    if (!file_has_format(program->data, program->length, FORMAT_ELF) ||
        (machine->settings.os == OS_RISCOS && elf_needs_shared_libs(program->data, program->length)))
        return next->call(next->context, program);

    struct elf_image image;
    const char *objection = elf_read(program->data, program->length, &image);
    struct program plain = {
        .name = program->name,
        .command = program->command,
        .tail = program->tail,
        .has_addresses = true,
        .load = image.load,
        .exec = image.entry,
        .data = image.memory.data,
        .length = image.memory.length,
        .has_guest_name = program->has_guest_name,
    };
    if (kernel) {
        kernel->symbols = image.symbols;
        image.symbols = (struct symbols){0};
    }
    const struct os_error *error = objection ? mos_error(machine->mos, 0, "%s %s", program->name, objection)
                                             : next->call(next->context, &plain);
    elf_release(&image);
    return error;
}

void elf_loader_attach(struct machine *machine)
{
    machine->next_loader = machine->mos->vectors.run;
    machine->mos->vectors.run = (struct run_vector){load, machine};
}
