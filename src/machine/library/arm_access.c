/* The public library: the ARM's registers, calling its routines, and SWIs in the caller's own C. */
#include "machine/library/embedding.h"

#include <string.h>

struct added_swi {
    uint32_t number;
    brazil_swi_handler *handler;
    void *context;
};

static const struct os_error *get_register(struct brazil_machine *embedding, unsigned n, uint32_t *value)
{
    const struct arm *cpu = embedding->machine->kernel->cpu;
    if (n > ARM_PC)
        return &error_no_such_register;
    *value = n == ARM_PC ? arm_r15(cpu) : cpu->r[n];
    return NULL;
}

static const struct os_error *set_register(struct brazil_machine *embedding, unsigned n, uint32_t value)
{
    struct arm *cpu = embedding->machine->kernel->cpu;
    if (n > ARM_PC)
        return &error_no_such_register;
    if (n == ARM_PC)
        arm_set_r15(cpu, value);
    else
        cpu->r[n] = value;
    return NULL;
}

static const struct os_error *find_symbol(struct brazil_machine *embedding, const char *name,
                                          uint32_t *address)
{
    const struct kernel *kernel = embedding->machine->kernel;
    const struct symbol *symbol = symbols_look_up(&kernel->symbols, name, strlen(name));
    if (!symbol)
        return mos_error(kernel->mos, 0, "No symbol %s is loaded", name);
    *address = symbol->address;
    return NULL;
}

/* --- Calls */

static const struct os_error *routine_returned(void *context, unsigned index)
{
    (void)index;
    struct brazil_machine *embedding = context;
    embedding_pause(embedding, BRAZIL_RETURNED);
    return embedding->call_pending ? embedding_start_call(embedding)
                                   : kernel_end_program(embedding->machine->kernel, NULL);
}

static const struct os_error *start_call(struct brazil_machine *embedding)
{
    struct kernel *kernel = embedding->machine->kernel;
    embedding->call_pending = false;
    kernel_jump(kernel, (embedding->call_address & ARM_PC_MASK) | kernel->cpu->psr);
    kernel->cpu->r[ARM_LR] = embedding->return_trap | kernel->cpu->psr;
    return &os_diverted;
}

static const struct os_error *prepare_call(struct brazil_machine *embedding, uint32_t address)
{
    (void)address;
    if (!embedding->return_trap)
        embedding->return_trap = kernel_add_traps(embedding->machine->kernel, 1, routine_returned, embedding);
    return NULL;
}

const struct processor_access arm_access = {
    .get_register = get_register,
    .set_register = set_register,
    .find_symbol = find_symbol,
    .prepare_call = prepare_call,
    .start_call = start_call,
};

/* --- Added SWIs */

static const struct os_error *serve_added_swi(void *context, uint32_t number, bool *served)
{
    struct brazil_machine *embedding = context;
    struct kernel *kernel = embedding->machine->kernel;
    for (size_t i = embedding->swis.length / sizeof(struct added_swi); i-- > 0;) {
        struct added_swi swi = ((const struct added_swi *)embedding->swis.data)[i];
        if (swi.number == number) {
            *served = true;
            const char *failure = swi.handler(embedding, kernel->cpu->r, swi.context);
            return failure ? mos_error(kernel->mos, number, "%s", failure) : NULL;
        }
    }
    return NULL;
}

bool brazil_add_swi(brazil_machine *machine, uint32_t number, brazil_swi_handler *handler, void *context)
{
    struct kernel *kernel = machine->machine->kernel;
    if (!kernel)
        return embedding_succeeded(machine, &error_not_our_kernel);
    if (number < SWI_FIRST_UNUSED || number > SWI_NUMBER_MASK)
        return embedding_succeeded(machine, &(struct os_error){0, "A SWI's number is from &200 to &FFFFFF"});
    struct added_swi swi = {number & ~kernel->os.swi_flags, handler, context};
    kernel->host_swis = (struct host_swis){serve_added_swi, machine};
    return embedding_succeeded(
        machine, buffer_append(&machine->swis, &swi, sizeof swi) ? NULL : &error_no_host_memory);
}
