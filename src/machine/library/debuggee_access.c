/*
 * The public library: the registers and routines of the 6502 and the 80186. A routine is stepped, so that its
 * limit and its counts are exact.
 */
#include "machine/library/embedding.h"

#include <string.h>

static struct debuggee *debuggee_of(const struct brazil_machine *embedding)
{
    return embedding->machine->debugging.processor;
}

static const struct os_error *get_register(struct brazil_machine *embedding, unsigned n, uint32_t *value)
{
    const struct debuggee *debuggee = debuggee_of(embedding);
    if (n >= debuggee->kind->register_count)
        return &error_no_such_register;
    *value = debuggee->kind->get_register(debuggee, n);
    return NULL;
}

static const struct os_error *set_register(struct brazil_machine *embedding, unsigned n, uint32_t value)
{
    struct debuggee *debuggee = debuggee_of(embedding);
    if (n >= debuggee->kind->register_count)
        return &error_no_such_register;
    const struct debuggee_register *row = &debuggee->kind->registers[n];
    if (value >> 4 * row->digits)
        return mos_error(debuggee->mos, 0, "&%X is too big for %s", value, row->name);
    debuggee->kind->set_register(debuggee, n, (uint16_t)value);
    return NULL;
}

static const struct os_error *find_symbol(struct brazil_machine *embedding, const char *name,
                                          uint32_t *address)
{
    const struct debuggee *debuggee = debuggee_of(embedding);
    enum label_match match = debuggee_look_up(debuggee, name, strlen(name), address);
    if (match == LABEL_AMBIGUOUS)
        return mos_error(debuggee->mos, 0, "More than one label is called %s", name);
    return match == LABEL_FOUND ? NULL : mos_error(debuggee->mos, 0, "--labels gave no label %s", name);
}

/* --- Calls */

static void enter_routine(struct brazil_machine *embedding, struct debuggee *debuggee)
{
    struct stepped_call *call = &embedding->stepped;
    for (unsigned n = 0; call->has_woken && n < debuggee->kind->register_count; n++)
        debuggee->kind->set_register(debuggee, n, call->registers[n]);
    call->return_address = debuggee->kind->call(debuggee, embedding->call_address, embedding->call_distance);
    call->is_running = true;
    call->has_woken = embedding->call_pending = false;
    call->instructions = call->cycles = 0;
}

/* Whether the run pauses here. The caller may then have asked for a call, or moved the processor. */
static bool pauses(struct brazil_machine *embedding, struct debuggee *debuggee)
{
    struct stepped_call *call = &embedding->stepped;
    if (call->is_running && debuggee_next_address(debuggee) == call->return_address) {
        call->is_running = false;
        embedding_pause(embedding, BRAZIL_RETURNED);
        if (!embedding->call_pending)
            mos_stop(debuggee->mos, STATUS_OK);
        return true;
    }
    if (!call->awaits_start && !(call->is_running && embedding_is_over_budget(embedding)))
        return false;
    call->awaits_start = false;
    embedding_pause(embedding, BRAZIL_PAUSED);
    return true;
}

static void before_instruction(void *context, struct debuggee *debuggee)
{
    struct brazil_machine *embedding = context;
    struct stepped_call *call = &embedding->stepped;
    do {
        if (embedding->call_pending)
            enter_routine(embedding, debuggee);
    } while (!debuggee->mos->stopped && pauses(embedding, debuggee));
    if (!call->is_running) {
        call->watcher.before = NULL;
    } else if (!debuggee_is_in_system(debuggee)) {
        call->instructions++;
        call->cycles += debuggee->kind->has_cycles ? debuggee->kind->forecast(debuggee).cycles : 0;
    }
}

static void start_stepping(struct brazil_machine *embedding)
{
    struct debuggee_watcher *watcher = &embedding->stepped.watcher;
    if (!watcher->context)
        debuggee_watch(debuggee_of(embedding), watcher);
    watcher->context = embedding;
    watcher->before = before_instruction;
}

static const struct os_error *prepare_call(struct brazil_machine *embedding, uint32_t address)
{
    const struct debuggee *debuggee = debuggee_of(embedding);
    if (embedding->machine->settings.client_rom)
        return mos_error(debuggee->mos, 0, "A routine cannot be called with --client-rom");
    if (!debuggee_has_segments(debuggee) && address > UINT16_MAX)
        return mos_error(debuggee->mos, 0, "&%X is not an address of the 6502's code", address);
    start_stepping(embedding);
    return NULL;
}

/* The way from a wait to the next instruction may go through the start of a program, which sets registers. */
static const struct os_error *start_call(struct brazil_machine *embedding)
{
    struct debuggee *debuggee = debuggee_of(embedding);
    struct stepped_call *call = &embedding->stepped;
    if (call->has_woken)
        return NULL;
    call->has_woken = true;
    for (unsigned n = 0; n < debuggee->kind->register_count; n++)
        call->registers[n] = debuggee->kind->get_register(debuggee, n);
    return debuggee->kind->wake(debuggee);
}

const struct processor_access debuggee_access = {
    .get_register = get_register,
    .set_register = set_register,
    .find_symbol = find_symbol,
    .prepare_call = prepare_call,
    .start_call = start_call,
};

void embedding_pause_at_start(struct brazil_machine *embedding)
{
    embedding->stepped.awaits_start = true;
    start_stepping(embedding);
}

bool brazil_count(brazil_machine *machine, enum brazil_counter counter, uint64_t *count)
{
    const struct debuggee *debuggee = debuggee_of(machine);
    if (!debuggee ||
        (counter != BRAZIL_INSTRUCTIONS && !(counter == BRAZIL_CYCLES && debuggee->kind->has_cycles)))
        return embedding_succeeded(machine, &(struct os_error){0, "This processor has no such count"});
    *count = counter == BRAZIL_CYCLES ? machine->stepped.cycles : machine->stepped.instructions;
    return true;
}
