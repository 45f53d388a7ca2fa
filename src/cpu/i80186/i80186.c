/* Making and running the core, and taking interrupts. */
#include "cpu/i80186/i80186.h"

#include <stdlib.h>

#include "cpu/i80186/cache.h"

/* A chain of handlers is no longer than this, so the stack holds it even if they call and do not jump. */
enum { LONGEST_SLICE = 2048 };

enum { RESET_SEGMENT = 0xFFFF };

struct i80186 *i80186_create(uint32_t ram_size, struct i80186_bus bus)
{
    struct i80186 *cpu = malloc(sizeof *cpu);
    if (!cpu)
        return NULL;
    *cpu = (struct i80186){
        .segment[X86_CS] = RESET_SEGMENT,
        .ram_size = ram_size,
        .memory = calloc(1, I80186_ADDRESS_SPACE),
        .marks = calloc(1, I80186_ADDRESS_SPACE),
        .cache = calloc(1, sizeof *cpu->cache),
        .bus = bus,
    };
    i80186_set_flags(cpu, 0);
    if (cpu->memory && cpu->marks && cpu->cache)
        return cpu;
    i80186_destroy(cpu);
    return NULL;
}

void i80186_destroy(struct i80186 *cpu)
{
    if (!cpu)
        return;
    free(cpu->memory);
    free(cpu->marks);
    free(cpu->cache);
    free(cpu);
}

void i80186_yield(struct i80186 *cpu)
{
    cpu->yielding = cpu->attention = true;
}

void i80186_request_interrupt(struct i80186 *cpu, bool requested)
{
    cpu->interrupt_requested = requested;
    cpu->attention |= requested;
}

void i80186_raise_nmi(struct i80186 *cpu)
{
    cpu->nmi_pending = cpu->attention = true;
}

bool i80186_take_interrupt(struct i80186 *cpu)
{
    bool maskable = cpu->interrupt_requested && cpu->control_flags & X86_IF;
    if (cpu->interrupts_delayed || !(cpu->nmi_pending || maskable))
        return false;
    uint8_t vector = cpu->nmi_pending ? X86_NMI : cpu->bus.acknowledge(cpu->bus.context);
    cpu->nmi_pending = cpu->halted = false;
    x86_interrupt(cpu, vector);
    return true;
}

void i80186_step(struct i80186 *cpu)
{
    if (cpu->watcher.step)
        cpu->watcher.step(cpu->watcher.context);
    else
        i80186_step_unwatched(cpu);
}

void i80186_step_unwatched(struct i80186 *cpu)
{
    bool trapping = cpu->control_flags & X86_TF;
    struct x86_instruction instruction = i80186_fetch(cpu, cpu->segment[X86_CS], cpu->ip);
    cpu->interrupts_delayed = cpu->yielding = false;
    cpu->ip += instruction.length;
    cpu->instructions++;
    x86_execute(cpu, &instruction);
    if (trapping && !cpu->interrupts_delayed && !cpu->halted)
        x86_interrupt(cpu, X86_SINGLE_STEP);
}

static void run_slice(struct i80186 *cpu, int32_t length)
{
    struct x86_op *block = x86_cache_find(cpu, cpu->ip);
    if (!block)
        block = x86_cache_fill(cpu);
    cpu->attention = false;
    cpu->slice_end = cpu->instructions + length;
    cpu->instructions = cpu->slice_end - block->run(cpu, block, length);
}

uint32_t i80186_run(struct i80186 *cpu, uint32_t budget)
{
    uint64_t start = cpu->instructions, end = start + budget;
    cpu->yielding = false;
    while (cpu->instructions < end && !cpu->yielding) {
        i80186_take_interrupt(cpu);
        if (cpu->halted)
            break;
        if (cpu->interrupts_delayed || cpu->control_flags & X86_TF || cpu->watcher.step)
            i80186_step(cpu);
        else
            run_slice(cpu, (int32_t)MIN_OF(end - cpu->instructions, LONGEST_SLICE));
    }
    return (uint32_t)(cpu->instructions - start);
}
