/* The public library: registers, symbols and calls, on whichever processor it is. */
#include "machine/library/embedding.h"

const struct os_error error_no_such_register = {0, "No such register"};
const struct os_error error_not_our_kernel = {0, "The processor is not an ARM running Brazil's kernel"};

/* NULL, with the reason kept, for an ARM with a client ROM. */
static const struct processor_access *access_to(struct brazil_machine *embedding)
{
    if (embedding->machine->debugging.processor)
        return &debuggee_access;
    return embedding_succeeded(embedding, embedding->machine->kernel ? NULL : &error_not_our_kernel)
               ? &arm_access
               : NULL;
}

bool brazil_get_register(brazil_machine *machine, unsigned n, uint32_t *value)
{
    const struct processor_access *access = access_to(machine);
    return access && embedding_succeeded(machine, access->get_register(machine, n, value));
}

bool brazil_set_register(brazil_machine *machine, unsigned n, uint32_t value)
{
    const struct processor_access *access = access_to(machine);
    return access && embedding_succeeded(machine, access->set_register(machine, n, value));
}

bool brazil_find_symbol(brazil_machine *machine, const char *name, uint32_t *address)
{
    const struct processor_access *access = access_to(machine);
    return access && embedding_succeeded(machine, access->find_symbol(machine, name, address));
}

static bool call(struct brazil_machine *embedding, uint32_t address, enum call_distance distance)
{
    static const struct os_error not_running = {0, "No program is running: use brazil_run() first"};
    const struct processor_access *access = access_to(embedding);
    bool running = embedding->started && embedding->state != BRAZIL_FINISHED;
    if (!access ||
        !embedding_succeeded(embedding, running ? access->prepare_call(embedding, address) : &not_running))
        return false;
    embedding->call_address = address;
    embedding->call_distance = distance;
    return embedding->call_pending = true;
}

bool brazil_call(brazil_machine *machine, uint32_t address)
{
    return call(machine, address, NEAR_CALL);
}

bool brazil_call_far(brazil_machine *machine, uint32_t address)
{
    if (machine->machine->settings.processor != PROCESSOR_80186)
        return embedding_succeeded(machine, &(struct os_error){0, "Only the 80186 has far calls"});
    return call(machine, address, FAR_CALL);
}

const struct os_error *embedding_start_call(struct brazil_machine *embedding)
{
    if (!embedding->call_pending)
        return NULL;
    return (embedding->machine->kernel ? &arm_access : &debuggee_access)->start_call(embedding);
}
